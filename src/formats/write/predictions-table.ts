import type { PredictionResult, UnfoldResult } from "../../analysis/result/types.js";
import { brief, listed, percent } from "../../wording.js";
import { intervalMethodsOf, METHOD_LABELS, quantityName } from "./phrases.js";
import { intervalText, roundedInterval, roundedSize } from "./rounding.js";
import { binTable, type Column, type Table } from "./table.js";

const NONE = "–";

const TESTS: Record<NonNullable<PredictionResult["testedWith"]>, string> = {
  "bias-aware":
    "χ²: the bias-aware estimates against their expected values if the prediction is true; it assumes no bend",
  ls: "χ²: the least-squares estimates against the prediction",
  reco: "The test is at reco level alone. For one at truth level, unfold with --ratio-bend",
};

type Row = [label: string, cell: (prediction: PredictionResult) => string];

/** Each prediction's values beside the headline intervals, and under them its tests. */
export function predictionsTable(result: UnfoldResult): Table | undefined {
  const { predictions = [] } = result;
  if (predictions.length === 0) return undefined;
  const rows = [...testRows(predictions), ...filledAmong([BEND_ROW], predictions)];
  const measured = intervalMethodsOf(result)
    .slice(0, 1)
    .map(([name, { intervals }]): Column => ({
      heading: [METHOD_LABELS[name], "interval"],
      cells: [...intervals.map(intervalText), ...rows.map(() => "")],
    }));
  const table: Table = {
    caption: `Predictions: ${quantityName(result)}`,
    columns: [
      ...measured,
      ...predictions.map((prediction): Column => ({
        heading: ["", prediction.name],
        cells: [
          ...prediction.values.map((value, k) => valueCell(result, value, k)),
          ...rows.map(([, cell]) => cell(prediction)),
        ],
        breaks: true,
      })),
    ],
    notes: [...testNotes(predictions), ...bendNotes(predictions)],
  };
  return binTable(
    result,
    table,
    rows.map(([label]) => label),
  );
}

/** The tests alone, with a row for each prediction, as a paper has them. */
export function chiSquareTable({ predictions = [] }: UnfoldResult): Table | undefined {
  const columns = testRows(predictions).map(([label, cell]): Column => ({
    heading: ["", label],
    cells: predictions.map(cell),
  }));
  if (columns.length === 0) return undefined;
  return {
    caption: "Tests of the predictions",
    columns: [{ heading: ["", "Prediction"], cells: predictions.map(({ name }) => name) }, ...columns],
    notes: testNotes(predictions),
  };
}

/** To the digits of the interval beside it. */
function valueCell(result: UnfoldResult, value: number, bin: number): string {
  const interval = intervalMethodsOf(result)[0]?.[1].intervals[bin];
  const rounded =
    interval?.status === "ok" ? roundedInterval({ ...interval, estimate: value }).estimate : undefined;
  return rounded && rounded !== "0" ? rounded : roundedSize(value);
}

function testRows(predictions: readonly PredictionResult[]): Row[] {
  const unfolded = (one: PredictionResult): PredictionResult | undefined =>
    one.testedWith === "reco" ? undefined : one;
  const rows: Row[] = [
    ["χ² / degrees", (one) => chiSquareCell(unfolded(one))],
    ["p-value", (one) => pValueCell(unfolded(one)?.pValue)],
    ["Reco χ² / degrees", ({ reco }) => chiSquareCell(reco)],
    ["Reco p-value", ({ reco }) => pValueCell(reco?.pValue)],
  ];
  return filledAmong(rows, predictions);
}

const BEND_ROW: Row = [
  "Bend",
  ({ bend, coarseBend }) => (bend === null ? NONE : `${coarseBend ? "~" : ""}${percent(bend, 2)}`),
];

function filledAmong(rows: Row[], predictions: readonly PredictionResult[]): Row[] {
  return rows.filter(([, cell]) => predictions.some((one) => cell(one) !== NONE));
}

export function chiSquareCell(test?: Pick<PredictionResult, "chi2" | "degrees">): string {
  if (!test || test.chi2 === null) return NONE;
  return `${test.chi2 < 1e6 ? test.chi2.toFixed(1) : test.chi2.toExponential(1)} / ${test.degrees}`;
}

export function pValueCell(pValue?: number | null): string {
  if (typeof pValue !== "number") return NONE;
  return pValue < 1e-6 ? "< 1e-6" : brief(pValue, 2);
}

function testNotes(predictions: readonly PredictionResult[]): string[] {
  const ifAny = (holds: (one: PredictionResult) => unknown, note: string): string[] =>
    predictions.some(holds) ? [note] : [];
  const spread = predictions.filter((one) => one.spread).map(({ name }) => name);
  return [
    ...new Set(predictions.flatMap(({ testedWith }) => (testedWith ? TESTS[testedWith] : []))),
    ...ifAny(({ reco }) => reco, "Reco χ²: the folded prediction against the data, with the full covariance"),
    ...ifAny(
      ({ chi2 }) => chi2 === null,
      "This result allows no test. For one, unfold again with --ratio-bend, or with --prediction",
    ),
    ...ifAny(
      ({ chi2 }) => chi2 !== null,
      "A prediction's own errors are not included, but for a band: one correlated shift",
    ),
    ...(spread.length > 0
      ? [`Spread over the fine bins by a smooth ratio to the prior: ${listed(spread)}`]
      : []),
  ];
}

function bendNotes(predictions: readonly PredictionResult[]): string[] {
  return [
    ...(predictions.some(({ bend }) => bend !== null)
      ? ["Bend: the ratioBend that you would need if the prediction were the truth"]
      : []),
    ...(predictions.some(({ coarseBend }) => coarseBend)
      ? ["~ estimated from the wide bins alone; inside them the bend can be twice as large"]
      : []),
  ];
}

import { placesOf, spectraOf, titled } from "../../measurements/spectra.js";
import type { MeasurementsResult } from "../../measurements/types.js";
import { listed } from "../../wording.js";
import { printable } from "../read/names.js";
import { correlationsOf } from "./budget.js";
import { csvTableOf, csvText } from "./csv.js";
import { resultLatex, tableLatex } from "./latex.js";
import { chiSquareCell, pValueCell } from "./predictions-table.js";
import { tableText } from "./table-text.js";
import { NO_VALUE, type Table, type TableOptions } from "./table.js";
import { openingBlocks, resultText, summaryText, type TextOptions } from "./text.js";
import { resultYoda } from "./yoda.js";

/** Each spectrum as it would be printed alone, and then what joins them. */
export function measurementsText(result: MeasurementsResult, options: TextOptions = {}): string {
  const said = new Set<string>();
  const spectra = spectraOf(result).map((named) => {
    const one = titled(named);
    // The whole has said these already.
    const reading = one.derived ? one.reading.slice(0, 1) : one.reading;
    return resultText(
      { ...one, title: `── ${one.title!}`, reading, warnings: [] },
      { ...options, said },
    ).trimEnd();
  });
  const blocks = [
    ...openingBlocks(result, options.width),
    ...spectra,
    ...(result.reading.length > 0 ? ["── All together"] : []),
    summaryText(result.reading, options.width),
    ...jointTables(result).map((table) => tableText(table, options.width)),
  ];
  return `${blocks.filter(Boolean).join("\n\n")}\n`;
}

export function jointTables(result: MeasurementsResult): Table[] {
  return [correlationsTable(result), testsTable(result)].filter((table) => table !== undefined);
}

function correlationsTable(result: MeasurementsResult): Table | undefined {
  const [places, correlations] = [placesOf(result), correlationsOf(result.covariance)];
  const largest = (rows: number[], columns: number[]): number =>
    rows
      .flatMap((k) => columns.map((l) => correlations[k][l]))
      .reduce((most, value) => (Math.abs(value) > Math.abs(most) ? value : most), 0);
  const values = places.map((rows, a) => places.slice(0, a).map((columns) => largest(rows, columns)));
  if (!values.flat().some(Boolean)) return undefined;
  return {
    caption: "The strongest correlation between a bin of one measurement and a bin of another",
    columns: [
      { heading: ["", "Measurement"], cells: result.order.slice(1) },
      ...result.order.slice(0, -1).map((name, b) => ({
        heading: ["", name] as [string, string],
        cells: values.slice(1).map((row) => row[b]?.toFixed(2).replace("-0.00", "0.00") ?? ""),
        breaks: true,
      })),
    ],
    notes: ["JSON and HEPData have the whole covariance"],
  };
}

function testsTable({ predictions = [], order }: MeasurementsResult): Table | undefined {
  if (predictions.length === 0) return undefined;
  const owners = predictions.map(({ measurements }) =>
    measurements.length < order.length ? listed(measurements) : "all",
  );
  return {
    caption: "Predictions, tested in the measurements together",
    columns: [
      { heading: ["", "Prediction"], cells: predictions.map(({ name }) => name) },
      { heading: ["", "Measurements"], cells: owners, isName: true },
      { heading: ["", "χ² / degrees"], cells: predictions.map(chiSquareCell) },
      { heading: ["", "p-value"], cells: predictions.map(({ pValue }) => pValueCell(pValue)) },
    ],
    notes: [
      "The degrees leave out what shared events all but fix, such as the difference of two totals",
      "A prediction's own errors are not included, but for a band: one correlated shift",
      ...(predictions.some(({ chi2 }) => chi2 === null) ? [`${NO_VALUE}: no test is possible`] : []),
    ],
  };
}

/** The rows of every spectrum's own CSV, with its name first. */
export function measurementsCsv(result: MeasurementsResult): string {
  const tables = spectraOf(result).map(([name, one]) => ({ name, ...csvTableOf(one) }));
  const fields = [...new Set(tables.flatMap((table) => table.fields))];
  const data = tables.flatMap((table) => {
    const columns = fields.map((field) => table.fields.indexOf(field));
    return table.data.map((row) => [printable(table.name), ...columns.map((column) => row[column])]);
  });
  return csvText({ fields: ["spectrum", ...fields], data });
}

export function measurementsLatex(result: MeasurementsResult, options: TableOptions = {}): string {
  const tests = testsTable(result);
  return [
    ...spectraOf(result).map((named) => resultLatex(titled(named), options)),
    ...(tests ? [tableLatex(tests, result)] : []),
  ].join("\n");
}

export function measurementsYoda(result: MeasurementsResult): string {
  return spectraOf(result)
    .map((named, k) => resultYoda(titled(named), k + 1))
    .join("\n");
}

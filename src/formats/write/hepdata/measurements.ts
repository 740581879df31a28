import type { UnfoldResult } from "../../../analysis/result/types.js";
import type { SourceShift } from "../../../intervals/types.js";
import { assumptionsOf } from "../../../measurements/derived.js";
import { measuredIn, placesOf, spectraOf } from "../../../measurements/spectra.js";
import type { MeasurementsResult } from "../../../measurements/types.js";
import { sum } from "../../../numerics/vector.js";
import { listed } from "../../../wording.js";
import { commentOf, type SubmissionFile, submissionOf, tablesOf } from "../hepdata.js";
import { METHOD_LABELS, quantityName } from "../phrases.js";
import { alarmOf } from "../severities.js";
import { crossed } from "./matrices.js";
import { RECIPE_TABLE, SCALING } from "./recipe.js";
import { binVariables, type HepTable, MISSING, plainValue, type Variable } from "./table.js";

/** HEPData takes 64 characters for a table's name, and that of a pair holds two of these. */
const LONGEST_NAME = 22;

/** The tables of each spectrum, and then one for each pair of measurements. Files are numbered, so that no name is a path. */
export function measurementsHepdata(result: MeasurementsResult): SubmissionFile[] {
  const spectra = spectraOf(result);
  const labels = spectra.map(([name], k) => {
    const letters = Array.from(name);
    return letters.length > LONGEST_NAME ? `${letters.slice(0, LONGEST_NAME - 4).join("")}…${k + 1}` : name;
  });
  const own = spectra.flatMap(([name, one], k) =>
    tablesOf(one).map((table) => ({
      ...table,
      name: `${labels[k]}: ${table.name}`,
      file: `${k + 1}-${table.file}`,
      description: `${one.derived ? one.title : [name, one.title].filter(Boolean).join(", ")}. ${table.description}`,
    })),
  );
  const pairs = result.order.flatMap((_, a) =>
    result.order.flatMap((__, b) =>
      a < b
        ? {
            name: `Covariance of ${labels[a]} and ${labels[b]}`,
            file: `covariance-${a + 1}-${b + 1}.yaml`,
            ...pairTable(result, a, b),
          }
        : [],
    ),
  );
  const [, first] = spectra[0];
  const assumptions = assumptionsOf(
    result.order,
    measuredIn(result).map(([, one]) => one),
  );
  const comment = [
    commentOf({ ...first, assumptions, warnings: result.warnings }),
    `The measurements are ${listed(result.order, Infinity)}.`,
    ...result.reading.map(({ topic, text }) => `${topic}: ${text}.`),
  ].join(" ");
  return submissionOf(result, comment, [...own, ...pairs]);
}

function pairTable(result: MeasurementsResult, a: number, b: number): Omit<HepTable, "name" | "file"> {
  const [measured, places] = [measuredIn(result), placesOf(result)];
  const [[rowName, rows], [columnName, columns]] = [measured[a], measured[b]];
  const isBounded = (one: UnfoldResult, k: number): boolean =>
    one.methods[result.method]!.intervals[k].status !== "unbounded" && !one.bins[k].unsimulated;
  const alarm = alarmOf(result.warnings);
  const variable = (name: string, entry: (k: number, l: number) => number): Variable => ({
    header: { name },
    qualifiers: [
      ...(alarm.length > 0 ? [{ name: "Warning", value: alarm.join(" ") }] : []),
      { name: "Method", value: METHOD_LABELS[result.method] },
    ],
    values: places[a].flatMap((_, k) =>
      places[b].map((__, l) =>
        isBounded(rows, k) && isBounded(columns, l) ? plainValue(entry(k, l)) : { value: MISSING },
      ),
    ),
  });
  const { shifts, others } = sharedBy(result, a, b);
  return {
    description:
      `The covariance of the estimates of ${rowName} (${quantityName(rows)}) with those of ${columnName} (${quantityName(columns)}), ` +
      `in the product of their units: from every source, and from the data alone. It holds no bias. An unbounded bin has the value "${MISSING}".` +
      (shifts.length > 0
        ? ` To fit a theory to both, resize "${SCALING}" as the table "${RECIPE_TABLE}" of each says: its rows by the first, and its columns by the second.`
        : "") +
      (others.length > 0
        ? ` What they share of ${listed(others, Infinity)} is sized at the data. Where that scales with the signal, it biases a fit to both.`
        : ""),
    independent: crossed(binVariables(rows, rowName), binVariables(columns, columnName)),
    dependent: [
      variable("Covariance", (k, l) => result.covariance[places[a][k]][places[b][l]]),
      variable("Statistical covariance", (k, l) => result.statisticalCovariance[places[a][k]][places[b][l]]),
      ...(shifts.length > 0
        ? [variable(SCALING, (k, l) => sum(shifts.map(([one, other]) => one[k] * other[l])))]
        : []),
    ],
  };
}

/** The shifts of both measurements that scale with the signal, and the shared sources that a result holds no shifts of. */
function sharedBy(
  result: MeasurementsResult,
  a: number,
  b: number,
): { shifts: number[][][]; others: string[] } {
  const names = [result.order[a], result.order[b]];
  const shared = result.shared.filter(({ measurements }) =>
    names.every((name) => measurements.includes(name)),
  );
  const pairNamed = (source: string): SourceShift[] =>
    names.flatMap((name) => {
      const method =
        result.method === "bias-aware" ? result.measurements[name].methods["bias-aware"] : undefined;
      return method?.shifts.find((shift) => shift.name === source) ?? [];
    });
  return {
    shifts: shared
      .flatMap(({ name }) => [pairNamed(name), pairNamed(`${name}, asymmetry`)])
      .filter((pair) => pair.length === 2 && pair.every(({ multiplicative }) => multiplicative))
      .map((pair) => pair.map(({ values }) => values)),
    others: shared.flatMap(({ name }) => {
      const pair = pairNamed(name);
      return pair.length < 2 || pair[0].multiplicative !== pair[1].multiplicative ? name : [];
    }),
  };
}

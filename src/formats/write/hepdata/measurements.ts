import type { UnfoldResult } from "../../../analysis/result/types.js";
import { assumptionsOf } from "../../../measurements/derived.js";
import { measuredIn, placesOf, spectraOf } from "../../../measurements/spectra.js";
import type { MeasurementsResult } from "../../../measurements/types.js";
import { listed } from "../../../wording.js";
import { commentOf, type SubmissionFile, submissionOf, tablesOf } from "../hepdata.js";
import { METHOD_LABELS, quantityName } from "../phrases.js";
import { alarmOf } from "../severities.js";
import { crossed } from "./matrices.js";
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
  const variable = (name: string, matrix: number[][]): Variable => ({
    header: { name },
    qualifiers: [
      ...(alarm.length > 0 ? [{ name: "Warning", value: alarm.join(" ") }] : []),
      { name: "Method", value: METHOD_LABELS[result.method] },
    ],
    values: places[a].flatMap((i, k) =>
      places[b].map((j, l) =>
        isBounded(rows, k) && isBounded(columns, l) ? plainValue(matrix[i][j]) : { value: MISSING },
      ),
    ),
  });
  return {
    description:
      `The covariance of the estimates of ${rowName} (${quantityName(rows)}) with those of ${columnName} (${quantityName(columns)}), ` +
      `in the product of their units: from every source, and from the data alone. It holds no bias. An unbounded bin has the value "${MISSING}".`,
    independent: crossed(binVariables(rows, rowName), binVariables(columns, columnName)),
    dependent: [
      variable("Covariance", result.covariance),
      variable("Statistical covariance", result.statisticalCovariance),
    ],
  };
}

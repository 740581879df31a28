import Papa from "papaparse";
import type { Bin, UnfoldResult } from "../../analysis/result/types.js";
import { bySeverity } from "../../warnings.js";
import { printable } from "../read/names.js";
import type { Result } from "../result.js";
import { categoryOf, nodeOf, rangeAlong } from "./bin-axes.js";
import { budgetOf, listedPredictions, listedSources } from "./budget.js";
import { axisName, isNearlyEmpty, methodsOf, quantityName } from "./phrases.js";
import { isExpected } from "./severities.js";

type Row = Record<string, string | number | boolean | null | undefined>;
type Method = NonNullable<Result["methods"][keyof Result["methods"]]>;

/** What a spreadsheet would run. It gets an apostrophe in front. */
const FORMULA = /^(?!-Inf$)\s*[-=+@]/;

const UNSIMULATED = { lower: null, upper: null, estimate: null, status: "unsimulated" };

/** A row for each method and bin, with every digit and no comment, so that any reader of tables takes it. */
export function resultCsv(result: Result): string {
  return csvText(csvTableOf(result));
}

export interface CsvTable {
  fields: string[];
  data: Row[string][][];
}

export function csvTableOf(result: Result): CsvTable {
  const { level, simultaneous } = result;
  const rows = methodsOf<Result["methods"]>(result).flatMap(([name, method]) =>
    result.bins.map((bin, k) => {
      const place = { method: name, bin: k + 1, low: bin.low, high: bin.high };
      const numbers: Row = { ...place, ...("truth" in bin && { truth: bin.truth }), ...numbersOf(method, k) };
      const extras: Row = {
        ...(result.format === "widebin-result" && extrasOf(result, method, k)),
        ...("spectrum" in bin && { spectrum: bin.spectrum, label: bin.label }),
        ...placeOf(result, bin),
      };
      if (bin.unsimulated && bin.ranges && "intervals" in method) Object.assign(numbers, UNSIMULATED);
      return { numbers, guarantee: method.guarantee, extras };
    }),
  );
  const fields = [...new Set(rows.flatMap(({ numbers }) => Object.keys(numbers)))];
  const shared: Row = {
    level,
    simultaneous,
    ...("toys" in result && { toys: result.toys }),
    variable: result.axes?.map(axisName).join(" × ") ?? axisName(result),
    quantity: quantityName(result),
    warnings: result.warnings.map(({ code }) => code).join(" "),
    // New columns come last, for the readers that count them.
    severity: bySeverity(result.warnings).at(0)?.severity,
    ...(result.warnings.some(isExpected) && { expected: true }),
  };
  const extraFields = [...new Set(rows.flatMap(({ extras }) => Object.keys(extras)))];
  const data = rows.map(({ numbers, guarantee, extras }) =>
    [
      ...fields.map((field) => numbers[field]),
      guarantee,
      ...Object.values(shared),
      ...extraFields.map((field) => extras[field]),
    ].map(cell),
  );
  return {
    fields: [...fields, "guarantee", ...Object.keys(shared), ...extraFields.map(printable)],
    data,
  };
}

export function csvText(table: CsvTable): string {
  return `${Papa.unparse(table, { newline: "\n", escapeFormulae: FORMULA, quotes: hasSeparator })}\n`;
}

/** The edges along each axis, where the bins have `ranges`, and their categories. */
function placeOf({ axes = [], bins }: Result, bin: Bin): Row {
  if (!bin.ranges) return bin.categories ? { category: categoryOf(bin) } : {};
  const place: Row = bins.some((other) => nodeOf(other)) ? { node: nodeOf(bin) } : {};
  for (const { name } of axes) [place[`low:${name}`], place[`high:${name}`]] = rangeAlong(bin, name) ?? [];
  for (const [name, category] of Object.entries(bin.categories ?? {})) place[`category:${name}`] = category;
  return place;
}

function numbersOf(method: Method, k: number): Row {
  if ("widths" in method)
    return { widthAtLeast: method.widths[k].atLeast, widthAtMost: method.widths[k].atMost };
  if ("intervals" in method) {
    const { lower, upper, estimate, status } = method.intervals[k];
    return { lower, upper, estimate, status };
  }
  return {
    coverage: method.coverage[k],
    coverageLower: method.coverageInterval[k][0],
    coverageUpper: method.coverageInterval[k][1],
    undercovers: method.undercovers[k],
    meanWidth: method.meanWidth[k],
    meanWidthError: method.meanWidthError[k],
    empty: method.empty[k],
    unbounded: method.unbounded[k],
    jointCoverage: method.jointCoverage,
  };
}

/** The last columns of an unfolding. Every method's row has them all, so their order does not depend on the methods'. */
function extrasOf(result: UnfoldResult, method: Method, k: number): Row {
  const extras: Row = { nearlyEmpty: "intervals" in method ? isNearlyEmpty(method.intervals[k]) : undefined };
  const biasAware = result.methods["bias-aware"];
  if (biasAware) {
    const budget = method === biasAware ? budgetOf(biasAware, k) : undefined;
    for (const key of ["halfWidth", "statistical", "systematic", "bias"] as const)
      extras[key] = budget?.[key];
    for (const { name, values, isSigned } of listedSources(biasAware))
      extras[`${isSigned ? "shift" : "error"}:${name}`] = budget && values[k];
  }
  for (const { name, values } of listedPredictions(result)) extras[`prediction:${name}`] = values[k];
  return extras;
}

/** NumPy, pandas and R all read "Inf". */
function cell(value: Row[string]): Row[string] {
  if (value === Infinity || value === -Infinity) return value > 0 ? "Inf" : "-Inf";
  return typeof value === "string" ? printable(value) : value;
}

/** In many countries a spreadsheet splits at semicolons. */
function hasSeparator(value: unknown): boolean {
  return typeof value === "string" && value.includes(";");
}

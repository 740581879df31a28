import type { UnfoldResult } from "../../analysis/result/types.js";
import { InputError } from "../../errors.js";
import type { IntervalsResult, MethodName } from "../../intervals/types.js";
import type { Result } from "../result.js";
import { needsRanges } from "./bin-axes.js";
import {
  budgetOf,
  dataLabel,
  isBiasAware,
  isStatistical,
  type ListedSource,
  listedSources,
} from "./budget.js";
import { assumptionsPhrase, intervalMethodsOf, levelPhrase, METHOD_LABELS, quantityName } from "./phrases.js";
import { alarmOf } from "./severities.js";

/** A value and then a lower and an upper error for each label. Undefined where a bin has no value. */
type Row = number[] | undefined;

interface Estimates {
  labels: string[];
  rows: Row[];
  meaning: string;
}

// YODA's covarianceMatrix() takes a label that starts with "stat" or "uncor" as diagonal. Every other it takes as fully
// correlated, without its signs. So no labels can give the negative correlations that unfolding makes.
const USE_ANNOTATION =
  "The covariance cannot be built from these errors, so do not use covarianceMatrix(). " +
  "It is in the annotation Covariance, with a row for each bin, open ones too, and 0 where a bin has no value.";
const NO_COVARIANCE =
  "This method has no covariance, and none can be built from these errors. Do not fit to them.";

/** Reference data for Rivet: an Estimate1D for each method, in version 3 of the text format. */
export function resultYoda(result: Result, table = 1): string {
  if (result.format === "widebin-coverage")
    throw new InputError("A coverage study has no measurement for YODA. Write the result of widebin unfold.");
  const methods = intervalMethodsOf(result);
  if (methods.length === 0)
    throw new InputError("minimax gives no intervals for YODA. Add a method that does, such as po.");
  return methods.map(([name, method], k) => blockOf(result, name, method, [table, k + 1])).join("\n");
}

function blockOf(result: UnfoldResult, name: MethodName, method: IntervalsResult, numbers: number[]): string {
  const { bins, title, variable, unit, quantity, warnings } = result;
  const [table, column] = numbers.map((number) => String(number).padStart(2, "0"));
  const path = `/REF/WIDEBIN/d${table}-x01-y${column}`;
  const { labels, rows, meaning } = estimatesOf(result, method);
  const isLine =
    !needsRanges(result) &&
    bins.every(
      ({ low, categories }, k) => low !== undefined && !categories && (k === 0 || low === bins[k - 1].high),
    );
  const edges = isLine
    ? [bins[0].low!, ...bins.map(({ high }) => high!)]
    : [0.5, ...bins.map((_, k) => k + 1.5)];
  // An open bin is a flow bin to YODA.
  const cells = [
    ...(edges[0] > -Infinity ? [undefined] : []),
    ...rows,
    ...(edges.at(-1)! < Infinity ? [undefined] : []),
  ];
  const annotations = {
    Title: title ?? "Unfolded spectrum",
    Warning: alarmOf(warnings).join(" "),
    Method: METHOD_LABELS[name],
    Guarantee: method.guarantee,
    Assumed: assumptionsPhrase(result),
    Errors: meaning,
    Correlations: method.covariance ? USE_ANNOTATION : NO_COVARIANCE,
    XLabel: isLine ? [variable, unit && `[${unit}]`].filter(Boolean).join(" ") : "Bin",
    YLabel: quantityName(result),
  };
  const lines = [
    `BEGIN YODA_ESTIMATE1D_V3 ${path}`,
    "IsRef: 1",
    `Path: ${path}`,
    ...Object.entries(annotations).flatMap(([key, text]) => (text ? [`${key}: ${yamlText(text)}`] : [])),
    ...(isLine ? [] : [`BinLabels: ${yamlText(bins.map(({ label }) => label).join("; "))}`]),
    ...numberAnnotations(method, rows),
    `PerWidth: ${quantity.density}`,
    "Type: Estimate1D",
    "---",
    `Edges(A1): [${edges.filter(Number.isFinite).map(numberText).join(", ")}]`,
    `ErrorLabels: [${labels.map((label) => `"${plainLabel(label)}"`).join(", ")}]`,
    ["# value", ...labels.flatMap((_, k) => [`errDn(${k + 1})`, `errUp(${k + 1})`])].join("\t"),
    ...cells.map((row) =>
      (row?.map(numberText) ?? ["nan", ...labels.flatMap(() => ["---", "---"])]).join("\t"),
    ),
    "END YODA_ESTIMATE1D_V3",
  ];
  return `${lines.join("\n")}\n`;
}

function estimatesOf(result: UnfoldResult, method: IntervalsResult): Estimates {
  // The errors of a ratio do not give its lopsided interval.
  if (!isBiasAware(method) || result.derived?.isRatio)
    return {
      labels: [""],
      meaning: `to the ends of the ${levelPhrase(result)}; not standard deviations`,
      rows: method.intervals.map(({ status, estimate, lower, upper }, k) => {
        if (status !== "ok" || result.bins[k].unsimulated) return undefined;
        const value = estimate ?? (lower! + upper!) / 2;
        return [value, lower! - value, upper! - value];
      }),
    };
  const sources = listedSources(method);
  const isCoherent = ({ isSigned, values }: ListedSource): boolean =>
    isSigned && !(values.some((value) => value > 0) && values.some((value) => value < 0));
  return {
    labels: [
      isStatistical(result) ? dataLabel(result) : `uncor,${dataLabel(result)}`,
      ...sources.map((source) => `${isCoherent(source) ? "" : "uncor,"}sys,${source.name}`),
    ],
    meaning: "one standard deviation each, which leave out the bias in BiasBound; not a confidence interval",
    rows: result.bins.map(({ unsimulated }, k) => {
      const budget = budgetOf(method, k);
      if (!budget || unsimulated) return undefined;
      const errors = [budget.statistical, ...sources.map(({ values }) => values[k])];
      return [budget.estimate, ...errors.flatMap((error) => [0 - error, error])];
    }),
  };
}

/** As lists that both Python and YAML 1.1 read as numbers. */
function numberAnnotations(method: IntervalsResult, rows: readonly Row[]): string[] {
  const list = (values: readonly number[], isKnown = true): string =>
    `[${values.map((value, k) => numberText(isKnown && rows[k] ? value : 0).replace(/^(-?\d)e/, "$1.0e")).join(", ")}]`;
  const covariance = method.covariance?.map((row, k) => list(row, rows[k] !== undefined));
  return [
    ...(covariance ? [`Covariance: [${covariance.join(", ")}]`] : []),
    ...(isBiasAware(method) ? [`BiasBound: ${list(method.bias)}`] : []),
  ];
}

function numberText(value: number): string {
  return value.toExponential();
}

/** YODA's reader looks for the words that start and end an object anywhere in a line. */
function yamlText(text: string): string {
  return JSON.stringify(text).replace(/(BEGIN|END) /g, "$1\\x20");
}

/** The list of labels has no escapes. */
function plainLabel(label: string): string {
  return label.replace(/["\\\p{Cc}]/gu, "'").replace(/(BEGIN|END) /g, "$1_");
}

import type { UnfoldResult } from "../../analysis/result/types.js";
import type { BiasAwareResult } from "../../intervals/types.js";
import { type Budget, budgetOf, isStatistical, listedSources } from "./budget.js";
import { METHOD_LABELS, quantityName } from "./phrases.js";
import { roundedEstimate, roundedInterval, roundedPart } from "./rounding.js";
import { shownSources } from "./shown-sources.js";
import { binTable, type Column, NO_VALUE, type Table } from "./table.js";

const LABEL = METHOD_LABELS["bias-aware"];

export const budgetNotes = (result: UnfoldResult): string[] => [
  `the ${result.derived?.isRatio ? "interval" : "±"} allows for statistics, systematics and bias at the stated level; it is not their sum in quadrature`,
  isStatistical(result)
    ? "statistics: one standard deviation from the data, which more data would shrink"
    : "data: one standard deviation from the data's given covariance, with any systematics that it holds",
  "systematics: one standard deviation from every other source, the simulation's size among them",
  "bias: the most that the assumed bend can move the estimate",
];

/** Estimate ± half-width, and its three parts. */
export function budgetColumns(result: UnfoldResult, method: BiasAwareResult): Column[] {
  const budgets = method.intervals.map((_, k) => budgetOf(method, k));
  const rounded = budgets.map((budget) => budget && roundedEstimate(budget));
  const room = Math.max(0, ...rounded.map((one) => one?.halfWidth.length ?? 0));
  const part = (key: keyof Budget, direction = Math.round): string[] =>
    budgets.map((budget) => (budget ? roundedPart(budget[key], budget, direction) : NO_VALUE));
  // The interval of a ratio is not centred on its estimate.
  const ends = result.derived?.isRatio && method.intervals.map(roundedInterval);
  const cells = rounded.map((one, k) => {
    if (!one) return "unbounded";
    return ends
      ? `[${ends[k].lower}, ${ends[k].upper}]`
      : `${one.estimate} ± ${one.halfWidth.padStart(room)}`;
  });
  const estimates: Column[] = ends
    ? [
        {
          heading: ["", "Estimate"],
          cells: ends.map(({ estimate }, k) => (rounded[k] ? estimate! : NO_VALUE)),
        },
      ]
    : [];
  return [
    ...estimates,
    { heading: [LABEL, `(${method.guarantee})`], cells },
    { heading: [isStatistical(result) ? "Statistics" : "Data", "1σ"], cells: part("statistical") },
    { heading: ["Systematics", "1σ"], cells: part("systematic") },
    { heading: ["Bias", "at most"], cells: part("bias", Math.ceil) },
  ];
}

/** What each source does to each estimate. Undefined where there is none besides the data. */
export function sourcesTable(result: UnfoldResult): Table | undefined {
  const method = result.methods["bias-aware"];
  const all = method ? listedSources(method) : [];
  if (!method || all.length === 0) return undefined;
  const budgets = method.intervals.map((_, k) => budgetOf(method, k));
  const sources = shownSources(all, budgets);
  const columns = sources.map(({ name, group = "", values, isSigned }): Column => {
    const cells = budgets.map((budget, k) => {
      if (!budget) return NO_VALUE;
      const size = roundedPart(Math.abs(values[k]), budget);
      const sign = !isSigned ? "±" : values[k] < 0 ? "-" : "+";
      return size === "0" ? size : sign + size;
    });
    return { heading: [group, name], cells, breaks: true };
  });
  return binTable(result, {
    caption: `${quantityName(result)}: what one standard deviation of each source does to the bias-aware estimate`,
    columns,
    notes: [
      ...(sources.some(({ isSigned }) => isSigned)
        ? ["+ or -: the bins move together, in these directions, when the source is raised"]
        : []),
      ...(sources.some(({ isSigned }) => !isSigned)
        ? ["±: a source that does not move all bins together, and so has no sign"]
        : []),
      ...(sources.length < all.length
        ? ["several sources in one column are added in quadrature; JSON, CSV and HEPData keep each one"]
        : []),
      "the sources add in quadrature to the systematics",
    ],
  });
}

import type { UnfoldResult } from "../../analysis/result/types.js";
import type { BiasAwareResult } from "../../intervals/types.js";
import { type Budget, budgetOf, isStatistical, listedSources } from "./budget.js";
import { levelPercent, METHOD_LABELS, quantityName } from "./phrases.js";
import {
  commonExponent,
  intervalText,
  percentInterval,
  roundedEstimate,
  roundedInterval,
  roundedPart,
  roundedPercent,
} from "./rounding.js";
import { shownSources } from "./shown-sources.js";
import { binTable, type Column, NO_VALUE, type Table, type TableOptions } from "./table.js";

const LABEL = METHOD_LABELS["bias-aware"];
const UNBOUNDED = "unbounded";

export const budgetNotes = (result: UnfoldResult): string[] => [
  `the ${result.derived?.isRatio ? "interval" : "±"} allows for statistics, systematics and bias at the stated level; it is not their sum in quadrature`,
  isStatistical(result)
    ? "statistics: one standard deviation from the data, which more data would shrink"
    : "data: one standard deviation from the data's given covariance, with any systematics that it holds",
  "systematics: one standard deviation from every other source, the simulation's size among them",
  "bias: the most that the assumed bend can move the estimate",
];

/** Estimate ± half-width, and its three parts. */
export function budgetColumns(
  result: UnfoldResult,
  method: BiasAwareResult,
  { percent = false }: TableOptions = {},
): Column[] {
  const budgets = method.intervals.map((_, k) => budgetOf(method, k));
  const part = (name: string, meaning: string, key: keyof Budget, direction = Math.round): Column => ({
    heading: [name, percent ? `${meaning} [%]` : meaning],
    cells: budgets.map((budget) => (budget ? partCell(budget[key], budget, percent, direction) : NO_VALUE)),
  });
  const heading: Column["heading"] = [`${LABEL}, ${levelPercent(result.level)} CL`, `(${method.guarantee})`];
  // The interval of a ratio is not centred on its estimate.
  const estimates = method.intervals.map((one, k) => budgets[k] && roundedInterval(one).estimate);
  const ends = method.intervals.map((one, k) =>
    budgets[k] ? (percent && percentInterval(one, estimates[k])) || intervalText(one) : UNBOUNDED,
  );
  const whole: Column[] = result.derived?.isRatio
    ? [
        { heading: ["", "Estimate"], cells: estimates.map((estimate) => estimate ?? NO_VALUE) },
        { heading, cells: ends },
      ]
    : [{ heading, cells: centredCells(budgets, percent) }];
  return [
    ...whole,
    part(isStatistical(result) ? "Statistics" : "Data", "1σ", "statistical"),
    part("Systematics", "1σ", "systematic"),
    part("Bias", "at most", "bias", Math.ceil),
  ];
}

/** "93.1 ± 3.6", "(9.31 ± 0.36)e-5" or "93.1 ± 3.9%", with the signs under each other. */
function centredCells(budgets: (Budget | undefined)[], percent: boolean): string[] {
  const halves = budgets.map((budget) => {
    if (!budget) return undefined;
    const { estimate, halfWidth } = roundedEstimate(budget);
    const centre = Number(estimate);
    const reach = budget.halfWidth + Math.abs(centre - budget.estimate);
    if (percent && centre) return [estimate, `${roundedPercent(reach, centre, Math.ceil)}%`];
    const [[value, error], exponent] = commonExponent(estimate, halfWidth);
    return exponent ? [`(${value}`, `${error})${exponent}`] : [value, error];
  });
  const room = Math.max(0, ...halves.map((pair) => pair?.[1].length ?? 0));
  return halves.map((pair) => (pair ? `${pair[0]} ± ${pair[1].padStart(room)}` : UNBOUNDED));
}

function partCell(part: number, budget: Budget, percent: boolean, direction = Math.round): string {
  if (!percent) return roundedPart(part, budget, direction);
  const centre = Number(roundedEstimate(budget).estimate);
  return centre ? roundedPercent(part, centre, direction) : NO_VALUE;
}

/** What each source does to each estimate. Undefined where there is none besides the data. */
export function sourcesTable(
  result: UnfoldResult,
  { percent = false }: TableOptions = {},
): Table | undefined {
  const method = result.methods["bias-aware"];
  const all = method ? listedSources(method) : [];
  if (!method || all.length === 0) return undefined;
  const budgets = method.intervals.map((_, k) => budgetOf(method, k));
  const sources = shownSources(all, budgets, percent);
  const columns = sources.map(({ name, group = "", values, isSigned }): Column => {
    const cells = budgets.map((budget, k) => {
      const size = budget ? partCell(Math.abs(values[k]), budget, percent) : NO_VALUE;
      const sign = !isSigned ? "±" : values[k] < 0 ? "-" : "+";
      return size === "0" || size === NO_VALUE ? size : sign + size;
    });
    return { heading: [group, name], cells, breaks: true };
  });
  return binTable(result, {
    caption: `${quantityName(result)}: what one standard deviation of each source does to the bias-aware estimate${percent ? ", in percent of it" : ""}`,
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

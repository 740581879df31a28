import type { UnfoldResult } from "../../analysis/result/types.js";
import { budgetOf, isBiasAware, isStatistical } from "../../formats/write/budget.js";
import { levelPercent } from "../../formats/write/phrases.js";
import type { Interval } from "../../intervals/types.js";
import { normalCritical } from "../../numerics/distributions.js";
import { boxes, overBins } from "../plot/boxes.js";
import type { Mark } from "../plot/marks.js";
import { styleOf } from "./common.js";
import { endsOf, headlineOf } from "./spectrum-values.js";

/** Grey, which leaves every colour to the predictions. */
export const [TOTAL, STATISTICAL] = ["#d9d9d9", "#a8a8a8"];

/** A paper shows the result that it quotes, and no cross-check. */
export function onlyQuoted(result: UnfoldResult): UnfoldResult {
  const [name, method] = headlineOf(result);
  return { ...result, methods: { [name]: method } };
}

/** "95% CL". */
export function levelLabel({ level, simultaneous }: UnfoldResult): string {
  return `${levelPercent(level)} CL${simultaneous ? ", simultaneous" : ""}`;
}

export function dataLabel(result: UnfoldResult): string {
  const [name, { guarantee }] = headlineOf(result);
  return guarantee === "none" ? `Data, ${styleOf(name, guarantee).label}` : "Data";
}

/** The quoted intervals of some bins as a band, with the data's own part of it inside. */
export function dataBands(result: UnfoldResult, bins: number[], edges: number[], divisors: number[]): Mark[] {
  const band = (intervals: Interval[], name: string, colour: string): Mark =>
    boxes({
      ...overBins(edges),
      ...endsOf(
        bins.map((k) => intervals[k]),
        divisors,
      ),
      label: `${name} (${levelLabel(result)})`,
      colour,
      opaque: true,
    });
  const statistical = statisticalIntervals(result);
  return [
    band(headlineOf(result)[1].intervals, "Total", TOTAL),
    ...(statistical
      ? [band(statistical, isStatistical(result) ? "Statistical" : "Data's covariance", STATISTICAL)]
      : []),
  ];
}

/** The intervals that the data's noise alone would give, at the result's level. Only `bias-aware` tells it apart. */
function statisticalIntervals(result: UnfoldResult): Interval[] | undefined {
  const [, method] = headlineOf(result);
  if (!isBiasAware(method)) return undefined;
  const critical = normalCritical((1 - result.level) / (result.simultaneous ? result.bins.length : 1) / 2);
  return method.intervals.map(({ lower, upper }, k) => {
    const budget = budgetOf(method, k);
    if (!budget) return { lower: null, upper: null, estimate: null, status: "empty" };
    const { estimate, statistical } = budget;
    const within = (end: number): number => Math.min(upper!, Math.max(lower!, end));
    return {
      lower: within(estimate - critical * statistical),
      upper: within(estimate + critical * statistical),
      estimate,
      status: "ok",
    };
  });
}

import type { IntervalMethod } from "../../intervals/inference.js";
import { Observation } from "../../intervals/model.js";
import { type Quantity, valueOf } from "../../intervals/quantity.js";
import type { Interval, MethodResults } from "../../intervals/types.js";
import { lazy } from "../../memoised.js";
import { normalCritical } from "../../numerics/distributions.js";
import { norm, plus } from "../../numerics/vector.js";
import type { Analysis } from "../inference/analysis.js";

/** An interval is nearly empty below this share of the width that it should have. */
const NEARLY_EMPTY = 0.25;

/** Marks the intervals of the methods that have a guarantee. */
export function markNearlyEmpty(analysis: Analysis, observation: Observation, methods: MethodResults): void {
  for (const name of analysis.inputs.settings.method) {
    if (name === "minimax" || methods[name]!.guarantee === "none") continue;
    const { intervals } = methods[name]!;
    for (const k of nearlyEmptyBins(analysis, observation, name, intervals))
      intervals[k] = { ...intervals[k], nearlyEmpty: true };
  }
}

/**
 * The bins whose interval is far shorter than their own statistical error. An assumption can rightly do that, so it
 * must also be far shorter than the method's interval for data that lie on the best fit.
 */
function nearlyEmptyBins(
  { model, inference, quantities }: Analysis,
  { solver, data }: Observation,
  name: IntervalMethod,
  intervals: readonly Interval[],
): number[] {
  // Its width does not follow the data.
  if (name === "bias-aware") return [];
  const { prior } = data;
  const z = normalCritical(model.alpha / 2);
  const agreeing = lazy(
    () =>
      new Observation(model, {
        ...data,
        y: plus(model.K.times(solver().fit.point ?? prior), data.background),
      }),
  );

  /** The error of a bin if all the others were known. */
  const ownError = (quantity: Quantity): number => {
    const likePrior = quantity.h.map((weight, j) => weight * prior[j]);
    const change = norm(likePrior) > 0 ? likePrior : quantity.h;
    const sigmas = norm(data.noise.whiten(model.K.times(change)));
    return Math.abs(valueOf(quantity, plus(prior, change, 1 / sigmas)) - valueOf(quantity, prior));
  };

  return intervals.flatMap(({ lower, upper, status }, k) => {
    if (status !== "ok") return [];
    const width = upper! - lower!;
    const usual = 2 * z * ownError(quantities[k]);
    if (!(width < NEARLY_EMPTY * usual)) return [];
    const [low, high] = inference.ends(name, agreeing(), quantities[k]);
    // What the constraints fix has no width but for rounding, whatever the data.
    const isFixed = high - low < 1e-4 * usual;
    return !isFixed && width < NEARLY_EMPTY * (high - low) ? [k] : [];
  });
}

import { AffineRule } from "../../intervals/bend/rule.js";
import type { Noise } from "../../intervals/noise.js";
import { orthonormalBasis, withoutSpan } from "../../numerics/orthonormal.js";
import { dot, plus, times } from "../../numerics/vector.js";
import { profilerAt } from "../inference/design-covariance.js";
import type { Observed } from "../inference/observer.js";
import type { Nuisance } from "../model/nuisances/nuisance.js";
import type { Problem } from "../model/problem.js";
import type { Pull } from "./types.js";

/** The profiled nuisances that are one shift each; or undefined where the analysis does not ask for profiling. */
function pulledOf({
  inputs: { settings, channels, backgrounds },
  nuisances,
}: Problem): Nuisance[] | undefined {
  const isAsked =
    channels !== undefined ||
    backgrounds.some(({ isFree }) => isFree) ||
    [settings, ...backgrounds, ...(settings.systematics ?? [])].some(({ profile }) => profile);
  const kind = settings.method[0] === "bias-aware" ? "affine" : "bounds";
  return isAsked
    ? nuisances.filter(({ isSigned, profiledIn }) => isSigned && profiledIn.includes(kind))
    : undefined;
}

/**
 * The least-squares fit of the nuisances beside the spectrum. With a bend the spectrum is held as `bias-aware` holds
 * it, and otherwise it is free. Only the real part of a shift measures it, and the error allows for the rest.
 */
export function pullsOf(problem: Problem, observation: Observed): Pull[] | undefined {
  const pulled = pulledOf(problem);
  if (!pulled?.length) return pulled && [];
  const { data, signal } = observation;
  const [spectrum, design] = [observation.smooth(), data.weighting()];
  const precision = precisionBesideSignal(problem, observation, design);
  const profiler = profilerAt(problem, problem.nuisances, spectrum, { variance: observation.dataVariance });
  const noise = data.noise.withoutAllowances().unsubtracted();
  return pulled.map((nuisance) => {
    const { name, free } = nuisance;
    const [shift] = nuisance.at(spectrum).shifts;
    const real = free ? shift : profiler.realPartOf(shift, nuisance, 1);
    const weights = precision(real);
    const ofBend = Math.max(dot(weights, real) - design.varianceOf(weights), 0);
    const error = Math.sqrt(Math.max(noise.varianceOf(weights) - 2 * dot(weights, shift) + 1 + ofBend, 0));
    const value = dot(weights, signal);
    return free
      ? { name, value: free.factor + free.step * value, error: free.step * error, free: true }
      : { name, value, error };
  });
}

/** V⁻¹ times what is left of a vector once the spectrum has been fitted to it. */
function precisionBesideSignal(
  { model: { K, bend } }: Problem,
  { data }: Observed,
  noise: Noise,
): (vector: Float64Array) => Float64Array {
  if (bend) {
    const rule = new AffineRule(K, bend, { prior: data.prior, background: data.background, noise });
    return (vector) => noise.rawWeights(noise.whiten(plus(vector, K.times(rule.fit(vector)), -1)));
  }
  const basis = orthonormalBasis(K.toColumns().map((column) => noise.whiten(column)));
  return (vector) => noise.rawWeights(withoutSpan(noise.whiten(vector), basis));
}

/** For a picture of the best fit: what its pulls add to each reco bin, and the errors that are then left. */
export function pulledFit(
  problem: Problem,
  { data, signal, smooth }: Observed,
  point: Float64Array | undefined,
): Record<"ofBackgrounds" | "ofOthers" | "errors", Float64Array> {
  const none: Float64Array = new Float64Array(signal.length);
  const fit = { ofBackgrounds: none, ofOthers: none, errors: data.noise.withoutAllowances().errors() };
  const pulled = pulledOf(problem);
  if (!point || !pulled?.length) return fit;
  const residual = data.noise.whiten(plus(signal, problem.model.K.times(point), -1));
  let variances = times(fit.errors, fit.errors);
  for (const nuisance of pulled) {
    const [shift] = nuisance.at(smooth()).shifts;
    const part = nuisance.free || nuisance.pulledAs === "background" ? "ofBackgrounds" : "ofOthers";
    fit[part] = plus(fit[part], shift, dot(data.noise.whiten(shift), residual));
    if (!nuisance.free) variances = plus(variances, times(shift, shift), -1);
  }
  return { ...fit, errors: variances.map((variance) => Math.sqrt(Math.max(variance, 0))) };
}

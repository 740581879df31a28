import { memoised } from "../../memoised.js";
import { dot, largestMagnitude, plus, scaled } from "../../numerics/vector.js";
import { provedIf } from "../method.js";
import type { Design, Model } from "../model.js";
import type { OneSided } from "../one-sided.js";
import { allowedSignal, type DualPoint, dualPoints } from "./po.js";

const REWEIGHTINGS = 5;
/** A gain below this share of the statistical error is not worth another bound. */
const SETTLED = 5e-3;
/** Each bin is planned for at least this count, so that one event where the prior has none cannot ruin an end. */
const LEAST_COUNT = 0.25;

interface Rule extends DualPoint {
  s: number;
  /** The s for a nuisance of this variance, which the data may make far larger than was planned. */
  scaleFor: (nuisance: number) => number;
}

/**
 * Intervals for Poisson counts of any size. By Markov's inequality, for any dual point u and any s > 0,
 * θ ≥ (Σ yᵢ ln(1 + s uᵢ) − L)/s − uᵀβ + offset, except with probability e^−L. A normal nuisance with
 * covariance Σ takes a further s uᵀΣu/2. The choice of u and s affects only the width.
 */
export const poPoisson: OneSided = {
  guarantee: ({ plainCounts, fixedPrior }) => provedIf(plainCounts && fixedPrior),
  constrained: "clipped",
  start(model) {
    const L = Math.log(2 / model.alpha);
    const rules = memoised((design: Design) => poissonRules(model, design, L));
    return ({ data, signal, fitted }) => ({
      lower(h) {
        const beyond = data.noise.beyondCounting();
        let end = 0;
        // A mean of two such ends is one too, since the geometric mean of their exponentials has an expectation of at most 1.
        for (const { design, share } of data.designs()) {
          const { weights, offset, scaleFor } = rules(design)(h);
          const [u, nuisance] = [beyond.onCounts(weights), beyond.varianceOf(weights, h)];
          end += share * (dot(weights, signal) + offset - margin(u, scaleFor(nuisance), data.y, nuisance, L));
        }
        return end;
      },
      estimate: fitted,
    });
  },
};

/** How far the end lies below uᵀ(y − β) + offset. */
function margin(u: Float64Array, s: number, y: Float64Array, nuisance: number, L: number): number {
  if (s === Infinity) return 0;
  let total = L;
  for (let i = 0; i < u.length; i++) total += y[i] * (s * u[i] - Math.log1p(s * u[i]));
  return total / s + (s * nuisance) / 2;
}

function poissonRules(model: Model, design: Design, L: number): (h: Float64Array) => Rule {
  const [centre, beyond] = [allowedSignal(model, design), design.noise.beyondCounting()];
  const counts = plus(centre, design.background).map((mean) => Math.max(mean, LEAST_COUNT));
  const normalRule = dualPoints(model, centre, beyond.with({ variance: counts }));
  const assess = (h: Float64Array, point: DualPoint): Rule & { end: number; margin: number } => {
    const nuisance = beyond.varianceOf(point.weights, h);
    const u = beyond.onCounts(point.weights);
    const s = bestScale(u, counts, nuisance, L);
    const below = margin(u, s, counts, nuisance, L);
    const scaleFor = (found: number): number => (found > 1.5 * nuisance ? bestScale(u, counts, found, L) : s);
    return { ...point, s, scaleFor, margin: below, end: dot(point.weights, centre) + point.offset - below };
  };

  return memoised((h: Float64Array) => {
    let best = assess(h, normalRule(h, 2 * L));
    for (let pass = 0; pass < REWEIGHTINGS && best.s < Infinity; pass++) {
      // The normal problem whose objective has the same slope at the present u.
      const { weights: u, offset, s } = best;
      const onCounts = beyond.onCounts(u);
      const noise = beyond.with({ variance: counts.map((count, i) => count / (1 + s * onCounts[i])) });
      const next = dualPoints(model, centre, noise)(h, s * s * noise.varianceOf(u));
      if (!Number.isFinite(next.offset)) break;
      // Dual points form a convex set, so a shorter step is valid too.
      const candidate = [1, 0.5, 0.2]
        .map((step) =>
          assess(h, {
            weights: plus(scaled(u, 1 - step), next.weights, step),
            offset: (1 - step) * offset + step * next.offset,
          }),
        )
        .reduce((one, other) => (other.end > one.end ? other : one));
      const gain = candidate.end - best.end;
      if (gain > 0) best = candidate;
      if (!(gain > SETTLED * best.margin)) break;
    }
    return best;
  });
}

/** The s with the least margin, by bisection on the margin's slope, which rises with s. Infinite where u = 0. */
function bestScale(u: Float64Array, counts: Float64Array, nuisance: number, L: number): number {
  const size = largestMagnitude(u);
  if (size === 0) return Infinity;
  const isTooLarge = (s: number): boolean => {
    let total = (s * s * nuisance) / 2;
    for (let i = 0; i < u.length; i++)
      total += counts[i] * (Math.log1p(s * u[i]) - (s * u[i]) / (1 + s * u[i]));
    // NaN, where some 1 + s uᵢ is not positive, counts as too large.
    return !(total < L);
  };
  let [low, high] = [1e-12 / size, 1e12 / size];
  for (let step = 0; step < 18; step++) {
    const middle = Math.sqrt(low) * Math.sqrt(high);
    if (isTooLarge(middle)) high = middle;
    else low = middle;
  }
  return low;
}

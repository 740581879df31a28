import type { NoiseTerms } from "../../intervals/noise.js";
import { sum } from "../../numerics/vector.js";
import type { Counts } from "../inputs/counts.js";

/** The data's own noise: as given, or from their weights, or else Poisson with the fitted means. */
export function dataNoise(
  given: NoiseTerms | undefined,
  counts: Counts,
  weights: Float64Array,
  means: () => Float64Array,
): NoiseTerms {
  return (
    given ?? {
      variance: (counts.squaredWeights ?? means()).map((value, i) => Math.max(value, weights[i] ** 2)),
    }
  );
}

/** For a covariance that is reported. A bin is not raised to one event where less than one is `expected`. */
export function unflooredNoise(
  counts: Counts,
  weights: Float64Array,
  means: () => Float64Array,
  expected: Float64Array,
): NoiseTerms {
  const floor = (i: number): number => weights[i] * Math.min(weights[i], Math.max(expected[i], 0));
  return { variance: (counts.squaredWeights ?? means()).map((value, i) => Math.max(value, floor(i))) };
}

/** What it is expected to be where these are the means. */
export function expectedNoise(
  given: NoiseTerms | undefined,
  weights: Float64Array,
  means: Float64Array,
): NoiseTerms {
  return given ?? { variance: weights.map((weight, i) => weight * Math.max(means[i], weight)) };
}

/** Whether a given variance is more than Poisson counts would have, beyond their own fluctuation. */
export function exceedsPoisson(given: NoiseTerms | undefined, { values }: Counts): boolean {
  const variance = given?.variance;
  if (!variance) return false;
  const isFarAbove = (stated: number, count: number): boolean => stated - count > 4 * Math.sqrt(stated) + 1;
  return (
    isFarAbove(sum(variance), sum(values)) ||
    variance.some((stated, i) => isFarAbove(stated, values[i] + Math.sqrt(stated)))
  );
}

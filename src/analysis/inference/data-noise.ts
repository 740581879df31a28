import type { NoiseTerms } from "../../intervals/noise.js";
import { plus, scaled, sum } from "../../numerics/vector.js";
import type { Counts } from "../inputs/counts.js";
import { pairMatrix } from "../inputs/pairs.js";

/** A given variance is more than Poisson beyond this many standard deviations of the counts. */
const FAR_ABOVE = 4;

/**
 * The data's part of the error covariance: as given, or from their weights, or else Poisson with the fitted means.
 * No bin has less than one event's, or than that of the events `expected` there if those are fewer.
 */
export function dataNoise(
  given: NoiseTerms | undefined,
  counts: Counts,
  weights: Float64Array,
  means: () => Float64Array,
  expected = weights,
): NoiseTerms {
  const floor = (i: number): number => weights[i] * Math.min(weights[i], Math.max(expected[i], 0));
  return (
    given ?? { variance: (counts.squaredWeights ?? means()).map((value, i) => Math.max(value, floor(i))) }
  );
}

/**
 * The same with the pairs of entries in one event, which makes it Σ a aᵀ. Each bin that has a pair gets one more entry's
 * variance, or two bins that hold the same few events would be known to be equal.
 */
export function withDataPairs(terms: NoiseTerms, counts: Counts, weights: Float64Array): NoiseTerms {
  const { pairs } = counts;
  if (!pairs) return terms;
  const variance = terms.variance!.slice();
  for (const bins of [pairs.first, pairs.second])
    for (const i of bins) variance[i] = terms.variance![i] + weights[i] ** 2;
  return { variance, covariance: pairMatrix([pairs], entryScales(terms.variance!, counts)) };
}

/** The variances for a fit that stops where it describes the data. Pairs within a bin raise them all alike. */
export function fitVariances(
  variance: Float64Array,
  { values, squaredWeights = values, pairs }: Counts,
): Float64Array {
  if (!pairs) return variance;
  const within = sum(pairs.products.filter((_, k) => pairs.first[k] === pairs.second[k]));
  return scaled(variance, 1 + Math.max((2 * within) / sum(squaredWeights), 0));
}

/** What takes the entries that were seen in each bin to the variance that is stated for it, and keeps the whole a covariance. */
function entryScales(variance: Float64Array, { values, squaredWeights = values }: Counts): Float64Array {
  return variance.map((stated, i) => (squaredWeights[i] > 0 ? Math.sqrt(stated / squaredWeights[i]) : 0));
}

/** That of events with these typical weights and means. */
export function countingVariance(weights: Float64Array, means: Float64Array): Float64Array {
  return weights.map((weight, i) => weight * Math.max(means[i], weight));
}

/** The data's noise as Poisson noise, and as what a given variance has beyond the counts, where `means` are given. */
export function splitAtPoisson(terms: NoiseTerms, means?: Float64Array): NoiseTerms[] {
  if (!means) return [{ ...terms, role: "counting" }];
  const beyond = terms.variance!.map((value, i) => Math.max(value - means[i], 0));
  return [{ role: "counting", variance: plus(terms.variance!, beyond, -1) }, { variance: beyond }];
}

/** Whether a given variance is more than Poisson counts would have, beyond their own fluctuation. */
export function exceedsPoisson(given: NoiseTerms | undefined, { values }: Counts): boolean {
  const variance = given?.variance;
  if (!variance) return false;
  const isFarAbove = (stated: number, count: number): boolean =>
    stated - count > FAR_ABOVE * Math.sqrt(stated) + 1;
  return (
    isFarAbove(sum(variance), sum(values)) ||
    variance.some((stated, i) => isFarAbove(stated, values[i] + Math.sqrt(stated)))
  );
}

import { diagonalOf } from "../../../intervals/noise.js";
import { sum } from "../../../numerics/vector.js";
import type { Channel } from "../../inputs/types.js";

/**
 * The variances of data with these means, to judge whether an effect matters. Each event has the data's mean weight,
 * so that the data's unit has no say, and each bin has at least one.
 */
export function roughVariances(means: Float64Array, { counts, noise }: Channel): Float64Array {
  const variances = noise ? diagonalOf(noise) : counts?.squaredWeights;
  const size = counts ? sum(counts.values.map(Math.abs)) : 0;
  const weight = variances && size > 0 ? sum(variances) / size : 1;
  return means.map((mean) => weight * Math.max(mean, weight));
}

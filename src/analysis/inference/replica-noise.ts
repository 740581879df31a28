import type { NoiseTerms } from "../../intervals/noise.js";
import { dot, plus, tabulate } from "../../numerics/vector.js";
import type { Counts } from "../inputs/counts.js";

/**
 * The data's part of the error covariance. Replicas give the variance of every weighted sum, but their covariance is too
 * noisy to invert, so fits keep the plain variances. So does a bin that is empty in all of them.
 */
export function replicaNoise({ replicas }: Counts, plain: NoiseTerms): NoiseTerms {
  if (!replicas) return plain;
  const variance = plain.variance!.map((value, i) => (replicas.some((one) => one[i] !== 0) ? 0 : value));
  const others = plus(plain.variance!, variance, -1);
  const among = (weights: readonly Float64Array[]): ((one: number, other: number) => number) => {
    const moves = weights.map((row) => replicaMoves(replicas, row));
    return (one, other) => dot(moves[one], moves[other]);
  };
  return { variance, spreads: [{ among, diagonal: () => others, own: () => others }] };
}

/** How a weighted sum moves in each replica. The covariance of two sums is the product of their moves. */
export function replicaMoves(replicas: readonly Float64Array[], weights: Float64Array): Float64Array {
  return tabulate(replicas.length, (r) => dot(replicas[r], weights));
}

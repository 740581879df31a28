import { over, sumsOver } from "../numerics/vector.js";
import type { Binning } from "./binning.js";

/** A pool reaches this many bins along the axes. Along one, a bin's own fluctuation is then a fifth of it. */
const POOL_REACH = 2;
/** Bins whose levels differ by more standard deviations than this lie on two sides of a step. */
const STEP_SIGMAS = 4;

/** A positive quantity that is measured in each bin. */
export interface Levels {
  values: Float64Array;
  /** Infinite in a bin that says nothing of it. */
  relativeErrors: Float64Array;
  /** A factor by which neighbours may differ besides their errors. */
  slack?: number;
}

/**
 * For each bin, itself and the bins nearby whose level is like its own. A sum over them hardly follows that bin's
 * fluctuation, and does not smear a step. A pool grows until it `isEnough`: by default, until one of its bins says something.
 */
export function poolsOf(
  binning: Binning,
  { values, relativeErrors: errors, slack = 1 }: Levels,
  isEnough = (pool: readonly number[]): boolean => pool.some((member) => errors[member] < Infinity),
): number[][] {
  const neighbours = binning.neighbours();
  const areAlike = (one: number, other: number): boolean =>
    errors[one] + errors[other] === Infinity ||
    Math.abs(Math.log(values[one] / values[other])) <=
      Math.log(slack) + STEP_SIGMAS * Math.hypot(errors[one], errors[other]);
  const lastMet = new Int32Array(binning.bins).fill(-1);
  return neighbours.map((_, bin) => {
    const pool = [bin];
    lastMet[bin] = bin;
    for (let reach = 0, ring = 0; ring < pool.length; reach++) {
      if (reach >= POOL_REACH && isEnough(pool)) break;
      for (const end = pool.length; ring < end; ring++)
        for (const next of neighbours[pool[ring]]) {
          if (lastMet[next] !== bin && areAlike(bin, next)) pool.push(next);
          lastMet[next] = bin;
        }
    }
    return pool;
  });
}

/** For each pool, its sum of the values over its sum of the reference; or 0 where that is 0. */
export function pooledRatios(
  pools: readonly number[][],
  values: Float64Array,
  reference: Float64Array,
): Float64Array {
  return over(sumsOver(values, pools), sumsOver(reference, pools));
}

import { tabulate } from "../numerics/vector.js";
import type { Binning } from "./binning.js";

/** A third difference is zero for a parabola, so it sees little of a smooth shape. */
const DIFFERENCE = [-1, 3, -3, 1];
/** A step spoils three differences and a spike four, which the median of eleven passes over. */
const MEDIAN_REACH = 5;
/** The median of χ² with one degree of freedom. */
export const MEDIAN_CHI2 = 0.455;

/**
 * The third differences along a line of bins, each squared and over the variance that independent noise would give it.
 * NaN where a value or a variance is.
 */
export function squaredDifferences(
  line: readonly number[],
  values: Float64Array,
  variances: Float64Array,
): Float64Array {
  return tabulate(Math.max(line.length - DIFFERENCE.length + 1, 0), (first) => {
    let [difference, variance] = [0, 0];
    for (let k = 0; k < DIFFERENCE.length; k++) {
      difference += DIFFERENCE[k] * values[line[first + k]];
      variance += DIFFERENCE[k] ** 2 * variances[line[first + k]];
    }
    return variance > 0 ? difference ** 2 / variance : NaN;
  });
}

/**
 * The variance of the noise in the values around each bin, as a multiple of `variances`. Noise is rough from one bin
 * to the next, and a real effect is not, but for a few steps. NaN where the lines are too short to tell.
 */
export function roughnessOf(binning: Binning, values: Float64Array, variances: Float64Array): Float64Array {
  const [totals, counts] = [new Float64Array(binning.bins), new Float64Array(binning.bins)];
  for (const { bins } of binning.allLines()) {
    const squares = squaredDifferences(bins, values, variances);
    const lastStart = Math.max(squares.length - 2 * MEDIAN_REACH - 1, 0);
    const medians = squares.map((_, k) => {
      const start = Math.min(Math.max(k - MEDIAN_REACH, 0), lastStart);
      return medianOf(squares.slice(start, start + 2 * MEDIAN_REACH + 1));
    });
    medians.forEach((value, first) => {
      if (Number.isNaN(value)) return;
      for (let k = first; k < first + DIFFERENCE.length; k++) {
        totals[bins[k]] += value / MEDIAN_CHI2;
        counts[bins[k]]++;
      }
    });
  }
  return totals.map((total, i) => total / counts[i]);
}

/** Sorts the values, which puts those that are NaN last. */
function medianOf(values: Float64Array): number {
  const firstAbsent = values.sort().findIndex(Number.isNaN);
  const count = firstAbsent < 0 ? values.length : firstAbsent;
  return count > 0 ? (values[(count - 1) >> 1] + values[count >> 1]) / 2 : NaN;
}

import type { Interval } from "../../../intervals/types.js";
import { symmetricEigen } from "../../../numerics/decompositions.js";
import { chiSquareTail } from "../../../numerics/distributions.js";
import { Matrix } from "../../../numerics/matrix.js";
import { dot, sum } from "../../../numerics/vector.js";
import type { ChiSquareTest, UnfoldResult } from "../types.js";
import { type Frame, ownersOf, slicesOf, valuesOf } from "./frame.js";
import { continuationOf, type SpreadingNoise } from "./spreading.js";

/** Directions of a correlation matrix with less than this share of the largest variance hold rounding alone. */
const SINGULAR = 1e-10;

export type Unfolded = Frame & Pick<UnfoldResult, "methods">;

export function testOf(chi2: number, degrees: number): ChiSquareTest | undefined {
  return degrees > 0 && Number.isFinite(chi2)
    ? { chi2, degrees, pValue: chiSquareTail(chi2, degrees) }
    : undefined;
}

/** The test against the unfolded estimates, by the first method that allows one. `noise` is that of `events`. */
export function unfoldedTest(
  result: Unfolded,
  events: Float64Array,
  noise: readonly SpreadingNoise[],
): (ChiSquareTest & { testedWith: "bias-aware" | "ls" }) | undefined {
  const { fine, methods } = result;
  const [biasAware, ls] = [methods["bias-aware"], methods.ls];
  if (biasAware && fine) {
    const spectrum = continuationOf(result)(events);
    const sliceOf = ownersOf(slicesOf(result), result.bins.length);
    const wholes = result.bins.map((_, k) => fine.sliceKernels?.[sliceOf[k]] ?? fine.totalKernel);
    const totals = wholes.map((whole) => (whole ? dot(Float64Array.from(whole), spectrum) : 1));
    const means = biasAware.kernel.map((row, k) => dot(Float64Array.from(row), spectrum) / totals[k]);
    const moves = biasAware.kernel.map((row, k) => {
      const slopes = events.map((_, j) => (row[j] - means[k] * (wholes[k]?.[j] ?? 0)) / totals[k]);
      return Float64Array.from(
        noise.flatMap(({ bins, oneEvent }) => {
          const taken = dot(slopes, oneEvent);
          return bins.map(({ bin, error }) => error * (slopes[bin] - taken));
        }),
      );
    });
    const covariance = (fine.kernelCovariance ?? biasAware.covariance).map((row, k) =>
      row.map((entry, l) => entry + dot(moves[k], moves[l])),
    );
    const test = residualTest(biasAware.intervals, means, covariance);
    if (test) return { ...test, testedWith: "bias-aware" };
  }
  if (!ls?.covariance?.every((row, k) => Number.isFinite(row[k]))) return undefined;
  const test = residualTest(ls.intervals, valuesOf(result, events), ls.covariance);
  return test && { ...test, testedWith: "ls" };
}

/** The degrees are the rank of the covariance, which for fractions is one less in each slice. */
function residualTest(
  intervals: readonly Interval[],
  means: readonly number[],
  covariance: number[][],
): ChiSquareTest | undefined {
  const errors = covariance.map((row, k) => Math.sqrt(row[k]));
  const used = Array.from(intervals.keys()).filter(
    (k) => intervals[k].estimate !== null && errors[k] > 0 && errors[k] < Infinity,
  );
  if (used.length === 0) return undefined;
  const pulls = Float64Array.from(used, (k) => (intervals[k].estimate! - means[k]) / errors[k]);
  const { values, vectors } = symmetricEigen(
    Matrix.symmetric(used.length, (i, j) => covariance[used[i]][used[j]] / errors[used[i]] / errors[used[j]]),
  );
  const terms = values.flatMap((variance, i) =>
    variance > SINGULAR * values[used.length - 1] ? dot(vectors.column(i), pulls) ** 2 / variance : [],
  );
  return testOf(sum(terms), terms.length);
}

import type { Interval } from "../../../intervals/types.js";
import { symmetricEigen } from "../../../numerics/decompositions.js";
import { chiSquareTail } from "../../../numerics/distributions.js";
import { Matrix } from "../../../numerics/matrix.js";
import { dot, plus, sum } from "../../../numerics/vector.js";
import type { ChiSquareTest, FineBins, UnfoldResult } from "../types.js";
import { shiftOf, withShift } from "./band.js";
import { type Frame, ownersOf, slicesOf, valuesOf, wideSizesOf } from "./frame.js";
import type { Spread } from "./spread.js";
import { continuationOf } from "./spreading.js";

/** Directions of a correlation matrix with less than this share of the largest variance hold rounding alone. */
const SINGULAR = 1e-10;

export type Unfolded = Frame & Pick<UnfoldResult, "methods">;

export function testOf(chi2: number, degrees: number): ChiSquareTest | undefined {
  return degrees > 0 && Number.isFinite(chi2)
    ? { chi2, degrees, pValue: chiSquareTail(chi2, degrees) }
    : undefined;
}

/** The test against the unfolded estimates, by the first method that allows one. */
export function unfoldedTest(
  result: Unfolded,
  prediction: Spread,
): (ChiSquareTest & { testedWith: "bias-aware" | "ls" }) | undefined {
  for (const testedWith of ["bias-aware", "ls"] as const) {
    const expected = expectationOf(result, testedWith, prediction);
    const test = expected && residualTest(result.methods[testedWith]!.intervals, expected);
    if (test) return { ...test, testedWith };
  }
  return undefined;
}

/** What a method's estimates would be if a prediction were true. The means may take any share of each of `changes`. */
export interface Expectation {
  means: number[];
  covariance: number[][];
  changes: number[][];
  /** What the prediction's band does to the means. It is not in the covariance. */
  shift?: Float64Array;
}

export function expectationOf(
  result: Unfolded,
  method: "bias-aware" | "ls",
  prediction: Spread,
): Expectation | undefined {
  const { fine, methods } = result;
  const { events, noise, placed } = prediction;
  const [biasAware, ls] = [methods["bias-aware"], methods.ls];
  if (method === "bias-aware") {
    if (!biasAware || !fine) return undefined;
    const continued = continuationOf(result);
    const spectrum = continued(events);
    const sliceOf = ownersOf(slicesOf(result), result.bins.length);
    const wholes = result.bins.map((_, k) => fine.sliceKernels?.[sliceOf[k]] ?? fine.totalKernel);
    const totalsOf = (contents: Float64Array): number[] =>
      wholes.map((whole) => (whole ? dot(Float64Array.from(whole), contents) : 1));
    const totals = totalsOf(spectrum);
    const meansOf = (contents: Float64Array, divisors = totals): number[] =>
      biasAware.kernel.map((row, k) => dot(Float64Array.from(row), contents) / divisors[k]);
    const means = meansOf(spectrum);
    const moves = biasAware.kernel.map((row, k) => {
      const slopes = events.map((_, j) => (row[j] - means[k] * (wholes[k]?.[j] ?? 0)) / totals[k]);
      return Float64Array.from(
        noise.flatMap(({ bins, oneEvent }) => {
          const taken = dot(slopes, oneEvent);
          return bins.map(({ bin, error }) => error * (slopes[bin] - taken));
        }),
      );
    });
    const covariance = sizedAt(means, fine.kernelCovariance ?? biasAware.covariance, result).map((row, k) =>
      row.map((entry, l) => entry + dot(moves[k], moves[l])),
    );
    return {
      means,
      covariance,
      changes: flowChanges(fine, spectrum, placed.flowTotals).map((change) => meansOf(change)),
      shift: shiftOf(prediction, (side) => meansOf(continued(side), totalsOf(continued(side)))),
    };
  }
  if (!ls?.covariance?.every((row, k) => Number.isFinite(row[k]))) return undefined;
  const means = valuesOf(result, events);
  return {
    means,
    covariance: biasAware ? ls.covariance : sizedAt(means, ls.covariance, result),
    changes: [],
    shift: shiftOf(prediction, (side) => valuesOf(result, side)),
  };
}

/** Takes a multiplicative shift of the estimates from the fit to these means. */
export function resizerTo(means: readonly number[], frame: Frame): (change: readonly number[]) => number[] {
  const { fine, quantity } = frame;
  const fitted = fine?.multiplicative?.sizedAt ?? [];
  const factors = means.map((mean, k) => (mean > 0 && fitted[k] > 0 ? mean / fitted[k] : 1));
  // The changes of fractions must still sum to zero, or the covariance would gain a direction that the data lack.
  const slices = quantity.normalize && !fine?.functionals ? slicesOf(frame) : [];
  const sizes = quantity.density ? wideSizesOf(frame) : means.map(() => 1);
  return (change) => {
    const moved = change.map((value, k) => value * factors[k]);
    for (const slice of slices) {
      const used = slice.filter((k) => Number.isFinite(moved[k] * sizes[k]) && means[k] > 0);
      const share = sum(used.map((k) => moved[k] * sizes[k])) / sum(used.map((k) => means[k] * sizes[k]));
      for (const k of used) moved[k] -= share * means[k];
    }
    return moved;
  };
}

/** A whitened residual, less the share of each whitened change that lessens it most. */
export function afterChanges(residual: Float64Array, changes: readonly Float64Array[]): Float64Array {
  return changes.reduce(
    (left, change) =>
      plus(left, change, -Math.min(Math.max(dot(left, change) / dot(change, change) || 0, 0), 1)),
    residual,
  );
}

/** An error in proportion to the signal is smaller where the data fell low, which would favour low predictions. */
function sizedAt(means: readonly number[], covariance: number[][], frame: Frame): number[][] {
  const part = frame.fine?.multiplicative;
  if (!part) return covariance;
  const resized = resizerTo(means, frame);
  const rows = part.covariance.map(resized);
  return covariance.map((row, k) =>
    resized(rows.map((other) => other[k])).map((entry, l) => row[l] + entry - part.covariance[k][l]),
  );
}

/**
 * The events from outside follow the prediction's trend, unless its own flow bins say otherwise. Those hold far events too,
 * which never enter, so the truth lies between. For each side, this is the way from the one to the other.
 */
function flowChanges(fine: FineBins, spectrum: Float64Array, given?: number[]): Float64Array[] {
  const first = fine.edges.length - 1;
  return fine.outside.flatMap(({ side }, k) => {
    const ratio = (given?.[side] ?? 0) / (fine.flowTotals?.[side] ?? 0);
    if (!(ratio > 0 && ratio < Infinity)) return [];
    return [spectrum.map((events, j) => (j === first + k ? ratio * fine.prior[j] - events : 0))];
  });
}

/** The degrees are the rank of the covariance, which for fractions is one less in each slice. */
function residualTest(
  intervals: readonly Interval[],
  { means, covariance, changes, shift }: Expectation,
): ChiSquareTest | undefined {
  const errors = covariance.map((row, k) => Math.sqrt(row[k]));
  const used = Array.from(intervals.keys()).filter(
    (k) => intervals[k].estimate !== null && errors[k] > 0 && errors[k] < Infinity,
  );
  if (used.length === 0) return undefined;
  const { values, vectors } = symmetricEigen(
    Matrix.symmetric(used.length, (i, j) => covariance[used[i]][used[j]] / errors[used[i]] / errors[used[j]]),
  );
  const directions = Array.from(values.keys()).filter((i) => values[i] > SINGULAR * values[used.length - 1]);
  const whitened = withShift<ArrayLike<number>>((difference) => {
    const pulls = Float64Array.from(used, (k) => difference[k] / errors[k]);
    return Float64Array.from(directions, (i) => dot(vectors.column(i), pulls) / Math.sqrt(values[i]));
  }, shift);
  const residual = afterChanges(
    whitened(intervals.map(({ estimate }, k) => estimate! - means[k])),
    changes.map(whitened),
  );
  return testOf(dot(residual, residual), directions.length);
}

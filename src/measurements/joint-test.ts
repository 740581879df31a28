import { withShift } from "../analysis/result/predictions/band.js";
import { placePredictions } from "../analysis/result/predictions/placing.js";
import { spreadOf } from "../analysis/result/predictions/spread.js";
import {
  afterChanges,
  type Expectation,
  expectationOf,
  resizerTo,
  testOf,
} from "../analysis/result/predictions/unfolded-test.js";
import type { ChiSquareTest, UnfoldResult } from "../analysis/result/types.js";
import type { Notes } from "../notes.js";
import { symmetricEigen } from "../numerics/decompositions.js";
import { Matrix } from "../numerics/matrix.js";
import { dot, scaled, sum, tabulate } from "../numerics/vector.js";
import { listed } from "../wording.js";
import { type Joint, jointOf } from "./covariance.js";
import type { Estimates } from "./estimates.js";
import type { JointTest, LinearMethod } from "./types.js";

/** Directions of a correlation matrix with less than this share of the largest variance hold rounding alone. */
const SINGULAR = 1e-10;
/**
 * Shared events all but fix some differences, such as that of two totals. One with less than this share of the variance that
 * independent data would give it is not tested: what else is neglected, such as the slope inside a fine bin, would decide it.
 */
const FIXED = 0.02;
/** Beyond this share of χ², the noise of the replicas also changes the shape of its distribution. */
const MOST_FROM_REPLICAS = 0.25;

const NO_TEST = { chi2: null, degrees: null, pValue: null };

/** One χ² for each name that the predictions of several measurements have. */
export function jointTests(
  all: readonly Estimates[],
  results: readonly UnfoldResult[],
  method: LinearMethod,
  notes: Notes,
): JointTest[] {
  const namesIn = results.map(({ predictions = [] }) => predictions.map(({ name }) => name));
  return [...new Set(namesIn.flat())].flatMap((name) => {
    const owners = [...all.keys()].filter((m) => namesIn[m].includes(name));
    if (owners.length < 2) return [];
    const measurements = owners.map((m) => all[m].name);
    const leaveOut = (cause: string): undefined =>
      void notes.leaveOut(`The test of ${name} in ${listed(measurements)} together`, cause);
    const test = (): ChiSquareTest | undefined => {
      if (owners.some((m) => namesIn[m].indexOf(name) !== namesIn[m].lastIndexOf(name)))
        return leaveOut("One measurement has two predictions of that name. Rename one.");
      const expected = owners.map((m) => expectedIn(all[m], results[m], namesIn[m].indexOf(name), method));
      if (!expected.every((one) => one !== undefined))
        return leaveOut("It needs bias-aware, or ls with every bin bounded. Give ratioBend.");
      const sized = owners.map((m, k) => sizedAt(all[m], results[m], expected[k]));
      return chiSquareOf(jointOf(sized, true), expected, leaveOut);
    };
    return [{ name, measurements, ...(test() ?? NO_TEST) }];
  });
}

function expectedIn(
  { analysis }: Estimates,
  result: UnfoldResult,
  index: number,
  method: LinearMethod,
): Expectation | undefined {
  if (method !== "bias-aware" && method !== "ls") return undefined;
  const placed = placePredictions(result, analysis.inputs.settings.predictions!)[index];
  return expectationOf(result, method, spreadOf(result, placed));
}

/** The estimates as a test takes them: against the kernel's sum and not the bin's truth, with what scales sized at the prediction. */
function sizedAt(estimates: Estimates, result: UnfoldResult, { means, covariance }: Expectation): Estimates {
  const resized = resizerTo(means, result);
  return {
    ...estimates,
    covariance,
    linearised: estimates.linearised.map((one) => one && { estimate: one.estimate, weights: one.weights }),
    moves: estimates.moves.map(({ nuisance, shifts, asymmetry }) =>
      nuisance.multiplicative
        ? { nuisance, shifts: shifts.map(resized), asymmetry: asymmetry && resized(asymmetry) }
        : { nuisance, shifts, asymmetry },
    ),
  };
}

function chiSquareOf(
  joint: Joint,
  expected: readonly Expectation[],
  leaveOut: (cause: string) => undefined,
): ChiSquareTest | undefined {
  const { all, starts, covariance } = joint;
  const size = covariance.length;
  const placed = (m: number, entry: (k: number) => number): Float64Array =>
    tabulate(size, (i) =>
      i >= starts[m] && i - starts[m] < all[m].values.length ? entry(i - starts[m]) || 0 : 0,
    );
  const sums = all.flatMap((one, m) => unitSums(one).map((row) => placed(m, (k) => row[k])));
  if (sums.length === 0) return undefined;
  const { values, vectors } = symmetricEigen(among(sums, covariance));
  if (values[0] < -FIXED * 5) return leaveOut("Their covariance is not positive. Check the shared events.");
  const basis = Matrix.fromColumns(sums);
  const directions = values.flatMap((value, i) =>
    value > FIXED ? [scaled(basis.times(vectors.column(i)), 1 / Math.sqrt(value))] : [],
  );
  const joined = (entry: (m: number, k: number) => number): Float64Array =>
    Float64Array.from(all.flatMap(({ values }, m) => values.map((_, k) => entry(m, k) || 0)));
  // One name is one calculation, so its bands move together.
  const whitened = withShift(
    (vector) => Float64Array.from(directions, (row) => dot(row, vector)),
    joined((m, k) => expected[m].shift?.[k] ?? 0),
  );
  const residual = afterChanges(
    whitened(joined((m, k) => all[m].values[k] - expected[m].means[k])),
    expected.flatMap(({ changes }, m) => changes.map((change) => whitened(placed(m, (k) => change[k])))),
  );
  const excess = excessFromReplicas(joint, directions);
  if (excess > MOST_FROM_REPLICAS)
    return leaveOut(
      `The replicas are too few for ${directions.length} degrees of freedom. Give five or more for each.`,
    );
  return testOf(dot(residual, residual) * (1 - excess), directions.length);
}

/** Sums of a measurement's bins that are uncorrelated and of unit variance, by its data alone. Fractions have one fewer. */
function unitSums({ values, statisticalCovariance }: Estimates): Float64Array[] {
  const inverses = values.map((value, k) => {
    const variance = statisticalCovariance[k][k];
    return Number.isFinite(value) && variance > 0 ? 1 / Math.sqrt(variance) : 0;
  });
  const eigen = symmetricEigen(
    Matrix.symmetric(values.length, (k, l) => inverses[k] * inverses[l] * statisticalCovariance[k][l] || 0),
  );
  return eigen.values.flatMap((value, i) =>
    value > SINGULAR * eigen.values.at(-1)! && value > 0
      ? [eigen.vectors.column(i).map((entry, k) => (entry * inverses[k]) / Math.sqrt(value))]
      : [],
  );
}

/** The covariance of some sums. They give no weight to a bin whose variance is infinite. */
function among(sums: readonly Float64Array[], covariance: number[][]): Matrix {
  const finite = Matrix.symmetric(covariance.length, (k, l) =>
    Number.isFinite(covariance[k][l]) ? covariance[k][l] : 0,
  );
  const products = sums.map((row) => finite.times(row));
  return Matrix.symmetric(sums.length, (i, j) => dot(sums[i], products[j]));
}

/**
 * The inverse of an estimated covariance is too large on average. With N replicas that make up the matrix A of the
 * whitened covariance, the share of χ² that is due to that is (tr²A + tr A²) / (N − 1), for each degree.
 */
function excessFromReplicas(
  { all, statisticalCovariance }: Joint,
  directions: readonly Float64Array[],
): number {
  const counts = all.flatMap(({ values, analysis }) =>
    values.map(() => analysis.inputs.counts?.replicas?.length ?? 0),
  );
  const replicas = Math.max(...counts);
  if (replicas === 0 || directions.length === 0) return 0;
  const part = statisticalCovariance.map((row, k) =>
    row.map((entry, l) => (counts[k] && counts[l] ? entry : 0)),
  );
  const shares = among(directions, part);
  const trace = sum(directions.map((_, i) => shares.at(i, i)));
  return (trace ** 2 + dot(shares.data, shares.data)) / (directions.length * (replicas - 1));
}

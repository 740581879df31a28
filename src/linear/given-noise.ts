import { InputError } from "../errors.js";
import { type Binned, toGrid, toMatrix } from "../histogram/binned.js";
import type { Binning } from "../histogram/binning.js";
import { areWholeCounts, isArray } from "../histogram/kinds.js";
import { histogramOf, nameOf } from "../histogram/origin.js";
import type { Dataset } from "../histogram/types.js";
import type { NoiseTerms } from "../intervals/noise.js";
import type { Notes } from "../notes.js";
import { cholesky, symmetricEigen } from "../numerics/decompositions.js";
import { Matrix } from "../numerics/matrix.js";
import { addAt, sum, tabulate } from "../numerics/vector.js";
import { brief, counted, named } from "../wording.js";

/** A correlation matrix's eigenvalue, or squared pivot, below this is zero to single precision. */
const SINGULAR = 1e-6;
/** How negative an eigenvalue can come from printing correlations with two or three decimals. */
export const ROUNDED = 0.02;

/** The data's noise where the user states it. */
export function givenNoise(
  { variance, covariance }: { variance?: Dataset; covariance?: Dataset },
  reco: Binning,
  data: Binned | undefined,
  notes: Notes,
): NoiseTerms | undefined {
  if (variance) {
    const histogram = histogramOf("variance", variance);
    checkNotNegative(histogram.values, histogram.where);
    const variances = floored(reco.place(histogram).values, histogram.where, reco, notes);
    if (data) compareWithCounts(variances, histogram.where, data, reco, notes);
    return { variance: variances };
  }
  if (!covariance) return undefined;
  const where = nameOf("covariance", covariance);
  const matrix = placedCovariance(covariance, where, reco);
  const m = reco.bins;
  const diagonal = tabulate(m, (i) => matrix.at(i, i));
  const variances = floored(diagonal, where, reco, notes);
  if (data) compareWithCounts(variances, where, data, reco, notes);
  const errors = variances.map(Math.sqrt);

  const own = data?.variances;
  const differing = own
    ? own.findIndex((value, i) => Math.abs(value - diagonal[i]) > 0.02 * Math.max(value, diagonal[i]))
    : -1;
  if (own && differing >= 0)
    notes.warn(
      "errors-disagree",
      `The data's own errors differ from the diagonal of ${where}: in reco bin ${reco.label(differing)} the variances are ` +
        `${brief(own[differing], 4)} and ${brief(diagonal[differing], 4)}. The covariance was used. Check that it belongs to these data.`,
    );

  const correlation = Matrix.tabulate(m, m, (i, j) =>
    i === j ? 1 : (matrix.at(i, j) + matrix.at(j, i)) / (2 * errors[i] * errors[j]),
  );
  const usable = definite(correlation, where, notes);
  return {
    covariance: Matrix.tabulate(
      m,
      m,
      (i, j) => usable.at(Math.max(i, j), Math.min(i, j)) * (errors[i] * errors[j]),
    ),
  };
}

/** A given variance replaces the noise of counting. Scaled data without errors tell nothing of that noise. */
function compareWithCounts(
  given: Float64Array,
  where: string,
  data: Binned,
  reco: Binning,
  notes: Notes,
): void {
  const hasErrors = data.variances?.some((variance) => variance > 0);
  if (!hasErrors && !areWholeCounts(data.values)) return;
  const own = hasErrors ? data.variances! : data.values;
  // A variance may be an expected count, which the observed one scatters about.
  const isBelow = (share: number, variance: number, expected: number, content: number): boolean =>
    variance < share * expected && (1 - variance / expected) * Math.abs(content) > 5 * Math.sqrt(expected);
  const isTotalBelow = (share: number): boolean => isBelow(share, sum(given), sum(own), sum(data.values));
  const bins = Array.from(given.keys()).filter((i) => isBelow(1 / 2, given[i], own[i], data.values[i]));
  if (bins.length === 0 && !isTotalBelow(3 / 4)) return;
  const [first] = bins;
  const evidence =
    bins.length > 0
      ? `in reco bin ${reco.label(first)} it is ${brief(given[first], 4)} for ${brief(own[first], 4)}`
      : `in all it is ${brief(sum(given), 4)} for ${brief(sum(own), 4)}`;
  notes.warn(
    "variance-too-small",
    `${where} is well below ${hasErrors ? "the data's own squared errors" : "the variance of the counts"}: ${evidence}. ` +
      "It replaces the data's statistical noise, so it must include that, as absolute errors squared. " +
      "To add a covariance to that noise, give it as systematics: [{name, covariance}]." +
      (hasErrors
        ? ""
        : " If the data are scaled, and whole numbers only by rounding, give them with their errors."),
    isTotalBelow(1 / 3) ? "invalid" : "caution",
  );
}

/** A covariance on the reco axis, checked to be square and symmetric. */
export function placedCovariance(covariance: Dataset, where: string, reco: Binning): Matrix {
  const given = toMatrix(covariance, where);
  if (given.rows !== given.columns)
    throw new InputError(
      `${where} is ${given.rows} × ${given.columns}, but must be square, with a row for each reco bin.`,
    );
  checkNotNegative(
    tabulate(given.rows, (i) => given.at(i, i)),
    `the diagonal of ${where}`,
  );
  const targets = reco.targets({
    length: given.rows,
    edges: isArray(covariance) ? undefined : toGrid(covariance, where).xEdges,
    where,
  });
  const matrix = new Matrix(reco.bins, reco.bins);
  const isInside = (bin: number): boolean => bin < reco.bins;
  for (let j = 0; j < given.rows; j++)
    for (let i = 0; i < given.rows; i++) {
      if (Math.abs(given.at(i, j) - given.at(j, i)) > 1e-3 * Math.sqrt(given.at(i, i) * given.at(j, j)))
        throw new InputError(
          `${where} is not symmetric: row ${i + 1}, column ${j + 1} is ${given.at(i, j)}, but its mirror is ${given.at(j, i)}. Give both triangles.`,
        );
      if (isInside(targets[i]) && isInside(targets[j])) matrix.add(targets[i], targets[j], given.at(i, j));
    }
  return matrix;
}

function checkNotNegative(variances: Float64Array, where: string): void {
  const bin = variances.findIndex((value) => value < 0);
  if (bin >= 0)
    throw new InputError(`${where}: bin ${bin + 1} is ${variances[bin]}. A variance cannot be negative.`);
}

/** A bin with no error would count as infinitely precise. Most often it is merely empty. */
function floored(variances: Float64Array, where: string, reco: Binning, notes: Notes): Float64Array {
  const zeros = Array.from(variances.keys()).filter((i) => variances[i] === 0);
  if (zeros.length === 0) return variances;
  const least = variances.reduce(
    (smallest, value) => (value > 0 ? Math.min(smallest, value) : smallest),
    Infinity,
  );
  if (least === Infinity)
    throw new InputError(`${where} is zero in every bin. Leave it out to have the noise estimated.`);
  notes.warn(
    "zero-variance",
    `${where} is zero in ${named(
      "reco bin",
      zeros.map((i) => reco.label(i)),
    )}, which would make the data exact there. ` +
      `The smallest other variance, ${brief(least, 4)}, was used. Leave it out to have the noise estimated.`,
  );
  return variances.map((value) => value || least);
}

/** Gives each direction without variance that of uncorrelated bins. More noise can only widen a valid interval. */
function definite(correlation: Matrix, where: string, notes: Notes): Matrix {
  const m = correlation.rows;
  const triangle = cholesky(correlation);
  // The least pivot can be up to about m times the least eigenvalue.
  if (triangle && tabulate(m, (i) => triangle.at(i, i) ** 2).every((pivot) => pivot > 10 * m * SINGULAR))
    return correlation;
  const { values, vectors } = symmetricEigen(correlation);
  if (values[0] < -ROUNDED)
    throw new InputError(
      `${where} is not a covariance: its correlation matrix has the eigenvalue ${brief(values[0], 3)}, ` +
        "which is too negative to come from rounding. Save it with more digits, or give its diagonal as variance.",
    );
  const lacking = values.filter((value) => value <= Math.max(SINGULAR, -2 * values[0]));
  if (lacking.length === 0) return correlation;
  const mended = correlation.copy();
  lacking.forEach((value, k) => {
    for (let j = 0; j < m; j++)
      addAt(mended.data, j * m, vectors.data, k * m, m, (1 - value) * vectors.at(j, k));
  });
  notes.warn(
    "singular-covariance",
    `${where} is singular: the least eigenvalue of its correlation matrix is ${brief(values[0], 3)}. ` +
      `The ${counted(lacking.length, "direction")} without variance got that of uncorrelated bins, which is conservative. ` +
      "To avoid this, give data that are not normalised, with a covariance from more replicas than bins.",
  );
  return mended;
}

import { ifSolved } from "../../errors.js";
import { fitQuality } from "../../intervals/inference.js";
import { whitenedSolver } from "../../intervals/model.js";
import type { Noise } from "../../intervals/noise.js";
import { type Columns, stretchOf } from "../../numerics/columns.js";
import { norm, sum, tabulate } from "../../numerics/vector.js";
import type { Polyhedron } from "../../solver/problem.js";
import type { Fit } from "../../solver/solver.js";

/** A least-squares fit under constraints. */
export interface ConstrainedFit {
  chi2: number;
  /** How many directions the fit was still free to move in: the unknowns, less the constraints that it touches. */
  freedom: number;
}

/** What further constraints cost a fit. */
export interface AddedChi2 {
  chi2: number;
  degrees: number;
  pValue: number;
}

/** A constraint is touched where its slack is below this share of the error of the unknowns in it. */
const TOUCHING = 1e-4;

/** `K` is whitened, and `fit` is the best one under `constraints`. */
export function withFreedom({ chi2, point }: Fit, K: Columns, { A, b }: Polyhedron): ConstrainedFit {
  if (!point) return { chi2, freedom: 0 };
  const errors = tabulate(K.columns, (j) => 1 / norm(stretchOf(K, j).stretch));
  const reached = A.times(point);
  const touched = A.toRows().filter(
    (row, i) =>
      b[i] - reached[i] <= TOUCHING * sum(row.map(([j, entry]) => Math.abs(entry) * errors[j] || 0)),
  );
  return { chi2, freedom: Math.min(Math.max(K.columns - touched.length, 0), K.rows) };
}

/** Undefined where no fit can be certified: a check must not cost the user a result that could be. */
export function fitUnder(
  constraints: Polyhedron,
  K: Columns,
  y: Float64Array,
  noise: Noise,
): ConstrainedFit | undefined {
  return ifSolved(() =>
    withFreedom(whitenedSolver({ K, constraints }, y, noise).fit, noise.whitenColumns(K), constraints),
  );
}

/**
 * Even a true constraint adds about one unit of χ² for each direction that it takes from the fit. So the degrees
 * of freedom are counted at the fits themselves, which also holds for a truth on the boundary.
 */
export function addedChi2(loose: ConstrainedFit, tight: ConstrainedFit, spareDegrees = 0): AddedChi2 {
  const chi2 = Math.max(tight.chi2 - loose.chi2, 0);
  const degrees = Math.max(loose.freedom - tight.freedom, 1) + spareDegrees;
  return { chi2, degrees, pValue: fitQuality(chi2, degrees).pValue };
}

import { Matrix } from "../../src/numerics/matrix.js";
import { SparseMatrix, sparseRow } from "../../src/numerics/sparse.js";
import { ActiveSet } from "../../src/solver/active-set/active-set.js";
import { InteriorPoint } from "../../src/solver/interior-point/interior-point.js";
import { PathFollowing } from "../../src/solver/path-following/path-following.js";
import { shapeConstraints } from "../../src/solver/shapes.js";

export const activeSet = (problem) => new ActiveSet(problem);
export const interiorPoint = (problem) => new InteriorPoint(problem);

export const pathFollowing = (problem) => new PathFollowing(problem);

export const vector = (...values) => Float64Array.from(values);
export const unitEdges = (bins) => Array.from({ length: bins + 1 }, (_, j) => j);
export const nonNegative = (bins) => shapeConstraints([], unitEdges(bins));

/** Aλ ≤ b from dense rows, without generators. */
export function plainRows(rows, columns, limits = rows.map(() => 0)) {
  return { A: SparseMatrix.fromRows(rows.map(sparseRow), columns), b: Float64Array.from(limits) };
}

export function pose(rows, y, constraints = nonNegative(rows[0].length)) {
  return { K: Matrix.fromRows(rows), y: vector(...y), constraints };
}

export function interval(solver, h, radiusSquared, need = undefined) {
  const negated = h.map((value) => -value);
  const least = (sum) =>
    need === "value" ? solver.least(sum, radiusSquared) : solver.minimise(sum, radiusSquared).value;
  return [least(h), -least(negated)];
}

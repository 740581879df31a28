import { lazy, memoised } from "../memoised.js";
import { Matrix } from "../numerics/matrix.js";
import { dot } from "../numerics/vector.js";
import type { Polyhedron } from "../solver/problem.js";
import { Solver } from "../solver/solver.js";

/** The least hᵀλ that the constraints allow, whatever the data: a bound with a response that sees nothing. */
export function leastAllowed(constraints: Polyhedron): (h: Float64Array) => number {
  const blind = lazy(
    () => new Solver({ K: new Matrix(1, constraints.A.columns), y: new Float64Array(1), constraints }),
  );
  return memoised((h: Float64Array) => {
    const bound = blind().minimise(h, 1);
    return bound.status === "ok" ? 0 - dot(constraints.b, bound.c) : bound.value;
  });
}

import { SparseMatrix } from "../../../numerics/sparse.js";
import type { Polyhedron } from "../../../solver/problem.js";

/** Something that is taken to be true of the spectrum. */
export interface Assumption {
  /** The key of the analysis that states it. */
  key: "shape" | "ratioSlope" | "ratioBend" | "constraints";
  /** A clause for the result's list of assumptions. `unit` is that of the truth axis. */
  words(unit?: string): string;
  /** What is still allowed once it holds too. */
  impose(allowed: Polyhedron): Polyhedron;
}

/** The spectra that meet all the assumptions, as Aλ ≤ b. A shape, if there is one, comes first. */
export function allowedBy(assumptions: readonly Assumption[], unknowns: number): Polyhedron {
  const anything: Polyhedron = { A: SparseMatrix.fromRows([], unknowns), b: new Float64Array(0) };
  return assumptions.reduce((allowed, assumption) => assumption.impose(allowed), anything);
}

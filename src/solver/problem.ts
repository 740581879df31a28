import type { Columns } from "../numerics/columns.js";
import type { SparseMatrix } from "../numerics/sparse.js";
import type { Cone } from "./cone.js";

/** The set Aλ ≤ b. */
export interface Polyhedron {
  A: SparseMatrix;
  b: Float64Array;
  /** The same set by its generators, one for each row of A, where it has such a form. */
  cone?: Cone;
}

/** What the fit, min ‖y − Kλ‖, and every bound, min hᵀλ with ‖y − Kλ‖ ≤ ρ, have in common. */
export interface Problem {
  K: Columns;
  y: Float64Array;
  constraints: Polyhedron;
  /** A whitening W that is still to be applied, since it would fill K's band in. WK and Wy then stand for K and y. */
  correlation?: Correlation;
}

/** Noise RRᵀ + SSᵀ, of a band and a few vectors, and its whitening W: R⁻¹, and then each I − eeᵀ in turn. */
export interface Correlation {
  /** The entries of R, from its diagonal to `band` places below. */
  root: (i: number, j: number) => number;
  band: number;
  /** The columns of S, and an e for each. */
  shifts: readonly Float64Array[];
  contractions: readonly Float64Array[];
  /** Wx and Wᵀw, as new vectors. */
  whiten(x: Float64Array): Float64Array;
  weigh(w: Float64Array): Float64Array;
}

/**
 * A feasible λ with a dual point: c ≥ 0 and Kᵀw = h + Aᵀc. Every feasible λ then has
 * hᵀλ ≥ wᵀy − ρ‖w‖ − bᵀc. For the fit h = 0, and ‖y − Kλ‖² ≥ 2(wᵀy − bᵀc) − ‖w‖².
 */
export interface Optimum {
  status: "ok";
  point: Float64Array;
  w: Float64Array;
  c: Float64Array;
}

/** A direction with Kd = 0, Ad ≤ 0 and hᵀd < 0. */
export interface Ray {
  status: "unbounded";
  direction: Float64Array;
}

/** A c ≥ 0 with Aᵀc = 0 and bᵀc < 0: the constraints contradict each other. */
export interface Contradiction {
  status: "empty";
  c: Float64Array;
}

/** What a bound is wanted for. Near the optimum, its value settles some steps before its dual point does. */
export type Need = "value" | "dual point";

/**
 * An algorithm for one problem. It offers claims until one is accepted, and ends without one where it stalls.
 * Nothing that it offers is believed before it is checked. A claim's vectors may lie in a workspace, and then last only
 * until the next call.
 */
export interface Algorithm {
  fit(): Iterable<Optimum | Contradiction>;
  /** Needs a fit first, and a radius larger than the fit's residual. */
  minimise(h: Float64Array, radius: number, need: Need): Iterable<Optimum | Ray>;
}

export type AlgorithmFactory = (problem: Problem) => Algorithm;

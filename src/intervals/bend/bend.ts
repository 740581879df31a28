import type { SparseMatrix, SparseRow } from "../../numerics/sparse.js";

/** The second differences along one line of points. */
export interface DifferenceLine {
  D: SparseMatrix;
  /** The one or two points whose values, with Dr, fix r. */
  anchors: readonly number[];
  /** For each row, its one point that is neither an anchor nor in an earlier row. */
  introduces: Int32Array;
}

/** Unknowns on a grid. Its rows are multiples of those of `lines`: axis after axis, and within an axis line after line. */
export interface Patch {
  /** With the first axis running fastest. */
  unknowns: Int32Array;
  lines: readonly DifferenceLine[];
  firstRow: number;
}

/** What undoes the second differences of one patch. Its vectors are over the patch's own unknowns and rows. */
export interface PatchInverse {
  straight: Float64Array[];
  /** The length of u. */
  size: number;
  ratioOf(u: Float64Array): Float64Array;
  pullBack(x: Float64Array): Float64Array;
  multipliers(x: Float64Array): Float64Array;
}

/** Second differences of a ratio r along each axis, in units of the bend: W² r″ / 2. */
export interface Curvature {
  D: SparseMatrix;
  /** The unknown at which each row is taken. */
  centres: Int32Array;
  /** Every unknown is in one of them. */
  patches: readonly Patch[];
  /** Smooth bumps of weights over the rows, by which the data are asked for their bend. */
  probes(): Float64Array[];
}

/** The assumption |Dr| ≤ limits ∘ r, of r = λ / reference. */
export interface Bend extends Curvature {
  limits: Float64Array;
  reference: Float64Array;
  /** Whether the reference is the simulation's own truth, so that it shares the response's noise. */
  isNoisy: boolean;
  /** The h of the quantities whose widths `bias-aware` is tuned for. */
  bins: readonly Float64Array[];
}

/** The same assumption as rows of Aλ ≤ 0. An unknown with no reference has no ratio, and is in no row. */
export function bendRows({ D, centres, limits, reference }: Bend): SparseRow[] {
  return D.toRows().flatMap((row, i) => {
    if (!row.every(([j]) => reference[j] > 0)) return [];
    const centre = centres[i];
    return [1, -1].map((sign) =>
      row.map(
        ([j, entry]) =>
          [j, (sign * entry * reference[centre]) / reference[j] - (j === centre ? limits[i] : 0)] as const,
      ),
    );
  });
}

import { SparseMatrix } from "../../numerics/sparse.js";
import { norm, tabulate } from "../../numerics/vector.js";
import type { Curvature, DifferenceLine, Patch, PatchInverse } from "./bend.js";
import { GridInverse } from "./grid-inverse.js";
import { LineInverse } from "./line-inverse.js";

/**
 * Undoes a matrix D of second differences. Every ratio is r = Nα + Bu, where the columns of N are straight (DN = 0)
 * and ‖Dr‖ = ‖u‖, or nearly so on a grid whose lines differ. So a penalty on the bend is a plain penalty on u.
 */
export class Antiderivative {
  /** The columns of N. */
  readonly straight: Float64Array[];
  private readonly parts: { patch: Patch; inverse: PatchInverse; start: number }[] = [];
  private readonly size: number = 0;
  /** Where one patch has all the unknowns in their own order, so that nothing need be gathered. */
  private readonly whole?: PatchInverse;

  /** `D` is the curvature's own, with its rows scaled in any way. */
  constructor(
    private readonly D: SparseMatrix,
    { patches }: Pick<Curvature, "patches">,
  ) {
    for (const patch of patches) {
      const inverse = inverseOf(D, patch);
      this.parts.push({ patch, inverse, start: this.size });
      this.size += inverse.size;
    }
    const [only] = this.parts.length === 1 ? this.parts : [];
    if (only?.patch.unknowns.length === D.columns && only.patch.unknowns.every((j, k) => j === k))
      this.whole = only.inverse;
    this.straight = this.parts.flatMap(({ patch, inverse }) =>
      inverse.straight.map((own) => scattered(own, patch.unknowns, new Float64Array(D.columns))),
    );
  }

  /** Bu. */
  ratioOf(u: Float64Array): Float64Array {
    if (this.whole) return this.whole.ratioOf(u);
    const ratio = new Float64Array(this.D.columns);
    for (const { patch, inverse, start } of this.parts)
      scattered(inverse.ratioOf(u.subarray(start, start + inverse.size)), patch.unknowns, ratio);
    return ratio;
  }

  /** Bᵀx. */
  pullBack(x: Float64Array): Float64Array {
    if (this.whole) return this.whole.pullBack(x);
    const u = new Float64Array(this.size);
    for (const { patch, inverse, start } of this.parts)
      u.set(inverse.pullBack(gathered(x, patch.unknowns)), start);
    return u;
  }

  /** A short g with Dᵀg = x, for an x with Nᵀx = 0. */
  multipliers(x: Float64Array): Float64Array {
    if (this.whole) return this.whole.multipliers(x);
    const g = new Float64Array(this.D.rows);
    for (const { patch, inverse } of this.parts)
      g.set(inverse.multipliers(gathered(x, patch.unknowns)), patch.firstRow);
    return g;
  }
}

function inverseOf(D: SparseMatrix, { unknowns, lines, firstRow }: Patch): PatchInverse {
  const long = lines.filter((line) => line.D.columns > 1);
  const length = (matrix: SparseMatrix, row: number): number =>
    norm(matrix.values.subarray(matrix.starts[row], matrix.starts[row + 1]));
  let row = firstRow;
  // For each axis, what each row of the patch is over the line's own.
  const multiples = long.map((line) =>
    tabulate(
      (unknowns.length / line.D.columns) * line.D.rows,
      (k) => length(D, row++) / length(line.D, k % line.D.rows),
    ),
  );
  if (long.length > 1) return new GridInverse(long, multiples);
  const single: DifferenceLine = {
    D: SparseMatrix.fromRows([], 1),
    anchors: [0],
    introduces: new Int32Array(0),
  };
  return new LineInverse(long[0] ? { ...long[0], D: long[0].D.withRowsScaled(multiples[0]) } : single);
}

function gathered(x: Float64Array, unknowns: Int32Array): Float64Array {
  const own = new Float64Array(unknowns.length);
  for (let k = 0; k < own.length; k++) own[k] = x[unknowns[k]];
  return own;
}

function scattered(own: Float64Array, unknowns: Int32Array, x: Float64Array): Float64Array {
  for (let k = 0; k < own.length; k++) x[unknowns[k]] = own[k];
  return x;
}

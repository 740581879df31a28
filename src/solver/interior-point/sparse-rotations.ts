import type { SparseMatrix } from "../../numerics/sparse.js";
import { rotateAt } from "../../numerics/vector.js";

/** The Givens rotations that take A's scaled rows into a triangle. They are fewest with the rows in order. */
export class SparseRotations {
  private count = 0;
  /** The row of A and the row of the triangle that each rotation mixes, in pairs. */
  private places = new Int32Array(0);
  /** Its cosine and sine, in pairs. */
  private angles = new Float64Array(0);
  private readonly rowEnds: Int32Array;
  private readonly row: Float64Array;

  constructor(
    private readonly A: SparseMatrix,
    columns: number,
  ) {
    this.rowEnds = new Int32Array(columns);
    this.row = new Float64Array(columns);
  }

  /** Makes R the triangle of A with each row divided by its divisor. R's row j starts at `diagonals[j]`. */
  factorise(divisors: Float64Array, R: Float64Array, diagonals: Int32Array): void {
    const { rowEnds, row } = this;
    const { rows, starts, indices, values } = this.A;
    R.fill(0);
    rowEnds.fill(0);
    this.count = 0;
    for (let i = 0; i < rows; i++) {
      if (starts[i] === starts[i + 1]) continue;
      const factor = 1 / divisors[i];
      for (let at = starts[i]; at < starts[i + 1]; at++) row[indices[at]] = values[at] * factor;
      let end = indices[starts[i + 1] - 1] + 1;
      for (let j = indices[starts[i]]; j < end; j++) {
        const diagonal = R[diagonals[j]];
        const length = Math.sqrt(diagonal * diagonal + row[j] * row[j]);
        if (row[j] !== 0 && length > 0) {
          const cos = diagonal / length;
          const sin = row[j] / length;
          this.record(i, j, cos, sin);
          rowEnds[j] = end = Math.max(end, rowEnds[j]);
          rotateAt(R, diagonals[j], row, j, end - j, cos, sin);
        }
        row[j] = 0;
      }
    }
  }

  /** Rotates a vector with entries `top` beside the triangle's rows and `z` beside A's. */
  apply(top: Float64Array, z: Float64Array): void {
    for (let k = 0; k < this.count; k++) this.rotate(k, top, z, 1);
  }

  undo(top: Float64Array, z: Float64Array): void {
    for (let k = this.count - 1; k >= 0; k--) this.rotate(k, top, z, -1);
  }

  private rotate(k: number, top: Float64Array, z: Float64Array, sense: number): void {
    const i = this.places[2 * k];
    const j = this.places[2 * k + 1];
    const cos = this.angles[2 * k];
    const sin = sense * this.angles[2 * k + 1];
    const upper = top[j];
    const lower = z[i];
    top[j] = cos * upper + sin * lower;
    z[i] = cos * lower - sin * upper;
  }

  private record(i: number, j: number, cos: number, sin: number): void {
    const at = 2 * this.count++;
    if (at === this.places.length) {
      const { places, angles } = this;
      const length = 2 * (at + this.A.values.length);
      (this.places = new Int32Array(length)).set(places);
      (this.angles = new Float64Array(length)).set(angles);
    }
    this.places[at] = i;
    this.places[at + 1] = j;
    this.angles[at] = cos;
    this.angles[at + 1] = sin;
  }
}

import type { Matrix } from "../../numerics/matrix.js";
import type { SparseMatrix } from "../../numerics/sparse.js";
import { addAt, dotAt, rotateAt } from "../../numerics/vector.js";
import type { Scaling } from "./scaling.js";

/**
 * G = [A; C], with sparse linear rows A and the dense rows C of the second-order cone, and the Newton equations
 * of M = W⁻¹G. They are solved through M = QR, since MᵀM loses degenerate problems to rounding. Q is kept as the
 * rotations that took in A's rows and the reflections that took in C. G must have independent columns, and A's
 * rows factorise fastest in order of their first column.
 */
export class NewtonSystem {
  readonly n: number;
  readonly q: number;
  readonly size: number;
  /** By rows. */
  private readonly R: Float64Array;
  private readonly rowEnds: Int32Array;
  private readonly rotations = { count: 0, row: [0], column: [0], cos: [0.5], sin: [0.5] };
  /** Reflection j acts on entry j of the triangle and on the cone's rows, along (heads[j], column j). */
  private readonly reflectors: Float64Array;
  private readonly heads: Float64Array;
  private readonly top: Float64Array;

  constructor(
    private readonly A: SparseMatrix,
    private readonly C: Matrix,
  ) {
    const n = (this.n = C.columns);
    this.q = A.rows;
    this.size = A.rows + C.rows;
    this.R = new Float64Array(n * n);
    this.rowEnds = new Int32Array(n);
    this.reflectors = new Float64Array(C.data.length);
    this.heads = new Float64Array(n);
    this.top = new Float64Array(n);
  }

  /** product = Gx. */
  times(x: Float64Array, product: Float64Array): void {
    const { rows, data } = this.C;
    this.A.times(x, product).fill(0, this.q);
    for (let j = 0; j < this.n; j++) addAt(product, this.q, data, j * rows, rows, x[j]);
  }

  /** product = Gᵀz. */
  transposeTimes(z: Float64Array, product: Float64Array): void {
    const { starts, indices, values } = this.A;
    const { rows, data } = this.C;
    for (let j = 0; j < this.n; j++) product[j] = dotAt(data, j * rows, z, this.q, rows);
    for (let i = 0; i < this.q; i++)
      for (let at = starts[i]; at < starts[i + 1]; at++) product[indices[at]] += values[at] * z[i];
  }

  factorise(scaling: Scaling): void {
    this.R.fill(0);
    this.rowEnds.fill(0);
    this.top.fill(0);
    this.rotations.count = 0;
    for (let i = 0; i < this.q; i++) this.absorbSparseRow(i, 1 / scaling.w[i]);
    this.reflectors.set(this.C.data);
    for (let j = 0; j < this.n; j++) scaling.divideConePart(this.reflectors, j * this.C.rows);
    this.absorbDenseRows();
  }

  /** Solves Mᵀz = a and Mx − z = b. */
  solve(a: Float64Array, b: Float64Array, x: Float64Array, z: Float64Array): void {
    const { n, R, top } = this;
    const { count } = this.rotations;
    top.fill(0);
    for (let i = 0; i < z.length; i++) z[i] = -b[i];
    for (let k = 0; k < count; k++) this.rotate(k, z, 1);
    for (let j = 0; j < n; j++) this.reflect(j, top, j, z, this.q);

    x.set(a);
    for (let j = 0; j < n; j++) {
      const entry = x[j] / R[j * n + j];
      addAt(x, j + 1, R, j * n + j + 1, n - j - 1, -entry);
      x[j] = entry - top[j];
      top[j] = entry;
    }
    for (let j = n - 1; j >= 0; j--)
      x[j] = (x[j] - dotAt(R, j * n + j + 1, x, j + 1, n - j - 1)) / R[j * n + j];

    for (let j = n - 1; j >= 0; j--) this.reflect(j, top, j, z, this.q);
    for (let k = count - 1; k >= 0; k--) this.rotate(k, z, -1);
  }

  /** Rotates one row into R, touching only the stretch where either is non-zero. */
  private absorbSparseRow(i: number, factor: number): void {
    const { n, R, rowEnds, rotations, top: row } = this;
    const { starts, indices, values } = this.A;
    if (starts[i] === starts[i + 1]) return;
    for (let at = starts[i]; at < starts[i + 1]; at++) row[indices[at]] = values[at] * factor;
    let end = indices[starts[i + 1] - 1] + 1;
    for (let j = indices[starts[i]]; j < end; j++) {
      const length = Math.sqrt(R[j * n + j] ** 2 + row[j] ** 2);
      if (row[j] !== 0 && length > 0) {
        const k = rotations.count++;
        rotations.row[k] = i;
        rotations.column[k] = j;
        rotations.cos[k] = R[j * n + j] / length;
        rotations.sin[k] = row[j] / length;
        rowEnds[j] = end = Math.max(end, rowEnds[j]);
        rotateAt(R, j * n + j, row, j, end - j, rotations.cos[k], rotations.sin[k]);
      }
      row[j] = 0;
    }
  }

  private absorbDenseRows(): void {
    const { n, R, reflectors } = this;
    const { rows } = this.C;
    for (let j = 0; j < n; j++) {
      const old = R[j * n + j];
      const length = Math.sqrt(old * old + dotAt(reflectors, j * rows, reflectors, j * rows, rows));
      R[j * n + j] = old > 0 ? -length : length;
      this.heads[j] = old - R[j * n + j];
      for (let k = j + 1; k < n; k++) this.reflect(j, R, j * n + k, reflectors, k * rows);
    }
  }

  private rotate(k: number, z: Float64Array, sense: number): void {
    const { row, column, cos, sin } = this.rotations;
    rotateAt(this.top, column[k], z, row[k], 1, cos[k], sense * sin[k]);
  }

  private reflect(
    j: number,
    upper: Float64Array,
    upperAt: number,
    lower: Float64Array,
    lowerAt: number,
  ): void {
    const { rows } = this.C;
    const head = this.heads[j];
    const overlap = head * upper[upperAt] + dotAt(this.reflectors, j * rows, lower, lowerAt, rows);
    const factor = overlap / (this.R[j * this.n + j] * head);
    upper[upperAt] += factor * head;
    addAt(lower, lowerAt, this.reflectors, j * rows, rows, factor);
  }
}

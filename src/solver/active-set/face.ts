import { addAt, dotAt, rotateAt } from "../../numerics/vector.js";
import type { Generators } from "./generators.js";

/**
 * The generators in use, with the factorisation B_P = QR kept up to date as they come and go.
 * Q is square, so that its last columns span what the face cannot fit.
 */
export class Face {
  size = 0;
  /** The generator at each position. */
  readonly members: Int32Array;
  /** The coefficient of each member. */
  readonly u: Float64Array;
  /** Qᵀy. */
  readonly z: Float64Array;
  /** R⁻ᵀc_P. */
  readonly v: Float64Array;
  /** Qᵀb for the generator last probed. */
  readonly probed: Float64Array;
  private readonly m: number;
  private readonly capacity: number;
  /** By columns. */
  private readonly Q: Float64Array;
  /** By rows. */
  private readonly R: Float64Array;
  private readonly work: Float64Array;

  constructor(
    private readonly generators: Generators,
    y: Float64Array,
  ) {
    const m = (this.m = y.length);
    const capacity = (this.capacity = Math.min(m, generators.count));
    this.members = new Int32Array(capacity);
    this.u = new Float64Array(capacity);
    this.z = y.slice();
    this.v = new Float64Array(m);
    this.probed = new Float64Array(m);
    this.work = new Float64Array(m);
    this.R = new Float64Array(capacity * capacity);
    this.Q = new Float64Array(m * m);
    for (let i = 0; i < m; i++) this.Q[i * m + i] = 1;
  }

  copyFrom(other: Face): void {
    this.size = other.size;
    this.members.set(other.members);
    this.u.set(other.u);
    this.z.set(other.z);
    this.Q.set(other.Q);
    this.R.set(other.R);
  }

  /** The squared least-squares residual on this face. */
  misfit(): number {
    return dotAt(this.z, this.size, this.z, this.size, this.m - this.size);
  }

  /** Forms Qᵀb for a generator, and returns its distance from the members' span. */
  probe(generator: number): number {
    const { m, size, Q, probed } = this;
    const { data, first, length } = this.generators;
    const from = first[generator];
    for (let k = 0; k < m; k++)
      probed[k] = dotAt(Q, k * m + from, data, generator * m + from, length[generator]);
    return Math.sqrt(dotAt(probed, size, probed, size, m - size));
  }

  /** Takes in the generator just probed, by one reflection of Q's spare columns. */
  append(generator: number, distance: number, coefficient: number, cost: number): void {
    const { m, size, capacity, Q, R, z, v, probed, work } = this;
    const diagonal = probed[size] > 0 ? -distance : distance;
    probed[size] -= diagonal;
    const factor = 1 / (diagonal * probed[size]);
    work.fill(0);
    for (let k = size; k < m; k++) if (probed[k] !== 0) addAt(work, 0, Q, k * m, m, probed[k]);
    for (let k = size; k < m; k++) if (probed[k] !== 0) addAt(Q, k * m, work, 0, m, factor * probed[k]);
    addAt(z, size, probed, size, m - size, factor * dotAt(probed, size, z, size, m - size));

    for (let k = 0; k < size; k++) R[k * capacity + size] = probed[k];
    R[size * capacity + size] = diagonal;
    v[size] = (cost - dotAt(probed, 0, v, 0, size)) / diagonal;
    this.members[size] = generator;
    this.u[size] = coefficient;
    this.size++;
  }

  /** Drops the member at a position, and rotates R back into a triangle. */
  remove(position: number): void {
    const { m, capacity, Q, R, z, v } = this;
    const size = --this.size;
    this.members.copyWithin(position, position + 1, size + 1);
    this.u.copyWithin(position, position + 1, size + 1);
    for (let k = 0; k <= size; k++)
      for (let at = k * capacity + Math.max(position, k - 1); at < k * capacity + size; at++)
        R[at] = R[at + 1];
    for (let k = position; k < size; k++) {
      const at = k * capacity + k;
      const length = Math.sqrt(R[at] ** 2 + R[at + capacity] ** 2);
      const cos = R[at] / length;
      const sin = R[at + capacity] / length;
      rotateAt(R, at, R, at + capacity, size - k, cos, sin);
      rotateAt(Q, k * m, Q, (k + 1) * m, m, cos, sin);
      rotateAt(z, k, z, k + 1, 1, cos, sin);
      rotateAt(v, k, v, k + 1, 1, cos, sin);
    }
  }

  /** Computes v afresh from each generator's cost. */
  setCosts(costs: Float64Array): void {
    const { size, capacity, R, v, members } = this;
    for (let k = 0; k < size; k++) v[k] = costs[members[k]];
    for (let k = 0; k < size; k++) {
      if (v[k] === 0) continue;
      v[k] /= R[k * capacity + k];
      addAt(v, k + 1, R, k * capacity + k + 1, size - k - 1, -v[k]);
    }
  }

  /** x becomes R⁻¹x. */
  backSubstitute(x: Float64Array): void {
    const { size, capacity, R } = this;
    for (let k = size - 1; k >= 0; k--) {
      const at = k * capacity + k;
      x[k] = (x[k] - dotAt(R, at + 1, x, k + 1, size - k - 1)) / R[at];
    }
  }

  /** Forms w = along × Qv + across × r, where r is the least-squares residual. */
  dual(w: Float64Array, along: number, across: number): void {
    const { m, size, Q, z, v } = this;
    w.fill(0);
    if (along !== 0) for (let k = 0; k < size; k++) addAt(w, 0, Q, k * m, m, along * v[k]);
    if (across !== 0) for (let k = size; k < m; k++) addAt(w, 0, Q, k * m, m, across * z[k]);
  }
}

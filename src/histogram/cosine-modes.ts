import { Matrix } from "../numerics/matrix.js";
import { tabulate } from "../numerics/vector.js";
import type { Binning } from "./binning.js";

/** The orthonormal cosine transform (DCT-II) along every axis of each block. The low modes are the smooth ones. */
export class CosineModes {
  private readonly bases = new Map<number, Matrix>();

  constructor(private readonly binning: Binning) {}

  modesOf(values: Float64Array): Float64Array {
    return this.alongLines(values, (basis, line) => basis.transposeTimes(line));
  }

  valuesOf(modes: Float64Array): Float64Array {
    return this.alongLines(modes, (basis, line) => basis.times(line));
  }

  private alongLines(
    values: Float64Array,
    transform: (basis: Matrix, line: Float64Array) => Float64Array,
  ): Float64Array {
    const result = values.slice();
    for (const { bins } of this.binning.allLines()) {
      const line = tabulate(bins.length, (k) => result[bins[k]]);
      transform(this.basisOf(bins.length), line).forEach((value, k) => (result[bins[k]] = value));
    }
    return result;
  }

  private basisOf(size: number): Matrix {
    if (!this.bases.has(size))
      this.bases.set(
        size,
        Matrix.tabulate(
          size,
          size,
          (i, mode) => Math.sqrt((mode === 0 ? 1 : 2) / size) * Math.cos((Math.PI * mode * (i + 0.5)) / size),
        ),
      );
    return this.bases.get(size)!;
  }
}

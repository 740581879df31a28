import type { Matrix } from "./matrix.js";
import { addAt, dotAt } from "./vector.js";

/** The factor L of a positive definite matrix LLᵀ. Its work is skipped outside the matrix's band. */
export class Cholesky {
  private constructor(
    readonly lower: Matrix,
    /** The row after the last entry of each column that is not zero. */
    private readonly ends: Int32Array,
  ) {}

  /** Reads the lower triangle, and writes the factor over the matrix. Undefined where it is not positive definite. */
  static inPlace(matrix: Matrix): Cholesky | undefined {
    const { rows: size, data } = matrix;
    const ends = new Int32Array(size);
    for (let j = 0, first = 0; j < size; j++) {
      const head = j * size;
      data.fill(0, head, head + j);
      while (first < j && ends[first] <= j) first++;
      let k = first;
      // Four columns at a time, so that this one is read and written a quarter as often.
      for (; k + 4 <= j; k += 4) {
        const from = k * size;
        const a = data[from + j],
          b = data[from + size + j],
          c = data[from + 2 * size + j],
          d = data[from + 3 * size + j];
        const end = Math.max(ends[k], ends[k + 1], ends[k + 2], ends[k + 3]);
        for (let i = j, at = from + j; i < end; i++, at++)
          data[head + i] -=
            a * data[at] + b * data[at + size] + (c * data[at + 2 * size] + d * data[at + 3 * size]);
      }
      for (; k < j; k++) addAt(data, head + j, data, k * size + j, ends[k] - j, -data[k * size + j]);
      if (!(data[head + j] > 0)) return undefined;
      let end = size;
      while (data[head + end - 1] === 0) end--;
      ends[j] = end;
      const pivot = Math.sqrt(data[head + j]);
      for (let at = head + j; at < head + end; at++) data[at] /= pivot;
    }
    return new Cholesky(matrix, ends);
  }

  /** How far below the diagonal it reaches. */
  get band(): number {
    return this.ends.reduce((widest, end, j) => Math.max(widest, end - 1 - j), 0);
  }

  /** x becomes L⁻¹x. */
  forward(x: Float64Array): Float64Array {
    const { rows: size, data } = this.lower;
    for (let j = 0; j < size; j++) {
      if (x[j] === 0) continue;
      x[j] /= data[j * size + j];
      addAt(x, j + 1, data, j * size + j + 1, this.ends[j] - j - 1, -x[j]);
    }
    return x;
  }

  /** x becomes L⁻ᵀx. */
  backward(x: Float64Array): Float64Array {
    const { rows: size, data } = this.lower;
    for (let j = size - 1; j >= 0; j--)
      x[j] = (x[j] - dotAt(data, j * size + j + 1, x, j + 1, this.ends[j] - j - 1)) / data[j * size + j];
    return x;
  }

  /** (LLᵀ)⁻¹x, as a new vector. */
  solve(x: Float64Array): Float64Array {
    return this.backward(this.forward(x.slice()));
  }
}

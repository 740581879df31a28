import type { Matrix } from "./matrix.js";
import { at, Workspace } from "./workspace.js";

/** What `Cholesky` does, in the kernels, for a full matrix that is solved with many times in a row. */
export class DenseCholesky {
  private constructor(
    private readonly workspace: Workspace<"L" | "x">,
    private readonly factor: Float64Array,
  ) {}

  /** Of a symmetric matrix + ridge × I. Undefined where that is not positive definite. */
  static of({ rows: size, data }: Matrix, ridge: number): DenseCholesky | undefined {
    const workspace = new Workspace({ L: size * size, x: size });
    const { L } = workspace.arrays;
    workspace.claim();
    L.set(data);
    for (let i = 0; i < size; i++) L[i * (size + 1)] += ridge;
    workspace.kernels.factoriseBand(at(L), size, size, size - 1, 0);
    for (let i = 0; i < size; i++)
      if (!(L[i * (size + 1)] > 0 && L[i * (size + 1)] < Infinity)) return undefined;
    return new DenseCholesky(workspace, L.slice());
  }

  /** (LLᵀ)⁻¹b, as a new vector. */
  solve(b: Float64Array): Float64Array {
    const { kernels, arrays } = this.workspace;
    const { L, x } = arrays;
    const size = x.length;
    if (this.workspace.claim()) L.set(this.factor);
    x.set(b);
    kernels.forwardInBand(at(L), size, size, size - 1, at(x));
    kernels.backwardInBand(at(L), size, size, size - 1, at(x));
    return x.slice();
  }
}

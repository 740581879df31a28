import type { Kernels } from "../../numerics/kernels.js";
import { dot } from "../../numerics/vector.js";
import { at, type Scratch } from "../../numerics/workspace.js";
import type { Correlation } from "../problem.js";

export type CorrelatedName =
  "root" | "covariance" | "contractions" | "shifts" | "seen" | "inSpan" | "perShift" | "raw";

/** The room that `Correlated` needs, for reco bins whose normal equations have rows this far apart. */
export function lengthsFor(
  correlation: Correlation | undefined,
  bins: number,
  stride: number,
): Record<CorrelatedName, number> {
  const m = correlation ? bins : 0;
  const count = paddedCount(correlation?.shifts.length ?? 0);
  return {
    root: m * ((correlation?.band ?? 0) + 1),
    covariance: m * (stride + 1),
    contractions: m * count,
    shifts: m * count,
    seen: m * count,
    inSpan: count * (count + 1),
    perShift: 4 * count,
    raw: m + 3,
  };
}

function paddedCount(count: number): number {
  return 4 * Math.ceil(count / 4);
}

/** Noise V = RRᵀ + SSᵀ in the kernels' memory: its whitening W, and the part that S has in solving with V + YYᵀ. */
export class Correlated {
  private readonly count: number;

  constructor(
    private readonly correlation: Correlation,
    private readonly m: number,
    private readonly kernels: Kernels,
    private readonly arrays: Record<CorrelatedName, Scratch>,
    /** The stride and the band of the normal equations. */
    private readonly stride: number,
    private readonly band: number,
  ) {
    this.count = paddedCount(correlation.shifts.length);
  }

  /** Fills the arrays. `perShift` has zeros, the scales that contract, those that undo it, and room for a vector. */
  load(): void {
    const { m, count, stride, correlation } = this;
    const { root, covariance, contractions, shifts, perShift } = this.arrays;
    const { band } = correlation;
    for (const array of [root, covariance, contractions, shifts, perShift]) array.fill(0);
    for (let i = 0; i < m; i++) {
      const first = Math.max(i - band, 0);
      for (let j = first; j <= i; j++) {
        root[i * band + j] = correlation.root(i, j);
        for (let k = first; k <= j; k++)
          covariance[i * stride + j] += root[i * band + k] * root[j * band + k];
      }
    }
    for (let i = 0; i < m; i++) root[i * band + i] = 1 / root[i * band + i];
    correlation.contractions.forEach((e, k) => {
      contractions.set(e, k * m);
      perShift[count + k] = -1;
      perShift[2 * count + k] = 1 / (1 - dot(e, e));
      for (let i = 0; i < m; i++) shifts[i * count + k] = correlation.shifts[k][i];
    });
  }

  /** x becomes Wx. */
  whiten(x: Scratch): void {
    this.withRoot("forwardInBand", x);
    this.contract(x, 1, 1);
  }

  /** x becomes Wᵀx. */
  weigh(x: Scratch): void {
    this.contract(x, 1, -1);
    this.withRoot("backwardInBand", x);
  }

  /** x becomes W⁻¹x. */
  undoWhitening(x: Scratch): void {
    this.contract(x, 2, -1);
    this.withRoot("undoForwardInBand", x);
  }

  /** x becomes W⁻ᵀx. */
  undoWeighing(x: Scratch): void {
    this.withRoot("undoBackwardInBand", x);
    this.contract(x, 2, 1);
  }

  /** With RRᵀ + YYᵀ = FFᵀ and Z = F⁻¹S, factorises I + ZᵀZ. */
  factorise(F: Scratch, floor: number): void {
    const { kernels, count, m } = this;
    const { shifts, seen, inSpan } = this.arrays;
    if (count === 0) return;
    kernels.divideColumns(at(seen), at(shifts), count, m, at(F), this.stride, this.band);
    inSpan.fill(0);
    for (let k = 0; k < count; k++) inSpan[k * (count + 1)] = 1;
    kernels.addGram(at(inSpan), count, at(seen), count, m);
    kernels.factoriseBand(at(inSpan), count, count, count - 1, floor);
  }

  /** x becomes (I + ZZᵀ)⁻¹x, by Woodbury's identity. */
  solve(x: Scratch): void {
    const { kernels, count, m } = this;
    const { seen, inSpan, perShift } = this.arrays;
    const pulls = at(perShift, 3 * count);
    perShift.fill(0, 3 * count);
    kernels.addColumns(pulls, at(seen), count, m, at(x), 1);
    kernels.forwardInBand(at(inSpan), count, count, count - 1, pulls);
    kernels.backwardInBand(at(inSpan), count, count, count - 1, pulls);
    kernels.addDots(at(x), at(seen), count, m, pulls, count, -1);
  }

  private withRoot(kernel: Extract<keyof Kernels, `${string}wardInBand`>, x: Scratch): void {
    const { band } = this.correlation;
    this.kernels[kernel](at(this.arrays.root), band, this.m, band, at(x));
  }

  private contract(x: Scratch, scales: 1 | 2, step: 1 | -1): void {
    const { contractions, perShift } = this.arrays;
    const zeros = at(perShift);
    this.kernels.reflectInTurn(
      at(contractions),
      this.m,
      this.correlation.shifts.length,
      zeros,
      at(perShift, scales * this.count),
      zeros,
      at(x),
      step,
    );
  }
}

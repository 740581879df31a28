import type { Columns } from "../numerics/columns.js";
import type { Matrix } from "../numerics/matrix.js";
import { addAt } from "../numerics/vector.js";

/** Multiplies entry j by `factors[j]`, or replaces the entries from `from` to `to` by their running sum. */
export type Stage = { factors: Float64Array } | { from: number; to: number };

/** The cone {Gu : u ≥ 0}, with G kept as a product of stages, so that applying it takes linear time. */
export class Cone {
  private readonly transposedStages: Stage[];

  constructor(private readonly stages: readonly Stage[]) {
    this.transposedStages = stages
      .map((stage) => ("factors" in stage ? stage : { from: stage.to, to: stage.from }))
      .reverse();
  }

  /** Whether G = I, so that the unknowns are only non-negative. */
  get isOrthant(): boolean {
    return this.stages.length === 0;
  }

  /** u becomes Gu. */
  expand(u: Float64Array): void {
    for (const stage of this.stages) applyToVector(stage, u);
  }

  /** h becomes Gᵀh. */
  pullBack(h: Float64Array): void {
    for (const stage of this.transposedStages) applyToVector(stage, h);
  }

  /** KG. */
  images(K: Columns): Columns {
    if (this.isOrthant) return K;
    const images = K.copy();
    this.pullBackColumns(images);
    return images;
  }

  /** K becomes KG. */
  pullBackColumns({ rows, columns, data }: Matrix): void {
    for (const stage of this.transposedStages) {
      if ("factors" in stage) {
        for (let j = 0, at = 0; j < columns; j++)
          for (let i = 0; i < rows; i++) data[at++] *= stage.factors[j];
      } else {
        const step = Math.sign(stage.to - stage.from);
        for (let j = stage.from; j !== stage.to; j += step)
          addAt(data, (j + step) * rows, data, j * rows, rows, 1);
      }
    }
  }
}

function applyToVector(stage: Stage, x: Float64Array): void {
  if ("factors" in stage) {
    for (let j = 0; j < x.length; j++) x[j] *= stage.factors[j];
  } else {
    const step = Math.sign(stage.to - stage.from);
    for (let j = stage.from; j !== stage.to; j += step) x[j + step] += x[j];
  }
}

import { ifSolved } from "../errors.js";
import { lazy } from "../memoised.js";
import type { Columns } from "../numerics/columns.js";
import { dot, plus, times } from "../numerics/vector.js";
import { keepsBand } from "../solver/choice.js";
import type { Polyhedron } from "../solver/problem.js";
import { Solver } from "../solver/solver.js";
import type { Bend, Curvature } from "./bend/bend.js";
import type { Noise } from "./noise.js";

/** What is fixed before the data: y = Kλ + β + noise with Aλ ≤ b, and the methods' settings. */
export interface Model {
  K: Columns;
  constraints: Polyhedron;
  /** Where it is assumed. Its rows are among the constraints too. */
  bend?: Bend;
  /** Where the fine bins are no single row, the plain second differences along each of their axes. */
  smoothing?: () => Curvature;
  /** The unknowns that form the spectrum. Any after them stand for events from outside its range. */
  fineBins: number;
  /** The backgrounds of free size, each with weights that measure it and are blind to the signal. */
  free?: readonly { values: Float64Array; weights: Float64Array }[];
  level: number;
  /** The chance that one interval may miss: 1 − level, or a share of it where all must hold at once. */
  alpha: number;
  clip: boolean;
  tau?: number;
  penalty?: "size" | "curvature";
  iterations?: number;
}

/** What the data are expected to be like. It chooses the weights, and has no say in whether they cover. */
export interface Design {
  prior: Float64Array;
  background: Float64Array;
  /** The design covariance. Nothing in it moves with the noise of one reco bin. */
  noise: Noise;
}

/** The shares are positive, and add up to 1. */
export type Mixture<Part> = readonly { design: Part; share: number }[];

export interface Data {
  y: Float64Array;
  background: Float64Array;
  /** The prior at the data's own size. That of a design is on a grid of sizes. */
  prior: Float64Array;
  /** The error covariance, with the allowances for the level. */
  noise: Noise;
  /** Where the data's size lies between two of the grid, the designs of both. */
  designs(): Mixture<Design>;
  /** The design covariance of a plain least-squares fit, which has no prior to expect anything of. */
  weighting(): Noise;
  affine?(): AffineData;
}

/** What `bias-aware` needs of a data set, besides its signal. */
export interface AffineData {
  design: Design;
  /** A smooth fit. */
  spectrum: Float64Array;
  /** As `Data.noise`, but a bin that expects less than one event is not raised to one. */
  noise: Noise;
  /** The data's own part of the error covariance, and the others. */
  statistical: Noise;
  parts(): NoisePart[];
  /** The most that the spectrum's slope inside the response's columns moves a sum with these weights, which estimates hᵀλ. */
  columnBias(weights: Float64Array, h: Float64Array): number;
}

/** One part of the error covariance besides the data's own. */
export interface NoisePart {
  name: string;
  group?: string;
  /** What one standard deviation adds to the predicted data, where it is a single shift. */
  shift?: Float64Array;
  multiplicative: boolean;
  noise: Noise;
}

/** Data whose noise and design are known beforehand. */
export function dataWith(design: Design, y: Float64Array): Data {
  return { ...design, y, designs: () => [{ design, share: 1 }], weighting: () => design.noise };
}

/** One data set under a model, with the constrained fit that several methods share. */
export class Observation {
  /** y − β. */
  readonly signal: Float64Array;
  readonly solver = lazy(() => whitenedSolver(this.model, this.signal, this.data.noise));

  constructor(
    readonly model: Model,
    readonly data: Data,
  ) {
    this.signal = plus(data.y, data.background, -1);
  }

  /**
   * The constrained best fit, where there is one and it can be certified. It takes the subtracted background as known,
   * which only the ends must not.
   */
  readonly bestFit = lazy(() => {
    const plain = this.data.noise.unsubtracted();
    return ifSolved(
      () =>
        (plain === this.data.noise ? this.solver() : whitenedSolver(this.model, this.signal, plain)).fit
          .point,
    );
  });

  /** hᵀλ at the constrained best fit, or NaN. */
  readonly fitted = (h: Float64Array): number => {
    const point = this.bestFit();
    return point ? dot(h, point) : NaN;
  };
}

/** The noise as a band and a few vectors, where whitening would fill in the band of a large response. */
export function bandOf(model: Pick<Model, "K" | "constraints">, noise: Noise): ReturnType<Noise["asBand"]> {
  return !noise.isDiagonal && keepsBand(model, noise.hasShifts) ? noise.asBand() : undefined;
}

export function whitenedSolver(
  model: Pick<Model, "K" | "constraints">,
  signal: Float64Array,
  noise: Noise,
): Solver {
  const { K, constraints } = model;
  const band = bandOf(model, noise);
  if (!band) return new Solver({ K: noise.whitenColumns(K), y: noise.whiten(signal), constraints });
  const { factors, correlation } = band;
  return new Solver({ K: K.withRowsScaled(factors), y: times(signal, factors), constraints, correlation });
}

import { memoised } from "../../memoised.js";
import { singularValues } from "../../numerics/decompositions.js";
import { normalCritical } from "../../numerics/distributions.js";
import { denseOf, Matrix } from "../../numerics/matrix.js";
import { dot, largestMagnitude, plus, sum, tabulate, times } from "../../numerics/vector.js";
import { Cone } from "../../solver/cone.js";
import { Antiderivative } from "../bend/antiderivative.js";
import type { Model } from "../model.js";
import type { Noise } from "../noise.js";
import type { OneSided } from "../one-sided.js";
import { normalEnds } from "./least-squares.js";

/** Singular values below this share of the largest are rounding. */
const NEGLIGIBLE = 1e-14;

/** Minimises χ² + τ²‖Lx‖², with x = λ/prior − 1, and L the identity or the second difference. */
export const tikhonov: OneSided = {
  guarantee: () => "none",
  constrained: "never",
  start(model) {
    const z = normalCritical(model.alpha / 2);
    const forms = memoised((weighting: Noise) =>
      memoised((prior: Float64Array) => new Ridge(model, weighting, prior)),
    );
    return ({ data, signal }) => {
      const [weighting, { prior, noise }] = [data.weighting(), data];
      const ridge = forms(weighting)(prior);
      const residual = weighting.whiten(plus(signal, model.K.times(prior), -1));
      const tau = model.tau ?? ridge.likeliestStrength(residual);
      const ends = normalEnds(z, noise, (h) => {
        const w = ridge.weights(h, tau);
        return { estimate: dot(h, prior) + dot(w, residual), weights: weighting.rawWeights(w) };
      });
      return { ...ends, tau };
    };
  },
};

/** The fit in coordinates where some are free and the others are penalised by their size alone. */
class Ridge {
  /** What weights on λ − prior are on the coordinates. */
  private readonly coordinates: (weights: Float64Array) => Float64Array;
  private readonly freeIndices: number[];
  private readonly free: ReturnType<typeof singularValues>;
  private readonly columns: Matrix;
  /** The penalised columns, less what the free ones can fit. */
  private readonly penalised: ReturnType<typeof singularValues>;

  constructor(
    { K, fineBins: n, penalty = "curvature", smoothing }: Model,
    noise: Noise,
    prior: Float64Array,
  ) {
    // A bin where the prior is zero could otherwise never move.
    const least = 1e-6 * (largestMagnitude(prior) || 1);
    const isCurvature = penalty === "curvature" && n > 2;
    const sums = isCurvature ? [1, 0].map((from) => ({ from, to: n - 1 })) : [];
    const factors = prior.map((value) => (value > 0 ? value : least));
    const whitened = noise.whitenColumns(K);
    if (isCurvature && smoothing) {
      const curvature = smoothing();
      const undo = new Antiderivative(curvature.D, curvature);
      this.coordinates = (x) => {
        const onRatios = times(x, factors);
        return Float64Array.from([
          ...undo.straight.map((line) => dot(line, onRatios)),
          ...undo.pullBack(onRatios),
        ]);
      };
      this.columns = denseOf(whitened).transposed().mapColumns(this.coordinates).transposed();
      this.freeIndices = Array.from(undo.straight.keys());
    } else {
      const basis = new Cone([...sums, { factors }]);
      this.coordinates = (x) => {
        const costs = x.slice();
        basis.pullBack(costs);
        return costs;
      };
      basis.pullBackColumns((this.columns = whitened.copy()));
      this.freeIndices = Array.from(prior.keys()).filter((j) => j >= n || (isCurvature && j < 2));
    }
    this.free = truncated(
      Matrix.fromColumns(
        this.freeIndices.map((j) => this.columns.column(j)),
        K.rows,
      ),
    );
    this.penalised = truncated(
      this.columns.mapColumns((column, j) =>
        this.freeIndices.includes(j) ? new Float64Array(K.rows) : this.beyondFree(column),
      ),
    );
  }

  /** The weights on whitened data that estimate hᵀ(λ − prior). */
  weights(h: Float64Array, tau: number): Float64Array {
    const { free, penalised } = this;
    const costs = this.coordinates(h);
    const freeCosts = Float64Array.from(this.freeIndices, (j) => costs[j]);
    const direct = free.U.times(free.V.transposeTimes(freeCosts).map((value, k) => value / free.values[k]));
    const rest = penalised.V.transposeTimes(plus(costs, this.columns.transposeTimes(direct), -1));
    const filtered = penalised.values.map((value, k) => (rest[k] * value) / (value * value + tau * tau));
    return plus(direct, this.beyondFree(penalised.U.times(filtered)));
  }

  /**
   * The τ, on a grid of ten a decade, under which the data are likeliest if the penalty is read as a normal prior
   * (empirical Bayes). Unlike cross-validation, it charges
   * for each direction that a weak penalty frees, so one fluctuation cannot drive τ towards zero.
   */
  likeliestStrength(residual: Float64Array): number {
    const { U, values } = this.penalised;
    if (values.length === 0) return 0;
    const parts = U.transposeTimes(this.beyondFree(residual));
    const deviance = (tau: number): number =>
      sum(
        values.map((value, k) => {
          const variance = 1 + (value / tau) ** 2;
          return Math.log(variance) + parts[k] ** 2 / variance;
        }),
      );
    const grid = tabulate(101, (k) => values[0] * 10 ** (1 - k / 10));
    const scores = grid.map(deviance);
    return grid[scores.indexOf(Math.min(...scores))];
  }

  private beyondFree(x: Float64Array): Float64Array {
    return plus(x, this.free.U.times(this.free.U.transposeTimes(x)), -1);
  }
}

function truncated(matrix: Matrix): ReturnType<typeof singularValues> {
  const { U, values, V } = singularValues(matrix);
  const rank = values.filter((value) => value > NEGLIGIBLE * values[0]).length;
  const first = ({ rows, data }: Matrix): Matrix => new Matrix(rows, rank, data.subarray(0, rows * rank));
  return { U: first(U), values: values.subarray(0, rank), V: first(V) };
}

import { SolverError } from "../../errors.js";
import { singularValues } from "../../numerics/decompositions.js";
import { DenseCholesky } from "../../numerics/dense-cholesky.js";
import { Matrix } from "../../numerics/matrix.js";
import { orthonormalBasis, withoutSpan } from "../../numerics/orthonormal.js";
import { PivotedQr } from "../../numerics/pivoted-qr.js";
import { gramOf, transposeTimesEach } from "../../numerics/products.js";
import { addAt, dot, largestMagnitude, norm, plus } from "../../numerics/vector.js";
import type { Antiderivative } from "./antiderivative.js";

const MOST_PASSES = 8;
/** A correction below this share of the weights' length ends the refinement. */
const SETTLED = 1e-7;
/** Below this condition number, the first solve needs no refinement. */
const WELL_CONDITIONED = 1e10;

/** A quantity aᵀr, with weights that get the straight ratios right, and the slope of the objective there. */
export interface Wanted {
  a: Float64Array;
  start: Float64Array;
  slope: Float64Array;
}

/**
 * The weights w that minimise ‖w‖² + ‖g‖² / t, where a − Mᵀw = Dᵀg: variance against bias, for estimating aᵀr from
 * whitened data Mr + noise. It works among the data's bins, which are fewer than the unknowns and far better scaled.
 */
export class WeightSolver {
  private readonly M: Matrix;
  /** Mᵀ. */
  private readonly rows: Matrix;
  /** Where the data have more bins than there are unknowns, a basis of what the unknowns can reach. */
  private readonly reachable?: Matrix;
  /** What the straight ratios look like in the data. The weights must get those exactly right. */
  private readonly straight: { factors: PivotedQr; basis: Float64Array[] };
  /** M B Bᵀ Mᵀ, apart from the straight ratios. */
  private readonly gram: Matrix;
  /** Its largest entry. */
  private readonly size: number;

  constructor(
    whitened: Matrix,
    private readonly antiderivative: Antiderivative,
  ) {
    if (whitened.rows > whitened.columns)
      this.reachable = Matrix.fromColumns(orthonormalBasis(whitened.toColumns()), whitened.rows);
    const M = (this.M = this.reachable
      ? whitened.mapColumns((column) => this.reachable!.transposeTimes(column))
      : whitened);
    const seen = antiderivative.straight.map((ratio) => M.times(ratio));
    const basis = orthonormalBasis(seen);
    this.straight = { factors: new PivotedQr(Matrix.fromColumns(seen, M.rows)), basis };
    this.rows = M.transposed();
    const rest = this.rows.mapColumns((row) => antiderivative.pullBack(row));
    for (const unit of basis) {
      const along = rest.times(unit);
      for (let i = 0; i < M.rows; i++) addAt(rest.data, i * rest.rows, along, 0, rest.rows, -unit[i]);
    }
    this.gram = gramOf(rest);
    this.size = largestMagnitude(this.gram.data);
    // The steps stay clear of the straight ratios, where the matrix would otherwise be singular.
    for (const unit of basis)
      for (let j = 0; j < M.rows; j++)
        addAt(this.gram.data, j * M.rows, unit, 0, M.rows, this.size * unit[j]);
  }

  /** What can be worked out for each a whatever t is. Undefined where the data cannot fix a straight ratio that moves aᵀr. */
  prepare(as: readonly Float64Array[]): (Wanted | undefined)[] {
    const starts = as.map((a) => {
      const exact = this.straight.factors.solveTransposed(
        Float64Array.from(this.antiderivative.straight, (ratio) => dot(ratio, a)),
      );
      return "weights" in exact ? { a, start: exact.weights } : undefined;
    });
    return whereDefined(starts, (found) => {
      const slopes = this.slopesAt(
        found.map(({ a }) => a),
        found.map(({ start }) => start),
        0,
      );
      return found.map((one, k) => ({ ...one, slope: slopes[k] }));
    });
  }

  /** Rough weights are valid too, and only further from the best where t is tiny. */
  at(t: number, isRough = false): (wanted: Wanted) => Float64Array {
    const { basis } = this.straight;
    const triangle = this.factorise(t);
    const stepFor = (slope: Float64Array): Float64Array =>
      withoutSpan(withoutSpan(triangle.solve(slope), basis), basis);
    const passes = this.size > WELL_CONDITIONED * t && !isRough ? MOST_PASSES : 0;
    return ({ a, start, slope }) => {
      let w = plus(start, stepFor(slope));
      for (let pass = 0; pass < passes; pass++) {
        const step = stepFor(this.slopesAt([a], [w], t)[0]);
        w = plus(w, step);
        if (norm(step) <= SETTLED * norm(w)) break;
      }
      return this.reachable ? this.reachable.times(w) : w;
    };
  }

  /** The r with the least ‖y − Mr‖² + t‖Dr‖². */
  fit(y: Float64Array, t: number): Float64Array {
    const { M, antiderivative, straight } = this;
    const seen = this.reachable ? this.reachable.transposeTimes(y) : y;
    const pulls = withoutSpan(
      this.factorise(t).solve(withoutSpan(seen.slice(), straight.basis)),
      straight.basis,
    );
    const bent = antiderivative.ratioOf(antiderivative.pullBack(M.transposeTimes(pulls)));
    const { U, values, V } = singularValues(
      Matrix.fromColumns(
        antiderivative.straight.map((ratio) => M.times(ratio)),
        M.rows,
      ),
    );
    const sizes = V.times(
      U.transposeTimes(plus(seen, M.times(bent), -1)).map((part, k) =>
        values[k] > 1e-12 * values[0] ? part / values[k] : 0,
      ),
    );
    return antiderivative.straight.reduce((ratio, line, k) => plus(ratio, line, sizes[k]), bent);
  }

  /** Minus half the gradient of the objective, times t, among the weights that keep the straight ratios right. */
  private slopesAt(as: readonly Float64Array[], ws: readonly Float64Array[], t: number): Float64Array[] {
    const { antiderivative } = this;
    const bents = transposeTimesEach(this.M, ws).map((seen, k) =>
      antiderivative.ratioOf(antiderivative.pullBack(plus(as[k], seen, -1))),
    );
    return transposeTimesEach(this.rows, bents).map((pull, k) =>
      withoutSpan(plus(pull, ws[k], -t), this.straight.basis),
    );
  }

  /** A t that is lost in rounding is raised. The weights are then not the best, but their bias is still bounded. */
  private factorise(t: number): DenseCholesky {
    const { gram, size } = this;
    for (let ridge = Math.max(t, 1e-15 * size); ridge < Infinity; ridge *= 10) {
      const triangle = DenseCholesky.of(gram, ridge);
      if (triangle) return triangle;
      if (Number.isNaN(ridge + size)) break;
    }
    throw new SolverError(
      "bias-aware overflowed. Express the data and their variance in units nearer to one.",
    );
  }
}

/** Applies a step to all the items that there are at once, and leaves the gaps where they were. */
export function whereDefined<Item, Outcome>(
  items: readonly (Item | undefined)[],
  step: (found: Item[]) => Outcome[],
): (Outcome | undefined)[] {
  const outcomes = step(items.filter((item) => item !== undefined));
  let next = 0;
  return items.map((item) => (item === undefined ? undefined : outcomes[next++]));
}

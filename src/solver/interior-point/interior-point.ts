import { Matrix } from "../../numerics/matrix.js";
import { addAt, dot, largestMagnitude, norm, plus, scaled } from "../../numerics/vector.js";
import type { Algorithm, Contradiction, Need, Optimum, Problem, Ray } from "../problem.js";
import { Embedding } from "./embedding.js";
import { Equilibration } from "./equilibration.js";
import { NewtonSystem } from "./newton-system.js";

const REFINING_PASSES = 3;

/**
 * The fit and the bounds under any Aλ ≤ b, each as a programme over one second-order cone.
 *
 * Both are posed in the step x from an origin with residual r, where ‖r − Kx‖² = ‖r‖² − 2gᵀx + ‖Kx‖², g = Kᵀr.
 * With the fit as origin, errors then scale with an interval's width, however large its value or poor the fit.
 */
export class InteriorPoint implements Algorithm {
  private readonly units: Equilibration;
  private origin: Float64Array;

  constructor(private readonly problem: Problem) {
    this.units = new Equilibration(problem);
    this.origin = new Float64Array(this.units.K.columns);
  }

  *fit(): Generator<Optimum | Contradiction> {
    const { K, y, constraints } = this.problem;
    // Where the data say nothing, the iterations would drift to some far point that serves badly as an origin.
    if (largestMagnitude(K.transposeTimes(y)) === 0)
      yield {
        status: "ok",
        point: new Float64Array(K.columns),
        w: y,
        c: new Float64Array(constraints.b.length),
      };
    yield* this.approachFit();
    for (let pass = 0; pass < REFINING_PASSES; pass++) yield* this.refineFit();
  }

  /** min t with ‖r − Kx‖ ≤ t, which moves the origin to the fit as seen on the scale of the data. */
  private *approachFit(): Generator<Contradiction> {
    const { residual, slacks } = this.atOrigin();
    const limits = Float64Array.from([...slacks, 0, ...residual]);
    const size = Math.max(1, norm(residual), -slacks.reduce((least, slack) => Math.min(least, slack), 0));
    const costs = new Float64Array(this.origin.length + 1).fill(1, -1);
    for (const outcome of new Embedding(this.fitSystem([-1], 1), costs, scaled(limits, 1 / size)).outcomes(
      "value",
    )) {
      if (outcome.status === "empty")
        for (const z of trimmings(outcome.z)) yield { status: "empty", c: this.units.toMultipliers(z, 1) };
      if (outcome.status !== "ok") continue;
      this.origin = plus(this.origin, outcome.x, size);
      return;
    }
  }

  /** min t − 2gᵀx, with ‖Kx‖² ≤ t written as ((t + 1)/2, (t − 1)/2, Kx) in the cone. */
  private *refineFit(): Generator<Optimum> {
    const { units, origin } = this;
    const { residual, gradient, slacks } = this.atOrigin();
    const size = Math.max(1, norm(gradient));
    const costs = scaled([...scaled(gradient, -2), 1], 1 / size);
    const embedding = new Embedding(this.fitSystem([-0.5, -0.5], -1), costs, this.limits(slacks, 0.5, -0.5));
    for (const outcome of embedding.outcomes("dual point")) {
      if (outcome.status !== "ok") continue;
      this.origin = plus(origin, outcome.x);
      const w = plus(residual, outcome.z.subarray(slacks.length + 2), size / 2);
      yield {
        status: "ok",
        point: units.toUnknowns(this.origin),
        w,
        c: units.toMultipliers(outcome.z, size / 2),
      };
    }
  }

  /** The system in (x, t) whose cone has the given multiples of t in its first rows, and sign × K below. */
  private fitSystem(multiples: number[], sign: number): NewtonSystem {
    const { K, A } = this.units;
    const top = multiples.length;
    const entry = (i: number, j: number): number =>
      j === K.columns ? (multiples[i] ?? 0) : i < top ? 0 : sign * K.at(i - top, j);
    return new NewtonSystem(A, Matrix.tabulate(K.rows + top, K.columns + 1, entry));
  }

  /** min hᵀx, with ‖Kx‖² ≤ a² + 2gᵀx written as (a + gᵀx/a, gᵀx/a, Kx) in the cone, and a² = ρ² − ‖r‖². */
  *minimise(h: Float64Array, radius: number, need: Need): Generator<Optimum | Ray> {
    const { units } = this;
    const unseen = units.unseenDescent(h);
    if (unseen) {
      for (const x of trimmings(unseen)) yield { status: "unbounded", direction: units.unscaled(x) };
      return;
    }

    const { K, A } = units;
    const { residual, gradient, slacks } = this.atOrigin();
    const a = Math.sqrt(radius * radius - dot(residual, residual));
    const cone = new Matrix(K.rows + 2, K.columns);
    for (let j = 0; j < K.columns; j++) {
      cone.data[j * cone.rows] = cone.data[j * cone.rows + 1] = -gradient[j] / a;
      addAt(cone.data, j * cone.rows + 2, K.data, j * K.rows, K.rows, -1);
    }
    const costs = units.toCosts(h);
    const size = norm(costs);
    const embedding = new Embedding(
      new NewtonSystem(A, cone),
      scaled(costs, 1 / (size || 1)),
      this.limits(slacks, a, 0),
    );

    for (const outcome of embedding.outcomes(need)) {
      if (outcome.status === "unbounded")
        for (const x of trimmings(outcome.x)) yield { status: "unbounded", direction: units.toUnknowns(x) };
      if (outcome.status !== "ok") continue;
      const z = outcome.z.subarray(A.rows);
      const point = units.toUnknowns(plus(this.origin, outcome.x));
      const c = units.toMultipliers(outcome.z, size);
      // Where the constraints alone set the bound, w = 0 gives it exactly.
      if (z[0] < 1e-7) yield { status: "ok", point, w: new Float64Array(K.rows), c };
      yield { status: "ok", point, w: scaled(plus(z.subarray(2), residual, (z[0] + z[1]) / a), size), c };
    }
  }

  private atOrigin(): { residual: Float64Array; gradient: Float64Array; slacks: Float64Array } {
    const { K, A, b } = this.units;
    const residual = plus(this.problem.y, K.times(this.origin), -1);
    return { residual, gradient: K.transposeTimes(residual), slacks: plus(b, A.times(this.origin), -1) };
  }

  private limits(slacks: Float64Array, first: number, second: number): Float64Array {
    const limits = new Float64Array(slacks.length + 2 + this.units.K.rows);
    limits.set(slacks);
    limits.set([first, second], slacks.length);
    return limits;
  }
}

/** Entries that are zero on the true ray are only small in the computed one. */
function trimmings(ray: Float64Array): Float64Array[] {
  const largest = largestMagnitude(ray);
  return [1e-9, 0, 1e-6].map((share) => ray.map((value) => (Math.abs(value) > share * largest ? value : 0)));
}

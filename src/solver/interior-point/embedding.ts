import { addAt, dot, largestMagnitude, norm } from "../../numerics/vector.js";
import { VectorSupply } from "../../numerics/vector-supply.js";
import type { Need } from "../problem.js";
import type { NewtonSystem } from "./newton-system.js";
import { Scaling } from "./scaling.js";

const MAX_ITERATIONS = 120;
const TARGET = 1e-10;
const VALUE_TARGET = 1e-9;
const CLOSE = 1e-4;
const PATIENCE = 8;
const STEP_SHARE = 0.99;

export type Outcome =
  | { status: "ok"; x: Float64Array; z: Float64Array }
  | { status: "unbounded"; x: Float64Array }
  | { status: "empty"; z: Float64Array };

/** A Newton direction. `s` and `z` are in the scaled space, where both start from λ. */
interface Direction {
  x: Float64Array;
  s: Float64Array;
  z: Float64Array;
  tau: number;
  kappa: number;
}

/**
 * Solves min cᵀx subject to Gx + s = b, s in the cone, by Mehrotra's predictor and corrector on the homogeneous
 * self-dual embedding. The embedding needs no feasible start and no interior, and ends on a ray where there is
 * no optimum.
 */
export class Embedding {
  private readonly scaling: Scaling;
  private readonly x: Float64Array;
  private readonly s: Float64Array;
  private readonly z: Float64Array;
  private readonly results = new VectorSupply();
  private tau = 1;
  private kappa = 1;
  private readonly dualResidual: Float64Array;
  private readonly primalResidual: Float64Array;
  private readonly scaledB: Float64Array;
  /** How x and z follow a unit change of τ. */
  private readonly perTau: { x: Float64Array; z: Float64Array };
  private readonly direction: Direction;
  private readonly complement: Float64Array;
  private readonly right: { x: Float64Array; z: Float64Array };

  constructor(
    private readonly system: NewtonSystem,
    private readonly c: Float64Array,
    private readonly b: Float64Array,
  ) {
    const { n, q, size } = system;
    const pair = (): { x: Float64Array; z: Float64Array } => ({
      x: new Float64Array(n),
      z: new Float64Array(size),
    });
    this.scaling = new Scaling(q, size);
    ({ x: this.x, z: this.z } = pair());
    ({ x: this.dualResidual, z: this.primalResidual } = pair());
    this.perTau = pair();
    this.right = pair();
    this.direction = { ...pair(), s: new Float64Array(size), tau: 0, kappa: 0 };
    this.scaledB = new Float64Array(size);
    this.complement = new Float64Array(size);
    // A centred start in which a row with much slack has a small multiplier.
    this.s = new Float64Array(size);
    for (let i = 0; i < q; i++) this.s[i] = Math.max(1, Math.abs(b[i]));
    this.s[q] = Math.max(1, norm(b.subarray(q)));
    for (let i = 0; i <= q; i++) this.z[i] = 1 / this.s[i];
  }

  /** Every iterate that meets the target, for as long as more are wanted; then the others that came close. */
  *outcomes(need: Need): Generator<Outcome> {
    const close: { error: number; outcome: Outcome }[] = [];
    let least = Infinity;
    for (let iteration = 0, idle = 0; iteration < MAX_ITERATIONS && idle < PATIENCE; iteration++) {
      const { status, error, valueError, offCentre } = this.assess();
      if (error < TARGET || (need === "value" && valueError < VALUE_TARGET)) yield this.outcome(status);
      else if (error < CLOSE) close.push({ error, outcome: this.outcome(status) });
      idle = error < least || least > TARGET * 1e3 ? 0 : idle + 1;
      least = Math.min(least, error);
      if (!this.step(offCentre)) break;
    }
    for (const { outcome } of close.sort((one, other) => one.error - other.error)) yield outcome;
  }

  /** Updates the residuals, and says which of the three endings the iterate is nearest to. */
  private assess(): { status: Outcome["status"]; error: number; valueError: number; offCentre?: boolean } {
    const { system, x, s, z, tau, c, b, dualResidual, primalResidual } = this;
    system.transposeTimes(z, dualResidual);
    system.times(x, primalResidual);
    addAt(primalResidual, 0, s, 0, s.length, 1);
    const primalValue = dot(c, x);
    const dualValue = -dot(b, z);
    const unbounded = rayError(primalResidual, x, -primalValue);
    const empty = rayError(dualResidual, z, dualValue);
    addAt(dualResidual, 0, c, 0, c.length, tau);
    addAt(primalResidual, 0, b, 0, b.length, -tau);

    let primalError = 0;
    for (let i = 0; i < s.length; i++)
      primalError = Math.max(
        primalError,
        Math.abs(primalResidual[i]) / (tau + Math.abs(s[Math.min(i, system.q)])),
      );
    const dualSize = tau + z[system.q];
    const gap =
      Math.max(dot(s, z) / tau, Math.abs(primalValue - dualValue)) / (dualSize + Math.abs(primalValue));
    const optimal = Math.max(primalError, largestMagnitude(dualResidual) / dualSize, gap);

    if (tau < this.kappa && Math.min(unbounded, empty) < Math.min(optimal, CLOSE))
      return {
        status: unbounded < empty ? "unbounded" : "empty",
        error: Math.min(unbounded, empty),
        valueError: Infinity,
      };
    const skew = (1e-2 * this.misalignment()) / dualSize;
    return {
      status: "ok",
      error: Math.max(optimal, skew),
      valueError: optimal,
      offCentre: optimal < Math.min(skew, 10 * TARGET),
    };
  }

  /**
   * How far z is from facing s in the second-order cone. The gap sees only the square of this, but a PO rule
   * is the dual point itself, so the last steps recentre until it is small too.
   */
  private misalignment(): number {
    const { s, z } = this;
    const { q } = this.system;
    let total = 0;
    for (let i = q + 1; i < s.length; i++) total += (z[i] + (s[i] * z[q]) / s[q]) ** 2;
    return Math.min(Math.sqrt(total), s[q]);
  }

  private outcome(status: Outcome["status"]): Outcome {
    if (status === "unbounded") return { status, x: this.x.slice() };
    if (status === "empty") return { status, z: this.z.slice() };
    const [x, z] = [this.results.take(this.x.length), this.results.take(this.z.length)];
    addAt(x, 0, this.x, 0, x.length, 1 / this.tau);
    addAt(z, 0, this.z, 0, z.length, 1 / this.tau);
    return { status, x, z };
  }

  /** Returns false where rounding leaves no step to take. */
  private step(recentre = false): boolean {
    const { system, scaling, direction, right, scaledB, s, z } = this;
    if (!scaling.update(s, z)) return false;
    system.factorise(scaling);
    scaledB.set(this.b);
    scaling.divide(scaledB);
    for (let j = 0; j < system.n; j++) right.x[j] = -this.c[j];
    system.solve(right.x, scaledB, this.perTau.x, this.perTau.z);

    const mu = (dot(s, z) + this.tau * this.kappa) / (system.q + 2);
    this.findDirection(recentre ? 1 : 0, mu, false);
    const centring = recentre ? 1 : (1 - Math.min(1, this.longestStep())) ** 3;
    if (!recentre) this.findDirection(centring, mu, true);
    this.mendSlackRows(1 - centring);
    const length = Math.min(1, STEP_SHARE * this.longestStep());
    if (!(length > 1e-8)) return false;

    scaling.multiply(direction.s);
    scaling.divide(direction.z);
    addAt(this.x, 0, direction.x, 0, system.n, length);
    addAt(s, 0, direction.s, 0, s.length, length);
    addAt(z, 0, direction.z, 0, z.length, length);
    this.tau += length * direction.tau;
    this.kappa += length * direction.kappa;
    return true;
  }

  /** The step toward the central point at centring × μ, with the last direction's second-order term if asked. */
  private findDirection(centring: number, mu: number, correct: boolean): void {
    const { system, scaling, direction, complement, right, perTau, tau, kappa, c } = this;
    const share = 1 - centring;
    complement.fill(0).fill(centring * mu, 0, system.q + 1);
    if (correct) scaling.subtractProduct(complement, direction.s, direction.z);
    scaling.divideByLambda(complement);
    addAt(complement, 0, scaling.lambda, 0, system.size, -1);
    const scalarComplement = centring * mu - tau * kappa - (correct ? direction.tau * direction.kappa : 0);

    right.z.set(this.primalResidual);
    scaling.divide(right.z);
    for (let i = 0; i < system.size; i++) right.z[i] = -share * right.z[i] - complement[i];
    for (let j = 0; j < system.n; j++) right.x[j] = -share * this.dualResidual[j];
    system.solve(right.x, right.z, direction.x, direction.z);

    const gapResidual = kappa + dot(c, this.x) + dot(this.b, this.z);
    direction.tau =
      (share * gapResidual + scalarComplement / tau + dot(c, direction.x) + dot(this.scaledB, direction.z)) /
      (dot(perTau.z, perTau.z) + kappa / tau);
    direction.kappa = (scalarComplement - kappa * direction.tau) / tau;
    addAt(direction.x, 0, perTau.x, 0, system.n, direction.tau);
    addAt(direction.z, 0, perTau.z, 0, system.size, direction.tau);
    for (let i = 0; i < system.size; i++) direction.s[i] = complement[i] - direction.z[i];
  }

  /**
   * A row with much slack has so little weight in the Newton equations that the others' rounding swamps it.
   * Its step is taken from Gx + s = τb instead.
   */
  private mendSlackRows(share: number): void {
    const { system, direction, primalResidual, b } = this;
    const { w } = this.scaling;
    const moved = system.A.times(direction.x, this.right.z);
    for (let i = 0; i < system.q; i++)
      if (w[i] > 1) direction.s[i] = (direction.tau * b[i] - share * primalResidual[i] - moved[i]) / w[i];
  }

  private longestStep(): number {
    const { scaling, direction } = this;
    const scalars = Math.max(-direction.tau / this.tau, -direction.kappa / this.kappa);
    return 1 / Math.max(scaling.inverseStep(direction.s), scaling.inverseStep(direction.z), scalars);
  }
}

/** A ray is followed further than an optimum, since a large optimum looks like a ray from afar. */
function rayError(residual: Float64Array, ray: Float64Array, gain: number): number {
  return gain > 0
    ? largestMagnitude(residual) * Math.max(1e2 / largestMagnitude(ray), 1e-4 / gain)
    : Infinity;
}

import { dotAt, norm } from "../../numerics/vector.js";
import type { Cone } from "../cone.js";
import type { Algorithm, Optimum, Problem, Ray } from "../problem.js";
import { Face } from "./face.js";
import { Generators } from "./generators.js";

/** A gain below this, relative to the terms that make it, is rounding. */
const NO_GAIN = 1e-13;
/** A unit generator this close to the members' span depends on them. */
const DEPENDENT = 1e-11;

/**
 * The fit and the bounds over a cone λ = Gu, u ≥ 0. The fit is Lawson and Hanson's NNLS. A bound walks from
 * the fit's face in the same manner, toward the optimum that each face has in closed form.
 */
export class ActiveSet implements Algorithm {
  private readonly cone: Cone;
  private readonly generators: Generators;
  private readonly face: Face;
  private readonly fitted: Face;
  private readonly costs: Float64Array;
  private readonly gains: Float64Array;
  private readonly target: Float64Array;
  private readonly w: Float64Array;
  private readonly stepLimit: number;
  /** Generators that failed to make progress, kept out until another does. This guards against cycling. */
  private readonly barred: number[] = [];

  constructor(private readonly problem: Problem) {
    const { K, y, constraints } = problem;
    if (!constraints.cone) throw new TypeError("The active set needs the generators of a cone.");
    this.cone = constraints.cone;
    this.generators = new Generators(K, this.cone);
    this.face = new Face(this.generators, y);
    this.fitted = new Face(this.generators, y);
    this.costs = new Float64Array(K.columns);
    this.gains = new Float64Array(K.columns);
    this.target = new Float64Array(K.rows);
    this.w = new Float64Array(K.rows);
    this.stepLimit = 200 + 20 * (K.rows + K.columns);
  }

  fit(): Optimum[] {
    const { face, target, w } = this;
    const exact = (1e-15 * norm(this.problem.y)) ** 2;
    for (let step = 0; step < this.stepLimit; step++) {
      face.dual(w, 0, face.misfit() > exact ? 1 : 0);
      const entering = this.mostGainful();
      if (entering < 0) {
        this.fitted.copyFrom(face);
        return [this.optimum()];
      }
      const distance = face.probe(entering);
      if (distance <= DEPENDENT) {
        this.barred.push(entering);
        continue;
      }
      face.append(entering, distance, 0, 0);
      do {
        for (let k = 0; k < face.size; k++) target[k] = face.z[k];
        face.backSubstitute(target);
      } while (!this.moveToTarget());
      this.noteProgress(entering);
    }
    return [];
  }

  minimise(h: Float64Array, radius: number): (Optimum | Ray)[] {
    const { face, costs, generators } = this;
    costs.set(h);
    this.cone.pullBack(costs);
    for (let j = 0; j < costs.length; j++) costs[j] *= generators.scales[j];
    face.copyFrom(this.fitted);
    face.setCosts(costs);
    this.barred.length = 0;

    let entering = -1;
    for (let step = 0; step < this.stepLimit; step++) {
      const t = this.descend(radius);
      if (!(t > 0)) return [];
      this.noteProgress(entering);
      face.dual(this.w, 1, 1 / t);
      entering = this.mostGainful();
      if (entering < 0) return [this.optimum()];
      const distance = face.probe(entering);
      if (distance > DEPENDENT) face.append(entering, distance, 0, costs[entering]);
      else if (!this.pivot(entering)) return [this.ray(entering)];
    }
    return [];
  }

  /** Reaches the optimum of a face, u = R⁻¹(z − tv), dropping the members that block the way. Returns t. */
  private descend(radius: number): number {
    const { face, target } = this;
    const { z, v } = face;
    for (let largest = 0; ;) {
      let slope = dotAt(v, 0, v, 0, face.size);
      // Rotations carry v along, but one that has shrunk this much is mostly rounding.
      if (slope < 1e-4 * largest) {
        face.setCosts(this.costs);
        largest = slope = dotAt(v, 0, v, 0, face.size);
      }
      largest = Math.max(largest, slope);
      if (slope === 0) return Infinity;
      const t = Math.sqrt(Math.max(radius * radius - face.misfit(), 0) / slope);
      for (let k = 0; k < face.size; k++) target[k] = z[k] - t * v[k];
      face.backSubstitute(target);
      if (this.moveToTarget()) return t;
    }
  }

  /** Moves as far toward the target as u ≥ 0 allows. Returns whether it arrived; if not, a member has left. */
  private moveToTarget(): boolean {
    const { face, target } = this;
    const { u, size } = face;
    let share = 1;
    let blocking = -1;
    for (let k = 0; k < size; k++) {
      if (target[k] < 0 && u[k] <= share * (u[k] - target[k])) {
        share = u[k] / (u[k] - target[k]);
        blocking = k;
      }
    }
    if (blocking < 0) {
      for (let k = 0; k < size; k++) u[k] = target[k];
      return true;
    }
    for (let k = 0; k < size; k++) u[k] = Math.max(0, u[k] + share * (target[k] - u[k]));
    face.remove(blocking);
    return false;
  }

  /** Trades a dependent generator for a member, as the simplex method does. False where no member blocks it. */
  private pivot(entering: number): boolean {
    const { face, costs, target: shares } = this;
    const { u, size } = face;
    for (let k = 0; k < size; k++) shares[k] = face.probed[k];
    face.backSubstitute(shares);
    const noise = DEPENDENT * Math.sqrt(dotAt(shares, 0, shares, 0, size));
    let amount = Infinity;
    let blocking = -1;
    for (let k = 0; k < size; k++) {
      if (shares[k] > noise && u[k] < amount * shares[k]) {
        amount = u[k] / shares[k];
        blocking = k;
      }
    }
    if (blocking < 0) return false;
    for (let k = 0; k < size; k++) u[k] = Math.max(0, u[k] - amount * shares[k]);
    face.remove(blocking);
    face.append(entering, face.probe(entering), amount, costs[entering]);
    face.setCosts(costs);
    return true;
  }

  /** The generator outside the face with the largest b_jᵀw − c_j, or −1 where none gains. */
  private mostGainful(): number {
    const { face, gains, costs, w } = this;
    this.generators.price(w, costs, gains);
    for (let k = 0; k < face.size; k++) gains[face.members[k]] = 0;
    for (const j of this.barred) gains[j] = 0;
    const noise = NO_GAIN * norm(w);
    let best = -1;
    let bestGain = 0;
    for (let j = 0; j < gains.length; j++) {
      // A zero column's gain has no rounding in it, however small it is beside w.
      if (gains[j] > bestGain && (gains[j] > noise || this.generators.length[j] === 0)) {
        best = j;
        bestGain = gains[j];
      }
    }
    return best;
  }

  private noteProgress(entered: number): void {
    const { members, u, size } = this.face;
    if (entered < 0) return;
    if (members[size - 1] === entered && u[size - 1] > 0) this.barred.length = 0;
    else this.barred.push(entered);
  }

  private optimum(): Optimum {
    const { scales, count } = this.generators;
    const c = new Float64Array(count);
    for (let j = 0; j < count; j++) if (this.gains[j] < 0) c[j] = -this.gains[j] / scales[j];
    const point = new Float64Array(count);
    for (let k = 0; k < this.face.size; k++) point[this.face.members[k]] = this.face.u[k];
    return { status: "ok", point: this.toUnknowns(point), w: this.w.slice(), c };
  }

  /** The direction of a pivot that nothing blocked. */
  private ray(entering: number): Ray {
    const direction = new Float64Array(this.generators.count);
    direction[entering] = 1;
    for (let k = 0; k < this.face.size; k++) direction[this.face.members[k]] = Math.max(0, -this.target[k]);
    return { status: "unbounded", direction: this.toUnknowns(direction) };
  }

  private toUnknowns(coefficients: Float64Array): Float64Array {
    const { scales } = this.generators;
    for (let j = 0; j < coefficients.length; j++) coefficients[j] *= scales[j];
    this.cone.expand(coefficients);
    return coefficients;
  }
}

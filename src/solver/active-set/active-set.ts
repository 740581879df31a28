import { UNBOUNDED, UNFINISHED } from "../../numerics/kernels.js";
import { norm } from "../../numerics/vector.js";
import { reportActivity } from "../../progress.js";
import type { Cone } from "../cone.js";
import type { Algorithm, Optimum, Problem, Ray } from "../problem.js";
import { Generators } from "./generators.js";
import { Storage } from "./storage.js";
import { Windows } from "./windows.js";

/** With fewer members than this, a band in R saves less than finding it costs. */
const WORTH_SORTING = 64;
/** With fewer reco bins than this, a window would soon take in all of them. */
const WORTH_WINDOWS = 200;
const STEPS_BETWEEN_REPORTS = 64;

/** The fit and the bounds over a cone λ = Gu, u ≥ 0. The steps themselves are in kernels/active-set. */
export class ActiveSet implements Algorithm {
  private readonly cone: Cone;
  private readonly generators: Generators;
  private readonly storage: Storage;
  private fitted?: { size: number; face: Float64Array };
  private windows?: Windows;

  constructor(private readonly problem: Problem) {
    const { K, y, constraints } = problem;
    if (!constraints.cone) throw new TypeError("The active set needs the generators of a cone.");
    this.cone = constraints.cone;
    this.generators = new Generators(this.cone.images(K));
    this.storage = new Storage(this.generators, this.generators.all, y);
  }

  fit(): Optimum[] {
    const { storage } = this;
    storage.claim();
    storage.coefficients.fill(0);
    let size = this.fitFromCoefficients();
    // Starting again puts the members in the order of their bins, which gives R the band of the response.
    if (size >= WORTH_SORTING) size = this.fitFromCoefficients();
    if (size === UNFINISHED) return [];
    this.fitted = { size, face: storage.face.slice() };
    const optimum = this.optimum();
    if (this.cone.isOrthant && this.problem.K.rows >= WORTH_WINDOWS)
      this.windows = new Windows(this.problem, this.generators, {
        point: optimum.point.slice(),
        w: optimum.w.slice(),
      });
    return [optimum];
  }

  /** Every bound starts from the fit, so that none depends on those solved before it. */
  minimise(h: Float64Array, radius: number): Iterable<Optimum | Ray> {
    return this.windows ? this.nearbyFirst(this.windows, h, radius) : this.overAll(h, radius);
  }

  private *nearbyFirst(windows: Windows, h: Float64Array, radius: number): Generator<Optimum | Ray> {
    const nearby = windows.minimise(h, radius);
    if (nearby) yield nearby;
    yield* this.overAll(h, radius);
  }

  private overAll(h: Float64Array, radius: number): (Optimum | Ray)[] {
    const { storage, fitted } = this;
    if (!fitted) return [];
    storage.claim();
    storage.costs.set(h);
    this.cone.pullBack(storage.costs);
    // A zero column's gain has no rounding in it, however small it is beside w.
    for (const j of this.generators.zeroColumns) {
      if (!(storage.costs[j] < 0)) continue;
      storage.coefficients.fill(0)[j] = 1;
      return [{ status: "unbounded", direction: this.unknowns() }];
    }
    storage.face.set(fitted.face);
    const outcome = storage.kernels.findBound(fitted.size, radius, storage.stepLimit);
    if (outcome === UNFINISHED) return [];
    return [outcome === UNBOUNDED ? { status: "unbounded", direction: this.unknowns() } : this.optimum()];
  }

  private fitFromCoefficients(): number {
    const exact = (1e-15 * norm(this.problem.y)) ** 2;
    const { storage } = this;
    storage.buildFace();
    let outcome = UNFINISHED;
    for (let step = 0; outcome === UNFINISHED && step < storage.stepLimit; step += STEPS_BETWEEN_REPORTS) {
      reportActivity();
      outcome = storage.kernels.continueFit(STEPS_BETWEEN_REPORTS, exact);
    }
    return outcome;
  }

  private optimum(): Optimum {
    return { status: "ok", point: this.unknowns(), w: this.storage.w, c: this.storage.multipliers };
  }

  private unknowns(): Float64Array {
    this.cone.expand(this.storage.coefficients);
    return this.storage.coefficients;
  }
}

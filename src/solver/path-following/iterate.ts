import { columnSums } from "../../numerics/columns.js";
import type { Kernels } from "../../numerics/kernels.js";
import { dot, over, plus, times } from "../../numerics/vector.js";
import { at, type Scratch } from "../../numerics/workspace.js";
import type { Optimum, Problem } from "../problem.js";
import type { Diagonals } from "./diagonals.js";
import { NormalEquations, paddedRows } from "./normal-equations.js";

/** A bound whose first step is shorter than this began too near the fit, and raises its multipliers to leave it. */
const SHORT_START = 0.1;
const MOST_LIFTS = 3;
const STEP_SHARE = 0.99;
/** The most by which one step may raise or lower t. */
const MOST_CHANGE = 100;
/** The second-order term of a predictor that gets less far than this is mostly wrong, and is scaled down. */
const TRUSTED_STEP = 0.4;

const OF_UNKNOWNS = ["h", "pull", "dx", "dxPerT"] as const;
const OF_ROWS = ["gaps", "ratios", "aims", "ds", "dz"] as const;
const OF_BINS = ["image", "imagePerT"] as const;
type Name =
  "x" | "residual" | "drift" | "s" | "z" | (typeof OF_UNKNOWNS | typeof OF_ROWS | typeof OF_BINS)[number];

/** What it takes to return to an iterate of the fit. */
export interface SavedIterate {
  state: Float64Array;
  shortfall: number;
  complementarity: number;
  misfit: number;
}

/**
 * A point on the way to min ½‖y − Kx‖² + t hᵀx, with Ax + s = b, slacks s > 0 and multipliers z > 0. Its steps are
 * Mehrotra's. They are linear in t, so each can choose the t at which it ends on a given radius.
 */
export class Iterate {
  t = 0;
  private lifts = 0;
  /** sᵀz. */
  complementarity = 0;
  /** ‖y − Kx‖². */
  misfit = 0;
  /** b − Ax − s is this share of `gaps`, which it was at the start. */
  shortfall = 1;
  readonly equations: NormalEquations<Name>;
  readonly arrays: Record<Name, Scratch>;
  private readonly kernels: Kernels;
  private readonly state: Float64Array;
  private readonly n: number;
  private readonly m: number;
  /** The rows, with one that says 0 ≤ 1 where their number is odd. */
  private readonly q: number;

  constructor(
    private readonly problem: Problem,
    private readonly diagonals: Diagonals,
  ) {
    const { rows: m, columns: n } = problem.K;
    const q = 2 * Math.ceil(diagonals.rows.length / 2);
    [this.m, this.n, this.q] = [m, n, q];
    // The arrays from x to gaps lie together, so that one copy saves them. y − Kx is residual − drift.
    const lengths = { x: n, residual: paddedRows(m), drift: paddedRows(m), s: q, z: q } as Record<
      Name,
      number
    >;
    for (const name of OF_ROWS) lengths[name] = q;
    for (const name of OF_UNKNOWNS) lengths[name] = n;
    for (const name of OF_BINS) lengths[name] = paddedRows(m);
    this.equations = new NormalEquations(problem.K, diagonals, lengths, problem.correlation);
    ({ kernels: this.kernels, arrays: this.arrays } = this.equations);
    this.state = this.equations.workspace.span(this.arrays.x, this.arrays.gaps);
  }

  /** Begins at a positive spectrum of about the data's size, with every row as slack as its terms are large. */
  start(): void {
    const { A, b } = this.problem.constraints;
    const { x, s, z, gaps, residual } = this.arrays;
    this.claim();
    const guess = roughSpectrum(this.problem);
    this.diagonals.unknowns.forEach((j, place) => (x[place] = guess[j]));
    const missed = plus(this.problem.y, this.problem.K.times(guess), -1);
    residual.fill(0).set(this.problem.correlation?.whiten(missed) ?? missed);
    this.arrays.drift.fill(0);
    s.fill(1);
    gaps.fill(0);
    this.diagonals.rows.forEach((i, place) => {
      let [value, size] = [0, 0];
      for (let k = A.starts[i]; k < A.starts[i + 1]; k++) {
        value += A.values[k] * guess[A.indices[k]];
        size += Math.abs(A.values[k]) * guess[A.indices[k]];
      }
      s[place] = Math.max(size, Math.abs(b[i] - value)) || 1;
      gaps[place] = b[i] - value - s[place];
    });
    const product = Math.max(dot(this.problem.y, this.problem.y), 1) / this.q;
    for (let i = 0; i < this.q; i++) z[i] = product / s[i];
    this.shortfall = gaps.some(Boolean) ? 1 : 0;
    this.assess();
  }

  save(): SavedIterate {
    return {
      state: this.state.slice(),
      shortfall: this.shortfall,
      complementarity: this.complementarity,
      misfit: this.misfit,
    };
  }

  restore({ state, shortfall }: SavedIterate, h: Float64Array): void {
    this.claim();
    this.state.set(state);
    this.shortfall = shortfall;
    const { unknowns } = this.diagonals;
    for (let place = 0; place < this.n; place++) this.arrays.h[place] = h[unknowns[place]];
    this.assess();
  }

  /** Without a radius, t stays zero. Returns false where rounding leaves no step to take. */
  step(radius?: number): boolean {
    const { kernels, equations, n, m, q, complementarity } = this;
    const { x, s, z, h, pull, dx, ds, dz, dxPerT, imagePerT, ratios, residual, image, drift } = this.arrays;
    equations.factorise(ratios);
    pull.fill(0);
    equations.addPullBack(pull, equations.arrays.K, residual, 1);
    if (radius !== undefined) {
      kernels.addMultiple(at(pull), at(h), n, -this.t);
      dxPerT.set(h);
      imagePerT.fill(0);
      equations.begin(dxPerT, imagePerT);
    }
    ds.fill(0);
    dz.fill(0);
    const trial = Math.min(1, 1 / this.findDirection(0, radius).inverseStep);
    if (radius !== undefined && this.t === 0 && trial < SHORT_START && this.lifts++ < MOST_LIFTS) {
      kernels.addMultiple(at(z), at(z), q, Math.min(0.5 / trial, 1e4) - 1);
      this.assess();
      return true;
    }
    const reached = (1 - trial) * complementarity + trial ** 2 * kernels.dot(at(ds), at(dz), q);
    const centring = Math.min(Math.max(reached / complementarity, 0), 1) ** 3;
    if (trial < TRUSTED_STEP) kernels.addMultiple(at(ds), at(ds), q, trial / TRUSTED_STEP - 1);
    const { inverseStep, dt } = this.findDirection((centring * complementarity) / q, radius);
    const length = Math.min(1, Math.max(STEP_SHARE, 1 - Math.max(centring, 1e-4)) / inverseStep);
    if (!(length > 1e-8)) return false;
    kernels.addMultiple(at(x), at(dx), n, length);
    // The residual takes the step that the equations meant, and what x fell short of that is left for the next one.
    kernels.addMultiple(at(residual), at(image), m, -length);
    kernels.addMultiple(at(drift), at(image), m, -length);
    equations.addImage(drift, equations.arrays.K, dx, length);
    kernels.addMultiple(at(s), at(ds), q, length);
    kernels.addMultiple(at(z), at(dz), q, length);
    this.t += length * dt;
    this.shortfall *= 1 - length;
    this.assess();
    return Number.isFinite(this.complementarity + this.misfit);
  }

  /** The claim that this is the optimum, with the dual point divided by `t`. */
  optimum(t: number): Optimum {
    const { x, z, residual } = this.arrays;
    const { unknowns, rows } = this.diagonals;
    const [point, w, c] = [this.n, this.m, rows.length].map((length) => new Float64Array(length));
    for (let place = 0; place < this.n; place++) point[unknowns[place]] = x[place];
    for (let i = 0; i < this.m; i++) w[i] = residual[i] / t;
    for (let place = 0; place < rows.length; place++) c[rows[place]] = z[place] / t;
    return { status: "ok", point, w, c };
  }

  private claim(): void {
    this.equations.claim();
    this.t = this.lifts = 0;
  }

  private assess(): void {
    const { kernels } = this;
    const { s, z, ratios, residual } = this.arrays;
    this.misfit = kernels.dot(at(residual), at(residual), this.m);
    this.complementarity = kernels.weighRows(at(ratios), at(s), at(z), this.q);
  }

  /** The step toward products s ∘ z of `centre`, corrected for the second order of the step in `ds` and `dz`. */
  private findDirection(centre: number, radius?: number): { inverseStep: number; dt: number } {
    const { kernels, equations, n, m, q, shortfall } = this;
    const { s, z, pull, dx, ds, dz, dxPerT, image, imagePerT, aims, ratios, gaps } = this.arrays;
    kernels.aimRows(at(aims), at(s), at(ds), at(dz), at(ratios), at(gaps), q, centre, shortfall);
    dx.set(pull);
    equations.addForces(dx, aims, -1);
    image.set(this.arrays.drift);
    equations.begin(dx, image);
    const dt = radius === undefined ? 0 : this.changeOfT(radius);
    if (dt !== 0) {
      kernels.addMultiple(at(dx), at(dxPerT), n, -dt);
      kernels.addMultiple(at(image), at(imagePerT), m, -dt);
    }
    equations.finish(dx, image);
    ds.fill(0);
    equations.addRows(ds, dx, 1);
    const inverseStep = kernels.stepRows(
      at(ds),
      at(dz),
      at(s),
      at(z),
      at(aims),
      at(ratios),
      at(gaps),
      q,
      shortfall,
    );
    return { inverseStep, dt };
  }

  /** The larger root of ‖residual − image + dt × imagePerT‖ = radius, or what comes nearest to one. */
  private changeOfT(radius: number): number {
    const { residual, image, imagePerT } = this.arrays;
    let [square, cross, room] = [0, 0, radius * radius];
    for (let i = 0; i < this.m; i++) {
      const left = residual[i] - image[i];
      square += imagePerT[i] ** 2;
      cross += imagePerT[i] * left;
      room -= left * left;
    }
    const root = Math.sqrt(Math.max(cross * cross + square * room, 0));
    const dt = cross > 0 && root > 0 ? room / (root + cross) : (root - cross) / square;
    const { t } = this;
    if (t === 0) return dt > 0 ? dt : 1 / Math.sqrt(square);
    return Math.max(Math.min(dt, MOST_CHANGE * t), t / MOST_CHANGE - t);
  }
}

/** For each unknown, the value that would fit the data near it if its neighbours had that value too. */
function roughSpectrum({ K, y }: Problem): Float64Array {
  const flat = K.rowSums();
  const ratios = y.map((value, i) => (flat[i] === 0 ? 0 : (Math.abs(value) + 1) / Math.abs(flat[i])));
  const squares = K.withEntries(times(K.entries, K.entries));
  const guess = over(squares.transposeTimes(ratios), columnSums(squares));
  const seen = guess.filter((value) => value > 0).sort();
  return guess.map((value) => (value > 0 ? value : (seen[seen.length >> 1] ?? 1)));
}

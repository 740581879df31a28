import type { Columns } from "../../numerics/columns.js";
import { ResidentMatrix } from "../../numerics/resident-matrix.js";
import { sum } from "../../numerics/vector.js";
import { at } from "../../numerics/workspace.js";
import { withoutNegatives } from "./poisson-fit.js";
import { Pulls, type Shifts } from "./pulls.js";

const MOST_STEPS = 200;
/** A step that gains less χ² than this, or this share of it, would only follow the noise. */
const [SETTLED, SETTLED_SHARE] = [0.05, 1e-3];

/** A spectrum that describes the data and is as much like the prior as that allows. Uncertainties are sized at it. */
export class SmoothFit {
  private readonly K: Columns;
  private readonly resident: ResidentMatrix;
  private readonly start: Float64Array;
  /** Its reco events. */
  private readonly startTotal: number;
  private readonly pulls: Pulls;

  constructor(K: Columns, prior: Float64Array, places: readonly Float64Array[]) {
    this.K = withoutNegatives(K);
    this.resident = new ResidentMatrix(this.K);
    // Each step multiplies, and so could never fill a bin that starts empty.
    const least = prior.reduce(
      (smallest, count) => (count > 0 ? Math.min(smallest, count) : smallest),
      Infinity,
    );
    this.start = prior.map((count) => (count > 0 ? count : least < Infinity ? least : 1));
    this.startTotal = sum(this.K.times(this.start));
    this.pulls = new Pulls(this.K, this.start, places);
  }

  /**
   * Multiplicative steps of weighted least squares. Without a background they are those of expectation maximisation,
   * but a large background does not slow them. They also stop at a χ² that is `enough`.
   */
  of(observed: Float64Array, variance: Float64Array, shifts: Shifts, enough: number): Float64Array {
    const { rows: m, columns: n } = this.K;
    const { kernels, bins, unknowns } = this.resident;
    const signal = this.pulls.removedFrom(observed, variance, shifts);
    const size = Math.max(sum(signal), Math.sqrt(sum(variance))) / this.startTotal;
    const [K, panels, count] = this.resident.claim();
    bins.set(signal);
    for (let i = 0; i < m; i++) bins[m + i] = 1 / variance[i];
    for (let j = 0; j < n; j++) unknowns[j] = Number.isFinite(size) ? size * this.start[j] : 0;
    kernels.fitByMultiplying(
      K,
      panels,
      count,
      at(bins),
      m,
      at(unknowns),
      n,
      MOST_STEPS,
      enough,
      SETTLED,
      SETTLED_SHARE,
    );
    return unknowns.slice(0, n);
  }
}

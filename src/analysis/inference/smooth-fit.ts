import type { Columns } from "../../numerics/columns.js";
import { RepeatedProducts } from "../../numerics/repeated-products.js";
import { scaled, sum, times } from "../../numerics/vector.js";
import { withoutNegatives } from "./poisson-fit.js";
import { Pulls, type Shifts } from "./pulls.js";

const MOST_STEPS = 200;
/** A step that gains less χ² than this, or this share of it, would only follow the noise. */
const [SETTLED, SETTLED_SHARE] = [0.05, 1e-3];

/** A spectrum that describes the data and is as much like the prior as that allows. Uncertainties are sized at it. */
export class SmoothFit {
  private readonly K: Columns;
  private readonly products: RepeatedProducts;
  private readonly start: Float64Array;
  private readonly pulls: Pulls;

  constructor(K: Columns, prior: Float64Array, places: readonly Float64Array[]) {
    this.K = withoutNegatives(K);
    this.products = new RepeatedProducts(this.K);
    // Each step multiplies, and so could never fill a bin that starts empty.
    const least = prior.reduce(
      (smallest, count) => (count > 0 ? Math.min(smallest, count) : smallest),
      Infinity,
    );
    this.start = prior.map((count) => (count > 0 ? count : least < Infinity ? least : 1));
    this.pulls = new Pulls(this.K, this.start, places);
  }

  /**
   * Multiplicative steps of weighted least squares. Without a background they are those of expectation maximisation,
   * but a large background does not slow them. They also stop at a χ² that is `enough`.
   */
  of(observed: Float64Array, variance: Float64Array, shifts: Shifts, enough: number): Float64Array {
    const { K } = this;
    const weights = variance.map((value) => 1 / value);
    const signal = this.pulls.removedFrom(observed, variance, shifts);
    const wanted = K.transposeTimes(times(signal, weights));
    const size = Math.max(sum(signal), Math.sqrt(sum(variance))) / sum(K.times(this.start));
    const spectrum = scaled(this.start, Number.isFinite(size) ? size : 0);
    const [folded, found] = [new Float64Array(K.rows), new Float64Array(K.columns)];
    for (let step = 0, last = Infinity; step < MOST_STEPS; step++) {
      this.products.times(spectrum, folded);
      let chi2 = 0;
      for (let i = 0; i < folded.length; i++) {
        chi2 += weights[i] * (signal[i] - folded[i]) ** 2;
        folded[i] *= weights[i];
      }
      if (chi2 < enough || last - chi2 < SETTLED + SETTLED_SHARE * chi2) break;
      last = chi2;
      this.products.transposeTimes(folded, found);
      for (let j = 0; j < found.length; j++)
        if (found[j] > 0) spectrum[j] *= wanted[j] > 0 ? wanted[j] / found[j] : 0.5;
    }
    return spectrum;
  }
}

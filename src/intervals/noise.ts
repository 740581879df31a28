import { InputError } from "../errors.js";
import { lazy, memoised } from "../memoised.js";
import { cholesky } from "../numerics/decompositions.js";
import { Matrix } from "../numerics/matrix.js";
import { addAt, dot, dotAt, plus, scaled, tabulate } from "../numerics/vector.js";

/** The terms of V = diag(variance) + covariance + Σ δδᵀ, with one δ for each shift. */
export interface NoiseTerms {
  variance?: Float64Array;
  covariance?: Matrix;
  shifts?: readonly Float64Array[];
}

/** A covariance V of the data, and a W with WVWᵀ = I. */
export class Noise {
  private readonly variance: Float64Array;
  private readonly covariance?: Matrix;
  private readonly shifts: readonly Float64Array[];
  private readonly inverseErrors = lazy(() => this.variance.map((value) => 1 / Math.sqrt(value)));
  private readonly triangle = lazy(() => this.covariance && factorise(this.covariance, this.variance));
  /** Each shift is undone by I − eeᵀ, which keeps whitening linear in the number of bins. */
  private readonly contractions = lazy(() => {
    const found: Float64Array[] = [];
    for (const shift of this.shifts) {
      const seen = this.whitenWith(shift, found);
      const stretch = Math.sqrt(1 + dot(seen, seen));
      found.push(scaled(seen, 1 / Math.sqrt(stretch * (stretch + 1))));
    }
    return found;
  });

  /** WK. */
  readonly whitenColumns = memoised((K: Matrix): Matrix =>
    this.covariance || this.shifts.length > 0
      ? K.mapColumns((column) => this.whiten(column))
      : K.withRowsScaled(this.inverseErrors()),
  );

  /** The sum of independent sources of noise in `size` bins. At most one of them has a full covariance. */
  constructor(size: number, ...sources: NoiseTerms[]) {
    this.variance = new Float64Array(size);
    for (const { variance } of sources) if (variance) addAt(this.variance, 0, variance, 0, size, 1);
    this.covariance = sources.find((source) => source.covariance)?.covariance;
    this.shifts = sources.flatMap((source) => source.shifts ?? []);
  }

  withVarianceAdded(variance: Float64Array): Noise {
    const { covariance, shifts } = this;
    return new Noise(variance.length, { variance: plus(this.variance, variance), covariance, shifts });
  }

  /** Wx. */
  whiten(x: Float64Array): Float64Array {
    return this.whitenWith(x, this.contractions());
  }

  /** Wᵀw: the weights on raw data that do what w does on whitened data. */
  rawWeights(w: Float64Array): Float64Array {
    const u = w.slice();
    for (const e of this.contractions().toReversed()) addAt(u, 0, e, 0, u.length, -dot(e, u));
    const L = this.triangle();
    if (!L) return multiply(u, this.inverseErrors());
    for (let m = u.length, j = m - 1; j >= 0; j--)
      u[j] = (u[j] - dotAt(L.data, j * m + j + 1, u, j + 1, m - j - 1)) / L.at(j, j);
    return u;
  }

  /** uᵀVu. */
  varianceOf(u: Float64Array): number {
    let total = this.covariance ? dot(u, this.covariance.times(u)) : 0;
    for (let i = 0; i < u.length; i++) total += this.variance[i] * u[i] * u[i];
    for (const shift of this.shifts) total += dot(shift, u) ** 2;
    return total;
  }

  /** The standard deviation of each bin. */
  errors(): Float64Array {
    return tabulate(this.variance.length, (i) =>
      Math.sqrt(
        this.shifts.reduce(
          (total, shift) => total + shift[i] ** 2,
          this.variance[i] + (this.covariance?.at(i, i) ?? 0),
        ),
      ),
    );
  }

  private whitenWith(raw: Float64Array, contractions: readonly Float64Array[]): Float64Array {
    const x = raw.slice();
    const L = this.triangle();
    if (!L) multiply(x, this.inverseErrors());
    else
      for (let m = x.length, j = 0; j < m; j++) {
        x[j] /= L.at(j, j);
        if (x[j] !== 0) addAt(x, j + 1, L.data, j * m + j + 1, m - j - 1, -x[j]);
      }
    for (const e of contractions) addAt(x, 0, e, 0, x.length, -dot(e, x));
    return x;
  }
}

function factorise(covariance: Matrix, variance: Float64Array): Matrix {
  const { rows } = covariance;
  const triangle = cholesky(
    Matrix.tabulate(rows, rows, (i, j) => covariance.at(i, j) + (i === j ? variance[i] : 0)),
  );
  if (!triangle)
    throw new InputError(
      "The covariance is not positive definite. Check it, or give its diagonal as variance.",
    );
  return triangle;
}

function multiply(x: Float64Array, factors: Float64Array): Float64Array {
  for (let i = 0; i < x.length; i++) x[i] *= factors[i];
  return x;
}

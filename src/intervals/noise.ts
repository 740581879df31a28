import { SolverError } from "../errors.js";
import { lazy, memoised } from "../memoised.js";
import { Cholesky } from "../numerics/cholesky.js";
import { type Columns, withoutTails } from "../numerics/columns.js";
import { mapLasting } from "../numerics/lasting.js";
import { LowRankRoot, type Pair } from "../numerics/low-rank-root.js";
import { Matrix } from "../numerics/matrix.js";
import { addAt, dot, over, plus, scaled, sum, tabulate, times, weightedDot } from "../numerics/vector.js";
import type { Correlation } from "../solver/problem.js";

/** With this many bins, and so many for each pair of vectors, the covariance is cheaper left as those vectors. */
const MANY_BINS = 200;
const BINS_FOR_EACH_PAIR = 8;

/** A band is narrow up to this share of the bins. */
const NARROW = 1 / 4;

type Targets = readonly (Float64Array | undefined)[];

/** A covariance that is cheaper to apply than to write out, as that of a simulated response is. */
export interface Spread {
  /** The covariance of several sums uᵀy, as a function of their indices. `targets` are as in `Noise.varianceOf`. */
  among(weights: readonly Float64Array[], targets: Targets): (one: number, other: number) => number;
  diagonal(): Float64Array;
  /** What whitens the data is diag(own) + Σ pairs. Without pairs, that is its diagonal alone. */
  own(): Float64Array;
  pairs?: { count: number; at(k: number): Pair };
}

/** The terms of V = diag(variance) + covariance + Σ spreads + Σ δδᵀ, with one δ for each shift. */
export interface NoiseTerms {
  /**
   * `counting` is the Poisson noise of the data. An `allowance` lengthens an interval at its level, and is no variance.
   * A `free` shift is so large that it only says what no weights may see.
   */
  role?: "counting" | "allowance" | "free";
  variance?: Float64Array;
  covariance?: Matrix;
  spreads?: readonly Spread[];
  shifts?: readonly Float64Array[];
  /**
   * A background s × the signal's total is subtracted, with that total taken from the data. What is left is then
   * Py, with P = I − s1ᵀ / (1 + Σs), and its covariance is PVPᵀ.
   */
  subtracted?: Float64Array;
}

const onCountsWith = memoised((subtracted: Float64Array) =>
  mapLasting((u) => {
    const carried = dot(subtracted, u) / (1 + sum(subtracted));
    return u.map((weight) => weight - carried);
  }),
);

/** A covariance V of the data less their background, and a W with WVWᵀ = I. */
export class Noise {
  private readonly variance: Float64Array;
  private readonly covariances: Matrix[] = [];
  private readonly spreads: Spread[] = [];
  private readonly shifts: Float64Array[] = [];
  /** Many shifts are cheaper to whiten as part of one matrix. */
  private readonly hasManyShifts: boolean;
  private readonly subtracted?: Float64Array;
  private readonly sources: readonly NoiseTerms[];
  private readonly inverseErrors = lazy(() => this.diagonal().map((value) => 1 / Math.sqrt(value)));
  private readonly triangle = lazy(() => (this.isCorrelated ? this.factorise() : undefined));
  /** Each shift is undone by I − eeᵀ, which keeps whitening linear in the number of bins. */
  private readonly contractions = lazy(() => {
    const found: Float64Array[] = [];
    for (const shift of this.hasManyShifts ? [] : this.shifts) {
      const seen = this.whitenWith(shift.slice(), found);
      const stretch = Math.sqrt(1 + dot(seen, seen));
      found.push(scaled(seen, 1 / Math.sqrt(stretch * (stretch + 1))));
    }
    return found;
  });

  /** WK. */
  readonly whitenColumns = memoised((K: Columns) => this.whitenedOnce(K));

  /** Where V is a narrow band and a few shifts: the factors that give its bins about unit errors, and what is then left of it. */
  readonly asBand = lazy((): { factors: Float64Array; correlation: Correlation } | undefined => {
    const root = this.triangle();
    if (this.subtracted || this.hasManyShifts || root instanceof LowRankRoot) return undefined;
    const band = root?.band ?? 0;
    if (band > NARROW * this.variance.length) return undefined;
    const factors = root ? tabulate(root.lower.rows, (i) => 1 / root.lower.at(i, i)) : this.inverseErrors();
    const correlation: Correlation = {
      root: (i, j) => (root ? root.lower.at(i, j) * factors[i] : 1),
      band,
      shifts: this.shifts.map((shift) => times(shift, factors)),
      contractions: this.contractions(),
      whiten: (x) => this.whiten(over(x, factors)),
      weigh: (w) => over(this.rawWeights(w), factors),
    };
    return { factors, correlation };
  });

  /** V where the subtracted background is taken as known. */
  readonly unsubtracted = lazy((): Noise =>
    this.subtracted
      ? new Noise(this.variance.length, ...this.sources.map((terms) => ({ ...terms, subtracted: undefined })))
      : this,
  );

  /** The error covariance itself, which does not depend on the level. */
  readonly withoutAllowances = lazy(() => this.without("allowance"));

  /** The rest, where there is any. */
  readonly allowances = lazy((): Noise | undefined => {
    const own = this.sources.filter(({ role }) => role === "allowance");
    return own.length > 0
      ? new Noise(this.variance.length, { subtracted: this.subtracted }, ...own)
      : undefined;
  });

  /** All that comes on top of Poisson noise. */
  readonly beyondCounting = lazy(() => this.without("counting"));

  /** The sum of independent sources of noise in `size` bins. */
  constructor(size: number, ...sources: NoiseTerms[]) {
    this.sources = sources;
    this.variance = new Float64Array(size);
    for (const { variance } of sources) if (variance) addAt(this.variance, 0, variance, 0, size, 1);
    // A study makes several of these for each toy, and flatMap is slow.
    for (const { covariance, spreads, shifts } of sources) {
      if (covariance) this.covariances.push(covariance);
      if (spreads) for (const spread of spreads) this.spreads.push(spread);
      if (shifts) for (const shift of shifts) this.shifts.push(shift);
    }
    this.hasManyShifts = this.shifts.length > Math.max(size / 2, 8);
    this.subtracted = sources.find((source) => source.subtracted)?.subtracted;
  }

  get hasShifts(): boolean {
    return this.shifts.length > 0;
  }

  /** Whether each bin's noise is its own. */
  get isDiagonal(): boolean {
    return !this.isCorrelated && !this.hasShifts && !this.subtracted;
  }

  with(terms: NoiseTerms): Noise {
    return new Noise(this.variance.length, ...this.sources, terms);
  }

  /** WK, which is not kept. */
  whitenedOnce(K: Columns): Columns {
    return this.isDiagonal
      ? K.withRowsScaled(this.inverseErrors())
      : K.mapColumns((column) => withoutTails(this.whiten(column)));
  }

  /** Wx. */
  whiten(x: Float64Array): Float64Array {
    const counts = this.subtracted ? plus(x, this.subtracted, sum(x)) : x.slice();
    return this.whitenWith(counts, this.contractions());
  }

  /** Wᵀw: the weights on raw data that do what w does on whitened data. */
  rawWeights(w: Float64Array): Float64Array {
    const u = w.slice();
    for (const e of this.contractions().toReversed()) addAt(u, 0, e, 0, u.length, -dot(e, u));
    const onCounts = this.triangle()?.backward(u) ?? times(u, this.inverseErrors());
    const carried = this.subtracted ? dot(this.subtracted, onCounts) : 0;
    return carried === 0 ? onCounts : onCounts.map((weight) => weight + carried);
  }

  /** Pᵀu: the weights on the counts themselves that do what u does once the background is subtracted. */
  onCounts(u: Float64Array): Float64Array {
    return this.subtracted ? onCountsWith(this.subtracted)([u])[0] : u;
  }

  /**
   * uᵀVu. Give the h that u estimates where its claim rests on the bend: a reference that shares the response's noise
   * makes hᵀλ itself uncertain.
   */
  varianceOf(u: Float64Array, target?: Float64Array): number {
    const us = this.subtracted ? onCountsWith(this.subtracted)([u]) : [u];
    const w = us[0];
    let total = weightedDot(this.variance, w, w);
    for (const shift of this.shifts) total += dot(shift, w) ** 2;
    for (const covariance of this.covariances) total += dot(w, covariance.times(w));
    for (const spread of this.spreads) total += spread.among(us, [target])(0, 0);
    return Math.max(total, 0);
  }

  /** The standard deviation of each bin, without what is free. */
  errors(): Float64Array {
    const bound = this.without("free");
    if (bound !== this) return bound.errors();
    const total = this.diagonal();
    for (let i = 0; i < total.length; i++) {
      for (const shift of this.shifts) total[i] += shift[i] ** 2;
      for (const covariance of this.covariances) total[i] += covariance.at(i, i);
    }
    return total.map(Math.sqrt);
  }

  /** The covariance of several such sums, as a function of their indices. */
  among(weights: readonly Float64Array[], targets: Targets): (one: number, other: number) => number {
    const us = this.subtracted ? onCountsWith(this.subtracted)(weights) : weights;
    const products = this.covariances.map((covariance) => us.map((u) => covariance.times(u)));
    const spreads = this.spreads.map((spread) => spread.among(us, targets));
    const moves = us.map((u) => tabulate(this.shifts.length, (k) => dot(this.shifts[k], u)));
    return (one, other) => {
      let total = weightedDot(this.variance, us[one], us[other]) + dot(moves[one], moves[other]);
      for (const product of products) total += dot(us[one], product[other]);
      for (const spread of spreads) total += spread(one, other);
      return total;
    };
  }

  private without(role: NoiseTerms["role"]): Noise {
    const others = this.sources.filter((terms) => terms.role !== role);
    return others.length < this.sources.length ? new Noise(this.variance.length, ...others) : this;
  }

  /** Of the variance and the spreads. */
  private diagonal(): Float64Array {
    return this.spreads.reduce<Float64Array>(
      (sofar, spread) => plus(sofar, spread.diagonal()),
      this.variance.slice(),
    );
  }

  private get isCorrelated(): boolean {
    return this.hasManyShifts || this.covariances.length > 0 || this.spreads.some(({ pairs }) => pairs);
  }

  /** Works on x itself. */
  private whitenWith(x: Float64Array, contractions: readonly Float64Array[]): Float64Array {
    const white = this.triangle()?.forward(x) ?? times(x, this.inverseErrors());
    for (const e of contractions) addAt(white, 0, e, 0, white.length, -dot(e, white));
    return white;
  }

  private factorise(): Cholesky | LowRankRoot {
    const size = this.variance.length;
    const own = this.spreads.reduce((total, spread) => plus(total, spread.own()), this.variance);
    const lists = this.spreads.flatMap(({ pairs }) => pairs ?? []);
    const pairCount = sum(lists.map(({ count }) => count));
    const isLowRank =
      this.covariances.length === 0 &&
      !this.hasManyShifts &&
      size >= MANY_BINS &&
      size > BINS_FOR_EACH_PAIR * pairCount;
    const pairs = (): Pair[] =>
      lists.flatMap((list) => Array.from({ length: list.count }, (_, k) => list.at(k)));
    const root = isLowRank ? LowRankRoot.of(own, pairs()) : Cholesky.inPlace(this.writtenOut(own));
    if (!root)
      throw new SolverError(
        "The covariance of the data and the simulation is singular to rounding. Check that each histogram has its own errors.",
      );
    return root;
  }

  /** The lower triangle at least. */
  private writtenOut(own: Float64Array): Matrix {
    const size = own.length;
    const total = new Matrix(size, size);
    own.forEach((value, i) => total.add(i, i, value));
    for (const { data } of this.covariances) addAt(total.data, 0, data, 0, data.length, 1);
    for (const { pairs } of this.spreads)
      for (let k = 0; pairs && k < pairs.count; k++) addSymmetricProduct(total, ...pairs.at(k));
    for (const shift of this.hasManyShifts ? this.shifts : [])
      for (let j = 0; j < size; j++)
        if (shift[j] !== 0) addAt(total.data, j * size + j, shift, j, size - j, shift[j]);
    return total;
  }
}

/** Of terms that are a variance or a covariance. */
export function diagonalOf({ variance, covariance }: NoiseTerms): Float64Array {
  return variance ?? tabulate(covariance!.rows, (i) => covariance!.at(i, i));
}

/** Adds abᵀ + baᵀ to the lower triangle. */
function addSymmetricProduct({ rows, data }: Matrix, a: Float64Array, b: Float64Array): void {
  let end = rows;
  while (end > 0 && a[end - 1] === 0 && b[end - 1] === 0) end--;
  for (let i = 0; i < end; i++) {
    if (b[i] !== 0) addAt(data, i * rows + i, a, i, end - i, b[i]);
    if (a[i] !== 0) addAt(data, i * rows + i, b, i, end - i, a[i]);
  }
}

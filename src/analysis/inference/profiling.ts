import { CosineModes } from "../../histogram/cosine-modes.js";
import { roughnessOf } from "../../histogram/roughness.js";
import { Antiderivative } from "../../intervals/bend/antiderivative.js";
import type { NoiseTerms } from "../../intervals/noise.js";
import { lazy, memoised } from "../../memoised.js";
import { Cholesky } from "../../numerics/cholesky.js";
import { Matrix } from "../../numerics/matrix.js";
import { orthonormalBasis, withoutSpan } from "../../numerics/orthonormal.js";
import { gramOf } from "../../numerics/products.js";
import { norm, over, plus, scaled, sum, tabulate, times } from "../../numerics/vector.js";
import { errorTermsOf, type Nuisance } from "../model/nuisances/nuisance.js";
import type { Problem } from "../model/problem.js";

/** A cosine mode of a shift is real above this many times its noise. At four, intervals at 95% covered 91%. */
const CLEAR_OF_NOISE = 6;
/** Weights could cancel the draws of a source and not the source itself, unless there are this many for each direction that they span. */
const DRAWS_PER_DIRECTION = 5;

/** What a design expects of each reco bin. */
export interface Expectation {
  spectrum: Float64Array;
  counts: Float64Array;
  signal: Float64Array;
  /** From the data and all the samples, from the samples alone, and from the response's alone. */
  variance: Float64Array;
  ofSamples: Float64Array;
  ofResponse: Float64Array;
}

/** What straight ratios to the prior look like in the data, and the transform of the reco bins. */
const toolsOf = memoised(({ curvature, model: { K }, prior, reco }: Problem) => ({
  straights: lazy(() =>
    new Antiderivative(curvature().D, curvature()).straight.map((ratio) =>
      K.times(times(ratio, prior.spectrum)),
    ),
  ),
  cosines: new CosineModes(reco),
}));

/**
 * To profile a nuisance is to put δδᵀ in the design, so that the weights cancel it. But δ has noise, and so has the
 * response that it is told apart from. Weights that cancelled that noise would miss the real effect. So the design gets
 * only what is surely real: the part that a straight ratio mimics, and the cosine modes of the rest that stand clear.
 */
export class Profiler {
  private readonly errors: Float64Array;
  private readonly straightBasis = lazy(() =>
    orthonormalBasis(
      toolsOf(this.problem)
        .straights()
        .map((counts) => over(counts, this.errors)),
    ),
  );

  constructor(
    private readonly problem: Problem,
    private readonly expected: Expectation,
  ) {
    this.errors = expected.variance.map(Math.sqrt);
  }

  /** Its part of the design covariance. */
  termsOf(nuisance: Nuisance): NoiseTerms {
    // What was left of a free shift would be an error without bound.
    if (nuisance.free) return errorTermsOf(nuisance.at(this.expected.spectrum));
    const { kept, variance } = this.profiled(nuisance);
    return nuisance.needsEnoughDraws && !this.areEnoughDraws(kept) ? {} : { shifts: kept, variance };
  }

  /** Whether the draws of a nuisance are too few to be profiled. */
  hasTooFewDraws(nuisance: Nuisance): boolean {
    return !this.areEnoughDraws(this.profiled(nuisance).kept);
  }

  /** Of a shift that is made of so many of a nuisance's own. */
  realPartOf(shift: Float64Array, nuisance: Nuisance, parts: number): Float64Array {
    return this.denoised(shift, scaled(this.ownNoiseOf(nuisance), parts)).kept;
  }

  /** The real part of each shift, and the variance of the rest. */
  private profiled(nuisance: Nuisance): { kept: Float64Array[]; variance: Float64Array } {
    const own = this.ownNoiseOf(nuisance);
    const parts = errorTermsOf(nuisance.at(this.expected.spectrum)).shifts!.map((shift) =>
      this.denoised(shift, own),
    );
    return {
      kept: parts.map(({ kept }) => kept),
      variance: parts.reduce<Float64Array>(
        (total, { noise }) => plus(total, noise),
        new Float64Array(own.length),
      ),
    };
  }

  private ownNoiseOf(nuisance: Nuisance): Float64Array {
    return nuisance.shiftNoise?.(this.expected.spectrum) ?? new Float64Array(this.errors.length);
  }

  private denoised(shift: Float64Array, ownNoise: Float64Array): { kept: Float64Array; noise: Float64Array } {
    if (!ownNoise.some(Boolean) && !this.expected.ofSamples.some(Boolean))
      return { kept: shift, noise: ownNoise };
    const { cosines } = toolsOf(this.problem);
    const whitened = over(shift, this.errors);
    const rest = withoutSpan(whitened.slice(), this.straightBasis());
    const straight = plus(whitened, rest, -1);
    const noise = over(this.noiseOf(shift, times(straight, this.errors), ownNoise), this.expected.variance);
    const modes = cosines.modesOf(rest);
    for (const [from, to] of this.problem.reco.blockRanges()) {
      // One level for a whole block, since a bin's own would follow its fluctuation.
      const level = sum(noise.subarray(from, to)) / (to - from);
      noise.fill(level, from, to);
      for (let mode = from; mode < to; mode++)
        if (Math.abs(modes[mode]) <= CLEAR_OF_NOISE * Math.sqrt(level)) modes[mode] = 0;
    }
    return {
      kept: times(plus(straight, cosines.valuesOf(modes)), this.errors),
      noise: times(noise, this.expected.variance),
    };
  }

  /**
   * The variance of a shift less its straight part. Each holds its share of the noise of the samples that it is made from. A shift that does
   * not say where it came from may hold more, which shows as roughness: at most that of two such samples.
   */
  private noiseOf(shift: Float64Array, straight: Float64Array, own: Float64Array): Float64Array {
    const { counts, signal, variance, ofSamples, ofResponse } = this.expected;
    const sizes = counts.map((count, i) => Math.max(count, this.errors[i]));
    const roughness = roughnessOf(this.problem.reco, over(shift, sizes), over(variance, times(sizes, sizes)));
    return sizes.map((size, i) => {
      const ofShift = Math.min((shift[i] / size) ** 2, 1) * ofSamples[i];
      const ofStraight =
        ofResponse[i] && (straight[i] ** 2 * ofResponse[i]) / Math.max(signal[i] ** 2, ofResponse[i]);
      const seen = Math.min(roughness[i] * variance[i], 2 * ofSamples[i]) || 0;
      return Math.max(own[i] + Math.max(ofShift, ofStraight), seen);
    });
  }

  /** A direction counts as far as the data can see it: with G the whitened draws' Gram matrix, they span tr G (1 + G)⁻¹. */
  private areEnoughDraws(draws: readonly Float64Array[]): boolean {
    if (draws.length >= DRAWS_PER_DIRECTION * this.errors.length) return true;
    const whitened = Matrix.fromColumns(draws.map((draw) => over(draw, this.errors)));
    const gram = gramOf(whitened.rows < whitened.columns ? whitened.transposed() : whitened);
    for (let k = 0; k < gram.rows; k++) gram.add(k, k, 1);
    const root = Cholesky.inPlace(gram);
    if (!root) return false;
    const unseen = tabulate(
      gram.rows,
      (k) => norm(root.forward(tabulate(gram.rows, (i) => Number(i === k)))) ** 2,
    );
    return draws.length >= DRAWS_PER_DIRECTION * (gram.rows - sum(unseen));
  }
}

import { lazy, memoised } from "../../memoised.js";
import { normalCritical, normalTail } from "../../numerics/distributions.js";
import { transposeTimesEach } from "../../numerics/products.js";
import { dot, scaled, sum, tabulate, times } from "../../numerics/vector.js";
import type { Bend } from "../bend/bend.js";
import type { BiasClaim } from "../bend/certificate.js";
import { type AffineEstimator, AffineRule, biasOf } from "../bend/rule.js";
import { covarianceOf, expansionOf, type Linearised, varianceOfParts } from "../linearised.js";
import type { Method, Solution } from "../method.js";
import type { AffineData, Design, Model } from "../model.js";
import type { Quantity } from "../quantity.js";
import type { BiasAwareDetails, SourceEffect, SourceShift } from "../types.js";

/** The ratio that scales the allowed bend is at least this share of its mean. */
const LEAST_RATIO = 0.1;
/** The bend that the probes of `leastBend` are tuned for, so that its answer hardly depends on the assumed one. */
const PROBED_BEND = 0.1;

/** The multiples of the bend whose weights are tried for larger data. */
const LESS_BIASED = [1, 10, 300];

/** So much of the bias inside the columns, in σ and with its margin, is left out of the bound: a fifth of σ takes 95% to 94.5%. */
const NEGLIGIBLE_BIAS = 0.3;

export const biasAware: Method<BiasAware> = {
  // The allowed bend is in proportion to a ratio that is estimated.
  guarantee: () => "asymptotic",
  start(model) {
    const rules = memoised((design: Design) => new AffineRule(model.K, model.bend!, design));
    return ({ signal, data }) => {
      const affine = data.affine!();
      return new BiasAware(model, model.bend!, rules(affine.design), signal, affine);
    };
  },
};

/** A lower bound on the largest bend, and on its multiple of what is assumed. */
export interface LeastBend {
  atLeast: number;
  multiple: number;
}

export interface BiasAwareEstimate extends Linearised {
  h: Float64Array;
  /** With the allowances for the level. */
  sigma: number;
  bias: number;
  halfWidth: number;
  /** The weights whose product with K is the kernel. They differ from `weights` for a fraction. */
  ownWeights: () => Float64Array;
}

/**
 * Donoho's fixed-length affine interval (doi:10.1214/aos/1176325367) under the bend, for one data set. It departs from
 * his in sharing one balance of variance and bias among all the bins, so that their estimates add up.
 */
export class BiasAware implements Solution {
  /** r at the centre of each row of D, and the most that the row may be. */
  private readonly ratios: Float64Array;
  private readonly limits: Float64Array;
  private readonly meanRatio: number;
  private readonly estimateAnew: (quantity: Quantity) => BiasAwareEstimate | undefined;
  /** Not a WeakMap, whose entries would outlast each toy and slow the collector. */
  private readonly known = new Map<Quantity, BiasAwareEstimate | undefined>();

  constructor(
    private readonly model: Model,
    private readonly bend: Bend,
    private readonly rule: AffineRule,
    private readonly signal: Float64Array,
    private readonly data: AffineData,
  ) {
    const { prior } = rule.design;
    this.meanRatio = sum(data.spectrum) / sum(prior) || 0;
    this.ratios = tabulate(bend.centres.length, (k) => {
      const j = bend.centres[k];
      return prior[j] > 0
        ? Math.max(data.spectrum[j] / prior[j], LEAST_RATIO * this.meanRatio)
        : this.meanRatio;
    });
    this.limits = times(bend.limits, this.ratios);
    this.estimateAnew = this.estimates(rule.tunedFor(1), 1);
  }

  readonly estimateOf = (quantity: Quantity): BiasAwareEstimate | undefined => {
    if (!this.known.has(quantity)) this.known.set(quantity, this.estimateAnew(quantity));
    return this.known.get(quantity);
  };

  ends(quantity: Quantity): [number, number] {
    const { estimate = 0, halfWidth = Infinity } = this.estimateOf(quantity) ?? {};
    return [estimate - halfWidth, estimate + halfWidth];
  }

  estimate(quantity: Quantity): number {
    return this.estimateOf(quantity)?.estimate ?? NaN;
  }

  linearised(quantity: Quantity): Linearised | undefined {
    return this.estimateOf(quantity);
  }

  /** The estimates that a multiple of the assumed bend would give. */
  atMultiple(multiple: number): (quantity: Quantity) => BiasAwareEstimate | undefined {
    return multiple === 1 ? this.estimateOf : this.estimates(this.rule.tunedFor(multiple), multiple);
  }

  readonly fit = lazy(() => this.rule.fit(this.signal));

  /** The half-width that would be left if the data's own variance were this many times smaller. */
  halfWidthWithMoreData(quantity: Quantity, factor: number): number {
    // More data would go with weights that have less bias, unless other sources forbid them.
    const halfWidths = LESS_BIASED.map((multiple) => {
      const found = this.estimates(this.rule.tunedFor(multiple), 1)(quantity);
      if (!found) return Infinity;
      const variance = found.sigma ** 2 - (1 - 1 / factor) * this.data.statistical.varianceOf(found.weights);
      return foldedHalfWidth(Math.sqrt(Math.max(variance, 0)), found.bias, this.model.alpha);
    });
    return Math.min(...halfWidths);
  }

  /** All that a result holds of the estimates besides their intervals. */
  details(quantities: readonly Quantity[]): BiasAwareDetails {
    const { K } = this.model;
    const estimates = quantities.map(this.estimateOf);
    const each = (value: (estimate: BiasAwareEstimate) => number, missing = 0): number[] =>
      estimates.map((estimate) => (estimate ? 0 + value(estimate) : missing));
    const [shifts, errors]: [SourceShift[], SourceEffect[]] = [[], []];
    for (const { shift, noise, multiplicative, ...source } of this.data.parts())
      if (shift)
        shifts.push({
          ...source,
          multiplicative,
          values: each(({ weights }) => -dot(noise.onCounts(weights), shift)),
        });
      else
        errors.push({ ...source, values: each(({ weights, h }) => Math.sqrt(noise.varianceOf(weights, h))) });
    const noWeights = new Float64Array(K.rows);
    return {
      covariance: covarianceOf(this.data.noise.withoutAllowances(), estimates, Infinity),
      statisticalCovariance: covarianceOf(this.data.statistical, estimates, Infinity),
      bias: each(({ bias }) => bias, Infinity),
      shifts,
      errors,
      kernel: transposeTimesEach(
        K,
        estimates.map((estimate) => estimate?.ownWeights() ?? noWeights),
      ).map((row) => Array.from(row)),
      weights: estimates.map((estimate) =>
        Array.from(estimate ? this.data.noise.onCounts(estimate.weights) : noWeights),
      ),
    };
  }

  /**
   * A 95% lower bound on the largest bend, and on its multiple of what is assumed. Weights that are blind to straight
   * ratios see only the bend and the noise. Each probe has such weights, and they share the 5% equally.
   */
  leastBend(): LeastBend {
    const { bend, rule, signal, data } = this;
    const probes = bend.probes();
    const z = normalCritical(0.025 / Math.max(probes.length, 1));
    const claims = rule.probing(
      probes.map((probe) => bend.D.transposeTimes(probe)),
      (PROBED_BEND * bend.limits.length) / sum(bend.limits) || 1,
    );
    const least = { atLeast: 0, multiple: 0 };
    for (const claim of claims) {
      const sigma = Math.sqrt(data.noise.withoutAllowances().varianceOf(claim.weights, claim.h));
      const excess = Math.abs(dot(claim.weights, signal)) - z * sigma - this.columnBias(claim, sigma);
      if (!(excess > 0)) continue;
      const [{ multipliers }] = rule.certified([claim]);
      least.atLeast = Math.max(least.atLeast, excess / biasOf(multipliers, this.ratios));
      least.multiple = Math.max(least.multiple, excess / biasOf(multipliers, this.limits));
    }
    return least;
  }

  private columnBias({ weights, h }: Pick<BiasClaim, "weights" | "h">, sigma: number): number {
    return Math.max(this.data.columnBias(weights, h) - NEGLIGIBLE_BIAS * sigma, 0);
  }

  private estimates(
    estimatorOf: (h: Float64Array) => AffineEstimator | undefined,
    multiple: number,
  ): (quantity: Quantity) => BiasAwareEstimate | undefined {
    const applied = (h: Float64Array): (AffineEstimator & Linearised) | undefined => {
      const estimator = estimatorOf(h);
      if (!estimator) return undefined;
      const { weights, multipliers, leftover } = estimator;
      return { weights, h: estimator.h, multipliers, leftover, estimate: dot(weights, this.signal) };
    };
    return (quantity) => {
      const expansion = expansionOf(quantity, applied);
      if (!expansion) return undefined;
      const { estimate, parts } = expansion;
      const [weights, h] = [expansion.combined((part) => part.weights), expansion.combined((part) => part.h)];
      const leftover = parts.reduce((total, [factor, part]) => total + Math.abs(factor) * part.leftover, 0);
      const { noise } = this.data;
      const allowances = noise.allowances();
      const variance = varianceOfParts(noise.withoutAllowances(), parts);
      const error = Math.sqrt(variance);
      const sigma = allowances ? Math.sqrt(variance + allowances.varianceOf(weights, h)) : error;
      const multipliers = expansion.combined((part) => part.multipliers);
      const bias =
        multiple * biasOf(multipliers, this.limits) +
        this.meanRatio * leftover +
        this.columnBias({ weights, h }, error);
      return {
        estimate,
        weights,
        h,
        sigma,
        bias,
        halfWidth: foldedHalfWidth(sigma, bias, this.model.alpha),
        ownWeights: () => scaled(parts[0][1].weights, parts[0][0]),
      };
    };
  }
}

/** The half-width that a normal estimate with this error and this bias exceeds with probability α. */
export function foldedHalfWidth(sigma: number, bias: number, alpha: number): number {
  if (!(sigma > 0)) return bias;
  const offset = bias / sigma;
  // Newton's steps on the distance beyond the bias, from below.
  let beyond = Math.max(normalCritical(alpha), normalCritical(alpha / 2) - offset);
  for (let step = 0; step < 50; step++) {
    const far = beyond + 2 * offset;
    const density = (Math.exp(-(beyond ** 2) / 2) + Math.exp(-(far ** 2) / 2)) / Math.sqrt(2 * Math.PI);
    const change = (normalTail(beyond) + normalTail(far) - alpha) / density;
    beyond += change;
    if (Math.abs(change) < 1e-7) break;
  }
  return bias + sigma * beyond;
}

import { memoised } from "../../memoised.js";
import { normalCritical } from "../../numerics/distributions.js";
import { addAt, dot } from "../../numerics/vector.js";
import { provedIf } from "../method.js";
import { type Design, type Mixture, type Model, whitenedSolver } from "../model.js";
import type { Noise } from "../noise.js";
import type { OneSided } from "../one-sided.js";

/**
 * Weights u on the raw data, with hᵀλ ≥ uᵀKλ + offset for every allowed λ.
 * The offset is −∞ where hᵀλ has no lower bound, and +∞ where no λ is allowed.
 */
export interface DualPoint {
  weights: Float64Array;
  offset: number;
}

/** Prior-optimised intervals: the dual point that is best at the prior, applied to the data. */
export const po: OneSided = {
  guarantee: ({ knownNoise, fixedPrior }) => provedIf(knownNoise && fixedPrior),
  constrained: "clipped",
  start(model) {
    const z = normalCritical(model.alpha / 2);
    const ruleFor = mixedRules(model);
    return ({ data, signal, fitted }) => ({
      lower(h) {
        const { weights, offset } = ruleFor(data.designs(), h);
        return dot(weights, signal) - z * Math.sqrt(data.noise.varianceOf(weights, h)) + offset;
      },
      estimate: fitted,
    });
  },
};

/** A mixture of dual points is one too, so it covers as each of them does. Its weights last until the next call. */
function mixedRules(model: Model): (designs: Mixture<Design>, h: Float64Array) => DualPoint {
  const rules = memoised((design: Design) => poRules(model, design));
  const weights = new Float64Array(model.K.rows);
  return (designs, h) => {
    let offset = 0;
    weights.fill(0);
    for (const { design, share } of designs) {
      const rule = rules(design)(h);
      addAt(weights, 0, rule.weights, 0, weights.length, share);
      offset += share * rule.offset;
    }
    return { weights, offset };
  };
}

export function poRules(model: Model, design: Design): (h: Float64Array) => DualPoint {
  const dualAt = dualPoints(model, allowedSignal(model, design), design.noise);
  const radiusSquared = normalCritical(model.alpha / 2) ** 2;
  return memoised((h: Float64Array) => dualAt(h, radiusSquared));
}

/** K × prior. A prior that breaks the constraints would make the paper's programme unbounded, and is fitted first. */
export function allowedSignal(model: Model, { prior, noise }: Design): Float64Array {
  const { A, b } = model.constraints;
  const isAllowed = A.times(prior).every((value, i) => value <= b[i]);
  const expected = model.K.times(prior);
  return isAllowed ? expected : model.K.times(whitenedSolver(model, expected, noise).fit.point ?? prior);
}

/** The dual points of the bounds about a centre that some allowed spectrum reaches. */
export function dualPoints(
  model: Model,
  centre: Float64Array,
  noise: Noise,
): (h: Float64Array, radiusSquared: number) => DualPoint {
  const solver = whitenedSolver(model, centre, noise);
  return (h, radiusSquared) => {
    const bound = solver.minimise(h, solver.fit.chi2 + radiusSquared);
    return bound.status === "ok"
      ? { weights: noise.rawWeights(bound.w), offset: -dot(model.constraints.b, bound.c) }
      : { weights: new Float64Array(centre.length), offset: bound.value };
  };
}

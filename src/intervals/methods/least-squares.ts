import { memoised } from "../../memoised.js";
import type { Columns } from "../../numerics/columns.js";
import { normalCritical } from "../../numerics/distributions.js";
import { PivotedQr } from "../../numerics/pivoted-qr.js";
import { dot } from "../../numerics/vector.js";
import { provedIf } from "../method.js";
import type { Noise } from "../noise.js";
import type { Ends, OneSided } from "../one-sided.js";

/** Least squares, without constraints. On a rank-deficient response it bounds only what the response determines. */
export const ls: OneSided = {
  guarantee: ({ knownNoise }) => provedIf(knownNoise),
  constrained: "never",
  start({ K, alpha }) {
    const z = normalCritical(alpha / 2);
    const estimators = memoised((weighting: Noise) => unbiasedWeights(K, weighting));
    return ({ data, signal }) =>
      normalEnds(z, data.noise, (h) => {
        const weights = estimators(data.weighting())(h);
        return weights && { weights, estimate: dot(weights, signal) };
      });
  },
};

/** The weights on raw data of the best unbiased estimator of hᵀλ. There are none where h is outside K's row space. */
export function unbiasedWeights(K: Columns, noise: Noise): (h: Float64Array) => Float64Array | undefined {
  const factors = new PivotedQr(noise.whitenColumns(K));
  return memoised((h: Float64Array) => {
    const answer = factors.solveTransposed(h);
    return "weights" in answer ? noise.rawWeights(answer.weights) : undefined;
  });
}

/** Ends that lie z standard errors from an estimate, given with its derivatives by the data. */
export function normalEnds(
  z: number,
  noise: Noise,
  estimator: (h: Float64Array) => { estimate: number; weights: Float64Array } | undefined,
): Ends {
  return {
    lower(h) {
      const found = estimator(h);
      return found ? found.estimate - z * Math.sqrt(noise.varianceOf(found.weights)) : -Infinity;
    },
    estimate: (h) => estimator(h)?.estimate ?? NaN,
    linearised: estimator,
  };
}

import { lazy } from "../../memoised.js";
import { chiSquareQuantile, normalCritical } from "../../numerics/distributions.js";
import { norm, plus } from "../../numerics/vector.js";
import { type Ends, type Method, type Observation, provedIf } from "../model.js";

/** One-at-a-time strict bounds. They can undercover (arXiv:2310.02461), so they carry no proof. */
export const osb: Method = {
  guarantee: () => "empirical",
  constrained: "always",
  start({ alpha }) {
    const z = normalCritical(alpha / 2);
    return (observation) => withinRadius(observation, observation.solver().fit.chi2 + z * z);
  },
};

/** Simultaneous strict bounds. The degrees of freedom are the reco bins, where the paper's text has the fine bins. */
export const ssb: Method = {
  guarantee: ({ knownNoise }) => provedIf(knownNoise),
  constrained: "always",
  start({ level, K }) {
    const radiusSquared = chiSquareQuantile(level, K.rows);
    return (observation) => withinRadius(observation, radiusSquared);
  },
};

function withinRadius(observation: Observation, radiusSquared: number): Ends {
  const { model, solver, signal, data } = observation;
  const residual = lazy(() => data.noise.whiten(plus(signal, model.K.times(solver().fit.point!), -1)));
  /** A noisy reference makes hᵀλ itself uncertain, which the radius about the data knows nothing of. */
  const widened = (h: Float64Array): number => {
    const bound = solver().minimise(h, radiusSquared);
    if (bound.status !== "ok") return bound.value;
    // Much of w is a multiple of the fit's residual, which estimates nothing and would hide what is lacking.
    const weights = plus(bound.w, residual(), -norm(bound.w) / Math.sqrt(radiusSquared));
    const lacking = Math.sqrt(data.noise.varianceOf(data.noise.rawWeights(weights), h)) - norm(weights);
    return bound.value - Math.sqrt(radiusSquared - solver().fit.chi2) * Math.max(lacking, 0);
  };
  return {
    lower: model.bend?.isNoisy ? widened : (h) => solver().least(h, radiusSquared),
    estimate: observation.fitted,
  };
}

import { lazy } from "../../memoised.js";
import { chiSquareQuantile, normalCritical } from "../../numerics/distributions.js";
import { norm, plus } from "../../numerics/vector.js";
import { provedIf } from "../method.js";
import type { Observation } from "../model.js";
import type { Ends, OneSided } from "../one-sided.js";

/** One-at-a-time strict bounds. They can undercover (arXiv:2310.02461), so they carry no proof. */
export const osb: OneSided = {
  guarantee: () => "empirical",
  constrained: "always",
  start({ alpha }) {
    const z = normalCritical(alpha / 2);
    return (observation) => withinRadius(observation, observation.solver().fit.chi2 + z * z);
  },
};

/** Simultaneous strict bounds. The degrees of freedom are the reco bins, where the paper's text has the fine bins. */
export const ssb: OneSided = {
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
  /**
   * A noisy reference makes hᵀλ itself uncertain, which the radius about the data knows nothing of. The bound lies
   * √(radius² − χ²) × ‖w‖ from the fit, for its whitened weights w. It moves out until σ(wᵀy − hᵀλ) stands for ‖w‖.
   */
  const widened = (h: Float64Array): number => {
    const bound = solver().minimise(h, radiusSquared);
    if (bound.status !== "ok") return bound.value;
    // The dual point is w plus a multiple of the fit's residual, which estimates nothing.
    const weights = plus(bound.w, residual(), -norm(bound.w) / Math.sqrt(radiusSquared));
    const shortfall = Math.sqrt(data.noise.varianceOf(data.noise.rawWeights(weights), h)) - norm(weights);
    return bound.value - Math.sqrt(radiusSquared - solver().fit.chi2) * Math.max(shortfall, 0);
  };
  return {
    lower: model.bend?.isNoisy ? widened : (h) => solver().least(h, radiusSquared),
    estimate: observation.fitted,
  };
}

import { chiSquareQuantile, normalCritical } from "../../numerics/distributions.js";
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
  return {
    lower: (h) => observation.solver().minimise(h, radiusSquared, "value").value,
    estimate: observation.fitted,
  };
}

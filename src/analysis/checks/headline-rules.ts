import { poRules } from "../../intervals/methods/po.js";
import type { Observation } from "../../intervals/model.js";
import { negated } from "../../intervals/quantity.js";
import { memoised } from "../../memoised.js";
import { normalCritical } from "../../numerics/distributions.js";
import { dot, sum } from "../../numerics/vector.js";
import type { Analysis } from "../inference/analysis.js";

const rulesOf = memoised(({ model, data }: Observation) => poRules(model, data.designs()[0].design));

/** The weights on the data of each bin's ends, and its half-width: those of bias-aware under a bend, and else of PO. */
export function headlineRules(
  { model, quantities, inference }: Analysis,
  observation: Observation,
): (bin: number) => { ends: Float64Array[]; halfWidth: number; sigma: number } {
  if (model.bend)
    return (k) => {
      const found = inference.biasAware(observation).estimateOf({ h: quantities[k].h, factor: 1 });
      return {
        ends: found ? [found.weights] : [],
        halfWidth: found?.halfWidth ?? Infinity,
        sigma: found?.sigma ?? Infinity,
      };
    };
  const { noise } = observation.data;
  const [rules, z] = [rulesOf(observation), normalCritical(model.alpha / 2)];
  return (k) => {
    const ends = [quantities[k].h, negated(quantities[k].h)].map(rules);
    const sigmas = ends.map(({ weights }) => Math.sqrt(noise.varianceOf(weights)));
    const reach = ends.map(
      ({ weights, offset }, end) => dot(weights, observation.signal) - z * sigmas[end] + offset,
    );
    return {
      ends: ends.map(({ weights }) => weights),
      halfWidth: -sum(reach) / 2,
      sigma: Math.max(...sigmas),
    };
  };
}

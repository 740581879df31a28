import { ifSolved } from "../../errors.js";
import { dot, plus } from "../../numerics/vector.js";
import type { Analysis } from "../inference/analysis.js";
import type { Observed } from "../inference/observer.js";
import { usesConstraints } from "../model/assumptions/list.js";

/** Beyond this many unknowns, a fit under the bend would take far longer than bias-aware itself. */
const MOST_FITTED = 300;

export interface DataFit {
  chi2: number;
  point?: Float64Array;
  /** `best` under the assumptions; that of `bias-aware`, which is cheaper; or a smooth one, where the best `failed`. */
  kind: "best" | "affine" | "failed";
}

/** The allowed spectrum that fits the data best, or what stands in for it. */
export function fitTo({ bend, inputs, model, inference }: Analysis, observation: Observed): DataFit {
  const standIn = (point: Float64Array, kind: DataFit["kind"]): DataFit => {
    const residual = observation.data.noise.whiten(plus(observation.signal, model.K.times(point), -1));
    return { chi2: dot(residual, residual), point, kind };
  };
  const affine = (): Float64Array => inference.biasAware(observation).fit();
  if (bend && !usesConstraints(inputs.settings) && model.K.columns > MOST_FITTED)
    return standIn(affine(), "affine");
  const best = ifSolved((): DataFit => ({
    chi2: observation.solver().fit.chi2,
    point: observation.bestFit(),
    kind: "best",
  }));
  return best ?? standIn((bend && ifSolved(affine)) ?? observation.smooth(), "failed");
}

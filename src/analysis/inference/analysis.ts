import { Inference } from "../../intervals/inference.js";
import type { Premises } from "../../intervals/method.js";
import type { Counts } from "../inputs/counts.js";
import type { Problem } from "../model/problem.js";
import { exceedsPoisson } from "./data-noise.js";
import { isNoiseFromData } from "./given-noise.js";
import { Observer } from "./observer.js";

/** A problem with all that is done to a data set, the same for real data and for each pseudo-experiment. */
export interface Analysis extends Problem {
  inference: Inference;
  observer: Observer;
}

export function analysisOf(problem: Problem): Analysis {
  return { ...problem, inference: new Inference(problem.model), observer: new Observer(problem) };
}

/** `counts` are the data, or what a study expects them to be. */
export function premisesOf(problem: Problem, counts: Counts, areWholeCounts: boolean): Premises {
  const { inputs, folding, nuisances, prior } = problem;
  const isModelled = folding.hasFakes && folding.fakeModel !== "fixed";
  const lacksPairs = counts.pairs !== undefined && !inputs.noise?.covariance;
  const isGiven = inputs.noise !== undefined && !isNoiseFromData(problem) && !lacksPairs;
  return {
    knownNoise: isGiven && !isModelled && nuisances.every(({ isExact }) => isExact),
    guessedResponse: inputs.interpolation !== undefined,
    fixedPrior: prior.source === "given",
    plainCounts:
      areWholeCounts &&
      !counts.pairs &&
      !isModelled &&
      nuisances.length === 0 &&
      !exceedsPoisson(inputs.noise, counts),
  };
}

import type { Analysis } from "../analysis/inference/analysis.js";
import type { Observed } from "../analysis/inference/observer.js";
import type { Nuisance } from "../analysis/model/nuisances/nuisance.js";
import type { CoverageOptions } from "../analysis/options/types.js";
import type { HistogramSource } from "../histogram/types.js";
import { covarianceOf, type Linearised } from "../intervals/linearised.js";
import { dot } from "../numerics/vector.js";
import type { LinearMethod } from "./types.js";

/** One measurement, before any data. */
export interface Measurement {
  name: string;
  /** Its keys, with those of the top. */
  options: CoverageOptions<HistogramSource>;
  analysis: Analysis;
}

/** How a nuisance moves the estimates: a list over the bins for each of its independent parts. */
export interface Moves {
  nuisance: Nuisance;
  shifts: number[][];
  asymmetry?: number[];
}

/** A measurement's estimates for one data set, in the units of its intervals. Each list is over its wide bins. */
export interface Estimates extends Measurement {
  observation: Observed;
  /** As the method gives them. Undefined where a bin has no estimate. */
  linearised: (Linearised | undefined)[];
  /** NaN where a bin has no estimate. */
  values: number[];
  /** The derivatives by the counts of the reco bins. */
  weights: Float64Array[];
  covariance: number[][];
  statisticalCovariance: number[][];
  /** The variance that the interval takes at its level, with the allowances. */
  varianceAtLevel: number[];
  bias: number[];
  moves: Moves[];
}

export function estimatesOf(
  measurement: Measurement,
  observation: Observed,
  method: LinearMethod,
): Estimates {
  const { inference, quantities, nuisances, reco } = measurement.analysis;
  const linearised = quantities.map((quantity) =>
    inference.solution(method, observation).linearised(quantity),
  );
  const affine = observation.data.affine!();
  const noise = method === "bias-aware" ? affine.noise : observation.data.noise;
  const weights = linearised.map((one) => (one ? noise.onCounts(one.weights) : new Float64Array(reco.bins)));
  const movedBy = (shift: Float64Array): number[] => weights.map((row) => 0 - dot(row, shift));
  return {
    ...measurement,
    observation,
    linearised,
    values: linearised.map((one) => one?.estimate ?? NaN),
    weights,
    covariance: covarianceOf(noise.withoutAllowances(), linearised, Infinity),
    statisticalCovariance: covarianceOf(affine.statistical, linearised, Infinity),
    varianceAtLevel: linearised.map((one) => (one ? noise.varianceOf(one.weights, one.h) : Infinity)),
    bias: quantities.map((quantity) =>
      method === "bias-aware" ? (inference.biasAware(observation).estimateOf(quantity)?.bias ?? Infinity) : 0,
    ),
    moves: nuisances
      .filter(({ kind }) => kind === "systematic")
      .map((nuisance) => {
        const { shifts, asymmetry } = nuisance.at(observation.smooth());
        return { nuisance, shifts: shifts.map(movedBy), asymmetry: asymmetry && movedBy(asymmetry) };
      }),
  };
}

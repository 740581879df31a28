import { squaredDifferences } from "../../histogram/roughness.js";
import { diagonalOf, type NoiseTerms } from "../../intervals/noise.js";
import { memoised } from "../../memoised.js";
import { Matrix } from "../../numerics/matrix.js";
import { over, sum } from "../../numerics/vector.js";
import { typicalWeights } from "../inputs/counts.js";
import { expectedSpectrum } from "../model/data-size.js";
import type { Problem } from "../model/problem.js";
import { countingVariance } from "./data-noise.js";

/** A variance that is known apart from the data has no third difference above this share of what counting would give it. */
const SMOOTH = 0.5;
/** A variance that fluctuates by less than this share biases nothing, even if it follows the data. */
const HARMLESS = 0.01;

/** Whether a given variance was worked out from the data, as √N is: it equals them, or is as rough as they would make it. */
export const isNoiseFromData = memoised((problem: Problem): boolean => {
  const { noise, counts } = problem.inputs;
  if (!noise) return false;
  const variance = diagonalOf(noise);
  if (counts?.values.every((count, i) => count === 0 || Math.abs(variance[i] / count - 1) < 1e-6))
    return true;
  const expected = problem.folding.predict(expectedSpectrum(problem));
  // Events that weigh more than 1 cannot be told from a subtracted background, whose events fluctuate less.
  const weight = Math.min(sum(variance) / Math.abs(sum(counts?.values ?? expected)), 1);
  const logs = variance.map((value, i) => Math.log(value / expected[i]));
  const ifCounted = variance.map((value) => Math.max(weight ** 2 / value, HARMLESS ** 2));
  return problem.reco
    .allLines()
    .some(({ bins }) =>
      squaredDifferences(bins, logs, ifCounted).some((square) => square > SMOOTH ** 2 && square < Infinity),
    );
});

const weightsOfGiven = memoised((problem: Problem): Float64Array => {
  const { noise, counts } = problem.inputs;
  const values = counts?.values ?? problem.folding.predict(expectedSpectrum(problem));
  return typicalWeights({ values, squaredWeights: diagonalOf(noise!) }, problem.reco);
});

/**
 * What a design takes for a given noise. Weights of 1 / observed would favour the bins that fell low. So one that follows
 * the data is taken as their squared weights, and becomes the expected counts times a typical weight.
 */
export function givenNoiseInDesign(problem: Problem, given: NoiseTerms, means: Float64Array): NoiseTerms {
  if (!isNoiseFromData(problem)) return given;
  const variance = countingVariance(weightsOfGiven(problem), means);
  const { covariance } = given;
  if (!covariance) return { variance };
  const factors = over(variance, diagonalOf(given)).map(Math.sqrt);
  return {
    covariance: Matrix.symmetric(covariance.rows, (i, j) => covariance.at(i, j) * factors[i] * factors[j]),
  };
}

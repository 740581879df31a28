import { squaredDifferences } from "../../histogram/roughness.js";
import { diagonalOf, type NoiseTerms } from "../../intervals/noise.js";
import { memoised } from "../../memoised.js";
import { Matrix } from "../../numerics/matrix.js";
import { over, sum } from "../../numerics/vector.js";
import { typicalWeights } from "../inputs/counts.js";
import { expectedSpectrum } from "../model/data-size.js";
import type { Problem } from "../model/problem.js";
import { countingVariance } from "./data-noise.js";

/** The third differences of a variance that is known apart from the data are below this share of what counting would give them. */
const SMOOTH = 0.3;
/** Weights that follow the data bias a sum by at most √(Σ 1 / events) of its σ. Up to this, that is borne. */
const HARMLESS = 0.2;
/** Of a variance that was stored in single precision. */
const ROUNDING = 1e-6;

/**
 * Whether a given variance was worked out from the data, as √N is, and from so few events that it matters. It then equals
 * the data, or is as rough as counting would make it.
 */
export const isNoiseFromData = memoised((problem: Problem): boolean => {
  const { noise, counts } = problem.inputs;
  if (!noise) return false;
  const variance = diagonalOf(noise);
  const expected = problem.folding.predict(expectedSpectrum(problem));
  const seen = counts?.values ?? expected;
  // The relative variance of the variance itself. A subtracted background adds events, and so steadies it.
  const weight = Math.min(sum(variance) / Math.abs(sum(seen)), 1);
  const ifCounted = variance.map((value, i) =>
    seen[i] === 0 ? 0 : Math.min(value / seen[i] ** 2, weight ** 2 / value, 1),
  );
  if (sum(ifCounted) < HARMLESS ** 2) return false;
  if (
    counts?.values.every(
      (count, i) => count === 0 || (Number.isInteger(count) && Math.abs(variance[i] / count - 1) < ROUNDING),
    )
  )
    return true;
  // Bins count as far as they matter: the fullest would show the spectrum's own shape.
  const roughnessOver = (reference: Float64Array): number => {
    const logs = variance.map((value, i) => Math.log(value / reference[i]));
    let [found, counting] = [0, 0];
    for (const { bins } of problem.reco.allLines())
      squaredDifferences(bins, logs, ifCounted).forEach((square, k) => {
        const stake = ifCounted[bins[k + 1]] + ifCounted[bins[k + 2]];
        if (Number.isFinite(square)) [found, counting] = [found + stake * square, counting + stake];
      });
    return Math.sqrt(found / counting) || 0;
  };
  return [expected, problem.reco.volumes()].every((reference) => roughnessOver(reference) > SMOOTH);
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

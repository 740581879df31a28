import { type Columns, columnSums } from "../../numerics/columns.js";
import { normalCritical } from "../../numerics/distributions.js";
import { dot, over, plus } from "../../numerics/vector.js";
import type { OneSided } from "../one-sided.js";
import { normalEnds } from "./least-squares.js";

/** One iteration: next = λ × correction, with correction = Kᵀ(y/μ)/efficiency and μ = Kλ. */
interface Step {
  spectrum: Float64Array;
  folded: Float64Array;
  ratios: Float64Array;
  correction: Float64Array;
}

/**
 * D'Agostini's iteration from the prior, on data less background. The error is propagated through every
 * iteration, and not only the last as in D'Agostini's own formula.
 */
export const dagostini: OneSided = {
  guarantee: () => "none",
  constrained: "never",
  start({ K, alpha, iterations = 4, free = [] }) {
    const z = normalCritical(alpha / 2);
    const efficiency = columnSums(K);
    return ({ data, signal: given }) => {
      // It fits no nuisance, so a free background is measured apart and taken away first.
      const signal = free.reduce(
        (left, { values, weights }) => plus(left, values, -dot(weights, given)),
        given,
      );
      const onData = (u: Float64Array): Float64Array =>
        free.reduce((total, { values, weights }) => plus(total, weights, -dot(u, values)), u);
      const steps: Step[] = [];
      let spectrum = data.prior;
      for (let k = 0; k < iterations; k++) {
        const folded = K.times(spectrum);
        const ratios = over(signal, folded);
        const correction = over(K.transposeTimes(ratios), efficiency);
        steps.push({ spectrum, folded, ratios, correction });
        spectrum = spectrum.map((value, j) => value * correction[j]);
      }
      return normalEnds(z, data.noise, (h) => ({
        estimate: dot(h, spectrum),
        weights: onData(derivativesByData(K, efficiency, steps, h)),
      }));
    };
  },
};

/** The chain rule, from the last iteration back to the first. */
function derivativesByData(
  K: Columns,
  efficiency: Float64Array,
  steps: Step[],
  h: Float64Array,
): Float64Array {
  let byData: Float64Array = new Float64Array(K.rows);
  let bySpectrum = h;
  for (const { spectrum, folded, ratios, correction } of steps.toReversed()) {
    const byCorrection = bySpectrum.map((value, j) => value * spectrum[j]);
    const direct = over(K.times(over(byCorrection, efficiency)), folded);
    const throughFolding = K.transposeTimes(direct.map((value, i) => value * ratios[i]));
    byData = plus(byData, direct);
    bySpectrum = bySpectrum.map((value, j) => value * correction[j] - throughFolding[j]);
  }
  return byData;
}

import { Noise, type NoiseTerms } from "../../intervals/noise.js";
import { Matrix } from "../../numerics/matrix.js";
import { over, plus, scaled, sum, times } from "../../numerics/vector.js";
import type { Folding } from "../model/folding.js";
import { SIMULATION_STATISTICS } from "../model/nuisances/simulation-noise.js";
import { type Source, steeringOf } from "../model/nuisances/nuisance.js";

/** The bias, in standard deviations, that steering by a source may cause. */
const TOLERATED = 0.2;

/**
 * A smooth shift differs from a noisy prediction by that noise, and weights that are steered by the shift take this for a
 * way to measure it. That pulls the estimate down, by about Σ (shift / prediction) × (noise / variance) of the source's
 * own error. So it steers only as much as keeps this small. Its whole size is still carried in the error.
 */
export function tempered(source: Source, samples: readonly Source[], folding: Folding): Source {
  if (samples.length === 0 || source.kind === "sample" || !source.isExact) return source;
  const errorsOf = (terms: NoiseTerms): Float64Array => new Noise(folding.K.rows, terms).errors();
  return {
    name: source.name,
    group: source.group,
    kind: source.kind,
    isExact: source.isExact,
    shiftNames: source.shiftNames,
    at: (spectrum) => source.at(spectrum),
    draw: source.draw?.bind(source),
    steering(spectrum) {
      const terms = steeringOf(source, spectrum);
      const signal = folding.K.times(spectrum);
      const parts = samples.map((sample) => ({
        noise: errorsOf(sample.at(spectrum)).map((error) => error * error),
        size: sample.name === SIMULATION_STATISTICS ? signal : folding.background,
      }));
      const variance = parts.reduce(
        (total, { noise }) => plus(total, noise),
        plus(signal, folding.background),
      );
      const sizes = errorsOf(terms);
      const bias = sum(
        parts.map(({ noise, size }) => sum(over(times(sizes, noise), times(size, variance)).map(Math.abs))),
      );
      if (!(bias > TOLERATED)) return terms;
      const { covariance, shifts } = terms;
      const share = TOLERATED / bias;
      return {
        covariance:
          covariance && new Matrix(covariance.rows, covariance.columns, scaled(covariance.data, share)),
        shifts: shifts?.map((shift) => scaled(shift, Math.sqrt(share))),
      };
    },
  };
}

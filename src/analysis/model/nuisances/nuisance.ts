import type { NoiseTerms } from "../../../intervals/noise.js";
import type { Random } from "../../../numerics/random.js";
import { plus, scaled } from "../../../numerics/vector.js";

/** A source of uncertainty besides the data's own noise. */
export interface Source {
  name: string;
  group?: string;
  /** What follows its name for each shift that is reported with its sign. By default that is its first, under the bare name. */
  shiftNames?: readonly string[];
  /** Such a source never steers `bias-aware`, whose estimates then do not depend on it. */
  variesResponse?: boolean;
  /** The finite size of a simulated or a control sample, or else something that nature may have otherwise. */
  kind: "sample" | "systematic";
  /** Whether its covariance is known apart from the data. Only then can a guarantee be exact. */
  isExact: boolean;
  /** Its covariance in the reco bins, where this is the spectrum. */
  at(spectrum: Float64Array): NoiseTerms;
  /**
   * The part of it that may steer the choice of weights: by default, all. Weights that are steered by a shift cancel
   * it, and so also cancel its noise, which nature does not have.
   */
  steering?(spectrum: Float64Array): NoiseTerms;
  /** For a source that is in proportion to the signal: what each of its independent parts does to that, without the background. */
  signalShifts?(spectrum: Float64Array): Float64Array[];
  /** Draws its change to the expected counts of a toy. */
  draw?(spectrum: Float64Array): (random: Random) => Float64Array;
}

/** A source that moves all the bins together, by a normal multiple of one shift. */
export function shiftSource(
  name: string,
  isExact: boolean,
  shiftAt: (spectrum: Float64Array) => Float64Array,
): Source {
  return {
    name,
    kind: "systematic",
    isExact,
    at: (spectrum) => ({ shifts: [shiftAt(spectrum)] }),
    draw: (spectrum) => normalSum([shiftAt(spectrum)]),
  };
}

export function steeringOf(source: Source, spectrum: Float64Array): NoiseTerms {
  return source.steering ? source.steering(spectrum) : source.at(spectrum);
}

/** What may steer the weights of `bias-aware`. */
export function affineSteering(sources: readonly Source[], spectrum: Float64Array): NoiseTerms[] {
  return sources
    .filter(({ variesResponse }) => !variesResponse)
    .map((source) => steeringOf(source, spectrum));
}

/** Draws a sum of the shifts, each times its own standard normal. */
export function normalSum(shifts: readonly Float64Array[]): (random: Random) => Float64Array {
  return (random) =>
    shifts
      .slice(1)
      .reduce((total, shift) => plus(total, shift, random.normal()), scaled(shifts[0], random.normal()));
}

import type { NoiseTerms } from "../../../intervals/noise.js";
import type { Random } from "../../../numerics/random.js";
import { plus, scaled } from "../../../numerics/vector.js";

/** What one standard deviation of a nuisance does to the expected reco counts. */
export interface Effect {
  /** One for each of its independent parts. Each adds δδᵀ to the error covariance. */
  shifts: Float64Array[];
  /** How far the mean of up and down is from the nominal, where that matters. It adds as a shift does. */
  asymmetry?: Float64Array;
  /** What finite samples add. */
  noise?: NoiseTerms;
}

/** Whose weights a design is for: those of `bias-aware`, or those of the other methods. */
export type DesignKind = "affine" | "bounds";

/** Anything uncertain besides the data's own counts. Every form in which one can be given compiles to this. */
export interface Nuisance {
  name: string;
  group?: string;
  /** The finite size of a simulated or a control sample, or else something that nature may have otherwise. */
  kind: "sample" | "systematic";
  /** Whether its covariance is known apart from the data. Only then can a guarantee be exact. */
  isExact: boolean;
  /** Whether it scales with the signal. */
  multiplicative: boolean;
  /** Whether it is one shift, which a result reports with its sign. */
  isSigned: boolean;
  /** The designs that hold its shifts, so that the data may constrain it. */
  profiledIn: readonly DesignKind[];
  /** For a free normalisation: the factor on the given background that is assumed, and what its shift adds to that. */
  free?: { factor: number; step: number };
  /** Its shifts are random draws, and are profiled only if they are enough to span their source. */
  needsEnoughDraws?: boolean;
  /** Whether the fit that sizes the errors may pull it. A background's shape is better known than a systematic's. */
  pulledAs?: "background" | "systematic";
  at(spectrum: Float64Array): Effect;
  /** What it adds to every design covariance: its noise as that is expected, and not as it fell. */
  expectedNoise?(spectrum: Float64Array): NoiseTerms;
  /** The variance that its own samples give to each reco bin of each shift. */
  shiftNoise?(spectrum: Float64Array): Float64Array;
  /** For a systematic that can be a large share of the signal: its effect on that alone. */
  onSignal?(spectrum: Float64Array): Effect;
  /** Draws its change to the expected counts of a toy. */
  draw?(spectrum: Float64Array): (random: Random) => Float64Array;
}

/** The designs that profile a source. Unless `profile` says otherwise, a varied response has no say in `bias-aware`. */
export function profiledIn(profile: boolean | undefined, variesResponse: boolean): DesignKind[] {
  if (profile === false) return [];
  return profile || !variesResponse ? ["affine", "bounds"] : ["bounds"];
}

/** The keys of a systematic that is a sum of shifts, each times a standard normal of its own. */
export function normalShifts(
  shiftsAt: (spectrum: Float64Array) => Float64Array[],
): Pick<Nuisance, "kind" | "at" | "draw"> {
  return {
    kind: "systematic",
    at: (spectrum) => ({ shifts: shiftsAt(spectrum) }),
    draw(spectrum) {
      const [first, ...others] = shiftsAt(spectrum);
      return (random) =>
        others.reduce((total, shift) => plus(total, shift, random.normal()), scaled(first, random.normal()));
    },
  };
}

/** Its part of the error covariance. */
export function errorTermsOf({ shifts, asymmetry, noise }: Effect): NoiseTerms {
  return { ...noise, shifts: asymmetry ? [...shifts, asymmetry] : shifts };
}

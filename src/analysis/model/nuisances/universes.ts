import { lazy } from "../../../memoised.js";
import { plus, scaled } from "../../../numerics/vector.js";
import type { Inputs, Side, Universes } from "../../inputs/types.js";
import type { Folding } from "../folding.js";
import { normalShifts, type Nuisance, profiledIn } from "./nuisance.js";
import { foldingOf, histogramNoiseBetween, scaledNoise, SimulationsApart } from "./sides.js";

/** Draws of one source, which add the mean of δδᵀ. */
export interface UniverseNuisance extends Nuisance {
  sides: Side[];
  foldings: Folding[];
}

export function universeNuisance(
  { name, group, profile: own, sides }: Universes,
  nominal: Folding,
  inputs: Inputs,
  prior: Float64Array,
): UniverseNuisance {
  const profile = own ?? inputs.settings.profile;
  const foldings = sides.map((side) => foldingOf(side, nominal, inputs));
  const shiftsOf = (predict: (folding: Folding) => Float64Array): Float64Array[] => {
    const [centre, weight] = [predict(nominal), 1 / Math.sqrt(foldings.length)];
    return foldings.map((folding) => scaled(plus(predict(folding), centre, -1), weight));
  };
  // The draws of one source are made alike, so the first shows the noise of each.
  const noise = lazy(() => ({
    simulations: scaledNoise(
      new SimulationsApart(inputs, foldings[0], nominal).varianceAt(prior, nominal.K.rows),
      nominal,
      prior,
    ),
    histograms: histogramNoiseBetween(inputs, sides[0]).atMost,
  }));
  return {
    name,
    group,
    sides,
    foldings,
    ...normalShifts((spectrum) => shiftsOf((folding) => folding.predict(spectrum))),
    isExact: false,
    multiplicative: sides.some(({ migration }) => migration),
    isSigned: false,
    pulledAs: "systematic",
    profiledIn: profiledIn(profile, true),
    needsEnoughDraws: profile === undefined,
    shiftNoise: (spectrum) =>
      scaled(plus(noise().simulations(spectrum), noise().histograms), 1 / sides.length),
    onSignal: (spectrum) => ({ shifts: shiftsOf((folding) => folding.signal(spectrum)) }),
  };
}

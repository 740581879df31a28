import { lazy } from "../../../memoised.js";
import { enclosingAxes } from "../../../numerics/enclosing-ellipsoid.js";
import { Matrix } from "../../../numerics/matrix.js";
import { largestMagnitude, plus, scaled } from "../../../numerics/vector.js";
import type { Inputs, Side, Universes } from "../../inputs/types.js";
import type { Folding } from "../folding.js";
import { normalShifts, type Nuisance, profiledIn } from "./nuisance.js";
import { foldingOf, histogramNoiseBetween, scaledNoise, SimulationsApart } from "./sides.js";

/** Several sides of one source. Random draws add the mean of δδᵀ, and a Hessian set their sum. */
export interface UniverseNuisance extends Nuisance {
  areDraws: boolean;
  sides: Side[];
  foldings: Folding[];
}

export function universeNuisance(
  { name, group, profile: own, sides, combine = "replicas" }: Universes,
  nominal: Folding,
  inputs: Inputs,
  prior: Float64Array,
): UniverseNuisance {
  const profile = own ?? inputs.settings.profile;
  const foldings = sides.map((side) => foldingOf(side, nominal, inputs));
  const areDraws = combine === "replicas";
  const share = areDraws ? 1 / sides.length : 1;
  const changesOf = (predict: (folding: Folding) => Float64Array): Float64Array[] => {
    const centre = predict(nominal);
    return foldings.map((folding) => scaled(plus(predict(folding), centre, -1), Math.sqrt(share)));
  };
  const mixtures = lazy(() => {
    const errors = nominal.signal(prior).map((count) => Math.sqrt(Math.abs(count)));
    const least = 1e-3 * largestMagnitude(errors);
    return enclosingAxes(
      changesOf((folding) => folding.predict(prior)).map((change) =>
        change.map((value, i) => value / Math.max(errors[i], least)),
      ),
    );
  });
  const shiftsOf = (predict: (folding: Folding) => Float64Array): Float64Array[] => {
    const changes = changesOf(predict);
    if (combine !== "envelope") return changes;
    const members = Matrix.fromColumns(changes);
    return mixtures().map((mixture) => members.times(mixture));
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
    areDraws,
    sides,
    foldings,
    ...normalShifts((spectrum) => shiftsOf((folding) => folding.predict(spectrum))),
    isExact: false,
    multiplicative: sides.some(({ migration }) => migration),
    isSigned: false,
    pulledAs: "systematic",
    profiledIn: profiledIn(profile, true),
    needsEnoughDraws: areDraws && profile === undefined,
    shiftNoise: (spectrum) => scaled(plus(noise().simulations(spectrum), noise().histograms), share),
    onSignal: (spectrum) => ({ shifts: shiftsOf((folding) => folding.signal(spectrum)) }),
  };
}

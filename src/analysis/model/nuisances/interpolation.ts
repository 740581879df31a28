import { group } from "d3-array";
import { plus, scaled, sum } from "../../../numerics/vector.js";
import type { Folding } from "../folding.js";
import type { Nuisance } from "./nuisance.js";

/** The share of the interpolation's effect that is taken as its standard deviation. */
const DOUBTED = 0.5;

/**
 * The doubt in `interpolate`. Its effect is what a spectrum predicts, less what the unsplit response makes of it: that
 * takes the events of each coarse bin to lie as the simulation's do. Toys do not draw it, since nature has one response.
 */
export function interpolationNuisance({ K, simulation }: Folding, parts: Int32Array): Nuisance {
  const simulated = simulation.spectrum;
  const wholes = [...group(simulated.keys(), (j) => parts[simulation.columnOf(j)]).values()];
  const asSimulated = (spectrum: Float64Array): Float64Array => {
    const moved = spectrum.slice();
    for (const members of wholes) {
      const [own, total] = [spectrum, simulated].map((all) => sum(members.map((j) => all[j])));
      if (total > 0) for (const j of members) moved[j] = simulated[j] * (own / total);
    }
    return moved;
  };
  return {
    name: "interpolation",
    kind: "systematic",
    isExact: false,
    multiplicative: true,
    isSigned: true,
    profiledIn: [],
    at: (spectrum) => ({ shifts: [scaled(K.times(plus(spectrum, asSimulated(spectrum), -1)), DOUBTED)] }),
  };
}

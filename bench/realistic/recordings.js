import { lognormalSpread, signedSpread } from "../../test/nature/world.js";
import { mostDataError } from "./backgrounds.js";

const WEIGHTINGS = {
  "correction weights": (_, random) => ({ spread: lognormalSpread(random.between(0.2, 0.7)) }),
  "weights of both signs": (_, random) => ({ spread: signedSpread(random.between(0.05, 0.2)) }),
  "a prescaled trigger": ({ at }, random) => ({
    prescale: { factor: random.pick([5, 10, 30]), below: at(random.between(0.15, 0.4)) },
  }),
};

/** How the data are weighted, how their noise is stated, and whether a systematic varies them. */
export function randomRecording({ dataWeights, givesVariance, variedData, spectrum, backgrounds }, random) {
  return {
    ...(dataWeights && WEIGHTINGS[dataWeights](spectrum.axis, random)),
    givesVariance,
    dropped: variedData && Math.min(random.logBetween(0.02, 0.1), mostDataError(backgrounds)),
  };
}

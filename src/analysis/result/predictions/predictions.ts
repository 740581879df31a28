import type { Notes } from "../../../notes.js";
import type { PredictionResult } from "../types.js";
import { valuesOf } from "./frame.js";
import { type OwnBend, ownBendOf } from "./own-bend.js";
import type { Placed } from "./placing.js";
import type { RecoTest } from "./reco-test.js";
import { spreadOf } from "./spread.js";
import { type Unfolded, unfoldedTest } from "./unfolded-test.js";

/** A prediction's place in the result, and what the checks need of it. */
export interface Compared {
  result: PredictionResult;
  placed: Placed;
  bend?: OwnBend;
}

/** Compares each prediction with a result. Only an unfolding itself has a `recoTest`. */
export function comparePredictions(
  result: Unfolded,
  predictions: readonly Placed[],
  notes: Notes,
  recoTest?: RecoTest,
): Compared[] {
  return predictions.map((given) => {
    const spread = spreadOf(result, given);
    const { placed, events, band } = spread;
    const { name, color } = placed;
    const reco = notes.attempt(`The test of ${name} at reco level`, () => recoTest?.(spread));
    const test = unfoldedTest(result, spread) ?? (reco && { ...reco, testedWith: "reco" as const });
    const bend = ownBendOf(result, placed, events);
    const isSpread =
      placed.sums.length < events.length && (reco !== undefined || test?.testedWith === "bias-aware");
    return {
      placed,
      bend,
      result: {
        name,
        values: valuesOf(result, events),
        ...(band && { up: valuesOf(result, band[0]), down: valuesOf(result, band[1]) }),
        ...(color && { color }),
        ...(test ?? { chi2: null, degrees: null, pValue: null }),
        bend: bend?.largest ?? null,
        ...(bend?.byBin.some((one) => one !== null) && { bends: bend.byBin }),
        ...(bend?.isCoarse && { coarseBend: true }),
        ...(isSpread && { spread: true }),
        ...(reco && { reco }),
      },
    };
  });
}

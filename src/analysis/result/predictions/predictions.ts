import type { Notes } from "../../../notes.js";
import { counted, percent } from "../../../wording.js";
import type { PredictionResult } from "../types.js";
import { valuesOf } from "./frame.js";
import { type OwnBend, ownBendOf } from "./own-bend.js";
import type { Placed } from "./placing.js";
import type { RecoTest } from "./reco-test.js";
import { withMeasuredTotals } from "./slices.js";
import { spreaderOf, spreadingNoise } from "./spreading.js";
import { type Unfolded, unfoldedTest } from "./unfolded-test.js";
import { reviewPredictionUnits } from "./wrong-units.js";

/** Compares each prediction with a result. Only an unfolding itself has a `recoTest`. */
export function predictionResults(
  result: Unfolded,
  predictions: readonly Placed[],
  notes: Notes,
  recoTest?: RecoTest,
): PredictionResult[] {
  return predictions.map((given) => {
    const placed = withMeasuredTotals(result, given);
    const events = spreaderOf(result, placed.groups)(placed.sums);
    const noise = spreadingNoise(result, placed, events);
    const reco = recoTest?.(placed, events, noise);
    const test = unfoldedTest(result, events, noise) ?? (reco && { ...reco, testedWith: "reco" as const });
    const bend = ownBendOf(result, placed, events);
    const isSpread =
      placed.sums.length < events.length && (reco !== undefined || test?.testedWith === "bias-aware");
    reviewPredictionUnits(result, placed, notes);
    if (isSpread) noteSpread(placed, events.length, notes);
    if (bend) reviewOwnBend(placed.name, bend, notes);
    return {
      name: placed.name,
      values: valuesOf(result, events),
      ...(test ?? { chi2: null, degrees: null, pValue: null }),
      bend: bend?.largest ?? null,
      ...(bend?.isCoarse && { coarseBend: true }),
      ...(isSpread && { spread: true }),
      ...(reco && { reco }),
    };
  });
}

function noteSpread({ name, sums }: Placed, fineBins: number, notes: Notes): void {
  notes.warn(
    "prediction-spread",
    `The prediction ${name} gives ${counted(sums.length, "bin")}, and was spread over the ${counted(fineBins, "fine bin")} by a smooth ratio to the prior. ` +
      "Its χ² rests on that shape, above all at reco level. Give it in all the fine bins for a test that does not.",
  );
}

function reviewOwnBend(name: string, { excess }: OwnBend, notes: Notes): void {
  if (excess)
    notes.warn(
      "prediction-bends",
      `The prediction ${name} bends by ${percent(excess.bend, 3)} against the prior ${excess.where}, where ratioBend allows ${percent(excess.assumed)}. ` +
        "If nature could be like it, the intervals are too short: raise ratioBend to about twice that.",
    );
}

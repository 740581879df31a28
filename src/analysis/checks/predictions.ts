import type { Notes } from "../../notes.js";
import { counted, percent } from "../../wording.js";
import { truthBinsOf } from "../result/predictions/frame.js";
import type { OwnBend } from "../result/predictions/own-bend.js";
import type { Placed } from "../result/predictions/placing.js";
import type { Compared } from "../result/predictions/predictions.js";
import type { Unfolded } from "../result/predictions/unfolded-test.js";
import { reviewPredictionUnits } from "./prediction-units.js";

export function reviewPredictions(unfolded: Unfolded, predictions: readonly Compared[], notes: Notes): void {
  for (const { result, placed, bend } of predictions) {
    reviewPredictionUnits(unfolded, placed, notes);
    if (result.spread) noteSpread(placed, truthBinsOf(unfolded).bins, notes);
    if (bend) reviewOwnBend(placed.name, bend, notes);
  }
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

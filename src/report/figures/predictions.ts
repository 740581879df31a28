import type { PredictionResult, UnfoldResult } from "../../analysis/result/types.js";
import { listedPredictions } from "../../formats/write/budget.js";
import { methodsOf } from "../../formats/write/phrases.js";
import { INK, PALETTE, type Style } from "../plot/style.js";
import { styleOf } from "./common.js";
import { type Curve, simulationLabel } from "./spectrum-values.js";

const DASH_ORDER = ["solid", "dotted", "dashed"] as const;

/** Each prediction with its line, in a colour that no method of the result has, as long as there is one. */
export function styledPredictions(result: UnfoldResult): (PredictionResult & { style: Style })[] {
  const taken = new Set(["Data", "Best fit", "Simulation", "Prior", simulationLabel(result)]);
  const used = methodsOf(result).map(([name]) => styleOf(name).colour);
  const colours = [...PALETTE.filter((colour) => !used.includes(colour)), INK];
  // A line is seen against the intervals, so the warm colours come first.
  const ordered = colours[0] === PALETTE[0] ? [...colours.slice(1), colours[0]] : colours;
  return listedPredictions(result).map((prediction, k) => ({
    ...prediction,
    style: {
      label: taken.has(prediction.name) ? `${prediction.name} (prediction)` : prediction.name,
      colour: ordered[k % ordered.length],
      dash: DASH_ORDER[k % DASH_ORDER.length],
      weight: 1.8,
    },
  }));
}

export function predictionCurves(result: UnfoldResult, look: Style = {}): Curve[] {
  return styledPredictions(result).map(({ values, style }) => ({
    values: values.map((value) => value ?? NaN),
    style: { ...style, ...look },
  }));
}

import type { PredictionResult, UnfoldResult } from "../../analysis/result/types.js";
import { listedPredictions } from "../../formats/write/budget.js";
import { methodsOf } from "../../formats/write/phrases.js";
import { GREY, INK, LINE_COLOURS, LINE_DASHES, PALETTE, type Style } from "../plot/style.js";
import { styleOf } from "./common.js";
import { type Curve, simulationLabel } from "./spectrum-values.js";

/** Each prediction with its line. It gets no colour that a method or another prediction has, as long as there is one. */
export function styledPredictions(
  result: UnfoldResult,
  showsMethods = true,
): (PredictionResult & { style: Style })[] {
  const predictions = listedPredictions(result);
  const taken = new Set(["Data", "Best fit", "Simulation", "Prior", simulationLabel(result)]);
  const used = [
    ...(showsMethods ? methodsOf(result).map(([name]) => styleOf(name).colour) : []),
    ...predictions.map(({ color }) => color?.toLowerCase()),
  ];
  const colours = [...LINE_COLOURS, GREY, PALETTE[6], INK].filter((colour) => !used.includes(colour));
  const plain = predictions.filter(({ color }) => !color);
  return predictions.map((prediction, k) => ({
    ...prediction,
    style: {
      label: taken.has(prediction.name) ? `${prediction.name} (prediction)` : prediction.name,
      colour: prediction.color ?? colours[plain.indexOf(prediction) % colours.length],
      dash: LINE_DASHES[k % LINE_DASHES.length],
      weight: 1.6,
    },
  }));
}

export function predictionCurves(result: UnfoldResult, showsMethods: boolean): Curve[] {
  return styledPredictions(result, showsMethods).map(({ values, up, down, style }) => {
    const reach = (outermost: (...sides: number[]) => number): number[] =>
      values.map((value, k) => outermost(value, up![k], down![k]));
    return {
      values: values.map((value) => value ?? NaN),
      band: up && down && [reach(Math.min), reach(Math.max)],
      style,
    };
  });
}

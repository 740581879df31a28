import type { Notes } from "../../notes.js";
import { listed } from "../../wording.js";
import { categoricalAxes } from "../inputs/categories.js";
import type { NominalInputs } from "../inputs/types.js";
import { flatNumberingWords } from "../model/refusals.js";

/** Flat bin numbers on a truth of several axes go on working, but are seldom what is meant. */
export function reviewFlattened({ wide, axes }: NominalInputs, notes: Notes): void {
  const layout = axes.flattenedFrom ?? (!axes.truth.isLine && wide.cuts ? axes.truth.layout : undefined);
  if (!layout) return;
  const { what, wayOut } = flatNumberingWords(layout, axes.flattenedFrom !== undefined);
  const runsOver = !axes.flattenedFrom && !wide.boxes;
  notes.warn(
    "flattened",
    `${what}. ${runsOver ? "Some bins join the end of a row to the start of the next. " : ""}${wayOut}`,
    runsOver ? "caution" : "note",
  );
}

/** Categories often stand in the order in which they were first filled, and smoothness along that means nothing. */
export function reviewCategories({ settings, axes }: NominalInputs, notes: Notes): void {
  const isShaped = [settings.shape, ...Object.values(settings.shapeByAxis ?? {})]
    .flat()
    .some((shape) => shape !== "none" && shape !== "nonnegative");
  if (!settings.ratioBend && settings.ratioSlope === undefined && !isShaped) return;
  for (const { binLabels = [] } of categoricalAxes(settings, axes.givenTruth)) {
    const labels = binLabels.filter(Boolean);
    const numbers = labels.map((label) => Number(/-?\d+(\.\d+)?/.exec(label)?.[0]));
    if (labels.length > 2 && !numbers.every((number, k) => k === 0 || number > numbers[k - 1]))
      notes.warn(
        "flattened",
        `The assumptions take the categories ${listed(labels, 8)} for neighbours in this order. If they are not, sort them, or assume nothing of the shape.`,
      );
  }
}

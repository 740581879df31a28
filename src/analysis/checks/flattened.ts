import type { Notes } from "../../notes.js";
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

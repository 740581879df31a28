import { InputError } from "../../errors.js";
import { timesWidths } from "../../histogram/arithmetic.js";
import type { Dataset, Histogram } from "../../histogram/types.js";
import { cellsOf } from "./cells.js";

/** What is taken to be so of a published table that looks divided by its bins' widths. */
export interface WidthGuess {
  perWidth: boolean;
  reason: string;
}

/** The events in each bin, with the guess that it took where the table looks per bin width. */
export function asEvents(dataset: Dataset): { events: Dataset; guess?: WidthGuess } {
  const sign = (dataset as Histogram).perWidthSign;
  if (sign === undefined) return { events: dataset };
  const asItIs = (reason: string): ReturnType<typeof asEvents> => ({
    events: dataset,
    guess: { perWidth: false, reason: `is taken as events in a bin, since ${reason}` },
  });
  const areWhole = (one: Dataset): boolean => cellsOf(one as Histogram).values.every(Number.isInteger);
  try {
    const events = timesWidths(dataset, "");
    if (areWhole(dataset) && !areWhole(events)) return asItIs("only so are they whole numbers");
    const reason = `is taken as divided by the bin width, as ${sign} suggests`;
    return { events, guess: { perWidth: true, reason } };
  } catch (error) {
    if (error instanceof InputError) return asItIs("not every bin of it has a width");
    throw error;
  }
}

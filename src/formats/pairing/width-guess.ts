import { InputError } from "../../errors.js";
import { timesWidths } from "../../histogram/arithmetic.js";
import { widthsOf } from "../../histogram/edges.js";
import type { Dataset, Histogram } from "../../histogram/types.js";
import { type Cells, cellsOf, hasOwnErrors } from "./cells.js";

/** What is taken to be so of a histogram that looks divided by its bins' widths. */
export interface WidthGuess {
  perWidth: boolean;
  reason: string;
  /** Whether its file suggests it, and not its numbers alone. */
  isSigned?: boolean;
}

/** The events in each bin, with the guess that it took where the table looks per bin width. */
export function asEvents(dataset: Dataset): { events: Dataset; guess?: WidthGuess } {
  const sign = (dataset as Histogram).perWidthSign;
  if (sign === undefined) return byItsErrors(dataset);
  const asItIs = (reason: string): ReturnType<typeof asEvents> => ({
    events: dataset,
    guess: { perWidth: false, reason: `is taken as events in a bin, since ${reason}`, isSigned: true },
  });
  const areWhole = (one: Dataset): boolean => cellsOf(one as Histogram).values.every(Number.isInteger);
  try {
    const events = timesWidths(dataset, "");
    if (areWhole(dataset) && !areWhole(events)) return asItIs("only so are they whole numbers");
    const reason = `is taken as divided by the bin width, as ${sign} suggests`;
    return { events, guess: { perWidth: true, reason, isSigned: true } };
  } catch (error) {
    if (error instanceof InputError) return asItIs("not every bin of it has a width");
    throw error;
  }
}

/** Counts that were divided by their widths show it: times those, they are whole, and equal to their variances. */
function byItsErrors(dataset: Dataset): ReturnType<typeof asEvents> {
  if (!(dataset as Histogram).variances) return { events: dataset };
  const cells = cellsOf(dataset as Histogram);
  if (!hasOwnErrors(cells) || !volumesOf(cells)) return { events: dataset };
  const events = timesWidths(dataset, "");
  const { values, variances } = cellsOf(events as Histogram);
  const isCount = (value: number, k: number): boolean =>
    [Math.round(value), variances?.[k] ?? value].every((other) => Math.abs(value - other) <= 1e-5 * value);
  if (!values.every(isCount)) return { events: dataset };
  const reason = "is taken as divided by the bin width, since only so is it counts with their errors";
  return { events, guess: { perWidth: true, reason } };
}

export function timesWidthOf(cells: Cells, contents: Float64Array): Float64Array | undefined {
  const volumes = volumesOf(cells);
  return volumes && contents.map((value, bin) => value * volumes[bin]);
}

/** Undefined where a bin has no width, or where every width is 1. */
function volumesOf({ axes }: Cells): number[] | undefined {
  if (axes.some(({ edges }) => !edges)) return undefined;
  const volumes = axes
    .map(({ edges }) => Array.from(widthsOf(edges!)))
    .reduce((before, own) => own.flatMap((width) => before.map((volume) => volume * width)));
  return volumes.every(Number.isFinite) && volumes.some((volume) => volume !== 1) ? volumes : undefined;
}

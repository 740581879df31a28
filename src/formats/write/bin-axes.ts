import { greatest, pairs } from "d3-array";
import type { Bin, Description } from "../../analysis/result/types.js";
import { rangeLabel } from "../../histogram/edges.js";
import { type Ranges, rangesLabel } from "../../histogram/layout.js";

export type ReportedAxis = NonNullable<Description["axes"]>[number];

/** Bins with names for their axes: a result's, a study's, or the cells of a layout. */
export interface NamedBins {
  axes?: ReportedAxis[];
  bins: readonly Bin[];
}

/** Whether the bins need more than `low` and `high`: they have several axes, or are not one unbroken row. */
export function needsRanges({ axes = [], bins }: NamedBins): boolean {
  if (!bins.some(({ ranges }) => ranges)) return false;
  if (axes.length !== 1) return true;
  const [{ name }] = axes;
  return (
    bins.some(({ ranges = {}, low }) => !Object.hasOwn(ranges, name) || ranges[name][0] !== low) ||
    pairs(bins).some(([one, next]) => !follows(one, next, name))
  );
}

/** The node of a TUnfoldBinning that a bin's label names, or "" where its ranges are its whole name. */
export function nodeOf({ label, ranges = {}, categories }: Bin): string {
  const text = [true, false]
    .map((isNamed) => rangesLabel(ranges, isNamed, categories))
    .find((end) => label.endsWith(end));
  return text ? label.slice(0, -text.length).replace(/: $/, "") : label;
}

export function rangeAlong({ ranges = {} }: Bin, axis: string): Ranges[string] | undefined {
  return Object.hasOwn(ranges, axis) ? ranges[axis] : undefined;
}

/** Its name along an axis of categories; with no axis named, along its only one. */
export function categoryOf({ categories = {} }: Bin, axis = Object.keys(categories)[0]): string | undefined {
  return Object.hasOwn(categories, axis) ? categories[axis] : undefined;
}

/** "100–200", or a category. */
export function nameAlong(bin: Bin, axis: string): string | undefined {
  const range = rangeAlong(bin, axis);
  return range && (categoryOf(bin, axis) ?? rangeLabel(...range));
}

/** Whether a bin is the next one along an axis, in the same slice of the others. */
export function follows(one: Bin, next: Bin, axis: string): boolean {
  const [from, to] = [rangeAlong(one, axis), rangeAlong(next, axis)];
  return !!from && from[1] === to?.[0] && sliceKey(one, axis) === sliceKey(next, axis);
}

export function rangesBesides({ ranges = {} }: Bin, axis?: string): Ranges {
  return Object.fromEntries(Object.entries(ranges).filter(([name]) => name !== axis));
}

/** The same for the bins of one slice along an axis. */
export function sliceKey(bin: Bin, axis?: string): string {
  return `${nodeOf(bin)}\n${Object.entries(rangesBesides(bin, axis)).join()}`;
}

/** The axis that runs fastest. */
export function runningAxis({ axes = [], bins }: NamedBins): ReportedAxis | undefined {
  const neighbours = pairs(bins);
  return greatest(axes, ({ name }) => neighbours.filter(([one, next]) => follows(one, next, name)).length);
}

/** The bins, but for the first, that start a new run along the fastest axis. */
export function sliceStarts(placed: NamedBins): number[] {
  if (!needsRanges(placed)) return [];
  const name = runningAxis(placed)?.name ?? "";
  return pairs(placed.bins).flatMap(([one, next], k) => (follows(one, next, name) ? [] : k + 1));
}

/** "pT 100–200 GeV, |y| 0–1", with the node and the categories of a bin that lies there. */
export function placeName(axes: readonly ReportedAxis[], ranges: Ranges, bin?: Bin): string {
  const parts = Object.entries(ranges).map(([name, range]) => {
    const { variable = name, unit } = axes.find((axis) => axis.name === name) ?? {};
    const category = bin && categoryOf(bin, name);
    return [variable, category ?? rangeLabel(...range), !category && unit].filter(Boolean).join(" ");
  });
  return [bin && nodeOf(bin), parts.join(", ")].filter(Boolean).join(": ");
}

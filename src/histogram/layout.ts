import { cellCount } from "../numerics/grid.js";
import { sum } from "../numerics/vector.js";
import { counted, listed } from "../wording.js";
import { describeEdges, rangeLabel } from "./edges.js";

/** A named axis. An outer edge may be infinite. */
export interface Dimension {
  name: string;
  edges: Float64Array;
  /** Its title, as a file gives it. */
  label?: string;
  /** The names of its bins, where they are categories. */
  binLabels?: readonly string[];
}

/** A grid of bins, with the first axis running fastest. One with no axes is a single bin. */
export interface Block {
  name?: string;
  axes: readonly Dimension[];
}

/** Blocks whose bins follow each other. A histogram is one block, and a TUnfoldBinning has one for each node. */
export type Layout = readonly Block[];

/** The edges of a bin along each of its axes. */
export type Ranges = Record<string, [low: number, high: number]>;

/** The names of a histogram's axes, where it has none of its own. */
export const AXIS_NAMES = ["x", "y", "z"] as const;

export function defaultAxisName(axis: number): string {
  return AXIS_NAMES[axis] ?? `axis ${axis + 1}`;
}

export function sizesOf({ axes }: Block): number[] {
  return axes.map(({ edges }) => edges.length - 1);
}

export function binsIn(layout: Layout): number {
  return sum(layout.map((block) => cellCount(sizesOf(block))));
}

export function lineLayout(edges: Float64Array, name: string = AXIS_NAMES[0]): Layout {
  return [{ axes: [{ name, edges }] }];
}

export function isLine(layout: Layout): boolean {
  return layout.length === 1 && layout[0].axes.length === 1;
}

/** "x 0–10, y 2–4"; or "0–10" where `isNamed` is false. */
export function rangesLabel(ranges: Ranges, isNamed = true, categories: Record<string, string> = {}): string {
  return Object.entries(ranges)
    .map(
      ([name, range]) =>
        (isNamed ? `${name} ` : "") +
        (Object.hasOwn(categories, name) ? categories[name] : rangeLabel(...range)),
    )
    .join(", ");
}

export function describeLayout(layout: Layout): string {
  if (isLine(layout)) return describeEdges(layout[0].axes[0].edges);
  const blocks = layout.map(({ name, axes }) =>
    axes.length > 0
      ? axes.map((axis) => `${axis.name}: ${describeEdges(axis.edges)}`).join(" × ")
      : (name ?? "one bin"),
  );
  return `${counted(binsIn(layout), "bin")} (${listed(blocks)})`;
}

export const LEVEL_WORDS = {
  truth: /(^|[^a-z])(true|truth|gen|generated)([^a-z]|$)/i,
  reco: /(^|[^a-z])(reco?|reconstructed|meas|measured|det)([^a-z]|$)/i,
};

/** "pt_reco" is the axis pt. */
export function withoutLevel(name: string, level: "truth" | "reco"): string {
  return name.replace(LEVEL_WORDS[level], "$1$3").replace(/^[\W_]+|[\W_]+$/g, "");
}

/**
 * For each axis of `wanted`, the place of its counterpart in `given`: that of its name, with or without a word for
 * its level. Those that find none take the places that are left, in order.
 */
export function axisOrder(wanted: readonly { name: string }[], given: readonly { name: string }[]): number[] {
  const stem = (name: string): string => withoutLevel(withoutLevel(name, "reco"), "truth").toLowerCase();
  const placesBy = (keyOf: (name: string) => string): number[] =>
    wanted.map(({ name }) => given.findIndex((axis) => keyOf(axis.name) === keyOf(name)));
  const exact = placesBy((name) => name);
  if (!exact.includes(-1)) return exact;
  // x, y and z are also what axes without names are called, so one of them alone says nothing.
  const stems = placesBy(stem);
  const places = stems.includes(-1)
    ? stems.map((place, axis) => (AXIS_NAMES.includes(wanted[axis].name as never) ? -1 : place))
    : stems;
  const found = places.filter((place) => place >= 0);
  if (wanted.length !== given.length || new Set(found).size < found.length) return [...wanted.keys()];
  const left = [...given.keys()].filter((place) => !found.includes(place));
  return places.map((place) => (place >= 0 ? place : left.shift()!));
}

/** What a bin's size over so many axes is called. */
export function sizeNoun(axes: number): string {
  return ["width", "width", "area"][axes] ?? "volume";
}

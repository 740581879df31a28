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
export function rangesLabel(ranges: Ranges, isNamed = true): string {
  return Object.entries(ranges)
    .map(([name, [low, high]]) => (isNamed ? `${name} ` : "") + rangeLabel(low, high))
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

/** For each axis of `wanted`, the place of its counterpart in `given`: by name where both have the same names, else in order. */
export function axisOrder(wanted: readonly { name: string }[], given: readonly { name: string }[]): number[] {
  const byName = wanted.map(({ name }) => given.findIndex((axis) => axis.name === name));
  return byName.includes(-1) ? wanted.map((_, axis) => axis) : byName;
}

/** What a bin's size over so many axes is called. */
export function sizeNoun(axes: number): string {
  return ["width", "width", "area"][axes] ?? "volume";
}

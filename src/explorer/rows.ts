import { pairs } from "d3-array";
import type { Box } from "../analysis/inputs/boxes.js";
import type { UnfoldResult } from "../analysis/result/types.js";
import type { Layout } from "../histogram/layout.js";
import { slicesOf } from "../report/figures/slices.js";
import type { Cuts } from "./cuts.js";

/** The wide bins of a truth that is more than one plain axis. */
export interface Grid {
  layout: Layout;
  boxes: Box[];
}

/** The wide bins that follow each other along one axis, at one place on the others. */
export interface Row {
  /** Its first bin, which gives that place. */
  box: Box;
  /** The place of the axis among those of its block. */
  axis: number;
  /** The indices of its bins in the result. */
  bins: number[];
  cuts: Cuts;
}

/** A value of `bins`, and the order in which the bins of the rows stand in its result. */
export interface WrittenBins {
  bins: Record<string, number[]> | Record<string, number[]>[];
  order: number[];
}

/** The slices along an axis, in terms of the fine bins. Undefined unless `bins` can be written from them, with any edges in each. */
export function movableRows(result: UnfoldResult, grid: Grid, name: string): Row[] | undefined {
  const { layout, boxes } = grid;
  const slices = slicesOf(result, name);
  if (slices.some(({ axis }) => axis?.name !== name)) return undefined;
  const rows = slices.map(({ bins }): Row => {
    const box = boxes[bins[0]];
    const axis = layout[box.block].axes.findIndex((one) => one.name === name);
    return { box, axis, bins, cuts: [box.from[axis], ...bins.map((bin) => boxes[bin].to[axis])] };
  });
  const isApart = rows.every((row, k) => !rows.slice(0, k).some((other) => canMeet(row, other)));
  return isApart && rows.every(({ box }) => blockNamed(layout, box.named) === box.block) ? rows : undefined;
}

/** The axes to look along. One that cuts the slices of another into pieces is offered only where all do. */
export function axesOf(result: UnfoldResult, grid: Grid): string[] {
  const names = result.axes?.map(({ name }) => name) ?? [];
  const movable = names.filter((name) => movableRows(result, grid, name));
  return movable.length > 0 ? movable : names;
}

/** As a grid where the rows make one, and else as a slice for each row. */
export function writtenBins({ layout, boxes }: Grid, rows: readonly Row[]): WrittenBins {
  const written = ({ block, named }: Box, cuts: readonly Cuts[]): Record<string, number[]> =>
    Object.fromEntries(
      layout[block].axes.flatMap(({ name, edges }, a) =>
        named.includes(name) ? [[name, cuts[a].map((cut) => tidyEdge(edges[cut]))]] : [],
      ),
    );
  const spans = rows.map(({ box, axis, cuts }) =>
    box.from.map((from, a) => (a === axis ? cuts : [from, box.to[a]])),
  );
  const order = rows.flatMap(({ bins }) => bins);
  const [first] = rows;
  const isAlike = rows.every(
    ({ box }) => box.block === first.box.block && box.named.join() === first.box.named.join(),
  );
  const whole = isAlike && gridOf(spans, first.axis);
  if (!whole) return { bins: rows.map(({ box }, k) => written(box, spans[k])), order };
  const lastAxisFirst = (one: number, other: number): number =>
    boxes[one].from.map((from, a) => from - boxes[other].from[a]).findLast(Boolean) ?? 0;
  return { bins: written(first.box, whole), order: order.sort(lastAxisFirst) };
}

/** Twelve digits drop the noise of 0.1 + 0.2, and still name the same fine edge. */
export function tidyEdge(edge: number): number {
  return Number(edge.toPrecision(12));
}

/** The cuts along each axis, if the rows have the same ones and fill a grid. */
function gridOf(spans: readonly (readonly Cuts[])[], along: number): Cuts[] | undefined {
  const whole = spans[0].map((_, a) =>
    [...new Set(spans.flatMap((span) => span[a]))].sort((one, other) => one - other),
  );
  const places = whole.reduce((count, cuts, a) => (a === along ? count : count * (cuts.length - 1)), 1);
  const fits = (cuts: Cuts, a: number): boolean =>
    (a === along ? [whole[a]] : pairs(whole[a])).some((allowed) => allowed.join() === cuts.join());
  return places === spans.length && spans.every((span) => span.every(fits)) ? whole : undefined;
}

function canMeet({ box, axis }: Row, { box: other }: Row): boolean {
  return (
    box.block === other.block &&
    box.from.every((from, a) => a === axis || (from < other.to[a] && other.from[a] < box.to[a]))
  );
}

/** The block that `bins` means by these axes: the first that has them. */
function blockNamed(layout: Layout, names: readonly string[]): number {
  return layout.findIndex(({ axes }) => names.every((name) => axes.some((axis) => axis.name === name)));
}

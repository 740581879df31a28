import { group } from "d3-array";
import type { Bin, FineBins, UnfoldResult } from "../../../analysis/result/types.js";
import { rangeLabel } from "../../../histogram/edges.js";
import {
  categoryOf,
  type NamedBins,
  needsRanges,
  nodeOf,
  placeName,
  rangeAlong,
  rangesBesides,
  runningAxis,
  sliceKey,
} from "../bin-axes.js";
import { cellsOf } from "../cells.js";
import { axisName } from "../phrases.js";
import { type Axis, cellsIn, type Grid } from "./objects.js";

type Placed = NamedBins & Pick<UnfoldResult, "variable" | "unit">;

/** Where a bin lies along one axis. */
interface Span {
  range?: readonly number[];
  category?: string;
}

const MOST_AXES = 3;

/** Bin k has its centre at k, counted from 1. */
export function numbered(labels: readonly string[], title = "Bin"): Grid {
  const edges = [0.5, ...labels.map((_, k) => k + 1.5)];
  return { axes: [{ title, edges, labels }], cells: labels.map((_, k) => k + 1) };
}

/** Every pair of a cell of one grid and one of another, with the second running fastest, as in a matrix's rows. */
export function product(first: Grid, second: Grid): Grid {
  const stride = cellsIn(first.axes);
  return {
    axes: [...first.axes, ...second.axes],
    cells: first.cells.flatMap((cell) => second.cells.map((other) => cell + stride * other)),
  };
}

/** Undefined unless the spans, without their repeats, are one unbroken row. An open one is a flow bin. */
function along(spans: readonly Span[], title: string): Grid | undefined {
  if (!spans.every(({ range }) => range)) return undefined;
  const distinct = [...new Map(spans.map((span) => [span.range!.join(), span])).values()];
  distinct.sort((one, other) => (one.range![0] < other.range![0] ? -1 : 1));
  if (distinct.some(({ range }, k) => k > 0 && range![0] !== distinct[k - 1].range![1])) return undefined;
  const all = [distinct[0].range![0], ...distinct.map(({ range }) => range![1])];
  const edges = all.filter(Number.isFinite);
  const isNamed = distinct.some(({ category }) => category);
  const labels = distinct.map(({ range, category }) => category ?? rangeLabel(range![0], range![1]));
  const isNumbered = edges.length < 2 || (isNamed && edges.length < all.length);
  const axis: Axis = isNumbered
    ? numbered(labels, title).axes[0]
    : { title, edges, ...(isNamed && { labels }) };
  const first = isNumbered || Number.isFinite(all[0]) ? 1 : 0;
  return { axes: [axis], cells: spans.map(({ range }) => first + all.indexOf(range![0])) };
}

function alongAxis(
  bins: readonly Bin[],
  { name, ...axis }: NonNullable<NamedBins["axes"]>[number],
): Grid | undefined {
  return along(
    bins.map((bin) => ({ range: rangeAlong(bin, name), category: categoryOf(bin, name) })),
    axisName(axis),
  );
}

/** The bins on their own axes, where they fill a grid that ROOT has a class for. */
export function ownGrid(placed: Placed): Grid | undefined {
  const { bins, axes = [] } = placed;
  const hasRanges = needsRanges(placed);
  if (hasRanges && (axes.length > MOST_AXES || new Set(bins.map(nodeOf)).size > 1)) return undefined;
  const spanOf = (bin: Bin): Span => ({
    range: bin.low === undefined ? undefined : [bin.low, bin.high!],
    category: categoryOf(bin),
  });
  const lines = hasRanges
    ? axes.map((axis) => alongAxis(bins, axis))
    : [along(bins.map(spanOf), axisName(placed))];
  if (lines.length === 0 || !lines.every((line) => line !== undefined)) return undefined;
  const grid = lines.reduce((inner, line) => ({
    axes: [...inner.axes, ...line.axes],
    cells: inner.cells.map((cell, k) => cell + cellsIn(inner.axes) * line.cells[k]),
  }));
  const places = lines.reduce((count, { cells }) => count * new Set(cells).size, 1);
  return places === bins.length && new Set(grid.cells).size === places ? grid : undefined;
}

/** The bins along one axis, as a matrix or a graph needs them. */
export function lineOf(placed: Placed): Grid {
  const grid = ownGrid(placed);
  return grid?.axes.length === 1 ? grid : numbered(placed.bins.map(({ label }) => label));
}

/** The runs of bins along the fastest axis. */
export function slicesOf(placed: Placed): { title: string; bins: number[]; grid: Grid }[] {
  const axis = needsRanges(placed) && runningAxis(placed);
  if (!axis) return [];
  const slices = group(placed.bins.keys(), (k) => sliceKey(placed.bins[k], axis.name));
  return [...slices.values()].map((bins) => {
    const own = bins.map((k) => placed.bins[k]);
    return {
      title: placeName(placed.axes!, rangesBesides(own[0], axis.name), own[0]),
      bins,
      grid: alongAxis(own, axis) ?? numbered(own.map(({ label }) => label)),
    };
  });
}

/** A kernel's columns. With one axis, the events from outside are its flow bins. */
export function fineLineOf(result: UnfoldResult, { edges, outside, layout, sides }: FineBins): Grid {
  if (layout)
    return numbered(
      cellsOf(layout, result, sides).bins.map(({ label }) => label),
      "Fine true bin",
    );
  const ranges = [
    ...edges.slice(1).map((high, j) => [edges[j], high]),
    ...outside.map(({ side }) => (side === 0 ? [-Infinity, edges[0]] : [edges.at(-1)!, Infinity])),
  ];
  const title = `True ${axisName(result)}`;
  const grid = along(
    ranges.map((range) => ({ range })),
    title,
  );
  return grid && new Set(grid.cells).size === ranges.length
    ? grid
    : numbered(
        ranges.map(([low, high]) => rangeLabel(low, high)),
        title,
      );
}

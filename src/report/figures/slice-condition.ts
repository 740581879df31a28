import { max } from "d3-array";
import { categoryOf, type NamedBins, nodeOf, rangeAlong } from "../../formats/write/bin-axes.js";
import { numberLabel } from "../plot/ticks.js";
import type { Slice } from "./slices.js";

/** "0.4 < |y| < 0.8". */
export function conditionOf({ axes = [], bins }: NamedBins, slice: Omit<Slice, "edges">): string {
  const parts = Object.entries(slice.ranges).map(([name, [low, high]]) => {
    const { variable = name, unit } = axes.find((axis) => axis.name === name) ?? {};
    const category = categoryOf(bins[slice.bins[0]], name);
    if (category) return `${variable} ${category}`;
    const [from, to] = [low, high].map(edgeLabeller(bins.flatMap((bin) => rangeAlong(bin, name) ?? [])));
    const range =
      high === Infinity
        ? `${variable} > ${from}`
        : `${low === -Infinity ? "" : `${from} < `}${variable} < ${to}`;
    return unit ? `${range} ${unit}` : range;
  });
  if (parts.length === 0) return slice.label;
  return [nodeOf(bins[slice.bins[0]]), parts.join(", ")].filter(Boolean).join(": ");
}

/** The edges of one axis get the same number of decimals. */
function edgeLabeller(edges: number[]): (edge: number) => string {
  const decimals = max(edges, (edge) => /\.(\d+)$/.exec(numberLabel(edge))?.[1].length) ?? 0;
  return (edge) =>
    edge !== 0 && decimals > 0 && decimals < 3 ? edge.toFixed(decimals).replace("-", "−") : numberLabel(edge);
}

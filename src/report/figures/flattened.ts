import { extent, pairs, range } from "d3-array";
import type { Bin } from "../../analysis/result/types.js";
import {
  categoryOf,
  nameAlong,
  type NamedBins,
  nodeOf,
  placeName,
  rangeAlong,
  runningAxis,
  sliceStarts,
} from "../../formats/write/bin-axes.js";
import { axisName } from "../../formats/write/phrases.js";
import type { Axis } from "../plot/axis.js";
import { numberLabel, type Tick } from "../plot/ticks.js";

/** Bins side by side at 0, 1, 2 and so on. Lines part the slices, and the ticks are edges of the slowest axis. */
export function flattenedAxis(placed: NamedBins, kind = ""): Axis {
  const { bins, axes = [] } = placed;
  const domain = [-0.5, bins.length - 0.5] as const;
  const fastest = runningAxis(placed);
  const starts = sliceStarts(placed);
  const others = axes.filter((axis) => axis !== fastest);
  const slowest = others.findLast(
    ({ name }) => new Set(bins.map((bin) => String(rangeAlong(bin, name)))).size > 1,
  );
  const ticked = slowest ?? fastest;
  const spanOf = (k: number): number[] | undefined => ticked && rangeAlong(bins[k], ticked.name);
  const keyOf = (k: number): string => `${nodeOf(bins[k])} ${String(spanOf(k))}`;
  const cuts = [0, ...range(1, bins.length).filter((k) => keyOf(k) !== keyOf(k - 1)), bins.length];
  const isRow = pairs(cuts.slice(0, -1)).every(
    ([one, next]) =>
      spanOf(one) && !categoryOf(bins[one], ticked!.name) && spanOf(one)![1] === spanOf(next)?.[0],
  );
  const ticks = pairs(cuts).flatMap(([from, to]): Tick[] => {
    const [span, node] = [spanOf(from), nodeOf(bins[from])];
    if (!span || !isRow) {
      const label = [node, span && nameAlong(bins[from], ticked!.name)].filter(Boolean).join(": ");
      return [{ value: (from + to - 1) / 2, label }];
    }
    const upper = { value: to - 0.5, label: numberLabel(span[1]) };
    return from === 0 ? [{ value: -0.5, label: numberLabel(span[0]) }, upper] : [upper];
  });
  const within = slowest ? [...others.filter((axis) => axis !== slowest).reverse(), fastest!] : [];
  const label = [
    `${kind} ${ticked ? axisName(ticked) : "Bin"}`.trim(),
    ...within.map(({ name, variable }) => {
      const categories = [...new Set(bins.flatMap((bin) => categoryOf(bin, name) ?? []))];
      return `within it ${categories.length > 0 ? `${variable} ${categories.join(", ")}` : placeName(axes, { [name]: reachOf(bins, name) })}`;
    }),
  ].join("; ");
  const dividers = starts.map((k) => ({ value: k - 0.5, isMajor: cuts.includes(k) }));
  // With three axes, the ticks alone do not tell the slices apart.
  const inner =
    within.length > 1
      ? pairs([0, ...starts, bins.length], (from, to) => ({
          value: (from + to - 1) / 2,
          label: nameAlong(bins[from], within.at(-2)!.name) ?? "",
        }))
      : undefined;
  return { label, domain, ticks, dividers, inner };
}

function reachOf(bins: readonly Bin[], axis: string): [number, number] {
  return extent(bins.flatMap((bin) => rangeAlong(bin, axis) ?? [])) as [number, number];
}

/** The edges of the places of a flattened axis. */
export function flatEdges(count: number): number[] {
  return range(-0.5, count);
}

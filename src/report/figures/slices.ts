import { groups, sort } from "d3-array";
import type { Bin } from "../../analysis/inputs/bin-geometry.js";
import type { Description, UnfoldResult } from "../../analysis/result/types.js";
import {
  categoryOf,
  type NamedBins,
  needsRanges,
  placeName,
  rangeAlong,
  rangesBesides,
  type ReportedAxis,
  runningAxis,
  sliceKey,
} from "../../formats/write/bin-axes.js";
import { intervalMethodsOf } from "../../formats/write/phrases.js";
import type { Ranges } from "../../histogram/layout.js";

/** Bins that follow each other along one axis, at one place on the others. */
export interface Slice {
  /** Such as "|y| 0–1". It is "" where the result is this one slice. */
  label: string;
  /** The axis that it runs along. Undefined for bins that have none, and for a result without `ranges`. */
  axis?: ReportedAxis;
  /** Its place on the other axes. */
  ranges: Ranges;
  /** Indices into the result's bins. */
  bins: number[];
  /** Along its axis. An outer one may be infinite. */
  edges: number[];
}

type Sliceable = NamedBins & Pick<Description, "quantity">;

/** Every bin is in one slice. They run along the axis named, the one that is normalised, or else the fastest. */
export function slicesOf(result: Sliceable, along = result.quantity.along): Slice[] {
  const { bins, axes = [] } = result;
  const indices = [...bins.keys()];
  if (!needsRanges(result)) {
    const edges = [bins[0].low, ...bins.map(({ high }) => high)].filter((edge) => edge !== undefined);
    return [{ label: "", axis: axes[0], ranges: {}, bins: indices, edges }];
  }
  const preferred = [...axes.filter(({ name }) => name === (along ?? runningAxis(result)?.name)), ...axes];
  const axisOf = (k: number): ReportedAxis | undefined =>
    preferred.find(({ name }) => rangeAlong(bins[k], name));
  return groups(indices, (k) => `${axisOf(k)?.name}\n${sliceKey(bins[k], axisOf(k)?.name)}`).flatMap(
    ([, members]): Slice[] => {
      const [first, axis] = [bins[members[0]], axisOf(members[0])];
      if (!axis) return [{ label: first.label, ranges: {}, bins: members, edges: [] }];
      const ranges = rangesBesides(first, axis.name);
      const span = (k: number): number[] => rangeAlong(bins[k], axis.name)!;
      const runs: number[][] = [];
      for (const k of sort(members, (member) => span(member)[0]))
        if (runs.length > 0 && span(runs.at(-1)!.at(-1)!)[1] === span(k)[0]) runs.at(-1)!.push(k);
        else runs.push([k]);
      return runs.map((run) => ({
        label: placeName(axes, ranges, first),
        axis,
        ranges,
        bins: run,
        edges: [span(run[0])[0], ...run.map((k) => span(k)[1])],
      }));
    },
  );
}

/** Bins without an axis, such as fakes, come last. A paper leaves out those at either end of which the analysis says nothing. */
export function shownSlices(result: UnfoldResult, isPaper: boolean): Slice[] {
  const slices = sort(slicesOf(result), ({ axis }) => !axis);
  const filled = isPaper ? slices.flatMap((slice) => trimmed(result, slice) ?? []) : [];
  return filled.length > 0 ? filled : slices;
}

function trimmed(result: UnfoldResult, slice: Slice): Slice | undefined {
  const isSimulated = (k: number): boolean => !result.bins[k].unsimulated;
  const [first, last] = [slice.bins.findIndex(isSimulated), slice.bins.findLastIndex(isSimulated)];
  if (first < 0) return undefined;
  // Functionals are known by their number, which must not change.
  if (slice.edges.length === 0) return slice;
  return { ...slice, bins: slice.bins.slice(first, last + 1), edges: slice.edges.slice(first, last + 2) };
}

/** What a spectrum shows of a result, in the bins of one slice. */
export function cutTo(result: UnfoldResult, { axis, bins, edges }: Slice): UnfoldResult {
  const picked = <Item>(all: readonly Item[]): Item[] => bins.map((k) => all[k]);
  const methods = intervalMethodsOf(result).map(([name, { guarantee, intervals }]) => [
    name,
    { guarantee, intervals: picked(intervals) },
  ]);
  return {
    ...result,
    ...(needsRanges(result) && { axes: axis && [axis], variable: axis?.variable, unit: axis?.unit }),
    bins: picked(result.bins).map((bin, k) => ({
      ...bin,
      ranges: undefined,
      categories: axis && needsRanges(result) ? onlyAlong(bin, axis.name) : bin.categories,
      low: edges[k],
      high: edges[k + 1],
    })),
    methods: Object.fromEntries(methods) as UnfoldResult["methods"],
    predictions: result.predictions?.map((one) => ({
      ...one,
      values: picked(one.values),
      up: one.up && picked(one.up),
      down: one.down && picked(one.down),
    })),
  };
}

function onlyAlong(bin: Bin, axis: string): Bin["categories"] {
  const category = categoryOf(bin, axis);
  return category === undefined ? undefined : { [axis]: category };
}

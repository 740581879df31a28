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
import { intervalMethodsOf, levelPhrase } from "../../formats/write/phrases.js";
import type { Ranges } from "../../histogram/layout.js";
import type { Figure } from "../plot/figure.js";
import type { Panel } from "../plot/panel.js";
import { type FigureOptions, framing } from "./common.js";
import { spectrumFigure, spectrumName, type SpectrumPanels, spectrumPanels } from "./spectrum.js";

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

/** One slice with its ratio, drawn as a spectrum of one axis is. */
export function sliceFigure(result: UnfoldResult, slice: Slice, options: FigureOptions = {}): Figure {
  const { panels, notes } = slicePanels(result, slice, options);
  return { ...framing(result, options, levelPhrase(result), notes), panels };
}

/** A panel for each slice, each over its ratio. */
export function slicesFigure(result: UnfoldResult, options: FigureOptions = {}): Figure {
  if (!needsRanges(result)) return spectrumFigure(result, options);
  // Bins without an axis, such as fakes, come last.
  const slices = sort(slicesOf(result), ({ axis }) => !axis);
  if (slices.length === 1) return sliceFigure(result, slices[0], options);
  const isLog = (slice: Slice): boolean => !!slicePanels(result, slice, {}).panels[0].y.log;
  const log = options.log ?? slices.some(isLog);
  const drawn = slices.map((slice) => slicePanels(result, slice, { log: slice.axis ? log : options.log }));
  const columns = columnsFor(slices, options);
  const panels = drawn.flatMap(({ panels: [main, ratio] }, k): Panel[] => {
    const repeatsLabel = k % columns > 0 && main.y.label === drawn[k - 1].panels[0].y.label;
    return [
      { ...main, y: { ...main.y, label: repeatsLabel ? undefined : main.y.label }, height: 170 },
      { ...ratio, y: { ...ratio.y, label: repeatsLabel ? undefined : "Ratio" }, height: 80 },
    ];
  });
  const notes = [
    `Under each panel: ${drawn[0].panels[1].y.label!.toLowerCase()}. Each panel has its own scale.`,
    ...new Set(drawn.flatMap((one) => one.notes)),
  ];
  return {
    ...framing(result, options, levelPhrase(result), notes),
    panels,
    columns,
    stack: 2,
    ...(!options.inPage && { width: Math.max(680, 300 * columns) }),
  };
}

/** With three axes, a row holds one range of the last, where that fits. */
export function columnsFor(slices: Slice[], { inPage }: FigureOptions): number {
  const lastRange = ({ ranges }: Slice): string => String(Object.values(ranges)[1]);
  const inRow = slices.filter((slice) => lastRange(slice) === lastRange(slices[0])).length;
  if (inRow > 1 && inRow < slices.length && inRow <= (inPage ? 3 : 6)) return inRow;
  return Math.min(Math.ceil(Math.sqrt(slices.length)), inPage ? 3 : 4);
}

function slicePanels(result: UnfoldResult, slice: Slice, options: FigureOptions): SpectrumPanels {
  if (!needsRanges(result)) return spectrumPanels(result, options);
  const { panels, notes } = spectrumPanels(cutTo(result, slice), options);
  const [main, ratio] = panels;
  const x = slice.axis ? main.x : { categories: [""] };
  // A density is by the area, which the slice's own axis does not tell.
  const y = result.quantity.density ? { ...main.y, label: spectrumName(result, false) } : main.y;
  return {
    panels: [
      { ...main, title: slice.label, x, y },
      { ...ratio, x },
    ],
    notes,
  };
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
    predictions: result.predictions?.map((one) => ({ ...one, values: picked(one.values) })),
  };
}

function onlyAlong(bin: Bin, axis: string): Bin["categories"] {
  const category = categoryOf(bin, axis);
  return category === undefined ? undefined : { [axis]: category };
}

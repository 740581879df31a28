import { extent, groups, pairs, sort } from "d3-array";
import type { Bin, UnfoldResult } from "../../analysis/result/types.js";
import { InputError } from "../../errors.js";
import { placeName, runningAxis } from "../../formats/write/bin-axes.js";
import {
  axisName,
  intervalMethodsOf,
  levelPhrase,
  UNSIMULATED_MEANING,
} from "../../formats/write/phrases.js";
import type { Interval } from "../../intervals/types.js";
import { brief, named } from "../../wording.js";
import { type Axis, scaleOf } from "../plot/axis.js";
import type { Figure } from "../plot/figure.js";
import { cellLabel, type HeatMap, heatMap } from "../plot/heat-map.js";
import type { Panel } from "../plot/panel.js";
import { INK } from "../plot/style.js";
import { numberLabel } from "../plot/ticks.js";
import { type FigureOptions, framing, styleOf } from "./common.js";
import { drawnEdges } from "./edges-axis.js";
import { type Slice, slicesOf } from "./slices.js";
import { widthOf } from "./widths.js";

export function hasRelativeWidth(result: UnfoldResult): boolean {
  return intervalMethodsOf(result).length > 0 && slicesOf(result).some(isOfMap);
}

function isOfMap({ ranges }: Slice): boolean {
  return Object.keys(ranges).length > 0;
}

/** A map of the first method's width over its estimate. A third axis, or another node, gets a panel for each range. */
export function relativeWidthFigure(result: UnfoldResult, options: FigureOptions = {}): Figure {
  if (!hasRelativeWidth(result))
    throw new InputError(
      "The plot relative-width is a map of intervals over two or more axes, which this result does not have. Plot widths.",
    );
  const [[name, { guarantee, intervals }]] = intervalMethodsOf(result);
  const cells = result.bins.map((bin, k) => cellOf(bin, intervals[k]));
  const all = slicesOf(result, runningAxis(result)?.name);
  const maps = groups(all.filter(isOfMap), ({ ranges, bins }) =>
    placeName(result.axes!, Object.fromEntries(Object.entries(ranges).slice(1)), result.bins[bins[0]]),
  );
  const columns = maps.length > 1 ? 2 : 1;
  const colours = coloursFor(
    cells.map(({ share }) => share),
    options,
  );
  const panels = maps.map(([title, slices]): Panel => ({
    title,
    ...mapOf(result, slices, cells, colours),
    height: columns > 1 ? 210 : 400,
  }));
  const unmapped = all.filter((slice) => !isOfMap(slice)).flatMap(({ bins }) => bins);
  const subject = `Width over estimate of the ${styleOf(name, guarantee).label} ${levelPhrase(result)}`;
  return {
    ...framing(result, options, subject, [
      "The numbers are the whole width, in percent. ∞ marks an unbounded interval, or an estimate of zero.",
      result.bins.some(({ unsimulated }) => unsimulated) && `Empty, and blank: ${UNSIMULATED_MEANING}.`,
      unmapped.length > 0 &&
        `Not on the map: ${named(
          "bin",
          unmapped.map((k) => result.bins[k].label),
        )}.`,
    ]),
    panels,
    columns,
  };
}

interface Cell {
  /** In percent. NaN is left blank. */
  share: number;
  text: string;
}

type Colours = Pick<HeatMap, "label" | "log"> & { domain: [number, number] };

function cellOf({ unsimulated }: Bin, interval: Interval): Cell {
  if (unsimulated) return { share: NaN, text: "empty" };
  if (interval.status === "empty") return { share: NaN, text: "no fit" };
  const size = Math.abs(interval.estimate ?? (interval.lower! + interval.upper!) / 2);
  const share = (100 * widthOf(interval)) / size;
  if (!Number.isFinite(share)) return { share: Infinity, text: "∞" };
  return { share, text: share >= 1000 ? ">999" : brief(share, share < 100 ? 2 : 3) };
}

/** Beyond this width in percent a bin is not measured, and must not use up the colours. */
const WIDEST = 300;

function coloursFor(shares: number[], { log }: FigureOptions): Colours {
  const [least = 1, most = 100] = extent(shares.filter((share) => share > 0 && share < Infinity));
  const top = Math.max(Math.min(most, WIDEST), 1.2 * least);
  return { label: "Width / estimate [%]", log: log ?? top > 8 * least, domain: [least, top] };
}

function mapOf(
  { axes }: UnfoldResult,
  slices: Slice[],
  cells: Cell[],
  colours: Colours,
): Pick<Panel, "x" | "y" | "marks"> {
  const [across] = Object.keys(slices[0].ranges);
  const merged = (edges: number[]): number[] => sort(new Set(edges));
  const xs = merged(slices.flatMap(({ edges }) => edges));
  const ys = merged(slices.flatMap(({ ranges }) => ranges[across] ?? []));
  const level = scaleOf(colours, [], [0, 1], 1);
  const marks = slices.flatMap(({ edges, ranges, bins }) => {
    const [xEdges, yEdges] = [drawnEdges(edges, xs), drawnEdges(Object.values(ranges)[0], ys)];
    const shares = bins.map((k) => Math.max(cells[k].share, colours.domain[0]));
    return [
      heatMap({ xEdges, yEdges, values: [shares], ...colours }),
      ...pairs(xEdges).map((x, k) =>
        cellLabel(x, yEdges, cells[bins[k]].text, Number.isNaN(shares[k]) ? INK : inkOn(level.at(shares[k]))),
      ),
    ];
  });
  return {
    x: evenlySpaced(xs, axisName(slices[0].axis!)),
    y: evenlySpaced(ys, axisName(axes!.find(({ name }) => name === across)!)),
    marks,
  };
}

function inkOn(level: number): string {
  return level < 0.6 ? "#fff" : "#16181d";
}

/** Every bin gets the same room, so that each holds its number. */
function evenlySpaced(edges: number[], label: string): Axis {
  const drawn = drawnEdges(edges);
  const ticks = edges.map((edge, k) => ({ value: drawn[k], label: numberLabel(edge) }));
  return { label, edges: drawn, ticks, isEven: true };
}

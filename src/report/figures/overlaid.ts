import { groups, max, min, pairs, sort } from "d3-array";
import type { UnfoldResult } from "../../analysis/result/types.js";
import { nodeOf } from "../../formats/write/bin-axes.js";
import { levelPhrase } from "../../formats/write/phrases.js";
import type { Figure } from "../plot/figure.js";
import { labelsOf } from "../plot/legend.js";
import { points } from "../plot/marks.js";
import { marksOf, type Panel } from "../plot/panel.js";
import { SYMBOLS } from "../plot/style.js";
import { type FigureOptions, framing, isForPublication, layoutOf, PAPER_WIDTH, styleOf } from "./common.js";
import { dataBands, dataLabel, onlyQuoted } from "./data-marks.js";
import { axisOver, drawnEdges, placesIn } from "./edges-axis.js";
import { columnsAmong, gridWidth, sharingAxes } from "./grid.js";
import { conditionOf } from "./slice-condition.js";
import { cutTo, type Slice } from "./slices.js";
import { curveMarks, remarksOn } from "./spectrum-marks.js";
import { checkLogX, curvesOf, notesOn, spectrumName } from "./spectrum-panels.js";
import { densityAxis, divisorsOf, headlineOf, quotientsOf, runsOff, within } from "./spectrum-values.js";

/** The least factor between one slice and the next, wherever both have a bin. */
const APART = 3;
const MOST_DECADES = 6;

export function canOverlay(slices: readonly Slice[]): boolean {
  return slices.every(({ axis, ranges }) => axis === slices[0].axis && Object.keys(ranges).length > 0);
}

/** The quoted method's slices in one panel, parted by powers of ten. A third axis gets a panel for each of its ranges. */
export function overlaidFigure(all: UnfoldResult, slices: Slice[], options: FigureOptions): Figure {
  const result = onlyQuoted(all);
  const part = (slice: Slice, from: number, to?: number): string =>
    conditionOf(result, {
      ...slice,
      label: "",
      ranges: Object.fromEntries(Object.entries(slice.ranges).slice(from, to)),
    });
  const families = groups(slices, (slice) => part(slice, 1) || (nodeOf(result.bins[slice.bins[0]]) ?? ""));
  const names = [...new Set(slices.map((slice) => part(slice, 0, 1)))];
  const decades =
    options.log === false
      ? 0
      : decadesBetween(
          result,
          families.map(([, members]) => members),
        );
  const drawn = families.map(([title, members]) => {
    const layers = members.map((slice) => {
      const rank = names.indexOf(part(slice, 0, 1));
      const power = decades * (names.length - 1 - rank);
      const factor = power === 0 ? "" : ` (×10${power === 1 ? "" : `^{${power}}`})`;
      return { slice, rank, power, label: names[rank] + factor };
    });
    return { title, layers, ...overlay(result, layers, options) };
  });
  const columns = columnsAmong(drawn.length, 3);
  const isAlone = drawn.length === 1;
  const panels = drawn.map(({ title, panel }) => ({ ...panel, title, height: isAlone ? 420 : 300 }));
  const ofData = sort(
    drawn.flatMap(({ layers }) => layers),
    ({ rank }) => rank,
  ).map(({ label }) => label);
  const [name, { guarantee }] = headlineOf(result);
  const caveat = guarantee === "none" ? [dataLabel(result)] : [];
  return {
    ...framing(result, options, `${styleOf(name, guarantee).label} ${levelPhrase(result)}`, [
      ...new Set(drawn.flatMap(({ notes }) => notes)),
    ]),
    panels: sharingAxes(panels, columns, !isAlone),
    legend: [...new Set([...caveat, ...ofData, ...labelsOf(panels.flatMap(marksOf))])],
    columns,
    width: isAlone
      ? isForPublication(result, options)
        ? 1.15 * PAPER_WIDTH
        : undefined
      : gridWidth(columns, true, options),
  };
}

interface Layer {
  slice: Slice;
  rank: number;
  power: number;
  label: string;
}

function overlay(
  result: UnfoldResult,
  layers: Layer[],
  options: FigureOptions,
): { panel: Panel; notes: string[] } {
  const spanned = sort(new Set(layers.flatMap(({ slice }) => slice.edges)));
  const first = cutTo(result, layers[0].slice);
  const own = layoutOf(first).axis;
  const x = first.bins[0].categories ? own : axisOver(spanned, own.label!, result.figure?.logX);
  checkLogX(result, x, { ...layers[0].slice, edges: spanned });
  const drawn = layers.map(({ slice, rank, power, label }) => {
    const cut = cutTo(result, slice);
    const edges = drawnEdges(slice.edges, spanned);
    const divisors = divisorsOf(cut, drawnEdges(slice.edges)).map((width) => width / 10 ** power);
    const quotients = quotientsOf(cut, curvesOf(cut, true, "data"), divisors);
    const slot = (k: number, count: number): number[] => placesIn(x, edges, (k + 1) / (count + 1));
    const symbol = { symbol: SYMBOLS[(rank >> 1) % SYMBOLS.length], isOpen: rank % 2 === 1 };
    const marks = [
      ...dataBands(result, slice.bins, edges, divisors),
      ...curveMarks(quotients.curves, { axis: x, edges, slot }),
      points({ x: slot(0, 1), y: quotients.ends[0].y, label, ...symbol }),
      ...remarksOn(cut, edges, label),
    ];
    return { ...quotients, cut, marks };
  });
  const joined = (key: "low" | "high" | "y"): number[] => drawn.flatMap(({ ends }) => ends[0][key]);
  const together = {
    ends: [{ low: joined("low"), high: joined("high"), y: joined("y") }],
    curves: drawn.flatMap(({ curves }) => curves),
  };
  const y = within(result.figure?.yRange, densityAxis(together, options.log ?? true), options.log);
  return {
    panel: {
      x,
      y: { ...y, label: spectrumName(result, first, true, isForPublication(result, options)) },
      marks: drawn.flatMap(({ marks }) => marks),
    },
    notes: drawn.flatMap(({ cut }) => notesOn(cut, x, runsOff(together, y))),
  };
}

/** The power of ten from each slice to the next that keeps them all apart. */
function decadesBetween(result: UnfoldResult, families: Slice[][]): number {
  const { intervals } = headlineOf(result)[1];
  const binsOf = (slice: Slice): { from: number; to: number; height: number }[] => {
    const divisors = divisorsOf(cutTo(result, slice), drawnEdges(slice.edges));
    return pairs(slice.edges)
      .map(([from, to], k) => ({
        from,
        to,
        height: (intervals[slice.bins[k]].estimate ?? NaN) / divisors[k],
      }))
      .filter(({ height }) => height > 0);
  };
  const gaps = families.flatMap((slices) =>
    pairs(slices.map(binsOf)).flatMap(([upper, lower]) =>
      upper.map(
        ({ from, to, height }) =>
          height / max(lower, (bin) => (bin.from < to && from < bin.to ? bin.height : NaN))!,
      ),
    ),
  );
  return Math.max(1, Math.min(MOST_DECADES, Math.ceil(Math.log10(APART / (min(gaps) ?? 1)))));
}

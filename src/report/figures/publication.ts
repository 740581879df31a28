import { extent, sort } from "d3-array";
import type { UnfoldResult } from "../../analysis/result/types.js";
import { levelPhrase } from "../../formats/write/phrases.js";
import type { Figure } from "../plot/figure.js";
import { withLegendInside } from "../plot/legend.js";
import { frameOf, marksOf, type Panel } from "../plot/panel.js";
import { type FigureOptions, framing } from "./common.js";
import { type PublicationPanels, publicationPanels } from "./publication-panels.js";
import { columnsFor, type Slice, slicesOf } from "./slices.js";
import { hasSimulation, headlineOf, type Reference } from "./spectrum-values.js";

const WIDTH = 460;
const HEIGHTS = { main: 290, ratio: 125, slice: 180, sliceRatio: 100 };
const SLICE_WIDTH = 235;
/** What the labels of the y axis usually take from the width. */
const MARGINS = 100;

/** The spectrum as a paper shows it: data with their bands, predictions, and the ratio of each to the data. */
export function publicationFigure(typed: UnfoldResult, options: FigureOptions): Figure {
  const result = withSubscripts(typed);
  const reference = referenceFor(result);
  const frame = framing(result, options, levelPhrase(result));
  const slices = sort(slicesOf(result), ({ axis }) => !axis).flatMap((slice) => trimmed(result, slice) ?? []);
  const drawAll = (log?: boolean): PublicationPanels[] =>
    (slices.length > 0 ? slices : slicesOf(result)).map((slice) =>
      publicationPanels(result, slice, reference, slice.axis ? log : options.log),
    );
  const unforced = drawAll(options.log);
  if (unforced.length === 1) {
    const [{ skyline, labels, ...pair }] = unforced;
    const [main, ratio] = [
      { ...pair.main, height: HEIGHTS.main },
      { ...pair.ratio, height: HEIGHTS.ratio },
    ];
    const withLegend = withLegendInside(main, labels, skyline, [WIDTH - MARGINS, HEIGHTS.main]);
    return {
      ...frame,
      width: WIDTH,
      panels: [withLegend ?? main, ...(result.derived?.isRatio ? [] : [ratio])],
      legend: withLegend ? [] : labels,
    };
  }
  const drawn = drawAll(options.log ?? unforced.some(({ main }) => main.y.log));
  const columns = columnsFor(slices, options);
  const mains = inGrid(
    drawn.map(({ main }) => ({ ...main, height: HEIGHTS.slice })),
    columns,
  );
  const ratios = inGrid(
    drawn.map(({ ratio }) => ({ ...ratio, height: HEIGHTS.sliceRatio })),
    columns,
  );
  return {
    ...frame,
    panels: mains.flatMap((main, k) => [main, ratios[k]]),
    legend: [...new Set(drawn.flatMap(({ labels }) => labels))],
    columns,
    stack: 2,
    width: MARGINS + SLICE_WIDTH * columns,
  };
}

/** People type pT, and no journal prints it so. */
export function withSubscripts(result: UnfoldResult): UnfoldResult {
  const typeset = (name: string): string =>
    name.replace(/\b(?:p_?[Tt]|([Em])_?T)\b/g, (_, letter?: string) => `${letter ?? "p"}_{T}`);
  const { variable, axes } = result;
  return {
    ...result,
    variable: variable && typeset(variable),
    axes: axes?.map((axis) => ({ ...axis, variable: typeset(axis.variable) })),
  };
}

function referenceFor(result: UnfoldResult): Reference {
  const { intervals } = headlineOf(result)[1];
  const cannotDivide = intervals.some(
    ({ status, estimate }, k) => status === "ok" && !result.bins[k].unsimulated && !(estimate! > 0),
  );
  const hasEstimate = intervals.some(({ status }) => status === "ok");
  return (cannotDivide || !hasEstimate) && hasSimulation(result) ? "simulation" : "data";
}

/** Without the bins at either end of which the analysis says nothing. */
function trimmed(result: UnfoldResult, slice: Slice): Slice | undefined {
  const isSimulated = (k: number): boolean => !result.bins[k].unsimulated;
  const [first, last] = [slice.bins.findIndex(isSimulated), slice.bins.findLastIndex(isSimulated)];
  if (first < 0) return undefined;
  // Functionals are known by their number, which must not change.
  if (slice.edges.length === 0) return slice;
  return { ...slice, bins: slice.bins.slice(first, last + 1), edges: slice.edges.slice(first, last + 2) };
}

function domainOf(panel: Panel): [low: number, high: number] {
  const { y } = frameOf(panel, { left: 0, right: 1, top: 0, bottom: 1 });
  return [y.valueAt(1), y.valueAt(0)];
}

/** What any of the panels shows. The margin above is of that whole, or the highest point would touch the frame. */
function sharedDomain(panels: Panel[]): [low: number, high: number] {
  const [low, high] = extent(panels.flatMap(domainOf));
  const isCut = panels.some(({ y }) => y.domain?.[1] !== undefined);
  const y = { ...panels[0].y, domain: [low, isCut ? high : undefined] as const };
  return domainOf({ x: {}, y, marks: panels.flatMap(marksOf) });
}

/** Panels of one quantity share their y axis, and only those at the rim of the grid name their axes. */
function inGrid(panels: Panel[], columns: number): Panel[] {
  return panels.map((panel, k) => {
    const isAlike = (other: number): boolean => panels[other].y.label === panel.y.label;
    const domain = sharedDomain(panels.filter((_, other) => isAlike(other)));
    const isShared = k % columns > 0 && isAlike(k - 1);
    const isNamedBelow = panels.at(k + columns)?.x.label === panel.x.label;
    return {
      ...panel,
      x: { ...panel.x, label: isNamedBelow ? undefined : panel.x.label },
      y: { ...panel.y, domain, isShared, label: isShared ? undefined : panel.y.label },
    };
  });
}

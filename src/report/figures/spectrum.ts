import type { UnfoldResult } from "../../analysis/result/types.js";
import { levelPhrase } from "../../formats/write/phrases.js";
import type { Figure } from "../plot/figure.js";
import type { Panel } from "../plot/panel.js";
import { type FigureOptions, framing, isForPublication } from "./common.js";
import { columnsFor, gridWidth, sharingAxes } from "./grid.js";
import { canOverlay, overlaidFigure } from "./overlaid.js";
import { shownSlices, type Slice } from "./slices.js";
import { type SpectrumPanels, spectrumPanels } from "./spectrum-panels.js";

/** Of a spectrum and of its ratio, in pixels. */
type Heights = readonly [main: number | undefined, ratio: number];
const HEIGHTS = {
  annotated: { alone: [undefined, 150], inGrid: [170, 80] },
  publication: { alone: [300, 110], inGrid: [170, 90] },
} as const;

export function heightsFor(isPaper: boolean): Record<"alone" | "inGrid", Heights> {
  return HEIGHTS[isPaper ? "publication" : "annotated"];
}

export function stacked({ main, ratio }: SpectrumPanels, [upper, lower]: Heights): Panel[] {
  return [{ ...main, height: upper }, ...(ratio ? [{ ...ratio, height: lower }] : [])];
}

/** One slice with its ratio, drawn as a spectrum of one axis is. */
export function sliceFigure(result: UnfoldResult, slice: Slice, options: FigureOptions = {}): Figure {
  const drawn = spectrumPanels(result, slice, options);
  return {
    ...framing(result, options, levelPhrase(result), [drawn.notes.length > 0 && drawn.notes.join(" ")]),
    panels: stacked(drawn, heightsFor(isForPublication(result, options)).alone),
  };
}

/** The spectrum over its ratio. Several axes give such a pair for each slice, or one panel with them all. */
export function spectrumFigure(result: UnfoldResult, options: FigureOptions = {}): Figure {
  const isPaper = isForPublication(result, options);
  const slices = shownSlices(result, isPaper);
  if (slices.length === 1) return sliceFigure(result, slices[0], options);
  if (result.figure?.slices === "overlaid" && !options.inPage && canOverlay(slices))
    return overlaidFigure(result, slices, options);
  const drawAll = (log?: boolean): SpectrumPanels[] =>
    slices.map((slice) =>
      spectrumPanels(result, slice, { ...options, edges: undefined, log: slice.axis ? log : options.log }),
    );
  const drawn = drawAll(options.log ?? (drawAll().some(({ main }) => main.y.log) && !startsAtZero(result)));
  const columns = columnsFor(slices, options);
  const ratioName = drawn[0].ratio?.y.label;
  const mains = sharingAxes(
    drawn.map(({ main }) => main),
    columns,
    isPaper,
  );
  const ratios = sharingAxes(
    drawn.flatMap(({ ratio }) =>
      ratio ? { ...ratio, y: { ...ratio.y, label: isPaper ? ratioName : "Ratio" } } : [],
    ),
    columns,
    isPaper,
  );
  const notes = [
    `${ratioName ? `Under each panel: ${ratioName.toLowerCase()}. ` : ""}${result.figure?.yRange ? "" : "Each panel has its own scale."}`,
    ...new Set(drawn.flatMap((one) => one.notes)),
  ];
  return {
    ...framing(result, options, levelPhrase(result), notes),
    panels: mains.flatMap((main, k) =>
      stacked({ main, ratio: ratios[k], notes }, heightsFor(isPaper).inGrid),
    ),
    columns,
    stack: 2,
    width: gridWidth(columns, isPaper, options),
  };
}

function startsAtZero({ figure }: UnfoldResult): boolean {
  return figure?.yRange !== undefined && figure.yRange[0] <= 0;
}

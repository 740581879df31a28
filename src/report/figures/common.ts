import { max, median, min } from "d3-array";
import { pixelsOf } from "../../analysis/options/presentation.js";
import type { Description } from "../../analysis/result/types.js";
import type { Result } from "../../formats/result.js";
import { categoryOf, needsRanges } from "../../formats/write/bin-axes.js";
import { assumptionsPhrase, axisName, METHOD_LABELS } from "../../formats/write/phrases.js";
import {
  alarmOf,
  gistOf,
  invalidAmong,
  labelled,
  milderAmong,
  SEVERITY_LABELS,
} from "../../formats/write/severities.js";
import { type Guarantee, METHOD_NAMES, type MethodName } from "../../intervals/types.js";
import type { Axis } from "../plot/axis.js";
import type { Figure } from "../plot/figure.js";
import { series, type Style, VIOLET } from "../plot/style.js";
import { axisOver, drawnEdges, placesIn } from "./edges-axis.js";
import { flatEdges, flattenedAxis } from "./flattened.js";

/** In pixels. At the width of a journal's column, the text is then of 7 points. */
export const PAPER_WIDTH = 460;

export interface FigureOptions {
  /** Whether the spectrum's axis is logarithmic. By default, the spectrum decides. */
  log?: boolean;
  /** Leaves out the title and the warnings' text, for a page that has them already. */
  inPage?: boolean;
  /** Edges that the truth axis should span, in place of the wide ones. */
  edges?: readonly number[];
  /** Of the plot of uncertainties. The spectrum has its own, in the result's `figure`. */
  yRange?: readonly [low: number, high: number];
}

/** Where the wide bins lie. Functionals have no edges, and are numbered. Bins of several axes stand side by side. */
export interface BinLayout {
  axis: Axis;
  /** All finite. A first bin that the axis cuts off still starts at zero here. */
  edges: number[];
  /** The k-th of several places side by side in each bin. */
  slot(k: number, count: number): number[];
}

export function layoutOf(result: Result, options: FigureOptions = {}): BinLayout {
  const { axis, edges } = binAxis(result, options);
  const slot = (k: number, count: number): number[] =>
    placesIn(axis, edges, 0.5 + (k - (count - 1) / 2) * Math.min(0.22, 0.8 / count));
  return { axis, edges, slot };
}

function binAxis(result: Result, options: FigureOptions): Omit<BinLayout, "slot"> {
  const { bins } = result;
  const spectra = bins.flatMap((bin) => ("spectrum" in bin && bin.spectrum) || []);
  if (spectra.length > 0) return { axis: spectraAxis(spectra), edges: flatEdges(bins.length) };
  if (needsRanges(result)) return { axis: flattenedAxis(result), edges: flatEdges(bins.length) };
  if (bins.some(({ low, high }) => low === undefined || high === undefined))
    return {
      axis: { label: "Functional", categories: bins.map((_, k) => String(k + 1)) },
      edges: flatEdges(bins.length),
    };
  const edges = [bins[0].low!, ...bins.map(({ high }) => high!)];
  const areNumbers = "fine" in result && result.fine?.layout && !result.axes;
  const label = areNumbers
    ? "Flat bin number"
    : result.variable
      ? axisName(result)
      : variableName(result, "True");
  if (bins.some(({ categories }) => categories)) {
    const ticks = bins.map((bin) => ({
      value: (bin.low! + bin.high!) / 2,
      label: categoryOf(bin) ?? bin.label,
    }));
    return { axis: { label, domain: [edges[0], edges.at(-1)!], ticks }, edges };
  }
  const spanned = options.edges ?? edges;
  return { axis: axisOver(spanned, label, result.figure?.logX), edges: drawnEdges(edges, spanned) };
}

/** The bins of several spectra side by side. `names` has the spectrum of each. */
export function spectraAxis(names: readonly string[]): Axis {
  const spectra = [...new Set(names)];
  return {
    label: "Bins of each spectrum",
    domain: [-0.5, names.length - 0.5],
    ticks: spectra.map((label) => ({ value: (names.indexOf(label) + names.lastIndexOf(label)) / 2, label })),
    dividers: spectra.slice(1).map((name) => ({ value: names.indexOf(name) - 0.5, isMajor: true })),
  };
}

/** "Reconstructed pT [GeV]". */
export function variableName(result: Description, kind: string): string {
  return `${kind} ${axisName({ ...result, variable: result.variable ?? "value" })}`;
}

/** Whether a linear axis would flatten most of these values, or any of those that are well measured. */
export function spansDecades(values: readonly number[], measured: readonly number[]): boolean {
  const positive = values.filter((value) => value > 0 && Number.isFinite(value));
  return max(positive)! > 10 * median(positive)! || max(measured)! > 100 * min(measured)!;
}

/** A method keeps its colour in every figure. */
export function styleOf(name: MethodName, guarantee?: Guarantee): Style {
  const note = guarantee ? ` (${guarantee === "none" ? "no guarantee" : guarantee})` : "";
  const look = series(METHOD_NAMES.indexOf(name));
  return { ...look, ...(name === "bias-aware" && { colour: VIOLET }), label: METHOD_LABELS[name] + note };
}

export function isForPublication({ figure }: Result, { inPage }: FigureOptions): boolean {
  return figure?.style === "publication" && !inPage;
}

/** People type pT, and no journal prints it so. */
export function withSubscripts<Of extends Result>(result: Of): Of {
  const typeset = (name: string): string =>
    name.replace(/\b(?:p_?[Tt]|([Em])_?T)\b/g, (_, letter?: string) => `${letter ?? "p"}_{T}`);
  const { variable, axes } = result;
  return {
    ...result,
    // The y axis calls a variable without a name x.
    variable: variable ? typeset(variable) : axes && axes.length > 1 ? undefined : "x",
    axes: axes?.map((axis) => ({ ...axis, variable: typeset(axis.variable) })),
  };
}

/** For a paper. Only words that are surely no symbol: ttbar must stay as it is. */
export function capitalised(text: string): string {
  return text.replace(/^(?=(?:ratio|simulation|background|size|slope|luminosity)\b)./, (letter) =>
    letter.toUpperCase(),
  );
}

/** In the user's size, and for a paper without what its caption says. */
export function finished(figure: Figure, result: Result, options: FigureOptions): Figure {
  const [width, height] = (!options.inPage && result.figure?.size?.map(pixelsOf)) || [];
  return {
    ...figure,
    ...(isForPublication(result, options) && {
      title: undefined,
      subtitles: [],
      notes: [],
      width: figure.width ?? ((figure.columns ?? 1) === 1 ? PAPER_WIDTH : undefined),
      isLegendInside: true,
    }),
    ...(width && { width, height }),
  };
}

/** What a figure needs to be understood on its own: the level, the assumptions and the gist of each warning. */
export function framing(
  result: Result,
  { inPage }: FigureOptions,
  subject: string,
  notes: (string | false)[] = [],
): Omit<Figure, "panels"> {
  const warnings = milderAmong(result.warnings).map(gistOf).map(labelled);
  return {
    title: inPage ? undefined : result.title,
    heading: inPage ? undefined : result.figure,
    alarm: inPage ? [] : alarmOf(result.warnings),
    stamp: invalidAmong(result.warnings).length > 0 ? SEVERITY_LABELS.invalid : undefined,
    description: subject,
    subtitles: [subject, `Assumed: ${assumptionsPhrase(result)}`],
    notes: [...notes.filter((note) => note !== false), ...(inPage ? [] : warnings)],
  };
}

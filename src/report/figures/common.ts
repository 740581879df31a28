import { max, median, min, pairs } from "d3-array";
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
import { closedEdges } from "../../histogram/edges.js";
import { type Guarantee, METHOD_NAMES, type MethodName } from "../../intervals/types.js";
import type { Axis } from "../plot/axis.js";
import type { Figure } from "../plot/figure.js";
import { series, type Style, VIOLET } from "../plot/style.js";
import { numberLabel } from "../plot/ticks.js";
import { flatEdges, flattenedAxis } from "./flattened.js";

export interface FigureOptions {
  /** Whether the spectrum's axis is logarithmic. By default, the spectrum decides. */
  log?: boolean;
  /** Leaves out the title and the warnings' text, for a page that has them already. */
  inPage?: boolean;
  /** Edges that the truth axis should span, in place of the wide ones. */
  edges?: readonly number[];
}

/** Where the wide bins lie. Functionals have no edges, and are numbered. Bins of several axes stand side by side. */
export interface BinLayout {
  axis: Axis;
  /** As they are drawn, and so all finite. */
  edges: number[];
  /** The k-th of several places side by side in each bin. */
  slot(k: number, count: number): number[];
}

/** A bin this many times as wide as the median one squeezes the others. */
const TOO_WIDE = 12;

export function layoutOf(result: Result, options: FigureOptions = {}): BinLayout {
  const { axis, edges } = binAxis(result, options);
  const slot = (k: number, count: number): number[] => {
    const share = 0.5 + (k - (count - 1) / 2) * Math.min(0.22, 0.8 / count);
    return pairs(edges, (low, high) => (axis.log ? low * (high / low) ** share : low + share * (high - low)));
  };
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
  return { axis: axisOver(spanned, label), edges: drawnEdges(edges, spanned) };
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

/** An infinite edge is put where it is on an axis over `spanned`: its bin is as wide as the next. */
export function drawnEdges(edges: readonly number[], spanned = edges): number[] {
  const closed = closedEdges(Float64Array.from(spanned));
  return edges.map((edge) => (Number.isFinite(edge) ? edge : closed.at(edge > 0 ? -1 : 0)!));
}

/** An axis for these bins. With an open one, the ticks are the edges. */
export function axisOver(edges: readonly number[], label: string): Axis {
  if (edges.every(Number.isFinite)) return closedAxis(edges, label);
  const drawn = drawnEdges(edges);
  const ticks = edges.map((edge, k) => ({ value: drawn[k], label: numberLabel(edge) }));
  return { ...closedAxis(drawn, label), ticks };
}

/** Linear where that shows every bin, logarithmic where that does, and else with the widest bins cut short. */
function closedAxis(edges: readonly number[], label: string): Axis {
  const domain = [edges[0], edges[edges.length - 1]] as const;
  const isEven = (positions: readonly number[]): boolean => {
    const widths = pairs(positions, (low, high) => high - low);
    return max(widths)! <= TOO_WIDE * median(widths)!;
  };
  if (isEven(edges)) return { label, domain };
  return edges[0] > 0 && isEven(edges.map(Math.log)) ? { label, domain, log: true } : { label, edges };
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

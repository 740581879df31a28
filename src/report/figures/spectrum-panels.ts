import type { UnfoldResult } from "../../analysis/result/types.js";
import { InputError } from "../../errors.js";
import { needsRanges } from "../../formats/write/bin-axes.js";
import { quantityFormula } from "../../formats/write/cross-section.js";
import { intervalMethodsOf, quantityName, UNSIMULATED_MEANING } from "../../formats/write/phrases.js";
import type { Axis } from "../plot/axis.js";
import { type Mark, points, rule } from "../plot/marks.js";
import type { Panel } from "../plot/panel.js";
import { LINE_COLOURS } from "../plot/style.js";
import { capitalised, type FigureOptions, isForPublication, layoutOf } from "./common.js";
import { dataBands, dataLabel, onlyQuoted } from "./data-marks.js";
import { predictionCurves } from "./predictions.js";
import { conditionOf } from "./slice-condition.js";
import { cutTo, type Slice } from "./slices.js";
import { curveMarks, methodMarks, remarksOn } from "./spectrum-marks.js";
import {
  type Curve,
  densityAxis,
  divisorsOf,
  hasSimulation,
  headlineOf,
  isOwnPrior,
  type Quotients,
  quotientsOf,
  ratioAxis,
  type Reference,
  referencesOf,
  runsOff,
  simulationCurve,
  within,
} from "./spectrum-values.js";

export interface SpectrumPanels {
  main: Panel;
  /** A ratio of two spectra has no ratio under it. */
  ratio?: Panel;
  notes: string[];
}

/** One slice as a density, with the simulation and the predictions, over its ratio. */
export function spectrumPanels(all: UnfoldResult, slice: Slice, options: FigureOptions): SpectrumPanels {
  const isPaper = isForPublication(all, options);
  const whole = isPaper ? onlyQuoted(all) : all;
  const result = cutTo(whole, slice);
  const layout = layoutOf(result, options);
  const reference = referenceFor(whole, isPaper);
  const curves = curvesOf(result, isPaper, reference);

  const dividedBy = (divisors: number[], shown: Curve[], hasPoints = true): Quotients & { marks: Mark[] } => {
    const quotients = quotientsOf(result, shown, divisors);
    const lines = curveMarks(quotients.curves, layout);
    if (!isPaper) return { ...quotients, marks: [...methodMarks(result, layout, quotients.ends), ...lines] };
    const dots = points({ x: layout.slot(0, 1), y: quotients.ends[0].y, label: dataLabel(whole) });
    const bands = dataBands(whole, slice.bins, layout.edges, divisors);
    return { ...quotients, marks: [...(hasPoints ? [dots] : []), ...bands, ...lines] };
  };
  const densities = dividedBy(divisorsOf(result, layout.edges), curves);
  // The simulation over itself is the line at 1, and points at 1 would only hide the bands.
  const ratios = dividedBy(
    referencesOf(result, reference),
    reference === "simulation" && !isPaper ? curves.slice(1) : curves,
    reference !== "data",
  );
  const x = slice.axis || !needsRanges(whole) ? layout.axis : { categories: [""] };
  if (!options.inPage) checkLogX(whole, x, slice);
  const { yRange, ratioRange } = whole.figure ?? {};
  const density = densityAxis(densities, options.log);
  // A ratio of two spectra need not start at zero.
  const y = within(yRange, whole.derived?.isRatio && !density.log ? {} : density, options.log);
  const ratio = within(ratioRange, ratioAxis(ratios));
  const line = rule(isPaper ? { y: 1, dash: "solid", weight: 0.6 } : { y: 1 });
  return {
    main: {
      title: isPaper ? conditionOf(whole, slice) : slice.label,
      x,
      y: { ...y, label: spectrumName(whole, result, !x.categories, isPaper) },
      marks: [...densities.marks, ...remarksOn(result, layout.edges)],
    },
    ratio: whole.derived?.isRatio
      ? undefined
      : {
          x,
          y: { ...ratio, label: ratioName(whole, reference, isPaper) },
          marks: [...ratios.marks, line],
          joined: true,
        },
    notes: notesOn(result, x, runsOff(densities, y) || runsOff(ratios, ratio)),
  };
}

export function checkLogX({ figure }: UnfoldResult, x: Axis, { edges }: Slice): void {
  if (figure?.logX && !x.log && edges.length > 0)
    throw new InputError(
      `logX needs numbered bins from zero or above, and two if they start at zero. These start at ${edges[0]}. Give --no-log-x.`,
    );
}

/** A paper divides by the data, where every bin has a positive estimate. */
function referenceFor(result: UnfoldResult, isPaper: boolean): Reference {
  const measured = headlineOf(result)[1].intervals.filter(
    ({ status }, k) => status === "ok" && !result.bins[k].unsimulated,
  );
  const canDivide = measured.length > 0 && measured.every(({ estimate }) => estimate! > 0);
  return (isPaper && canDivide) || !hasSimulation(result) ? "data" : "simulation";
}

/** The simulation comes first. A paper has it only where there is no prediction, or the ratio is to it. */
export function curvesOf(result: UnfoldResult, isPaper: boolean, reference: Reference): Curve[] {
  const predictions = predictionCurves(result, !isPaper);
  if (!hasSimulation(result) || (isPaper && predictions.length > 0 && reference === "data"))
    return predictions;
  const isAlone = isPaper && predictions.length === 0;
  const look = isAlone ? { colour: LINE_COLOURS[0], weight: 1.6 } : { dash: "dashed" as const, weight: 1.1 };
  return [simulationCurve(result, look), ...predictions];
}

/** The y axis of a slice. `isDivided` says that the plot divides each bin by its width. */
export function spectrumName(
  whole: UnfoldResult,
  slice: UnfoldResult,
  isDivided: boolean,
  isPaper: boolean,
): string {
  if (whole.figure?.yLabel !== undefined) return whole.figure.yLabel;
  if (whole.derived?.isRatio) return isPaper ? capitalised(whole.derived.name) : whole.derived.name;
  // A density is by the area, which the slice's own axis does not tell.
  const isByArea = whole.quantity.density && needsRanges(whole);
  const result = isByArea ? whole : slice;
  const quantity = { ...result.quantity, density: isDivided || result.quantity.density };
  if (isPaper || quantity.luminosityUnit) return quantityFormula({ ...result, quantity });
  if (isByArea || !isDivided) return quantityName(result);
  const unit = result.unit ?? (result.variable ? `unit of ${result.variable}` : "unit");
  return quantityName({ ...result, unit, quantity });
}

function ratioName(result: UnfoldResult, reference: Reference, isPaper: boolean): string {
  if (reference === "data") return `Ratio to ${isPaper ? "data" : "estimate"}`;
  return `Ratio to ${isOwnPrior(result) ? "prior" : isPaper ? "sim." : "simulation"}`;
}

export function notesOn(result: UnfoldResult, x: Axis, isOffAxis: boolean): string[] {
  const { bins } = result;
  const isUnbounded = intervalMethodsOf(result).some(([, { intervals }]) =>
    intervals.some(({ status }, k) => status === "unbounded" && !bins[k].unsimulated),
  );
  return [
    isUnbounded && "A full arrow marks an interval without an end.",
    isOffAxis && "An open arrow marks an end or a curve that is off the axis.",
    x.cutBelow !== undefined && "The first bin starts at 0, and is cut off.",
    !result.derived?.isRatio &&
      bins.some(({ low = 0, high = 0 }) => high - low === Infinity) &&
      "An open bin is drawn with a finite width, and its content is divided by that.",
    bins.some(({ unsimulated }) => unsimulated) && `Empty: ${UNSIMULATED_MEANING}.`,
  ].filter((note) => note !== false);
}

import { groups } from "d3-array";
import type { PredictionResult, UnfoldResult } from "../../analysis/result/types.js";
import { InputError } from "../../errors.js";
import { correlationsOf } from "../../formats/write/budget.js";
import { axisName, levelPhrase } from "../../formats/write/phrases.js";
import { invalidAmong, isExpected, milderAmong, SEVERITY_LABELS } from "../../formats/write/severities.js";
import { assumptionsOf } from "../../measurements/derived.js";
import { measuredIn, type Named, spectraOf } from "../../measurements/spectra.js";
import type { MeasurementsResult } from "../../measurements/types.js";
import { listed } from "../../wording.js";
import type { Figure } from "../plot/figure.js";
import {
  capitalised,
  type FigureOptions,
  finished,
  framing,
  isForPublication,
  spectraAxis,
  withSubscripts,
} from "./common.js";
import { correlationPanel, MAP_WIDTH } from "./covariance.js";
import { columnsAmong } from "./grid.js";
import type { FigureName } from "./names.js";
import { shownSlices } from "./slices.js";
import { spectrumPanels } from "./spectrum-panels.js";
import { heightsFor, stacked } from "./spectrum.js";
import { UNCERTAINTIES_NOTE, UNCERTAINTIES_SUBJECT, uncertaintyPanels } from "./uncertainties.js";

/** With more bins, they have no room for their names. */
const MOST_NAMED = 12;

/** All the spectra side by side, or only the measured or the derived ones, or the correlations of all the bins. */
export function measurementsFigure(
  result: MeasurementsResult,
  name?: FigureName,
  options: FigureOptions = {},
): Figure {
  return finished(chosenFigure(result, name, options), measuredIn(result)[0][1], options);
}

function chosenFigure(
  result: MeasurementsResult,
  name: FigureName | undefined,
  options: FigureOptions,
): Figure {
  if (name === "covariance") return correlationsFigure(result, options);
  if (name === "uncertainties")
    return {
      ...frameOf(result, options, UNCERTAINTIES_SUBJECT, [UNCERTAINTIES_NOTE]),
      ...uncertaintyPanels(
        spectraOf(result).map((one) => titled(one, options)),
        options,
      ),
    };
  if (name === undefined) return gridFigure(result, spectraOf(result), options);
  if (name === "spectrum") return gridFigure(result, measuredIn(result), options);
  if (name !== "derived")
    throw new InputError(
      `Measurements together have the plots spectrum, derived, uncertainties and covariance. For ${name}, name one of them with --spectrum.`,
    );
  const derived = Object.entries(result.derived);
  if (derived.length === 0)
    throw new InputError("There is no derived spectrum to plot. List some under derived.");
  return gridFigure(result, derived, options);
}

/** A paper has no use for the key of a measurement that has a title. */
function titled([name, own]: Named, options: FigureOptions): Named {
  const isPaper = isForPublication(own, options);
  const title = own.derived || isPaper ? (own.title ?? name) : name;
  return isPaper ? [capitalised(title), withSubscripts(own)] : [title, own];
}

function gridFigure(result: MeasurementsResult, spectra: readonly Named[], options: FigureOptions): Figure {
  const predictions = spectra.flatMap(([, one]) => one.predictions ?? []);
  const isPaper = isForPublication(spectra[0][1], options);
  const drawn = spectra.flatMap((spectrum) => {
    const [name, own] = titled(spectrum, options);
    const one = withEachOf(predictions, { ...own, warnings: [] });
    return shownSlices(one, isPaper).map((slice) => {
      const { main, ratio, notes } = spectrumPanels(one, slice, options);
      const title = [name, main.title].filter(Boolean).join(", ");
      return { main: { ...main, title }, ratio: isPaper ? ratio : undefined, notes };
    });
  });
  const columns = columnsAmong(drawn.length, options.inPage ? 2 : 4);
  const heights = heightsFor(isPaper)[drawn.length > 1 ? "inGrid" : "alone"];
  return {
    ...frameOf(result, options, levelPhrase(spectra[0][1]), [
      ...new Set(drawn.flatMap(({ notes }) => notes)),
    ]),
    panels: drawn.flatMap((one) => stacked(one, [heights[0] && Math.max(heights[0], 200), heights[1]])),
    columns,
    stack: 2,
    ...(!options.inPage && columns > 1 && { width: Math.max(680, 320 * columns) }),
  };
}

/** A prediction's colour goes by its place in the list, and all the panels have one legend. So each gets the whole list. */
function withEachOf(all: readonly PredictionResult[], result: UnfoldResult): UnfoldResult {
  const predictions = groups(all, ({ name }) => name).flatMap(([name, [first]]) => {
    const own = result.predictions?.filter((one) => one.name === name) ?? [];
    return own.length > 0
      ? own
      : [{ ...first, values: result.bins.map(() => NaN), up: undefined, down: undefined }];
  });
  return { ...result, predictions };
}

function correlationsFigure(result: MeasurementsResult, options: FigureOptions): Figure {
  const values = correlationsOf(result.covariance);
  const spectra = measuredIn(result).map((one) => titled(one, options));
  const flat = spectraAxis(spectra.flatMap(([name, { bins }]) => bins.map(() => name)));
  const names = new Set(spectra.map(([, one]) => (one.variable ? axisName(one) : flat.label)));
  const inner = spectra.flatMap(([, { bins }]) => bins).map(({ label }, value) => ({ value, label }));
  const axis = {
    ...flat,
    ...(inner.length <= MOST_NAMED && { inner, label: names.size === 1 ? [...names][0] : flat.label }),
  };
  const notes = [
    "The covariance does not include the bias.",
    ...(values.flat().some(Number.isNaN)
      ? ["A bin that is unbounded, or has no variance, is left blank."]
      : []),
  ];
  return {
    ...frameOf(result, options, "Correlations between the estimates of all the measurements", notes),
    panels: [{ ...correlationPanel(values, axis), y: { ...axis, isTurned: true } }],
    ...(!options.inPage && { width: MAP_WIDTH }),
  };
}

/** The warnings of many spectra would fill the picture, so the milder ones are only named. */
function frameOf(
  result: MeasurementsResult,
  options: FigureOptions,
  subject: string,
  notes: string[],
): Omit<Figure, "panels"> {
  const parts = measuredIn(result).map(([, one]) => one);
  const codes = [
    ...new Set(
      milderAmong(result.warnings).flatMap(({ severity, code }) => (severity === "caution" ? code : [])),
    ),
  ];
  const whole = {
    ...parts[0],
    title: result.title,
    assumptions: assumptionsOf(result.order, parts),
    warnings: [...invalidAmong(result.warnings), ...result.warnings.filter(isExpected).slice(0, 1)],
  };
  return framing(whole, options, subject, [
    ...notes,
    codes.length > 0 &&
      !options.inPage &&
      `${SEVERITY_LABELS.caution}: see the warnings ${listed(codes, 12)} in the report.`,
  ]);
}

import { groups, range } from "d3-array";
import type { PredictionResult, UnfoldResult } from "../../analysis/result/types.js";
import { InputError } from "../../errors.js";
import { correlationsOf } from "../../formats/write/budget.js";
import { levelPhrase } from "../../formats/write/phrases.js";
import { invalidAmong, milderAmong, SEVERITY_LABELS } from "../../formats/write/severities.js";
import { assumptionsOf } from "../../measurements/derived.js";
import { measuredIn, type Named, spectraOf } from "../../measurements/spectra.js";
import type { MeasurementsResult } from "../../measurements/types.js";
import { listed } from "../../wording.js";
import type { Figure } from "../plot/figure.js";
import { cellNumbers, heatMap } from "../plot/heat-map.js";
import { type FigureOptions, framing, isForPublication, spectraAxis } from "./common.js";
import type { FigureName } from "./names.js";
import { publicationPanels } from "./publication-panels.js";
import { withSubscripts } from "./publication.js";
import { sliceFigure, slicesOf } from "./slices.js";

/** With more bins, a cell has no room for its number. */
const MOST_NUMBERED = 15;

/** All the spectra side by side, or only the measured or the derived ones, or the correlations of all the bins. */
export function measurementsFigure(
  result: MeasurementsResult,
  name?: FigureName,
  options: FigureOptions = {},
): Figure {
  if (name === "covariance") return correlationsFigure(result, options);
  if (name === undefined) return gridFigure(result, spectraOf(result), options);
  if (name === "spectrum") return gridFigure(result, measuredIn(result), options);
  if (name !== "derived")
    throw new InputError(
      `Measurements together have the plots spectrum, derived and covariance. For ${name}, name one of them with --spectrum.`,
    );
  const derived = Object.entries(result.derived);
  if (derived.length === 0)
    throw new InputError("There is no derived spectrum to plot. List some under derived.");
  return gridFigure(result, derived, options);
}

function gridFigure(result: MeasurementsResult, spectra: readonly Named[], options: FigureOptions): Figure {
  const predictions = spectra.flatMap(([, one]) => one.predictions ?? []);
  const drawn = spectra.flatMap(([name, own]) => {
    const one = withEachOf(predictions, { ...own, warnings: [] });
    return slicesOf(one).map((slice) => {
      const { panels, notes = [] } = isForPublication(spectra[0][1], options)
        ? { panels: [publicationPanels(withSubscripts(one), slice, "data", options.log).main], notes: [] }
        : sliceFigure(one, slice, options);
      const title = [one.derived ? one.title : name, panels[0].title].filter(Boolean).join(", ");
      return { panel: { ...panels[0], title, height: 190 }, notes };
    });
  });
  const [panels, notes] = [drawn.map(({ panel }) => panel), drawn.flatMap((one) => one.notes)];
  const columns = Math.min(Math.ceil(Math.sqrt(panels.length)), options.inPage ? 2 : 4);
  return {
    ...frameOf(result, options, levelPhrase(spectra[0][1]), [...new Set(notes)]),
    panels,
    columns,
    ...(!options.inPage && { width: Math.max(680, 330 * columns) }),
  };
}

/** A prediction's colour goes by its place in the list, and all the panels have one legend. So each gets the whole list. */
function withEachOf(all: readonly PredictionResult[], result: UnfoldResult): UnfoldResult {
  const predictions = groups(all, ({ name }) => name).flatMap(([name, [first]]) => {
    const own = result.predictions?.filter((one) => one.name === name) ?? [];
    return own.length > 0 ? own : [{ ...first, values: result.bins.map(() => NaN) }];
  });
  return { ...result, predictions };
}

function correlationsFigure(result: MeasurementsResult, options: FigureOptions): Figure {
  const values = correlationsOf(result.covariance);
  const axis = spectraAxis(measuredIn(result).flatMap(([name, { bins }]) => bins.map(() => name)));
  const cells = range(-0.5, values.length);
  const map = { xEdges: cells, yEdges: cells, values };
  const marks = [
    heatMap({ ...map, label: "Correlation", domain: [-1, 1], signed: true }),
    values.length <= MOST_NUMBERED && cellNumbers(map),
  ];
  const notes = [
    "The covariance does not include the bias.",
    ...(values.flat().some(Number.isNaN)
      ? ["A bin that is unbounded, or has no variance, is left blank."]
      : []),
  ];
  return {
    ...frameOf(result, options, "Correlations between the estimates of all the measurements", notes),
    panels: [{ x: axis, y: axis, marks, height: 500 }],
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
    warnings: invalidAmong(result.warnings),
  };
  const frame = framing(whole, options, subject, [
    ...notes,
    codes.length > 0 &&
      !options.inPage &&
      `${SEVERITY_LABELS.caution}: see the warnings ${listed(codes, 12)} in the report.`,
  ]);
  return isForPublication(whole, options) ? { ...frame, title: undefined, subtitles: [], notes: [] } : frame;
}

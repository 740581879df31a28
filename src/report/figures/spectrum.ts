import type { UnfoldResult } from "../../analysis/result/types.js";
import { quantityFormula } from "../../formats/write/cross-section.js";
import {
  intervalMethodsOf,
  levelPhrase,
  quantityName,
  UNSIMULATED_MEANING,
} from "../../formats/write/phrases.js";
import { boxes, overBins } from "../plot/boxes.js";
import type { Figure } from "../plot/figure.js";
import { type Mark, points, rule } from "../plot/marks.js";
import type { Panel } from "../plot/panel.js";
import { type BinLayout, type FigureOptions, framing, layoutOf, styleOf } from "./common.js";
import { predictionCurves } from "./predictions.js";
import { curveMarks, hasOwnEstimate, outlineMarks, remarksOn } from "./spectrum-marks.js";
import {
  densityAxis,
  divisorsOf,
  hasSimulation,
  isOwnPrior,
  type Quotients,
  quotientsOf,
  ratioAxis,
  referencesOf,
  runsOff,
  simulationCurve,
} from "./spectrum-values.js";

export interface SpectrumPanels {
  panels: [main: Panel, ratio: Panel];
  notes: string[];
}

/** The intervals as a density, with the simulation and the predictions, over their ratio to it. */
export function spectrumFigure(result: UnfoldResult, options: FigureOptions = {}): Figure {
  const { panels, notes } = spectrumPanels(result, options);
  return {
    ...framing(result, options, levelPhrase(result), [notes.length > 0 && notes.join(" ")]),
    panels: result.derived?.isRatio ? [panels[0]] : panels,
  };
}

export function spectrumPanels(result: UnfoldResult, options: FigureOptions): SpectrumPanels {
  const layout = layoutOf(result, options);
  const { bins } = result;
  const hasPrior = hasSimulation(result);
  const simulation = hasPrior ? [simulationCurve(result, { dash: "dashed", weight: 1.1 })] : [];
  const predictions = predictionCurves(result);
  const densities = quotientsOf(result, [...simulation, ...predictions], divisorsOf(result, layout.edges));
  const ratios = quotientsOf(result, predictions, referencesOf(result, hasPrior ? "simulation" : "data"));
  const [y, ratio] = [densityAxis(densities, options.log), ratioAxis(ratios)];
  const isUnbounded = intervalMethodsOf(result).some(([, { intervals }]) =>
    intervals.some(({ status }, k) => status === "unbounded" && !bins[k].unsimulated),
  );
  const notes = [
    isUnbounded && "A full arrow marks an interval without an end.",
    (runsOff(densities, y) || runsOff(ratios, ratio)) &&
      "An open arrow marks an end or a curve that is off the axis.",
    !result.derived?.isRatio &&
      bins.some(({ low = 0, high = 0 }) => high - low === Infinity) &&
      "An open bin is drawn with a finite width, and its content is divided by that.",
    bins.some(({ unsimulated }) => unsimulated) && `Empty: ${UNSIMULATED_MEANING}.`,
  ].filter((note) => note !== false);

  return {
    notes,
    panels: [
      {
        x: layout.axis,
        y: { ...y, label: spectrumName(result, !layout.axis.categories) },
        marks: [...marksOver(result, layout, densities), ...remarksOn(result, layout.edges)],
      },
      {
        x: layout.axis,
        y: {
          ...ratio,
          label: `Ratio to ${hasPrior ? (isOwnPrior(result) ? "prior" : "simulation") : "estimate"}`,
        },
        marks: [rule({ y: 1 }), ...marksOver(result, layout, ratios)],
        height: 150,
        joined: true,
      },
    ],
  };
}

/** The y axis. `isDivided` says that the plot divides each bin by its width. */
export function spectrumName(result: UnfoldResult, isDivided: boolean): string {
  const quantity = { ...result.quantity, density: isDivided || result.quantity.density };
  if (result.figure?.yLabel !== undefined) return result.figure.yLabel;
  if (result.derived?.isRatio) return result.derived.name;
  if (quantity.luminosityUnit) return quantityFormula({ ...result, quantity });
  if (!isDivided) return quantityName(result);
  const unit = result.unit ?? (result.variable ? `unit of ${result.variable}` : "unit");
  return quantityName({ ...result, unit, quantity });
}

/** The first method fills its bins, and the others are outlines in them. */
function marksOver(result: UnfoldResult, layout: BinLayout, { ends, curves }: Quotients): Mark[] {
  const intervals = intervalMethodsOf(result).flatMap((method, k) => {
    if (k > 0) return outlineMarks(method, k, layout, ends[k]);
    const style = styleOf(method[0], method[1].guarantee);
    return [
      boxes({ ...overBins(layout.edges), ...ends[k], ...style }),
      points({
        x: layout.slot(0, 1),
        y: ends[k].y,
        ...(hasOwnEstimate(method) ? style : { label: "Best fit" }),
      }),
    ];
  });
  return [...intervals, ...curveMarks(curves, layout)];
}

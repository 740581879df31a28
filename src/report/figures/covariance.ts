import { range } from "d3-array";
import type { UnfoldResult } from "../../analysis/result/types.js";
import { InputError } from "../../errors.js";
import { correlationsOf } from "../../formats/write/budget.js";
import { intervalMethodsOf } from "../../formats/write/phrases.js";
import type { Axis } from "../plot/axis.js";
import type { Figure } from "../plot/figure.js";
import { cellNumbers, heatMap } from "../plot/heat-map.js";
import type { Panel } from "../plot/panel.js";
import { numberLabel } from "../plot/ticks.js";
import { type FigureOptions, framing, isForPublication, layoutOf, styleOf } from "./common.js";
import { slicesOf } from "./slices.js";
import { headlineOf } from "./spectrum-values.js";

/** With more bins, a cell has no room for its number. */
const MOST_NUMBERED = 15;
/** In pixels. It makes a map about square. */
export const MAP_WIDTH = 680;

export function hasCovariance(result: UnfoldResult): boolean {
  return intervalMethodsOf(result).some(([, { covariance }]) => covariance !== undefined);
}

/** The correlations between the estimates, for each method that has a covariance. */
export function covarianceFigure(result: UnfoldResult, options: FigureOptions = {}): Figure {
  if (!hasCovariance(result))
    throw new InputError(
      "No method of this result has a covariance. Unfold with bias-aware and a ratioBend, or with ls, tikhonov or dagostini.",
    );
  const all = intervalMethodsOf(result).flatMap(([name, { guarantee, covariance }]) =>
    covariance ? { title: styleOf(name, guarantee).label, values: correlationsOf(covariance) } : [],
  );
  const isPaper = isForPublication(result, options);
  const matrices = isPaper ? all.slice(0, 1) : all;
  // A paper's caption names the method that it quotes.
  const isNamed = !isPaper || !headlineOf(result)[1].covariance;
  const panels = matrices.map(({ title, values }) => ({
    ...correlationPanel(values, evenAxis(result)),
    title: isNamed ? title : undefined,
  }));
  return {
    ...framing(result, options, "Correlations between the estimates", [
      "The covariance does not include the bias.",
      matrices.some(({ values }) => values.flat().some(Number.isNaN)) &&
        "A bin that is unbounded, or has no variance, is left blank.",
    ]),
    panels,
    ...(isPaper && { width: MAP_WIDTH }),
  };
}

export function correlationPanel(values: number[][], axis: Axis): Panel {
  const cells = range(-0.5, values.length);
  const map = { xEdges: cells, yEdges: cells, values };
  const marks = [
    heatMap({ ...map, label: "Correlation", domain: [-1, 1], signed: true }),
    values.length <= MOST_NUMBERED && cellNumbers(map),
  ];
  return { x: axis, y: axis, marks, height: 480 };
}

/** Every bin gets the same room, whatever its width. */
function evenAxis(result: UnfoldResult): Axis {
  const { axis } = layoutOf(result);
  if (axis.categories || axis.dividers) return axis;
  const [{ edges }] = slicesOf(result);
  return {
    label: axis.label,
    domain: [-0.5, result.bins.length - 0.5],
    ticks: edges.map((edge, k) => ({ value: k - 0.5, label: numberLabel(edge) })),
  };
}

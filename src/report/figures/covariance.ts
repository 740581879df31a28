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
import { type FigureOptions, framing, layoutOf, styleOf } from "./common.js";
import { slicesOf } from "./slices.js";

/** With more bins, a cell has no room for its number. */
const MOST_NUMBERED = 15;

export function hasCovariance(result: UnfoldResult): boolean {
  return intervalMethodsOf(result).some(([, { covariance }]) => covariance !== undefined);
}

/** The correlations between the estimates, for each method that has a covariance. */
export function covarianceFigure(result: UnfoldResult, options: FigureOptions = {}): Figure {
  if (!hasCovariance(result))
    throw new InputError(
      "No method of this result has a covariance. Unfold with bias-aware and a ratioBend, or with ls, tikhonov or dagostini.",
    );
  const matrices = intervalMethodsOf(result).flatMap(([name, { guarantee, covariance }]) =>
    covariance ? { title: styleOf(name, guarantee).label, values: correlationsOf(covariance) } : [],
  );
  const axis = evenAxis(result);
  const cells = range(-0.5, result.bins.length);
  const panels = matrices.map(({ title, values }): Panel => {
    const map = { xEdges: cells, yEdges: cells, values };
    return {
      title,
      x: axis,
      y: axis,
      marks: [
        heatMap({ ...map, label: "Correlation", domain: [-1, 1], signed: true }),
        result.bins.length <= MOST_NUMBERED && cellNumbers(map),
      ],
      height: 460,
    };
  });
  return {
    ...framing(result, options, "Correlations between the estimates", [
      "The covariance does not include the bias.",
      matrices.some(({ values }) => values.flat().some(Number.isNaN)) &&
        "A bin that is unbounded, or has no variance, is left blank.",
    ]),
    panels,
  };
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

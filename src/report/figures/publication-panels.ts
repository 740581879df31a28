import { max, transpose } from "d3-array";
import type { UnfoldResult } from "../../analysis/result/types.js";
import { needsRanges } from "../../formats/write/bin-axes.js";
import { isStatistical, budgetOf, isBiasAware } from "../../formats/write/budget.js";
import { quantityFormula } from "../../formats/write/cross-section.js";
import { intervalMethodsOf, levelPercent } from "../../formats/write/phrases.js";
import type { Guarantee, Interval, MethodName } from "../../intervals/types.js";
import { normalCritical } from "../../numerics/distributions.js";
import { boxes, overBins } from "../plot/boxes.js";
import { labelsOf, type Skyline } from "../plot/legend.js";
import { type Mark, points, rule } from "../plot/marks.js";
import type { Panel } from "../plot/panel.js";
import { PALETTE, type Style } from "../plot/style.js";
import { layoutOf, styleOf } from "./common.js";
import { predictionCurves } from "./predictions.js";
import { conditionOf } from "./slice-condition.js";
import { cutTo, type Slice } from "./slices.js";
import { curveMarks, outlineMarks, remarksOn } from "./spectrum-marks.js";
import {
  type Curve,
  densityAxis,
  divisorsOf,
  endsOf,
  hasSimulation,
  headlineOf,
  isOwnPrior,
  type Quotients,
  quotientsOf,
  ratioAxis,
  type Reference,
  referencesOf,
  simulationCurve,
} from "./spectrum-values.js";

const TOTAL = { colour: "#c3d5e8", opaque: true };
const STATISTICAL = { colour: "#6f97c4", opaque: true };
const CURVE_WEIGHT = 1.4;

export interface PublicationPanels {
  main: Panel;
  ratio: Panel;
  skyline: Skyline;
  /** In the legend's order. */
  labels: string[];
}

/** One slice of the publication style, over its ratio. */
export function publicationPanels(
  whole: UnfoldResult,
  slice: Slice,
  reference: Reference,
  log?: boolean,
): PublicationPanels {
  const result = cutTo(whole, slice);
  const layout = layoutOf(result);
  const { edges } = layout;
  const [[name, { guarantee }], ...others] = intervalMethodsOf(result);
  const statistical = statisticalIntervals(whole, slice.bins);
  const curves = curvesOf(result, reference);
  const level = `${levelPercent(result.level)} CL${result.simultaneous ? ", simultaneous" : ""}`;
  const nameOf = (method: MethodName, promise: Guarantee): string =>
    styleOf(method, promise === "none" ? promise : undefined).label!;
  const dataLabel = others.length > 0 || guarantee === "none" ? `Data, ${nameOf(name, guarantee)}` : "Data";
  const [totalLabel, statisticalLabel] = [
    `Total (${level})`,
    `${isStatistical(whole) ? "Statistical" : "Data's covariance"} (${level})`,
  ];

  const dividedBy = (divisors: number[], isRatio: boolean): Quotients & { marks: Mark[] } => {
    const quotients = quotientsOf(result, curves, divisors);
    const [total, ...further] = quotients.ends;
    const span = overBins(edges);
    const marks = [
      boxes({ ...span, ...total, ...TOTAL, label: totalLabel }),
      statistical
        ? boxes({ ...span, ...endsOf(statistical, divisors), ...STATISTICAL, label: statisticalLabel })
        : [],
      others.flatMap((method, k) =>
        outlineMarks(method, k + 1, layout, further[k], nameOf(method[0], method[1].guarantee)),
      ),
      isRatio ? rule({ y: 1, dash: "solid", weight: 0.6 }) : [],
      curveMarks(quotients.curves, layout),
      // Points at 1 would only hide the bands.
      isRatio && reference === "data" ? [] : points({ x: layout.slot(0, 1), y: total.y, label: dataLabel }),
    ];
    return { ...quotients, marks: marks.flat() };
  };
  const densities = dividedBy(divisorsOf(result, edges), false);
  const ratios = dividedBy(referencesOf(result, reference), true);

  const x = slice.axis || !needsRanges(whole) ? layout.axis : { categories: [""] };
  const measured = whole.quantity.density
    ? whole
    : { ...result, quantity: { ...result.quantity, density: !x.categories } };
  const heights = [
    ...densities.ends.map(({ high }) => high),
    ...densities.curves.map(({ values }) => values),
  ];
  return {
    main: {
      title: conditionOf(whole, slice),
      x,
      y: {
        ...densityAxis(densities, log),
        label:
          whole.figure?.yLabel ?? (whole.derived?.isRatio ? whole.derived.name : quantityFormula(measured)),
      },
      marks: [...densities.marks, ...remarksOn(result, edges)],
    },
    ratio: {
      x,
      y: {
        ...ratioAxis(ratios),
        label: reference === "data" ? "Ratio to data" : `Ratio to ${isOwnPrior(result) ? "prior" : "sim."}`,
      },
      marks: ratios.marks,
      joined: true,
    },
    skyline: { edges, tops: transpose<number>(heights).map((tops) => max(tops) ?? NaN) },
    labels: [...new Set([dataLabel, ...labelsOf(densities.marks)])],
  };
}

/** The predictions. The simulation stands in where there are none, and shows where the ratio is to it. */
function curvesOf(result: UnfoldResult, reference: Reference): Curve[] {
  const predictions = predictionCurves(result, { weight: CURVE_WEIGHT });
  if (!hasSimulation(result) || (predictions.length > 0 && reference === "data")) return predictions;
  const isAlone = predictions.length === 0 && intervalMethodsOf(result).length === 1;
  const look: Style = isAlone ? { colour: PALETTE[1] } : { dash: "dashed" };
  return [simulationCurve(result, { ...look, weight: CURVE_WEIGHT }), ...predictions];
}

/** The intervals that the data's noise alone would give, at the result's level. Only `bias-aware` tells it apart. */
function statisticalIntervals(result: UnfoldResult, bins: number[]): Interval[] | undefined {
  const [, method] = headlineOf(result);
  if (!isBiasAware(method)) return undefined;
  const critical = normalCritical((1 - result.level) / (result.simultaneous ? result.bins.length : 1) / 2);
  return bins.map((k) => {
    const { lower, upper } = method.intervals[k];
    const budget = budgetOf(method, k);
    if (!budget) return { lower: null, upper: null, estimate: null, status: "empty" };
    const { estimate, statistical } = budget;
    const within = (end: number): number => Math.min(upper!, Math.max(lower!, end));
    return {
      lower: within(estimate - critical * statistical),
      upper: within(estimate + critical * statistical),
      estimate,
      status: "ok",
    };
  });
}

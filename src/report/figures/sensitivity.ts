import { max } from "d3-array";
import type { UnfoldResult } from "../../analysis/result/types.js";
import { InputError } from "../../errors.js";
import { needsRanges } from "../../formats/write/bin-axes.js";
import { levelPhrase, quantityName } from "../../formats/write/phrases.js";
import { percent } from "../../wording.js";
import type { Axis } from "../plot/axis.js";
import { band, stripe } from "../plot/band.js";
import { boxes, overBins } from "../plot/boxes.js";
import type { Figure } from "../plot/figure.js";
import { line, rule, word } from "../plot/marks.js";
import { PALETTE, RED } from "../plot/style.js";
import { type FigureOptions, framing, layoutOf, styleOf } from "./common.js";
import { panelForEachBin } from "./grid.js";
import { styledPredictions } from "./predictions.js";

/** With several axes and more bins than this, they share one panel. */
const MOST_PANELS = 24;
const NONE_REJECTED =
  "The data rule out none of these bends, at 95%. That does not show that the bend is small.";

export function hasSensitivity(result: UnfoldResult): boolean {
  return result.bend?.sensitivity !== undefined;
}

/** A panel for each bin: its bias-aware interval, had another bend been assumed. */
export function sensitivityFigure(result: UnfoldResult, options: FigureOptions = {}): Figure {
  const { bend, bins } = result;
  if (!bend)
    throw new InputError("The sensitivity plot needs an assumed bend. Unfold with ratioBend, such as 10%.");
  const { sensitivity, assumed, atLeast } = bend;
  if (!sensitivity)
    throw new InputError("This result has no intervals at other bends. Unfold with diagnostics.");
  const isOneValue = typeof assumed === "number";
  const largest = max([assumed].flat())!;
  if (needsRanges(result) && bins.length > MOST_PANELS) return nestedFigure(result, largest, options);
  const x = sensitivity.map(({ multiple }) => 100 * multiple * largest);
  const [first, last] = [x[0], x[x.length - 1]];
  const labelFor = (name: string, value: number): string =>
    `${name} ${percent(value, 2)}${100 * value < first || 100 * value > last ? " (off the axis)" : ""}`;
  const landmarks = [
    rule({ x: 100 * largest, label: `Assumed: ${percent(largest)}`, dash: "solid" }),
    atLeast > 0 &&
      stripe([-Infinity, 100 * atLeast], {
        label: labelFor("Rejected by the data: under", atLeast),
        colour: RED,
      }),
    ...styledPredictions(result).map(
      ({ name, bend: own, style }) =>
        own !== null && rule({ x: 100 * own, ...style, label: labelFor(`${name}: bend`, own) }),
    ),
  ];
  const style = styleOf("bias-aware");
  const panels = bins.map((_, k) => {
    const intervals = sensitivity.map(({ intervals }) => intervals[k]);
    const along = (part: "lower" | "upper" | "estimate"): number[] =>
      intervals.map((interval) => (interval.status === "ok" ? (interval[part] ?? NaN) : NaN));
    const isBounded = intervals.some(({ status }) => status === "ok");
    return {
      y: isBounded ? {} : { ticks: [] },
      marks: [
        band({ x, low: along("lower"), high: along("upper"), ...style }),
        line({ x, y: along("estimate"), ...style }),
        ...landmarks,
        !isBounded && word(bins[k].unsimulated ? "empty" : "unbounded", [first, last]),
      ],
    };
  });
  const axis: Axis = {
    label: `${isOneValue ? "Assumed" : "Largest assumed"} bend [%]`,
    log: true,
    domain: [first, last],
    ticks: [first, 100 * largest, last].map((value) => Number(value.toPrecision(12))),
  };
  return {
    ...framing(result, options, `${quantityName(result)} against the assumed bend: ${levelPhrase(result)}`, [
      atLeast > 0
        ? "The data's bound is at 95%. They can show that a bend is too small, never that it is large enough."
        : NONE_REJECTED,
      !isOneValue && "The bends of all bins are scaled together.",
    ]),
    ...panelForEachBin(result, axis, panels),
  };
}

/** The intervals at the smallest, the assumed and the largest bend, over the estimate that was reported. */
function nestedFigure(result: UnfoldResult, assumed: number, options: FigureOptions): Figure {
  const { sensitivity = [], atLeast } = result.bend!;
  const { axis, edges } = layoutOf(result);
  const reported = sensitivity.find(({ multiple }) => multiple === 1)!;
  const shown = [sensitivity.at(-1)!, reported, sensitivity[0]];
  const colours = [PALETTE[4], styleOf("bias-aware").colour, PALETTE[2]];
  const marks = shown.map(({ multiple, intervals }, m) => {
    const [low, high] = (["lower", "upper"] as const).map((end) =>
      intervals.map((interval, k) => {
        const { estimate, status } = reported.intervals[k];
        return status === "ok" && estimate! > 0 ? (interval[end] ?? NaN) / estimate! : NaN;
      }),
    );
    const label = `Bend ${percent(multiple * assumed)}${multiple === 1 ? " (assumed)" : ""}`;
    return boxes({
      ...overBins(edges),
      low,
      high,
      label,
      colour: colours[m],
      weight: 0.5,
    });
  });
  const ends = marks.flatMap(({ ys }) => ys);
  const domain = [
    ends.some((end) => end < 0) ? 0 : undefined,
    ends.some((end) => end > 2) ? 2 : undefined,
  ] as const;
  return {
    ...framing(result, options, `The intervals at three bends: ${levelPhrase(result)}`, [
      atLeast > 0 ? `The data reject a bend under ${percent(atLeast, 2)}, at 95%.` : NONE_REJECTED,
      "An arrow marks an end that is off the axis. A bin without a positive estimate is left blank.",
    ]),
    panels: [{ x: axis, y: { label: "Ratio to the estimate", domain }, marks: [...marks, rule({ y: 1 })] }],
  };
}

import { isStatistical } from "../../formats/write/budget.js";
import { max } from "d3-array";
import type { UnfoldResult } from "../../analysis/result/types.js";
import { InputError } from "../../errors.js";
import { intervalMethodsOf, levelPhrase, METHOD_LABELS } from "../../formats/write/phrases.js";
import type { BiasAwareResult } from "../../intervals/types.js";
import { counted } from "../../wording.js";
import { boxes, overBins } from "../plot/boxes.js";
import type { Figure } from "../plot/figure.js";
import { type Mark, points, rule, steps, word } from "../plot/marks.js";
import type { Panel } from "../plot/panel.js";
import { GREY, PALETTE, series, type Style } from "../plot/style.js";
import { type BinLayout, type FigureOptions, framing, layoutOf, styleOf } from "./common.js";
import { widthOf } from "./widths.js";

const MOST_SOURCES = 6;

export function hasBreakdown(result: UnfoldResult): boolean {
  return result.diagnostics !== undefined && intervalMethodsOf(result).length > 0;
}

/** What more data would remove of each width, and what each other source of uncertainty adds to it. */
export function breakdownFigure(result: UnfoldResult, options: FigureOptions = {}): Figure {
  if (!hasBreakdown(result))
    throw new InputError(
      "This result has no breakdown of its widths. Unfold with diagnostics, and a method that gives intervals.",
    );
  const { bins, breakdown } = result.diagnostics!;
  const [[name, { intervals }]] = intervalMethodsOf(result);
  const layout = layoutOf(result, options);
  const { axis: x, edges } = layout;
  const bars = overBins(edges);
  const lasting = bins.map(({ irreducible }) => 100 * (irreducible ?? NaN));
  const shares: Panel = {
    x,
    y: { label: "Share of the width [%]", domain: [0, 100] },
    marks: [
      boxes({ ...bars, low: bins.map(() => 0), high: lasting, label: "Irreducible", colour: PALETTE[4] }),
      boxes({
        ...bars,
        low: lasting,
        high: bins.map(() => 100),
        label: isStatistical(result)
          ? "Statistical: more data would remove it"
          : "From the data's covariance",
        colour: PALETTE[0],
      }),
      ...intervals.flatMap(({ status }, k) =>
        Number.isNaN(lasting[k])
          ? word(result.bins[k].unsimulated ? "empty" : status === "ok" ? "not known" : status, [
              edges[k],
              edges[k + 1],
            ])
          : [],
      ),
    ],
    height: 200,
  };

  const largest = breakdown
    .map(({ source, adds }) => ({
      label: source,
      values: adds.map((added, k) => (100 * (added ?? NaN)) / widthOf(intervals[k])),
    }))
    .toSorted((one, other) => (max(other.values) ?? 0) - (max(one.values) ?? 0))
    .slice(0, MOST_SOURCES);
  const sources: Panel = {
    x,
    y: { label: "Added by a source [%]" },
    marks: [
      rule({ y: 0, dash: "dotted", colour: GREY }),
      ...largest.flatMap(({ label, values }, k) => [
        steps({ edges, values, colour: series(k).colour, weight: 1 }),
        points({ x: layout.slot(k, largest.length), y: values, label, ...series(k) }),
      ]),
    ],
    height: 200,
    joined: true,
  };
  const split = name === "bias-aware" && splitPanel(result, result.methods[name]!, layout);
  const left = breakdown.length - largest.length;
  return {
    ...framing(
      result,
      options,
      `What makes up the widths of the ${METHOD_LABELS[name]} ${levelPhrase(result)}`,
      [
        "Irreducible: the part that would remain with a million times the data.",
        split &&
          "Statistical and systematic are standard deviations. The bias is a bound, under the assumed bend.",
        largest.length > 0 &&
          "Added by a source: how much longer it makes the interval. These shares do not sum to the whole.",
        left > 0 && `Not shown: ${counted(left, "smaller source")}.`,
      ],
    ),
    panels: [shares, ...(largest.length > 0 ? [sources] : []), ...(split ? [split] : [])],
  };
}

/** The parts of a bias-aware half-width, each over its estimate. */
function splitPanel(result: UnfoldResult, method: BiasAwareResult, { axis, edges }: BinLayout): Panel {
  const { intervals, covariance, statisticalCovariance: ofData, bias } = method;
  const part = (sizeOf: (k: number) => number, style: Style): Mark => {
    const values = intervals.map(({ estimate }, k) =>
      estimate ? (100 * sizeOf(k)) / Math.abs(estimate) : NaN,
    );
    return steps({ edges, values, ...style });
  };
  const marks = [
    part((k) => widthOf(intervals[k]) / 2, { ...styleOf("bias-aware"), label: "Half-width", weight: 2.2 }),
    part((k) => Math.sqrt(ofData[k][k]), {
      label: isStatistical(result) ? "Statistical" : "Data's covariance",
      weight: 1,
    }),
    part((k) => Math.sqrt(Math.max(0, covariance[k][k] - ofData[k][k])), {
      label: "Systematic",
      dash: "dashed",
    }),
    part((k) => bias[k], { label: "Bias, at most", dash: "dotted" }),
  ];
  // A bin with next to no events must not flatten the rest.
  const isHuge = marks[0].ys.some((share) => share > 100);
  const domain = [0, isHuge ? 100 : undefined] as const;
  return { x: axis, y: { label: "Of the estimate [%]", domain }, marks, height: 200, joined: true };
}

import type { UnfoldResult } from "../../analysis/result/types.js";
import { intervalMethodsOf, isNearlyEmpty } from "../../formats/write/phrases.js";
import type { IntervalsResult, MethodName } from "../../intervals/types.js";
import { boxes, overBins } from "../plot/boxes.js";
import { arrows, type Mark, points, steps, word } from "../plot/marks.js";
import { type BinLayout, styleOf } from "./common.js";
import { type Curve, type Ends, headlineOf } from "./spectrum-values.js";

/** Of the hatching of each band in turn. */
const SLOPES = [1, -1, 2.5, -2.5, 0.4, -0.4];

function hasOwnEstimate([name, { guarantee }]: [MethodName, IntervalsResult]): boolean {
  return name === "ls" || name === "bias-aware" || guarantee === "none";
}

/** The first method fills its bins, and the others are outlines in them. */
export function methodMarks(result: UnfoldResult, layout: BinLayout, ends: Ends[]): Mark[] {
  return intervalMethodsOf(result).flatMap((method, k) => {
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
}

/** A further method: an outline across each bin, since a bar beside the first would look like another value of x. */
function outlineMarks(
  method: [MethodName, IntervalsResult],
  rank: number,
  layout: BinLayout,
  ends: Ends,
): Mark[] {
  const [name, { guarantee }] = method;
  const style = styleOf(name, guarantee);
  const look = { weight: 1.3, hollow: true, inset: 2 * rank };
  const outlines = boxes({ ...overBins(layout.edges), ...ends, ...style, ...look });
  return hasOwnEstimate(method)
    ? [outlines, points({ x: layout.slot(0, 1), y: ends.y, ...style })]
    : [outlines];
}

/** Without its arrows, a curve that is off the axis would seem not to be there. */
export function curveMarks(curves: Curve[], layout: BinLayout): Mark[] {
  return curves.flatMap(({ values, band, style }, k) => [
    ...(band
      ? [
          boxes({
            ...overBins(layout.edges),
            low: band[0],
            high: band[1],
            ...style,
            hatch: SLOPES[k % SLOPES.length],
          }),
        ]
      : []),
    steps({ edges: layout.edges, values, ...style }),
    arrows(layout.slot(k, curves.length), values, style.colour),
  ]);
}

/** Words in the bins whose first interval is not what it looks like. `owner` names the slice, where a panel has several. */
export function remarksOn(result: UnfoldResult, edges: number[], owner?: string): Mark[] {
  const whose = owner ? `${owner}: ` : "";
  const [, { intervals }] = headlineOf(result);
  return [
    ...remarks(result.bins, edges, ({ unsimulated }) => !!unsimulated && !owner, "empty"),
    ...remarks(intervals, edges, ({ status }) => status === "empty", `${whose}empty: no spectrum fits`),
    ...remarks(intervals, edges, isNearlyEmpty, `${whose}nearly empty: not precise`),
  ];
}

/** One remark for each run of bins of a kind. */
function remarks<Item>(
  items: Item[],
  edges: number[],
  isOfKind: (item: Item) => boolean,
  remark: string,
): Mark[] {
  const isMarked = (k: number): boolean => k in items && isOfKind(items[k]);
  return items.flatMap((_, k) => {
    if (!isMarked(k) || isMarked(k - 1)) return [];
    const end = edges.findIndex((_, next) => next > k && !isMarked(next));
    return word(remark, [edges[k], edges[end]]);
  });
}

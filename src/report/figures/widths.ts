import { max, min } from "d3-array";
import type { Result } from "../../formats/result.js";
import { levelPhrase, methodsOf, quantityAsUnit } from "../../formats/write/phrases.js";
import type { Interval } from "../../intervals/types.js";
import { boxes, overBins } from "../plot/boxes.js";
import type { Figure } from "../plot/figure.js";
import { type Mark, points, steps } from "../plot/marks.js";
import type { Panel } from "../plot/panel.js";
import { type FigureOptions, framing, layoutOf, styleOf } from "./common.js";

export const UNBOUNDED_WIDTH = "An arrow marks an infinite width.";

export function widthsFigure(result: Result, options: FigureOptions = {}): Figure {
  const panel = widthsPanel(result, options);
  return {
    ...framing(result, options, `Widths of ${levelPhrase(result)}`, [hasInfinity(panel) && UNBOUNDED_WIDTH]),
    panels: [panel],
  };
}

export function hasInfinity({ marks }: Panel): boolean {
  return marks.some((mark) => mark && mark.ys.includes(Infinity));
}

export function widthOf({ lower, upper }: Interval): number {
  return lower === null || upper === null ? NaN : upper - lower;
}

/** Each method's width in each bin: for a study, its mean. Minimax has bounds on it, which make a box. */
export function widthsPanel(result: Result, options: FigureOptions): Panel {
  const layout = layoutOf(result, options);
  const { edges } = layout;
  const methods = methodsOf<Result["methods"]>(result);
  const marks = methods.flatMap(([name, method], k): Mark[] => {
    const style = styleOf(name, method.guarantee);
    const x = layout.slot(k, methods.length);
    const all =
      "widths" in method
        ? method.widths.map(({ atMost }) => atMost)
        : "intervals" in method
          ? method.intervals.map(widthOf)
          : method.meanWidth;
    const widths = all.map((width, bin) => (result.bins[bin].unsimulated ? NaN : width));
    const infinite = widths.map((width) => (width === Infinity ? width : NaN));
    const finite = widths.map((width) => (width === Infinity ? NaN : width));
    const arrows = points({ x, y: x.map(() => NaN), low: infinite, high: infinite, colour: style.colour });
    if (!("widths" in method))
      return [
        steps({ edges, values: finite, colour: style.colour, weight: 1 }),
        points({ x, y: finite, ...style }),
        arrows,
      ];
    const low = method.widths.map(({ atLeast }) => atLeast);
    return [boxes({ ...overBins(edges), low, high: finite, ...style }), arrows];
  });
  const sizes = marks.flatMap(({ ys }) => ys).filter((width) => width > 0 && width < Infinity);
  const log = options.log ?? max(sizes)! > 15 * min(sizes)!;
  const name = result.format === "widebin-result" ? "Width" : "Mean width";
  return {
    x: layout.axis,
    y: {
      label: `${name} [${quantityAsUnit(result)}]`,
      log,
      domain: [log ? undefined : 0, undefined],
    },
    marks,
  };
}

import type { Content } from "../markup.js";
import { arrowsAt, KEY, keyBox, type Mark, TINT, type Values } from "./marks.js";
import { around, type Box, filled, hatching, holds, outline, overlapOf, segment, stroked } from "./shapes.js";
import { INK, type Style } from "./style.js";

export interface Boxes extends Style {
  /** Each box's extent in x, and then in y. */
  from: Values;
  to: Values;
  low: Values;
  high: Values;
  /** Filled bars, which have no outline and get no arrows. */
  solid?: boolean;
  /** A band in its full colour, without an outline. */
  opaque?: boolean;
  /** A tint without an outline or arrows. */
  faint?: boolean;
  /** Hatching of this slope, without an outline or arrows. Bands that overlap can then be seen through each other. */
  hatch?: number;
  /** Only the outline, so many pixels inside each side, so that several can share a bin. */
  hollow?: boolean;
  inset?: number;
}

/** The extents of boxes that fill the bins between these edges. */
export function overBins(edges: Values): Pick<Boxes, "from" | "to"> {
  return { from: edges.slice(0, -1), to: edges.slice(1) };
}

/** Intervals as boxes, or the bars of a histogram. One without an end is a line: filled, it would dwarf the rest. */
export function boxes({
  from,
  to,
  low,
  high,
  solid,
  opaque,
  faint,
  hatch,
  hollow,
  inset = 0,
  ...style
}: Boxes): Mark {
  const { colour = INK, weight = 1 } = style;
  const lineColour = opaque ? INK : colour;
  const paint = (path: string): Content => {
    if (hatch) return stroked(path, { colour, weight: 0.6 }, { "stroke-opacity": 0.65 });
    if (faint) return filled(path, colour, { "fill-opacity": 0.22 });
    if (solid || opaque) return filled(path, colour, { "fill-opacity": solid && 0.6 });
    return stroked(path, { ...style, weight }, hollow ? {} : { fill: colour, "fill-opacity": TINT });
  };
  const isOpen = (k: number): boolean => !solid && high[k] - low[k] === Infinity;
  return {
    xs: [...from, ...to],
    ys: [...low, ...high],
    draw(frame) {
      const shown = [...from.keys()].filter((k) => !Number.isNaN(high[k] - low[k]));
      const boxOf = (k: number): Box => {
        const [left, right] = [frame.x.at(from[k]), frame.x.at(to[k])];
        const step = Math.min(inset, 0.3 * (right - left));
        return {
          left: left + step,
          right: right - step,
          top: frame.y.at(high[k]),
          bottom: frame.y.at(low[k]),
        };
      };
      const arrows = shown.map((k) => {
        const { left, right } = boxOf(k);
        return arrowsAt(
          frame,
          (left + right) / 2,
          [low[k], high[k]],
          Math.min(5, 1 + (right - left) / 8),
          lineColour,
        );
      });
      const open = shown.filter(isOpen).map(boxOf);
      return [
        paint(
          shown
            .filter((k) => !isOpen(k))
            .map((k) => (hatch ? hatching(overlapOf(boxOf(k), frame), hatch) : outline(boxOf(k))))
            .join(""),
        ),
        open.map((box) => openInterval(box, frame, lineColour)),
        !solid && !faint && !hatch && arrows,
      ];
    },
    covers: ({ x, y }) =>
      from.map((_, k) => around([x.at(from[k]), y.at(low[k])], [x.at(to[k]), y.at(high[k])])),
    label: style.label,
    key: (x, y) => paint(hatch ? hatching(around([x - KEY, y - 6], [x + KEY, y + 6]), hatch) : keyBox(x, y)),
  };
}

/** A line across the bin at an end that is on the axis, and dots from there to the arrow. */
function openInterval({ left, right, top, bottom }: Box, frame: Box, colour: string): Content {
  const middle = (left + right) / 2;
  const ends = [top, bottom].filter((y) => holds(frame, [middle, y])).map((y) => segment(left, y, right, y));
  const shaft = segment(middle, Math.max(top, frame.top), middle, Math.min(bottom, frame.bottom));
  return [stroked(ends.join(""), { colour }), stroked(shaft, { colour, weight: 1, dash: "dotted" })];
}

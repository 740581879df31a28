import { pairs } from "d3-array";
import { type Content, tag } from "../markup.js";
import type { Scale } from "./axis.js";
import {
  arrowHead,
  around,
  type Box,
  filled,
  holds,
  outline,
  type Point,
  segment,
  stroked,
  symbolAt,
  through,
} from "./shapes.js";
import { INK, type Style } from "./style.js";
import { SIZES, textAt, widthOf } from "./text.js";

/** The inside of a panel. */
export interface Frame extends Box {
  x: Scale;
  y: Scale;
}

/** Something drawn in a panel. NaN stands for a missing value in every mark. */
export interface Mark {
  /** The values that the axes should take in. */
  xs: readonly number[];
  ys: readonly number[];
  draw(frame: Frame): Content;
  /** Drawn last and not clipped, so that a point on the axis stays whole. */
  drawOver?(frame: Frame): Content;
  /** Where it is drawn, so that a legend can keep clear of it. */
  covers?(frame: Frame): Box[];
  label?: string;
  /** Its sample in the legend, around a centre. */
  key?(x: number, y: number): Content;
  /** The scale of its colours, which gets a bar beside the panel. */
  colours?: { label?: string; log?: boolean; domain: [number, number]; signed?: boolean };
}

export type Values = readonly number[];

/** Half the width of a sample in the legend. */
export const KEY = 11;
export const TINT = 0.28;

/** The path of a sample that is an area. */
export function keyBox(x: number, y: number): string {
  return outline({ left: x - KEY, right: x + KEY, top: y - 5, bottom: y + 5 });
}

export function line({ x, y, ...style }: { x: Values; y: Values } & Style): Mark {
  const cornersIn = (frame: Frame): Point[] => x.map((_, k) => [frame.x.at(x[k]), frame.y.at(y[k])]);
  return {
    xs: x,
    ys: y,
    draw: (frame) => stroked(through(cornersIn(frame)), style),
    covers: (frame) => pairs(cornersIn(frame), around),
    label: style.label,
    key: (x, y) => stroked(segment(x - KEY, y, x + KEY, y), style),
  };
}

/** The outline of a histogram. */
export function steps({ edges, values, ...style }: { edges: Values; values: Values } & Style): Mark {
  return line({
    x: values.flatMap((_, k) => [edges[k], edges[k + 1]]),
    y: values.flatMap((value) => [value, value]),
    ...style,
  });
}

/** A reference line across the panel, at a value of x or of y. */
export function rule(options: ({ x: number; y?: never } | { x?: never; y: number }) & Style): Mark {
  const { x, y, ...style } = { dash: "dashed" as const, weight: 1, ...options };
  return x === undefined
    ? line({ x: [-Infinity, Infinity], y: [y, y], ...style })
    : line({ x: [x, x], y: [-Infinity, Infinity], ...style });
}

export interface Points extends Style {
  x: Values;
  y: Values;
  /** The ends of error bars. */
  low?: Values;
  high?: Values;
  /** False lets a bar run off the axis unmarked. */
  arrows?: boolean;
}

export function points({ x, y, low = [], high = [], arrows: hasArrows = true, ...style }: Points): Mark {
  const { colour, symbol = "circle", weight = 1.4 } = style;
  const hasDots = y.some(Number.isFinite);
  const paint = (path: string): Content =>
    style.isOpen ? stroked(path, { colour, weight: 1 }) : filled(path, colour);
  const centresIn = (frame: Frame): Point[] => y.map((value, k) => [frame.x.at(x[k]), frame.y.at(value)]);
  const radiusIn = ({ left, right }: Box): number =>
    Math.max(1.2, Math.min(3.2, (right - left) / x.length / 4));
  return {
    xs: x,
    ys: [...y, ...low, ...high],
    draw(frame) {
      const radius = radiusIn(frame);
      const at = x.map((value) => frame.x.at(value));
      const bars = low.map((_, k) => {
        const ends = [low[k], high[k]].map((end) => frame.y.at(end));
        const caps = ends.map((end) => segment(at[k] - radius, end, at[k] + radius, end));
        return segment(at[k], ends[0], at[k], ends[1]) + caps.join("");
      });
      return [
        stroked(bars.join(""), { colour, weight: Math.min(weight, 0.55 * radius) }),
        hasArrows && low.map((_, k) => arrowsAt(frame, at[k], [low[k], high[k]], radius + 1.5, colour)),
      ];
    },
    drawOver(frame) {
      const dots = centresIn(frame)
        .filter((point) => holds(frame, point))
        .map((point) => symbolAt(...point, symbol, radiusIn(frame)));
      return paint(dots.join(""));
    },
    covers: (frame) =>
      centresIn(frame).map(([at, middle], k) =>
        k in low
          ? around([at, frame.y.at(low[k])], [at, frame.y.at(high[k])])
          : around([at, middle], [at, middle]),
      ),
    label: style.label,
    key: (x, y) => [
      low.length > 0 && stroked(segment(x, y - 7, x, y + 7), { colour, weight }),
      (low.length === 0 || hasDots) && paint(symbolAt(x, y, symbol, 3.2)),
    ],
  };
}

/** Only an arrow at each value that is off the axis. It asks for no room on either axis. */
export function arrows(x: Values, y: Values, colour?: string): Mark {
  return {
    xs: [],
    ys: [],
    draw: (frame) => x.map((at, k) => arrowsAt(frame, frame.x.at(at), [y[k]], 3, colour)),
  };
}

/** A word halfway up the panel, between two values of x. It is turned where it would not fit, or else left out. */
export function word(text: string, [from, to]: Point, colour = INK): Mark {
  return {
    xs: [],
    ys: [],
    covers: (frame) => [{ ...frame, left: frame.x.at(from), right: frame.x.at(to) }],
    draw(frame) {
      const [left, right] = [frame.x.at(from), frame.x.at(to)];
      const [x, y] = [(left + right) / 2, (frame.top + frame.bottom) / 2].map(Math.round);
      if (right - left < 0.8 * SIZES.note) return undefined;
      const isTurned = widthOf(text, SIZES.note) > right - left - 4;
      return tag(
        "g",
        { transform: isTurned && `rotate(-90 ${x} ${y})` },
        textAt(x, y + 4, text, SIZES.note, { "text-anchor": "middle", fill: colour }),
      );
    },
  };
}

/** A full arrow where an interval has no end, and an open one where its end is off the axis. */
export function arrowsAt(frame: Frame, x: number, ends: Values, size: number, colour?: string): Content {
  return ends.map((end) => {
    const y = frame.y.at(end);
    if (!(y < frame.top - 0.5 || y > frame.bottom + 0.5)) return undefined;
    const [tip, way] = y < frame.top ? [frame.top + 2, -1] : [frame.bottom - 2, 1];
    const head = arrowHead(x, tip, way, size);
    if (Number.isFinite(end)) return stroked(head, { colour }, { class: "off-axis" });
    return [
      filled(`${head}Z`, colour, { class: "unbounded" }),
      stroked(segment(x, tip - way * size, x, tip - way * 24), { colour, weight: 1.4 }),
    ];
  });
}

import { range } from "d3-array";
import { type Attributes, type Markup, pixels, tag } from "../markup.js";
import { DASHES, INK, type Style, type SymbolName } from "./style.js";

export interface Box {
  left: number;
  right: number;
  top: number;
  bottom: number;
}

export type Point = readonly [x: number, y: number];

export function holds({ left, right, top, bottom }: Box, [x, y]: Point): boolean {
  return x > left - 0.5 && x < right + 0.5 && y > top - 0.5 && y < bottom + 0.5;
}

/** The box with these opposite corners. */
export function around([x0, y0]: Point, [x1, y1]: Point): Box {
  return { left: Math.min(x0, x1), right: Math.max(x0, x1), top: Math.min(y0, y1), bottom: Math.max(y0, y1) };
}

/** The path through some points. It breaks off where one is NaN. */
export function through(points: readonly Point[]): string {
  const isGap = (k: number): boolean => k < 0 || Number.isNaN(points[k][0] + points[k][1]);
  return points
    .map(([x, y], k) => (isGap(k) ? "" : `${isGap(k - 1) ? "M" : "L"}${pixels(x)} ${pixels(y)}`))
    .join("");
}

export function segment(x0: number, y0: number, x1: number, y1: number): string {
  return through([
    [x0, y0],
    [x1, y1],
  ]);
}

export function outline({ left, right, top, bottom }: Box): string {
  return `M${pixels(left)} ${pixels(top)}H${pixels(right)}V${pixels(bottom)}H${pixels(left)}Z`;
}

export function overlapOf(one: Box, other: Box): Box {
  return {
    left: Math.max(one.left, other.left),
    right: Math.min(one.right, other.right),
    top: Math.max(one.top, other.top),
    bottom: Math.min(one.bottom, other.bottom),
  };
}

const HATCH_GAP = 5;

/** The parts of the lines y = c − slope x that lie in a box. They go on from one box into the next. */
export function hatching({ left, right, top, bottom }: Box, slope: number): string {
  if (!(left < right && top < bottom)) return "";
  const step = HATCH_GAP * Math.hypot(1, slope);
  const offsets = [left, right].flatMap((x) => [top + slope * x, bottom + slope * x]);
  return range(Math.ceil(Math.min(...offsets) / step), Math.max(...offsets) / step)
    .map((k) => {
      const [from, to] = [top, bottom].map((y) => Math.max(left, Math.min(right, (k * step - y) / slope)));
      return segment(from, k * step - slope * from, to, k * step - slope * to);
    })
    .join("");
}

export function stroked(path: string, style: Style = {}, more: Attributes = {}): Markup {
  const { colour = INK, weight = 1.5, dash = "solid" } = style;
  const pen = { stroke: colour, "stroke-width": weight, "stroke-dasharray": DASHES[dash] };
  return tag("path", { d: path, fill: "none", ...pen, ...more });
}

export function filled(path: string, colour = INK, more: Attributes = {}): Markup {
  return tag("path", { d: path, fill: colour, ...more });
}

export function symbolAt(x: number, y: number, symbol: SymbolName, radius: number): string {
  const [r, wide, narrow] = [1, 1.3, 0.9].map((factor) => factor * radius);
  if (symbol === "square")
    return outline({ left: x - narrow, right: x + narrow, top: y - narrow, bottom: y + narrow });
  if (symbol === "circle") {
    const half = (way: number): string => `a${pixels(r)} ${pixels(r)} 0 1 0 ${pixels(2 * way * r)} 0`;
    return `M${pixels(x - r)} ${pixels(y)}${half(1)}${half(-1)}Z`;
  }
  const base = symbol === "diamond" ? y : y + narrow;
  const tips: Point[] = [
    [x - wide, base],
    [x, y - wide],
    [x + wide, base],
  ];
  return `${through(symbol === "diamond" ? [...tips, [x, y + wide]] : tips)}Z`;
}

/** The two sides of an arrow's head, with its tip at (x, y). `way` is −1 for up and 1 for down. */
export function arrowHead(x: number, y: number, way: number, size: number): string {
  return through([
    [x - size, y - 2 * way * size],
    [x, y],
    [x + size, y - 2 * way * size],
  ]);
}

import type { Content } from "../markup.js";
import { keyBox, type Mark, TINT, type Values } from "./marks.js";
import { filled, outline, type Point, stroked, through } from "./shapes.js";
import { INK, type Style } from "./style.js";

/** The area between two curves. It passes over the places where either is NaN. */
export function band({ x, low, high, ...style }: { x: Values; low: Values; high: Values } & Style): Mark {
  const paint = (path: string): Content =>
    stroked(path, { weight: 1, ...style }, { fill: style.colour ?? INK, "fill-opacity": TINT });
  return {
    xs: x,
    ys: [...low, ...high],
    draw(frame) {
      const shown = [...x.keys()].filter((k) => !Number.isNaN(low[k] + high[k]));
      const along = (ys: Values): Point[] => shown.map((k) => [frame.x.at(x[k]), frame.y.at(ys[k])]);
      return shown.length > 0 && paint(`${through([...along(low), ...along(high).reverse()])}Z`);
    },
    label: style.label,
    key: (x, y) => paint(keyBox(x, y)),
  };
}

/** A tint over the panel's whole height, between two values of x. */
export function stripe([from, to]: Point, { label, colour }: Style): Mark {
  const paint = (path: string): Content => filled(path, colour, { "fill-opacity": 0.18 });
  return {
    xs: [from, to],
    ys: [],
    draw: (frame) => paint(outline({ ...frame, left: frame.x.at(from), right: frame.x.at(to) })),
    label,
    key: (x, y) => paint(keyBox(x, y)),
  };
}

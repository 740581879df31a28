import { cumsum, extent, median, pairs } from "d3-array";
import { scaleLinear, scaleLog } from "d3-scale";
import { linearTicks, logTicks, numberLabel, type Tick } from "./ticks.js";

export interface Axis {
  label?: string;
  log?: boolean;
  /** By default, what the marks span, with a margin. Either end may be left to that. */
  domain?: readonly [low: number | undefined, high: number | undefined];
  /** The domain is the user's, and is not widened to make room for a legend. */
  isFixed?: boolean;
  /** The first bin of a logarithmic axis starts at zero, and is drawn from the axis's start up to this edge. */
  cutBelow?: number;
  /** Names for the positions 0, 1, 2 and so on. */
  categories?: readonly string[];
  /** Bin edges, which become the ticks. A bin far wider than the rest is drawn shorter, with a break. */
  edges?: readonly number[];
  /** With `edges`: every bin is drawn as wide as the others. */
  isEven?: boolean;
  /** The panel on the left has the same y axis, and shows its numbers. */
  isShared?: boolean;
  /** The labels of this y axis are names, and run along it. */
  isTurned?: boolean;
  /** Where to put the labelled ticks, in place of round numbers. */
  ticks?: readonly (number | Tick)[];
  /** Lines across the panel, between the slices of a flattened axis. */
  dividers?: readonly { value: number; isMajor: boolean }[];
  /** Small names of those slices, between the frame and the ticks' labels. */
  inner?: readonly Required<Tick>[];
}

/** An axis laid over a length of the picture. */
export interface Scale {
  /** In pixels. What is far off the axis, infinite values included, is put a finite way beyond its end. */
  at(value: number): number;
  valueAt(position: number): number;
  ticks: Tick[];
  /** Where to mark the bins that are drawn shorter, in pixels. */
  breaks: number[];
}

const MARGIN = 0.06;
const WIDEST_BIN = 5;
const FAR = 1e5;

/** `values` are those that the marks want shown, and `spacing` the pixels that a labelled tick should have. */
export function scaleOf(
  axis: Axis,
  values: readonly number[],
  [from, to]: readonly [number, number],
  spacing: number,
): Scale {
  const isLog = axis.log && !axis.categories && !axis.edges;
  const knots = axis.edges ?? domainOf(axis, values);
  const widths = pairs(knots, (low, high) => high - low);
  const widest = WIDEST_BIN * median(widths)!;
  const drawn = Array.from(
    cumsum([0, ...widths.map((width) => (axis.isEven ? 1 : Math.min(width, widest)))]),
  );
  const positions = drawn.map((length) => from + ((to - from) * length) / drawn[drawn.length - 1]);
  const scale = (isLog ? scaleLog : scaleLinear)(knots, positions);
  const count = Math.max(3, Math.abs(to - from) / spacing);
  const ticks =
    axis.categories?.map((label, value) => ({ value, label })) ??
    (axis.ticks ?? axis.edges)?.map((tick) =>
      typeof tick === "number" ? { value: tick, label: numberLabel(tick) } : tick,
    ) ??
    (isLog ? logTicks(knots, count, Math.abs(to - from)) : linearTicks(knots, count));
  return {
    at(value) {
      if (axis.cutBelow !== undefined && value <= knots[0]) return from;
      if (value === Infinity) return Math.sign(to - from) * FAR;
      if (value === -Infinity || (isLog && value <= 0)) return Math.sign(from - to) * FAR;
      return Math.max(-FAR, Math.min(FAR, scale(value)));
    },
    valueAt: (position) => scale.invert(position),
    // A number inside a bin that is cut off would be taken for its edge.
    ticks: ticks.map((tick) => (tick.value < (axis.cutBelow ?? -Infinity) ? { value: tick.value } : tick)),
    breaks: widths.flatMap((width, k) =>
      width > widest && !axis.isEven ? 0.12 * positions[k] + 0.88 * positions[k + 1] : [],
    ),
  };
}

function domainOf({ log, domain, categories }: Axis, values: readonly number[]): number[] {
  if (categories) return [-0.5, categories.length - 0.5];
  const [forth, back] = log ? [Math.log10, (power: number) => 10 ** power] : [Number, Number];
  const [floor = -Infinity, ceiling = Infinity] = domain ?? [];
  const [least = 0, most = 1] = extent([...values, floor, ceiling], (value) =>
    value >= floor && value <= ceiling && Number.isFinite(forth(value)) ? forth(value) : undefined,
  );
  const size = Math.max(Math.abs(least), Math.abs(most));
  const margin = most - least > 1e-9 * size ? MARGIN * (most - least) : log ? 0.5 : 0.1 * size || 1;
  const low = domain?.[0] ?? (least === 0 && !log ? 0 : back(least - margin));
  const high = domain?.[1] ?? back(most + margin);
  return high > low ? [low, high] : [back(forth(low) - margin), back(forth(low) + margin)];
}

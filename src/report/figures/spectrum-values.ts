import { max, median, min, pairs } from "d3-array";
import type { UnfoldResult } from "../../analysis/result/types.js";
import { InputError } from "../../errors.js";
import { intervalMethodsOf } from "../../formats/write/phrases.js";
import type { Interval, IntervalsResult, MethodName } from "../../intervals/types.js";
import type { Axis } from "../plot/axis.js";
import type { Style } from "../plot/style.js";
import { spansDecades } from "./common.js";

/** One method's intervals in a panel's units. NaN is where there is nothing to draw. */
export interface Ends {
  low: number[];
  high: number[];
  y: number[];
}

/** The simulation or a prediction. */
export interface Curve {
  values: number[];
  band?: [low: number[], high: number[]];
  style: Style;
}

/** All that a panel shows, in its units. */
export interface Quotients {
  /** Of each method that gives intervals. */
  ends: Ends[];
  curves: Curve[];
}

/** What a ratio divides by. */
export type Reference = "data" | "simulation";

/** The first method with intervals. */
export function headlineOf(result: UnfoldResult): [MethodName, IntervalsResult] {
  const headline = intervalMethodsOf(result).at(0);
  if (headline) return headline;
  throw new InputError("minimax gives no intervals to draw. Add a method, or plot widths.");
}

export function hasSimulation({ bins }: UnfoldResult): boolean {
  return bins.some(({ prior }) => prior !== undefined);
}

export function isOwnPrior({ provenance }: UnfoldResult): boolean {
  return provenance.analysis.prior !== undefined;
}

/** A reader would otherwise take the ratio for a test of the simulation's size. */
export function simulationLabel(result: UnfoldResult): string {
  if (!isOwnPrior(result)) return result.expected ? "Simulation" : "Simulation, scaled to the data";
  const isScaled = result.reading.some(({ topic, text }) => topic === "Prior" && text.includes("scaled"));
  return isScaled ? "Prior, scaled to the data" : "Prior";
}

/** What turns each bin's content into a density. NaN leaves a bin out of every mark. */
export function divisorsOf({ bins, quantity, derived }: UnfoldResult, edges: number[]): number[] {
  return pairs(edges).map(([low, high], k) =>
    bins[k].unsimulated ? NaN : quantity.density || derived?.isRatio ? 1 : high - low,
  );
}

export function referencesOf(result: UnfoldResult, reference: Reference): number[] {
  const [, { intervals }] = headlineOf(result);
  return result.bins.map(({ prior, unsimulated }, k) => {
    if (unsimulated) return NaN;
    return reference === "simulation" ? (prior ?? NaN) : estimateOf(intervals[k]);
  });
}

export function simulationCurve(result: UnfoldResult, look: Style): Curve {
  const values = result.bins.map(({ prior }) => prior ?? NaN);
  return { values, style: { ...look, label: simulationLabel(result) } };
}

export function quotientsOf(result: UnfoldResult, curves: Curve[], divisors: number[]): Quotients {
  const over = (values: number[]): number[] => values.map((value, k) => divided(value, divisors[k]));
  return {
    ends: intervalMethodsOf(result).map(([, { intervals }]) => endsOf(intervals, divisors)),
    curves: curves.map(({ values, band, style }) => ({
      values: over(values),
      band: band && [over(band[0]), over(band[1])],
      style,
    })),
  };
}

/** Where an end is missing, the best fit is one of many that are as good. */
function estimateOf({ estimate, status }: Interval): number {
  return status === "ok" ? (estimate ?? NaN) : NaN;
}

function divided(value: number | null, divisor: number): number {
  return value !== null && divisor > 0 ? value / divisor : NaN;
}

export function endsOf(intervals: Interval[], divisors: number[]): Ends {
  return {
    low: intervals.map(({ lower }, k) => divided(lower, divisors[k])),
    high: intervals.map(({ upper }, k) => divided(upper, divisors[k])),
    y: intervals.map((interval, k) => divided(estimateOf(interval), divisors[k])),
  };
}

function finiteEnds(ends: Ends[]): number[] {
  return ends.flatMap(({ low, high }) => [...low, ...high]).filter(Number.isFinite);
}

function valuesOf(curves: Curve[]): number[] {
  return curves.flatMap(({ values, band = [] }) => [values, ...band].flat());
}

export function runsOff({ ends, curves }: Quotients, { domain }: Axis): boolean {
  const [low = -Infinity, high = Infinity] = domain ?? [];
  return [...finiteEnds(ends), ...valuesOf(curves)].some((value) => value < low || value > high);
}

export function densityAxis({ ends, curves }: Quotients, wantsLog?: boolean): Axis {
  const [{ low, high }] = ends;
  const all = finiteEnds(ends);
  const measured = high.filter((value, k) => low[k] > 0.1 * value);
  const lowestTop = min(high, (value) => (value > 0 && Number.isFinite(value) ? value : undefined));
  if (lowestTop === undefined || !(wantsLog ?? spansDecades(high, measured)))
    return { domain: [all.some((end) => end < 0) ? undefined : 0, undefined] };
  // A lower end of next to nothing must not stretch the axis over many empty decades.
  const lowest = min([...all, ...valuesOf(curves)], (end) => (end > lowestTop / 50 ? end : undefined))!;
  return { log: true, domain: [lowest / 2.5, undefined] };
}

/** The axis over the range that the user gave, if any. One from zero or below is linear. */
export function within(range: readonly [number, number] | undefined, axis: Axis, wantsLog?: boolean): Axis {
  if (!range) return axis;
  if (wantsLog && range[0] <= 0)
    throw new InputError(
      `A logarithmic axis cannot start at ${range[0]}. Give a positive yRange, or leave out --log-y.`,
    );
  return { ...axis, log: axis.log && range[0] > 0, domain: range, isFixed: true };
}

/** A few very wide intervals, or a prediction that is far off, must not flatten the rest. */
export function ratioAxis({ ends: ratios, curves }: Quotients): Axis {
  const ends = finiteEnds(ratios);
  const reach = 2.5 * Math.max(1, median(ends, Math.abs) ?? 1);
  const all = [...ends, ...valuesOf(curves)];
  return { domain: [min(all)! < -reach ? -reach : undefined, max(all)! > reach ? reach : undefined] };
}

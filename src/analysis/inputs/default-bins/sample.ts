import { binOf } from "../../../histogram/edges.js";
import type { Numbers } from "../../../histogram/types.js";
import { tabulate } from "../../../numerics/vector.js";
import type { Column } from "../event-columns.js";
import { repeatedValues } from "../repeated-values.js";

const MOST_EVENTS = 20_000;
/** The fractions of its multiples spread evenly, and follow no period. */
export const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;
/** With several axes, the events of one bin along an axis are shared among at least about this many cells for each other axis. */
export const CELLS_ACROSS = 8;

export interface EventColumns {
  truth: readonly Column[];
  reco: readonly Column[];
  weights?: Numbers;
  /** All the events, where the columns hold only a sample. */
  count?: number;
}

/** A bounded sample of one axis's simulated events. NaN is a miss or a fake. */
export interface EventSample {
  truth: Float64Array;
  reco: Float64Array;
  weights: Float64Array;
  /** The events of the whole simulation that each one here stands for. */
  standsFor: number;
}

/** One value from each of equal stretches. Its place in the stretch varies, so that no period of the list is followed. */
export function thinned(values: Numbers): Float64Array {
  const size = Math.min(values.length, MOST_EVENTS);
  const stretch = values.length / size;
  return tabulate(size, (k) => values[Math.floor(stretch * (k + ((k * GOLDEN_RATIO) % 1)))] ?? NaN);
}

/** A bounded sample of values, with NaN for those that are infinite or that stand for "absent". */
export function usableSample(values: Numbers): Float64Array {
  const sample = thinned(values);
  const absent = new Set(repeatedValues(sample).map(({ value }) => value));
  return sample.map((value) => (Number.isFinite(value) && !absent.has(value) ? value : NaN));
}

export function sampleOf(
  truth: Numbers,
  reco: Numbers,
  weights: Numbers | undefined,
  count = truth.length,
): EventSample {
  const sample = { truth: usableSample(truth), reco: usableSample(reco) };
  const size = sample.truth.length;
  return {
    ...sample,
    weights: weights ? thinned(weights) : new Float64Array(size).fill(1),
    standsFor: count / size,
  };
}

export function sortedFinite(values: Float64Array): Float64Array {
  return values.filter(Number.isFinite).sort();
}

export function quantileOf(sorted: Float64Array, share: number): number {
  return sorted[Math.min(Math.floor(share * sorted.length), sorted.length - 1)];
}

/**
 * Takes a value of one variable to the value of another that has the same rank, among the events that have both.
 * So truth and reco need not share a unit or a scale.
 */
export function rankMap(from: Float64Array, to: Float64Array): (value: number) => number {
  const paired = (values: Float64Array): Float64Array =>
    values.filter((_, k) => !Number.isNaN(from[k] + to[k])).sort();
  const [sources, targets] = [paired(from), paired(to)];
  return (value) => (Number.isNaN(value) ? NaN : (targets[Math.max(binOf(sources, value), 0)] ?? NaN));
}

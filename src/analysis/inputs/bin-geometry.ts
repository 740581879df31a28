import { group } from "d3-array";
import type { Ranges } from "../../histogram/layout.js";

/** A wide bin, or a functional, which has no edges. */
export interface Bin {
  label: string;
  /** Along its only axis. Where it was asked for by flat bin numbers, or as one of `all` cells, they are those numbers. */
  low?: number;
  high?: number;
  /** Where the truth is more than one plain axis: its edges along each axis that is not summed over. They come before `low` and `high`. */
  ranges?: Ranges;
  /** Its name along each axis whose bins are categories. There its edges only number them. */
  categories?: Record<string, string>;
  /** Nothing is simulated in it, so the analysis says nothing of it. */
  unsimulated?: true;
}

/** The wide bins that share a total: all, or with `along` those that have the same ranges on the other axes. */
export function slicesAlong(bins: readonly Bin[], along: string | undefined): number[][] {
  const sliceOf = (k: number): string => (along ? JSON.stringify({ ...bins[k].ranges, [along]: 0 }) : "");
  return [...group(bins.keys(), sliceOf).values()];
}

/** What `density` divides a wide bin by. */
export function sizeOfBin({ low = 0, high = 1, ranges }: Bin, along: string | undefined): number {
  const spans = ranges ? (along ? [ranges[along]] : Object.values(ranges)) : [[low, high]];
  return spans.reduce((size, [from, to]) => size * (to - from), 1);
}

import { group } from "d3-array";
import type { Bin } from "../result/types.js";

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

import type { Binning } from "../../../histogram/binning.js";

/** Which fine bins may lend each other a response. */
export interface Joining {
  /** Those beside a bin, in its own wide bin. */
  neighbours(bin: number): number[];
  /** Between two hosts as near, one line takes the lower. A grid takes the fuller, which no order of axes changes. */
  isLine: boolean;
}

/** Lets neighbours along any axis join where they are in the same part. */
export function joiningWithin(binning: Binning, parts: ArrayLike<number>): Joining {
  return {
    isLine: binning.dividedAxes().length <= 1,
    neighbours: (bin) => binning.neighbours()[bin].filter((other) => parts[other] === parts[bin]),
  };
}

export const NO_JOINING: Joining = { isLine: true, neighbours: () => [] };

/** Spreads out from the filled bins, a step at a time. A bin that is never reached has −1. */
export function nearestFilled(values: Float64Array, joining: Joining): Int32Array {
  const hosts = Int32Array.from(values, (value, j) => (value > 0 ? j : -1));
  const isBetter = (one: number, other: number): boolean =>
    joining.isLine || values[one] === values[other] ? one < other : values[one] > values[other];
  let front = Array.from(hosts.keys()).filter((j) => hosts[j] < 0);
  while (front.length > 0) {
    const found = front.flatMap((j) => {
      const near = joining
        .neighbours(j)
        .map((k) => hosts[k])
        .filter((host) => host >= 0);
      return near.length > 0 ? [[j, near.reduce((best, host) => (isBetter(host, best) ? host : best))]] : [];
    });
    for (const [j, host] of found) hosts[j] = host;
    front = [...new Set(found.flatMap(([j]) => joining.neighbours(j)))].filter((j) => hosts[j] < 0);
  }
  return hosts;
}

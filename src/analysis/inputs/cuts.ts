import type { Binning } from "../../histogram/binning.js";
import type { Numbers } from "../../histogram/types.js";
import type { Cuts, EventCount, Landed } from "../options/types.js";

// Counts of events that can be added to a batch at a time. Arrays are one batch.

/** The first is the sum of the others. */
export const CUT_STEPS = ["read", "failed", "undefinedSelection", "absent", "outside", "used"] as const;

export function noCuts(): Cuts {
  const none = (): EventCount => ({ events: 0, weight: 0 });
  return { read: none(), failed: none(), undefinedSelection: none(), absent: none(), removed: 0 };
}

/** An event that does not count needs no weight. */
function weightOf(weights: Numbers | undefined, k: number): number {
  return !weights ? 1 : Number.isFinite(weights[k]) ? weights[k] : 0;
}

/**
 * `axes` are the values before the selection. An event with no value is absent even where its selection is undefined,
 * as that of every miss is under pt > 30: no verdict would have made it count.
 */
export function addToCuts(
  cuts: Cuts,
  axes: readonly Float64Array[],
  verdicts: Float64Array | undefined,
  weights: Numbers | undefined,
): void {
  const size = axes[0].length;
  // Events and weights, by whether there is a value, and whether the verdict is false, true or neither.
  const sums = new Float64Array(12);
  const [first, ...others] = axes;
  for (let k = 0; k < size; k++) {
    let lacksValue = Number(first[k] !== first[k]);
    for (let a = 0; a < others.length; a++) lacksValue |= Number(others[a][k] !== others[a][k]);
    const verdict = verdicts ? verdicts[k] : 1;
    const at = 6 * lacksValue + 4 - 2 * Number(verdict > 0) - 4 * Number(verdict === 0);
    sums[at]++;
    sums[at + 1] += weightOf(weights, k);
  }
  const { read, failed, undefinedSelection, absent } = cuts;
  [failed, undefined, undefinedSelection, failed, absent, absent].forEach((step, kind) => {
    for (const count of step ? [read, step] : [read]) {
      count.events += sums[2 * kind];
      count.weight += sums[2 * kind + 1];
    }
  });
  cuts.removed += sums[0] + sums[4];
}

export function noneLanded({ layout, bins }: Binning): Landed {
  const zeros = (): Float64Array => new Float64Array(bins + 1);
  return { layout, events: zeros(), weights: zeros(), squares: zeros() };
}

export function addToLanded(landed: Landed, targets: Int32Array, weights: Numbers | undefined): void {
  for (let k = 0; k < targets.length; k++) {
    const weight = weightOf(weights, k);
    land(landed, targets[k], 1, weight, weight * weight);
  }
}

export function land(landed: Landed, target: number, events: number, weight: number, square: number): void {
  if (target < 0) return;
  const bin = Math.min(target, landed.events.length - 1);
  landed.events[bin] += events;
  landed.weights[bin] += weight;
  landed.squares[bin] += square;
}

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
  const { read, failed, undefinedSelection, absent } = cuts;
  const size = axes[0].length;
  read.events += size;
  for (let k = 0; k < size; k++) {
    let hasValue = true;
    for (let a = 0; a < axes.length; a++) if (Number.isNaN(axes[a][k])) hasValue = false;
    const verdict = verdicts ? verdicts[k] : 1;
    const weight = weightOf(weights, k);
    read.weight += weight;
    if (hasValue && verdict > 0) continue;
    const step = verdict === 0 ? failed : hasValue ? undefinedSelection : absent;
    step.events++;
    step.weight += weight;
    if (hasValue) cuts.removed++;
  }
}

export function noneLanded({ layout, bins }: Binning): Landed {
  const zeros = (): Float64Array => new Float64Array(bins + 1);
  return { layout, events: zeros(), weights: zeros(), squares: zeros() };
}

export function addToLanded(landed: Landed, targets: Int32Array, weights: Numbers | undefined): void {
  const outside = landed.events.length - 1;
  for (let k = 0; k < targets.length; k++) {
    if (targets[k] < 0) continue;
    const [bin, weight] = [Math.min(targets[k], outside), weightOf(weights, k)];
    landed.events[bin]++;
    landed.weights[bin] += weight;
    landed.squares[bin] += weight * weight;
  }
}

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
 * `axes` are the values before the selection, of which those with no NaN may be left out. An event with no value is
 * absent even where its selection is undefined, as that of every miss is under pt > 30: no verdict would have made it count.
 */
export function cutsOf(
  size: number,
  axes: readonly Float64Array[],
  verdicts: Float64Array | undefined,
  weights: Numbers | undefined,
): Cuts {
  const cuts = noCuts();
  const { read, failed, undefinedSelection, absent } = cuts;
  read.events = size;
  for (let k = 0; k < size; k++) {
    let hasValue = true;
    for (let a = 0; a < axes.length; a++) if (Number.isNaN(axes[a][k])) hasValue = false;
    const verdict = verdicts ? verdicts[k] : 1;
    const weight = weightOf(weights, k);
    // Failures come at random, and a branch for them would be mispredicted.
    const fails = Number(verdict === 0);
    read.weight += weight;
    failed.events += fails;
    failed.weight += fails * weight;
    if (hasValue && verdict >= 0) cuts.removed += fails;
    else if (!fails) {
      const step = hasValue ? undefinedSelection : absent;
      step.events++;
      step.weight += weight;
      if (hasValue) cuts.removed++;
    }
  }
  return cuts;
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

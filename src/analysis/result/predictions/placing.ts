import { InputError } from "../../../errors.js";
import type { Binned } from "../../../histogram/binned.js";
import { totalsOutside } from "../../../histogram/flows.js";
import { histogramOf, originOf } from "../../../histogram/origin.js";
import { sum, times } from "../../../numerics/vector.js";
import { checkDistinct } from "../../../validation.js";
import type { Prediction } from "../../options/types.js";
import { type Frame, truthBinsOf } from "./frame.js";
import { type GivenBins, givenBinsOf } from "./given-bins.js";

/** A prediction in events, in those unions of fine bins that its own bins make. */
export interface Placed {
  name: string;
  /** As it was given, in its own bins, and in the result's units. */
  given: Binned & GivenBins;
  /** The fine bins of each sum. */
  groups: number[][];
  sums: Float64Array;
  variances: Float64Array;
  /** Its events below and above the only axis, where it has flow bins. */
  flowTotals?: number[];
}

/** They are in the result's units, but for those that say that they are not per width. */
export function placePredictions(frame: Frame, predictions: readonly Prediction[]): Placed[] {
  const placed = predictions.map(({ name, source, scale = 1, perWidth }, k) => {
    const histogram = histogramOf(`predictions[${k}]`, source);
    const bins = givenBinsOf(frame, histogram);
    const lacksWidths = frame.quantity.density && perWidth === false;
    const factors = bins.sizes.map((size) => (lacksWidths ? scale / size : scale));
    const inUnits = (contents: Float64Array): Float64Array => times(contents, factors);
    const given = {
      ...histogram,
      values: inUnits(histogram.values),
      variances: histogram.variances && inUnits(inUnits(histogram.variances)),
      ...bins,
    };
    const one = place(frame, name ?? originOf(source)?.source ?? `prediction ${k + 1}`, given);
    if (!(sum(one.sums) > 0))
      throw new InputError(`${given.where} has no positive total in the result's range. Check its source.`);
    // A flow bin has no width, and a fraction no size.
    const { density, normalize, luminosity = 1 } = frame.quantity;
    const flows =
      frame.fine?.flowTotals &&
      (!density || lacksWidths) &&
      !normalize &&
      totalsOutside(source, truthBinsOf(frame).edges);
    return flows ? { ...one, flowTotals: flows.map((total) => total * scale * luminosity) } : one;
  });
  checkDistinct("predictions", placed);
  return placed;
}

export function place(frame: Frame, name: string, given: Placed["given"]): Placed {
  const { density, luminosity = 1 } = frame.quantity;
  const { groups, targets, sizes } = given;
  const toEvents = sizes.map((size) => luminosity * (density ? size : 1));
  const regroup = (contents: Float64Array): Float64Array => {
    const grouped = new Float64Array(groups.length);
    targets.forEach((target, i) => target >= 0 && (grouped[target] += contents[i]));
    return grouped;
  };
  const sums = regroup(times(given.values, toEvents));
  const variances = given.variances && regroup(times(given.variances, times(toEvents, toEvents)));
  return { name, given, groups, sums, variances: variances ?? countingVariances(sums) };
}

/** Whole numbers with no errors are taken for the counts of a sample. */
function countingVariances(sums: Float64Array): Float64Array {
  return sums.every(Number.isInteger) ? sums.map(Math.abs) : new Float64Array(sums.length);
}

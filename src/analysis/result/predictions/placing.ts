import { InputError } from "../../../errors.js";
import type { Binned } from "../../../histogram/binned.js";
import { totalsOutside } from "../../../histogram/flows.js";
import { histogramOf, originOf } from "../../../histogram/origin.js";
import type { Dataset } from "../../../histogram/types.js";
import { sum, times } from "../../../numerics/vector.js";
import { checkDistinct } from "../../../validation.js";
import { brief } from "../../../wording.js";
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
  /** Its spectra up and down, in the same groups. */
  band?: Placed[];
  color?: string;
}

/** They are in the result's units, but for those that say that they are not per width. */
export function placePredictions(frame: Frame, predictions: readonly Prediction[]): Placed[] {
  const placed = predictions.map((prediction, k): Placed => {
    const { source, up, down, color } = prediction;
    const name = prediction.name ?? originOf(source)?.source ?? `prediction ${k + 1}`;
    const central = { ...placeSource(frame, { ...prediction, name }, `predictions[${k}]`), color };
    if (!up && !down) return central;
    if (!up || !down)
      throw new InputError(`The prediction ${name} has only one side of a band. Give both up and down.`);
    const side = (key: string, varied: Dataset): Placed =>
      placeSource(frame, { ...prediction, name, source: varied }, `predictions[${k}].${key}`);
    const band = [side("up", up), side("down", down)];
    checkBand(frame, central, band);
    return { ...central, band };
  });
  checkDistinct("predictions", placed);
  return placed;
}

function placeSource(frame: Frame, prediction: Prediction & { name: string }, path: string): Placed {
  const { name, source, scale = 1, perWidth } = prediction;
  const histogram = histogramOf(path, source);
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
  const one = place(frame, name, given);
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
}

/** Errors or factors in place of varied spectra would make a band that is wrong, and yet could look right. */
function checkBand({ quantity }: Frame, { name, groups, sums }: Placed, band: readonly Placed[]): void {
  if (band.some((side) => JSON.stringify(side.groups) !== JSON.stringify(groups)))
    throw new InputError(
      `The band of ${name} has other bins than its source. Give the three in the same bins.`,
    );
  const sizes = band.map((side) => sum(side.sums) / sum(sums));
  if (sizes.every((size) => size < 0.5) || sizes.every((size) => size > 2))
    throw new InputError(
      `The band of ${name} does not lie around it: up and down have ${sizes.map((size) => brief(size, 2)).join(" and ")} times its total. ` +
        `Give the varied spectra themselves${quantity.normalize ? ", normalised as the source is" : ""}, and not errors or factors.`,
    );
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

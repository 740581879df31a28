import { InputError } from "../../errors.js";
import type { Binning } from "../../histogram/binning.js";
import { areWholeCounts, isArray } from "../../histogram/kinds.js";
import type { Dataset } from "../../histogram/types.js";
import { plus, scaled } from "../../numerics/vector.js";
import { checkDistinct } from "../../validation.js";
import { shareOf } from "../options/settings.js";
import type { Background } from "../options/types.js";
import { onRecoAxis } from "./observed.js";
import type { Pairs } from "./pairs.js";
import { listSample, pairsOf } from "./sample-pairs.js";

/** What the data say of a free normalisation, whatever the spectrum is. */
export interface FreeSize {
  /** By which the given background has been multiplied. */
  factor: number;
  /** As a share of that. */
  error: number;
  /** By how many of its standard deviations the noise of its own sample makes it too small, as in any fit to a noisy template. */
  dilution: number;
  /** Times the data less all backgrounds, they give the share by which it is larger still. */
  weights: Float64Array;
}

export interface PlacedBackground {
  name: string;
  values: Float64Array;
  /** Its own statistical error, where it has one. */
  variances?: Float64Array;
  /** Where its events have several entries. */
  pairs?: Pairs;
  /** 0 where it is free. */
  uncertainty: number;
  /** In each reco bin, where channels may differ in it. */
  uncertainties?: Float64Array;
  isFree?: boolean;
  size?: FreeSize;
  profile?: boolean;
}

export function placeBackgrounds(
  key: string,
  backgrounds: readonly Background[] = [],
  reco: Binning,
  withPairs = false,
): PlacedBackground[] {
  const placed = backgrounds.map(({ name, source, scale = 1, uncertainty, profile }, k) => {
    if (uncertainty === "free" && profile === false)
      throw new InputError(`${key}[${k}] is free, and only the data can give its size. Leave out profile.`);
    const { values, variances: given } = onRecoAxis(`${key}[${k}].source`, source, reco);
    // A bare array is a prediction. Whole numbers in a histogram are counts, as ROOT takes them to be.
    const areCounts = !isArray(source as Dataset) && areWholeCounts(values);
    const variances = given ?? (areCounts ? values : undefined);
    const pairs = withPairs ? pairsOf(`${key}[${k}].source`, listSample(source), { reco }) : undefined;
    return {
      name: name ?? (backgrounds.length > 1 ? `background ${k + 1}` : "background"),
      values: scaled(values, scale),
      variances: variances && scaled(withEmptyBinsFilled(values, variances, reco), scale * scale),
      ...(pairs && { pairs: { ...pairs, products: scaled(pairs.products, scale * scale) } }),
      ...(uncertainty === "free" ? { uncertainty: 0, isFree: true } : { uncertainty: shareOf(uncertainty) }),
      profile,
    };
  });
  checkDistinct(key, placed);
  return placed;
}

/** A bin with fewer events than this, counted by their weights, is nearly empty. */
const FEW_EVENTS = 10;

/** A bin that is empty beside a nearly empty one is so by chance, and gets the variance of one of its events. */
function withEmptyBinsFilled(values: Float64Array, variances: Float64Array, reco: Binning): Float64Array {
  const oneEvent = (i: number): number =>
    values[i] > 0 && values[i] ** 2 < FEW_EVENTS * variances[i] ? (variances[i] / values[i]) ** 2 : 0;
  return variances.map((variance, i) =>
    variance > 0 || values[i] !== 0 ? variance : Math.max(0, ...reco.neighbours()[i].map(oneEvent)),
  );
}

export function totalOf(
  backgrounds: readonly PlacedBackground[],
  bins: number,
  part: "values" | "variances" = "values",
): Float64Array {
  return backgrounds.reduce<Float64Array>(
    (total, one) => (one[part] ? plus(total, one[part]) : total),
    new Float64Array(bins),
  );
}

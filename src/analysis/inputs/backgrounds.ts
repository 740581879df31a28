import type { Binning } from "../../histogram/binning.js";
import { areWholeCounts, isArray } from "../../histogram/kinds.js";
import type { Dataset } from "../../histogram/types.js";
import { plus, scaled, sum } from "../../numerics/vector.js";
import { checkDistinct } from "../../validation.js";
import type { Inputs } from "./inputs.js";
import { onRecoAxis } from "./observed.js";
import { shareOf } from "../options/settings.js";
import type { Background } from "../options/types.js";
import { shiftSource, type Source } from "../model/nuisances/nuisance.js";

export interface PlacedBackground {
  name: string;
  values: Float64Array;
  /** Its own statistical error, where it has one. */
  variances?: Float64Array;
  uncertainty: number;
}

export function placeBackgrounds(
  key: string,
  backgrounds: readonly Background[] = [],
  reco: Binning,
): PlacedBackground[] {
  const placed = backgrounds.map(({ name, source, scale = 1, uncertainty }, k) => {
    const { values, variances: given } = onRecoAxis(`${key}[${k}].source`, source, reco);
    // A bare array is a prediction. Whole numbers in a histogram are counts, as ROOT takes them to be.
    const areCounts = !isArray(source as Dataset) && areWholeCounts(values);
    const variances = given ?? (areCounts ? values : undefined);
    return {
      name: name ?? (backgrounds.length > 1 ? `background ${k + 1}` : "background"),
      values: scaled(values, scale),
      variances: variances && scaled(withEmptyBinsFilled(values, variances), scale * scale),
      uncertainty: shareOf(uncertainty),
    };
  });
  checkDistinct(key, placed);
  return placed;
}

/** A bin that is empty beside a nearly empty one is so by chance, and gets the variance of one of its events. */
function withEmptyBinsFilled(values: Float64Array, variances: Float64Array): Float64Array {
  const oneEvent = (i: number): number =>
    values[i] > 0 && values[i] ** 2 < 10 * variances[i] ? (variances[i] / values[i]) ** 2 : 0;
  return variances.map((variance, i) =>
    variance > 0 || values[i] !== 0 ? variance : Math.max(oneEvent(i - 1), oneEvent(i + 1)),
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

/** What one standard deviation of its normalisation adds, for each background that has one. */
export function normalisationShifts(
  backgrounds: readonly PlacedBackground[],
): { name: string; shift: Float64Array }[] {
  return backgrounds
    .filter(({ uncertainty }) => uncertainty > 0)
    .map(({ name, values, uncertainty }) => ({ name, shift: scaled(values, uncertainty) }));
}

export function backgroundSources({ backgrounds, settings, axes }: Inputs): Source[] {
  const variance = totalOf(backgrounds, axes.reco.bins, "variances");
  const statistics: Source = {
    name: "background statistics",
    kind: "sample",
    isExact: false,
    at: () => ({ variance }),
    draw: () => (random) => variance.map((value) => random.normal() * Math.sqrt(value)),
  };
  return [
    ...(settings.simulationNoise !== false && sum(variance) > 0 ? [statistics] : []),
    ...normalisationShifts(backgrounds).map(({ name, shift }) => shiftSource(name, true, () => shift)),
  ];
}

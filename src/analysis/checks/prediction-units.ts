import { sizeNoun } from "../../histogram/layout.js";
import type { IntervalsResult, WidthsResult } from "../../intervals/types.js";
import type { Notes } from "../../notes.js";
import { over, scaled, sum, times } from "../../numerics/vector.js";
import { brief } from "../../wording.js";
import { valuesOf } from "../result/predictions/frame.js";
import { place, type Placed } from "../result/predictions/placing.js";
import { spreaderOf } from "../result/predictions/spreading.js";
import type { Unfolded } from "../result/predictions/unfolded-test.js";

/** Mean distances from the measurement, as |ln(ratio)|: one that is worth a look, and one that no model is off by. */
const SUSPECT = Math.log(1.25);
const ABSURD = Math.log(10);
/** Other units must come this many times closer. */
const CLOSER = 3;

/** Warns where a prediction is far from the measurement, and says which other units would bring it close. */
export function reviewPredictionUnits(result: Unfolded, placed: Placed, notes: Notes): void {
  const { name, given } = placed;
  const measured = measuredValues(result);
  const spread = spreaderOf(result, placed.groups);
  const size = sizeNoun(given.axes);
  const { density, normalize, luminosity } = result.quantity;
  const distanceAt = (byWidth: boolean, factor: number): number => {
    const values = scaled(
      byWidth ? (density ? over : times)(given.values, given.sizes) : given.values,
      factor,
    );
    const predicted = valuesOf(result, spread(place(result, name, { ...given, values }).sums));
    const distances = predicted
      .map((value, k) => Math.abs(Math.log(value / measured[k])))
      .filter(Number.isFinite);
    return sum(distances) / distances.length;
  };
  const distance = distanceAt(false, 1);
  if (!(distance > SUSPECT)) return;
  const widthCure = `${density ? "divide" : "multiply"} it by the ${size}s of its bins`;
  const luminosityCure = `divide it by the luminosity (scale: ${brief(1 / (luminosity ?? 1))})`;
  const cures: [string, number][] = [[widthCure, distanceAt(true, 1)]];
  if (luminosity)
    cures.push(
      [luminosityCure, distanceAt(false, 1 / luminosity)],
      [`${widthCure} and ${luminosityCure}`, distanceAt(true, 1 / luminosity)],
    );
  const [[cure, cured]] = cures.sort(([, one], [, other]) => one - other);
  const isCured = cured < distance / CLOSER;
  if (!isCured && distance < ABSURD) return;
  const units = `${normalize ? "fractions" : "events"}${density ? ` per bin ${size}` : " in each bin"}${luminosity ? ", over the luminosity" : ""}`;
  notes.warn(
    "prediction-mismatch",
    `The prediction ${name} is off by a factor of about ${brief(Math.exp(distance), 2)}, so it may not be in the result's units, which are ${units}. ` +
      (isCured ? `It comes close if you ${cure}.` : "Check its units, or give it a scale."),
  );
}

/** NaN in a bin that may be empty. */
function measuredValues({ methods, bins }: Unfolded): number[] {
  const [intervals] = Object.values<IntervalsResult | WidthsResult>(methods).flatMap((method) =>
    "intervals" in method ? [method.intervals] : [],
  );
  return bins.map(({ prior }, k) => ((intervals?.[k].lower ?? 0) > 0 ? intervals[k].estimate : prior) ?? NaN);
}

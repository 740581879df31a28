import type { UnfoldResult } from "../analysis/result/types.js";
import { InputError } from "../errors.js";
import { didYouMean } from "../suggest.js";
import { listed } from "../wording.js";
import type { MeasurementsResult } from "./types.js";

export type Named = [name: string, result: UnfoldResult];

/** In the order of the covariances. */
export function measuredIn({ order, measurements }: MeasurementsResult): Named[] {
  return order.map((name) => [name, measurements[name]]);
}

/** The measurements, and then the derived spectra. */
export function spectraOf(result: MeasurementsResult): Named[] {
  return [...measuredIn(result), ...Object.entries(result.derived)];
}

/** The places of each measurement's bins in the covariances. */
export function placesOf(result: MeasurementsResult): number[][] {
  let next = 0;
  return measuredIn(result).map(([, { bins }]) => bins.map(() => next++));
}

/** A measurement with a title that tells it from the others. */
export function titled([name, result]: Named): UnfoldResult {
  return result.derived ? result : { ...result, title: result.title ? `${name}: ${result.title}` : name };
}

export function checkAmong(name: string, names: readonly string[]): void {
  if (!names.includes(name))
    throw new InputError(
      `There is no spectrum ${JSON.stringify(name)}.${didYouMean(name, names)} There are ${listed([...names], 20)}.`,
    );
}

import { InputError } from "../errors.js";
import type { Estimates, Measurement } from "./estimates.js";

/** The covariance of two measurements' estimates: a row for each bin of the first, over the bins of the second. */
export interface EventCovariance {
  /** From the events that their data share. */
  data?: number[][];
  /** From the events that their simulations and their backgrounds share. */
  samples?: number[][];
}

/** Whether the files that the two read with `from` tell which events their data share, be that none. */
export function knowsSharedEvents(one: Measurement, other: Measurement): boolean {
  return [one, other].every(({ options: { data } }) => data !== undefined && "read" in data);
}

/** Undefined where the two share no events that were read with `from`. */
export function eventCovariance(one: Estimates, other: Estimates): EventCovariance | undefined {
  if (!knowsSharedEvents(one, other)) return undefined;
  throw new InputError(
    `The measurements ${one.name} and ${other.name} read events with from, whose correlations are not worked out. Give histograms, with replicas.`,
  );
}

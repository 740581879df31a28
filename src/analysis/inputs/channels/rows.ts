import { sum } from "../../../numerics/vector.js";
import type { NominalInputs, StackedChannel } from "../types.js";

/** A run of reco bins, from the first up to, but without, the end. */
export interface Rows {
  from: number;
  to: number;
}

export function joined(parts: readonly Float64Array[]): Float64Array {
  return Float64Array.from(parts.flatMap((part) => [...part]));
}

/** A vector over all the reco bins, with zeros outside these. */
export function within({ from, to }: Rows, values: Float64Array): Float64Array {
  return values.slice().fill(0, 0, from).fill(0, to);
}

/** A channel's own vector among `size` reco bins. */
export function padded({ from }: Rows, values: Float64Array, size: number): Float64Array {
  const whole = new Float64Array(size);
  whole.set(values, from);
  return whole;
}

/** The channels, where there are several. */
export function stackOf({ channels }: NominalInputs): StackedChannel[] | undefined {
  return channels && channels.length > 1 ? channels : undefined;
}

/** The sum over the reco bins of all but the control regions, which say nothing of the signal's size. */
export function signalRegionSum({ channels = [] }: NominalInputs, values: Float64Array): number {
  return channels.reduce(
    (total, { isControl, from, to }) => total - (isControl ? sum(values.subarray(from, to)) : 0),
    sum(values),
  );
}

/** Equal but for rounding. */
export function areEqual(one: Float64Array, other: Float64Array): boolean {
  return (
    one.length === other.length &&
    one.every((value, i) => Math.abs(value - other[i]) <= 1e-9 * Math.abs(value))
  );
}

import { InputError } from "../../../errors.js";
import type { Cells } from "./table.js";

type Place = Cells["place"];

/** Whether two numbers are one edge, to the rounding of single precision. */
function isSameEdge(a: number, b: number, width: number): boolean {
  const gap = Math.abs(a - b);
  return (
    a === b ||
    (gap < 1e-2 * width && gap <= Math.max(2e-7 * Math.abs(a), Number.isFinite(width) ? 1e-9 * width : 0))
  );
}

/** The first row whose bin is empty or does not start where the last one ended, or -1. */
export function firstBreak(low: Float64Array, high: Float64Array): number {
  return low.findIndex(
    (edge, i) => !(edge < high[i]) || (i > 0 && !isSameEdge(edge, high[i - 1], high[i] - edge)),
  );
}

/** Infinite ends are kept. */
export function joinEdges(low: Float64Array, high: Float64Array, name: string, place: Place): Float64Array {
  const row = firstBreak(low, high);
  if (row < 0) return Float64Array.from({ length: low.length + 1 }, (_, i) => low[i] ?? high[i - 1]);
  const at = `${name}, ${place(row)}`;
  if (Number.isNaN(low[row]) || Number.isNaN(high[row]))
    throw new InputError(`${at}: an edge of the bin is missing. Write both.`);
  if (low[row] >= high[row])
    throw new InputError(
      `${at}: the bin runs from ${low[row]} to ${high[row]}. Its low edge must be the smaller.`,
    );
  throw new InputError(
    `${at}: the bin starts at ${low[row]}, but the one before it ends at ${high[row - 1]}. ` +
      "List every bin once and in order, the empty ones too.",
  );
}

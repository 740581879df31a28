import { exactAt, isWide } from "../read/wide-integers.js";
import { gathered, type Value } from "./columns.js";

// Each makes one number of the elements of an entry. What is no vector has one element.

function ofEachEntry(
  { values, counts }: Value,
  reduce: (start: number, end: number) => number,
): Float64Array {
  let end = 0;
  return new Float64Array((counts ?? values).length).map((_, entry) =>
    reduce(end, (end += counts?.[entry] ?? 1)),
  );
}

function sumOf(vector: Value): Value {
  const values = ofEachEntry(vector, (start, end) => {
    let total = 0;
    for (let k = start; k < end; k++) total += vector.values[k];
    return total;
  });
  return { values, isRounded: vector.isRounded || (vector.remainders && vector.values.some(isWide)) };
}

/** The largest element for a `sign` of 1, and the least for -1. */
function extremeOf(vector: Value, sign: 1 | -1): Value {
  const positions = ofEachEntry(vector, (start, end) => {
    let best = -1;
    for (let k = start; k < end; k++) {
      if (Number.isNaN(vector.values[k])) return k;
      const [own, record] = [exactAt(vector, k), exactAt(vector, best < 0 ? k : best)];
      if (best < 0 || (sign > 0 ? own > record : own < record)) best = k;
    }
    return best;
  });
  const extreme = gathered(vector, Int32Array.from(positions), {});
  if (!positions.includes(-1)) return extreme;
  const reading = (ofNothing: number): Value => ({
    ...extreme,
    values: extreme.values.map((value, entry) => (positions[entry] < 0 ? ofNothing : value)),
  });
  return { ...extreme, ifEmpty: { zero: reading(0), bound: reading(-sign * Infinity) } };
}

export const REDUCTIONS = new Map<string, (vector: Value) => Value>([
  ["length$", (vector) => ({ values: ofEachEntry(vector, (start, end) => end - start) })],
  ["sum$", sumOf],
  ["min$", (vector) => extremeOf(vector, -1)],
  ["max$", (vector) => extremeOf(vector, 1)],
]);

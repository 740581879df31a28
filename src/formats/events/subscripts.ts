import { totalOf } from "../read/event-chunks.js";
import { gathered, sharedCounts, type Value } from "./columns.js";
import { ExpressionFault } from "../../expressions/syntax.js";

// A subscript chooses among the rows of each entry. A row is one number, unless the array has several axes.

const productOf = (lengths: readonly number[] = []): number => lengths.reduce((a, b) => a * b, 1);
const axesOf = (lengths: readonly number[]): readonly number[] | undefined =>
  lengths.length > 0 ? lengths : undefined;

export function rowCounts({ counts, inner }: Value): Uint32Array {
  if (!counts) throw new ExpressionFault("it takes an element of what is no vector. Leave out the index.");
  const width = productOf(inner);
  return width === 1 ? counts : counts.map((count) => count / width);
}

/** The rows that `choose` keeps of each entry, `most` at most in all. One that the entry lacks is absent. */
function rowsOf(
  vector: Value,
  most: number,
  choose: (entry: number, rows: number, keep: (row: number) => void) => void,
): Value {
  const [rows, width] = [rowCounts(vector), productOf(vector.inner)];
  const positions = new Int32Array(most * width);
  const counts = new Uint32Array(rows.length);
  let [entry, start, length] = [0, 0, 0];
  function keep(row: number): void {
    const isThere = row >= 0 && row < rows[entry];
    for (let k = 0; k < width; k++) positions[length++] = isThere ? start + Math.floor(row) * width + k : -1;
    counts[entry] += width;
  }
  for (; entry < rows.length; start += rows[entry++] * width) choose(entry, rows[entry], keep);
  return gathered(vector, positions.subarray(0, length), { counts, inner: vector.inner });
}

/** x[i]: the row at an index, or those at a vector of them. */
export function indexed(vector: Value, index: Value): Value {
  let k = 0;
  const picked = rowsOf(vector, index.values.length, (entry, _, keep) => {
    for (const end = k + (index.counts?.[entry] ?? 1); k < end; k++) keep(index.values[k]);
  });
  const { inner = [] } = vector;
  if (index.counts) return { ...picked, inner: axesOf([...(index.inner ?? []), ...inner]) };
  return { ...picked, counts: inner.length > 0 ? picked.counts : undefined, inner: axesOf(inner.slice(1)) };
}

/** x[][i]: one index on a later axis, in every row. */
export function indexedAlong(axis: number, vector: Value, index: Value): Value {
  const { counts, inner = [] } = vector;
  if (!counts || axis > inner.length)
    throw new ExpressionFault("it has more indices than the array has axes. Leave out a [].");
  if (index.counts || index.isBoolean)
    throw new ExpressionFault("after [], an index is one whole number. Write x[][0].");
  const [length, width] = [inner[axis - 1], productOf(inner.slice(axis))];
  const positions = new Int32Array(vector.values.length / length);
  for (let entry = 0, start = 0, k = 0; entry < counts.length; entry++) {
    const at = Math.floor(index.values[entry]);
    for (const end = start + counts[entry]; start < end; start += length * width)
      for (let i = 0; i < width; i++) positions[k++] = at >= 0 && at < length ? start + at * width + i : -1;
  }
  const shape = {
    counts: counts.map((count) => count / length),
    inner: axesOf(inner.toSpliced(axis - 1, 1)),
  };
  return gathered(vector, positions, shape);
}

/** x[start:end], as in Python: without `end`, cut to what the entry has, and from its end where negative. */
export function sliced(vector: Value, start = 0, end = Infinity): Value {
  const within = (bound: number, rows: number): number =>
    bound < 0 ? Math.max(rows + bound, 0) : Math.min(bound, rows);
  return rowsOf(vector, totalOf(rowCounts(vector)), (_, rows, keep) => {
    for (let row = within(start, rows); row < within(end, rows); row++) keep(row);
  });
}

/** x[mask]: the rows where it is true, or the numbers if it has one for each of those. An absent test fails. */
export function filtered(given: Value, mask: Value, first: number): Value {
  const rows = rowCounts(given);
  sharedCounts([mask.inner ? given : { ...given, counts: rows, inner: undefined }, mask], first);
  const vector = mask.inner ? { ...given, inner: undefined } : given;
  let k = 0;
  return rowsOf(vector, mask.values.length, (_, length, keep) => {
    for (let row = 0; row < length; row++) if (mask.values[k++]) keep(row);
  });
}

/**
 * What a vector of numbers shows itself to be as a subscript. RDataFrame keeps its masks as integers, so one that has
 * a 0 or a 1 for each row is in doubt, unless those are the rows' own numbers in some order.
 */
export function roleOf(vector: Value, index: Value): "index" | "doubtful" | "unknown" {
  const rows = rowCounts(vector);
  if (index.counts!.some((count, entry) => count !== rows[entry])) return "index";
  if (index.values.some((value) => value < 0 || value > 1)) return "index";
  for (let entry = 0, k = 0; entry < rows.length; k += rows[entry++]) {
    const [a, b] = [index.values[k], index.values[k + 1]];
    if (rows[entry] > 2 || (rows[entry] === 2 && a === b) || (rows[entry] === 1 && a === 1))
      return "doubtful";
  }
  return "unknown";
}

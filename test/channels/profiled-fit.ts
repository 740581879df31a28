/** A least-squares fit that shares no code with src/: y = Σ parameter × column, with a unit normal constraint on some. */
export function profiledFit(
  data: number[],
  variance: number[],
  columns: { values: number[]; isConstrained?: boolean }[],
): { values: number[]; errors: number[] } {
  const product = (one: number[], other: number[]): number =>
    one.reduce((total, value, i) => total + (value * other[i]) / variance[i], 0);
  const size = columns.length;
  const rows = columns.map((one, k) => [
    ...columns.map((other, l) => product(one.values, other.values) + Number(k === l && !!one.isConstrained)),
    ...columns.map((_, l) => Number(k === l)),
    product(one.values, data),
  ]);
  for (let k = 0; k < size; k++) {
    rows[k] = rows[k].map((value, _, row) => value / row[k]);
    for (let l = 0; l < size; l++)
      if (l !== k) rows[l] = rows[l].map((value, at, row) => value - row[k] * rows[k][at]);
  }
  return { values: rows.map((row) => row[2 * size]), errors: rows.map((row, k) => Math.sqrt(row[size + k])) };
}

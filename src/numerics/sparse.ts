/** The non-zero entries of one row, as [column, value], in order of column. */
export type SparseRow = readonly (readonly [number, number])[];

/** A matrix in compressed sparse rows. */
export class SparseMatrix {
  readonly rows: number;
  /** Row i holds the entries from `starts[i]` up to `starts[i + 1]`. */
  readonly starts: Int32Array;
  readonly indices: Int32Array;
  readonly values: Float64Array;

  constructor(
    rows: readonly SparseRow[],
    readonly columns: number,
  ) {
    this.rows = rows.length;
    this.starts = new Int32Array(rows.length + 1);
    rows.forEach((row, i) => (this.starts[i + 1] = this.starts[i] + row.length));
    this.indices = new Int32Array(this.starts[rows.length]);
    this.values = new Float64Array(this.indices.length);
    let at = 0;
    for (const row of rows) for (const entry of row) [this.indices[at], this.values[at++]] = entry;
  }

  toRows(): SparseRow[] {
    return Array.from({ length: this.rows }, (_, i) => {
      const row: [number, number][] = [];
      for (let at = this.starts[i]; at < this.starts[i + 1]; at++)
        row.push([this.indices[at], this.values[at]]);
      return row;
    });
  }

  times(x: Float64Array, product: Float64Array = new Float64Array(this.rows)): Float64Array {
    const { starts, indices, values } = this;
    for (let i = 0; i < this.rows; i++) {
      let total = 0;
      for (let at = starts[i]; at < starts[i + 1]; at++) total += values[at] * x[indices[at]];
      product[i] = total;
    }
    return product;
  }
}

export function sparseRow(dense: ArrayLike<number>): SparseRow {
  const row: [number, number][] = [];
  for (let j = 0; j < dense.length; j++) if (dense[j] !== 0) row.push([j, dense[j]]);
  return row;
}

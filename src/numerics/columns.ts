import type { Matrix } from "./matrix.js";
import { addAt, dotAt, largestMagnitude, sum, tabulate } from "./vector.js";

/** Neighbouring columns, cut to the rows that matter in any of them. */
export interface Panel {
  firstColumn: number;
  columns: number;
  firstRow: number;
  rows: number;
  /** Where its entries start, column after column. */
  start: number;
}

/** A matrix that is only read, whether it is stored whole or by its band. */
export interface Columns {
  readonly rows: number;
  readonly columns: number;
  /** Those of the panels. All others are zero. */
  readonly entries: Float64Array;
  readonly panels: readonly Panel[];
  at(i: number, j: number): number;
  panelOf(j: number): Panel;
  /** The same layout, with other numbers in it. */
  withEntries(entries: Float64Array): Columns;
  /** Must not be written to. */
  column(j: number): Float64Array;
  toColumns(): Float64Array[];
  toRows(): number[][];
  /** A new dense matrix. */
  copy(): Matrix;
  times(x: Float64Array, product?: Float64Array): Float64Array;
  transposeTimes(y: Float64Array, product?: Float64Array): Float64Array;
  rowSums(): Float64Array;
  withRowsScaled(factors: Float64Array): Columns;
  mapColumns(transform: (column: Float64Array, j: number) => Float64Array): Columns;
}

/** Calls `use` with a view of what is stored of each column, and the row at which that starts. */
export function forEachStretch(
  { panels, entries }: Columns,
  use: (stretch: Float64Array, firstRow: number, j: number) => void,
): void {
  for (const { firstColumn, columns, firstRow, rows, start } of panels)
    for (let k = 0; k < columns; k++)
      use(entries.subarray(start + k * rows, start + (k + 1) * rows), firstRow, firstColumn + k);
}

export function stretchOf(matrix: Columns, j: number): { stretch: Float64Array; firstRow: number } {
  const { firstColumn, firstRow, rows, start } = matrix.panelOf(j);
  const from = start + (j - firstColumn) * rows;
  return { stretch: matrix.entries.subarray(from, from + rows), firstRow };
}

/** Adds factor × column j to `target`, `offset` rows down. */
export function addColumn(target: Float64Array, matrix: Columns, j: number, factor = 1, offset = 0): void {
  const { firstColumn, firstRow, rows, start } = matrix.panelOf(j);
  addAt(target, firstRow + offset, matrix.entries, start + (j - firstColumn) * rows, rows, factor);
}

export function columnSum(matrix: Columns, j: number): number {
  return sum(stretchOf(matrix, j).stretch);
}

export function columnSums(matrix: Columns): Float64Array {
  return tabulate(matrix.columns, (j) => columnSum(matrix, j));
}

/** Four columns go at a time, so that the product is read and written a quarter as often. */
export function multiply({ panels, entries }: Columns, x: Float64Array, product: Float64Array): Float64Array {
  product.fill(0);
  for (const { firstColumn, columns, firstRow, rows, start } of panels) {
    const lastColumn = firstColumn + columns;
    const lastRow = firstRow + rows;
    let j = firstColumn;
    let from = start;
    for (; j + 4 <= lastColumn; j += 4, from += 4 * rows) {
      const a = x[j],
        b = x[j + 1],
        c = x[j + 2],
        d = x[j + 3];
      if (a === 0 && b === 0 && c === 0 && d === 0) continue;
      for (let i = firstRow, at = from; i < lastRow; i++, at++)
        product[i] +=
          a * entries[at] +
          b * entries[at + rows] +
          (c * entries[at + 2 * rows] + d * entries[at + 3 * rows]);
    }
    for (; j < lastColumn; j++, from += rows)
      if (x[j] !== 0) addAt(product, firstRow, entries, from, rows, x[j]);
  }
  return product;
}

export function multiplyTransposed(
  { panels, entries }: Columns,
  y: Float64Array,
  product: Float64Array,
): Float64Array {
  for (const { firstColumn, columns, firstRow, rows, start } of panels) {
    const lastColumn = firstColumn + columns;
    const lastRow = firstRow + rows;
    let j = firstColumn;
    let from = start;
    for (; j + 4 <= lastColumn; j += 4, from += 4 * rows) {
      let a = 0,
        b = 0,
        c = 0,
        d = 0;
      for (let i = firstRow, at = from; i < lastRow; i++, at++) {
        const factor = y[i];
        a += factor * entries[at];
        b += factor * entries[at + rows];
        c += factor * entries[at + 2 * rows];
        d += factor * entries[at + 3 * rows];
      }
      product[j] = a;
      product[j + 1] = b;
      product[j + 2] = c;
      product[j + 3] = d;
    }
    for (; j < lastColumn; j++, from += rows) product[j] = dotAt(entries, from, y, firstRow, rows);
  }
  return product;
}

export function entriesWithRowsScaled({ panels, entries }: Columns, factors: Float64Array): Float64Array {
  const result = new Float64Array(entries.length);
  for (const { columns, firstRow, rows, start } of panels)
    for (let k = 0, at = start; k < columns; k++)
      for (let i = firstRow; i < firstRow + rows; i++, at++) result[at] = entries[at] * factors[i];
  return result;
}

/** How many of the cells that `matrix` stores pass a test together with the same cell of `other`. */
export function countCells(
  matrix: Columns,
  other: Columns,
  passes: (cell: number, otherCell: number) => boolean,
): number {
  let count = 0;
  forEachStretch(matrix, (stretch, firstRow, j) =>
    stretch.forEach((cell, i) => (count += Number(passes(cell, other.at(firstRow + i, j))))),
  );
  return count;
}

/** Whether so much of it is zero that plain loops over its band beat the kernels over all of it. */
export function isNarrow({ rows, columns, entries }: Columns): boolean {
  return 8 * entries.length < rows * columns;
}

/** Entries of a column below this share of its length are lost in the rounding of the others. */
export const NEGLIGIBLE = 1e-18;

/** Sets what is negligible at both ends of a column to zero, in place, so that a band which only fades has an end. */
export function withoutTails(column: Float64Array): Float64Array {
  const least = NEGLIGIBLE * largestMagnitude(column);
  for (let i = 0; Math.abs(column[i]) < least; i++) column[i] = 0;
  for (let i = column.length - 1; Math.abs(column[i]) < least; i--) column[i] = 0;
  return column;
}

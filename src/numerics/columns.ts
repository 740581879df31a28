import type { Columns } from "./matrix.js";
import { addAt, largestMagnitude, tabulate } from "./vector.js";

export type { Columns };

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
  const { entries } = matrix;
  const { firstColumn, rows, start } = matrix.panelOf(j);
  let total = 0;
  for (let at = start + (j - firstColumn) * rows, end = at + rows; at < end; at++) total += entries[at];
  return total;
}

export function columnSums(matrix: Columns): Float64Array {
  return tabulate(matrix.columns, (j) => columnSum(matrix, j));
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

import { addAt, dotAt } from "./vector.js";

/** Neighbouring columns, cut to the rows that matter in any of them. */
export interface Panel {
  firstColumn: number;
  columns: number;
  firstRow: number;
  rows: number;
  /** Where its entries start, column after column. */
  start: number;
}

export interface Panelled {
  /** Those of the panels. All others are zero. */
  readonly entries: Float64Array;
  readonly panels: readonly Panel[];
}

/** Four columns go at a time, so that the product is read and written a quarter as often. */
export function multiply(
  { panels, entries }: Panelled,
  x: Float64Array,
  product: Float64Array,
): Float64Array {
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
  { panels, entries }: Panelled,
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

export function entriesWithRowsScaled({ panels, entries }: Panelled, factors: Float64Array): Float64Array {
  const result = new Float64Array(entries.length);
  for (const { columns, firstRow, rows, start } of panels)
    for (let k = 0, at = start; k < columns; k++)
      for (let i = firstRow; i < firstRow + rows; i++, at++) result[at] = entries[at] * factors[i];
  return result;
}

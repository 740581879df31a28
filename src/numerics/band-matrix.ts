import { reportActivity } from "../progress.js";
import { addColumn, type Columns, forEachStretch, stretchOf } from "./columns.js";
import { Matrix } from "./matrix.js";
import { entriesWithRowsScaled, multiply, multiplyTransposed, type Panel } from "./panels.js";

const PANEL_WIDTH = 8;

/** A matrix without the zeros above and below each panel of columns, so that a response costs only its band. */
export class BandMatrix implements Columns {
  private constructor(
    readonly rows: number,
    readonly columns: number,
    readonly panels: readonly Panel[],
    readonly entries: Float64Array,
  ) {}

  /** `fill` writes each column in turn into zeros. */
  static build(rows: number, columns: number, fill: (column: Float64Array, j: number) => void): BandMatrix {
    const block = new Matrix(rows, PANEL_WIDTH);
    const views = block.toColumns();
    const panels: Panel[] = [];
    const pieces: Float64Array[] = [];
    let start = 0;
    for (let firstColumn = 0; firstColumn < columns; firstColumn += PANEL_WIDTH) {
      reportActivity();
      const used = views.slice(0, columns - firstColumn);
      let from = rows;
      let to = 0;
      for (let k = 0; k < used.length; k++) {
        const column = used[k];
        fill(column, firstColumn + k);
        from = firstFilled(column, from);
        to = afterLastFilled(column, to);
      }
      const length = Math.max(to - from, 0);
      const piece = new Float64Array(length * used.length);
      for (let k = 0; k < used.length; k++) piece.set(used[k].subarray(from, to), k * length);
      for (const column of used) column.fill(0, from, to);
      panels.push({ firstColumn, columns: used.length, firstRow: Math.min(from, to), rows: length, start });
      pieces.push(piece);
      start += piece.length;
    }
    const entries = new Float64Array(start);
    pieces.forEach((piece, k) => entries.set(piece, panels[k].start));
    return new BandMatrix(rows, columns, panels, entries);
  }

  static fromRows(rows: readonly ArrayLike<number>[]): BandMatrix {
    // Each row is read along itself, since reading down a column would miss the cache at every entry.
    return BandMatrix.transposeOf(
      BandMatrix.build(rows[0].length, rows.length, (column, i) => column.set(rows[i])),
    );
  }

  /** With a `border` of zeros on every side. */
  static of(matrix: Columns, border = 0): BandMatrix {
    return BandMatrix.build(matrix.rows + 2 * border, matrix.columns + 2 * border, (column, j) => {
      if (j >= border && j < matrix.columns + border) addColumn(column, matrix, j - border, 1, border);
    });
  }

  /** The columns from `from` up to `to`. */
  static slice(matrix: Columns, from: number, to: number): BandMatrix {
    return BandMatrix.build(matrix.rows, to - from, (column, j) => addColumn(column, matrix, from + j));
  }

  static transposeOf(matrix: Columns): BandMatrix {
    return BandMatrix.build(matrix.columns, matrix.rows, (column, i) => {
      for (const { firstColumn, columns, firstRow, rows, start } of matrix.panels)
        if (i >= firstRow && i < firstRow + rows)
          for (let k = 0; k < columns; k++)
            column[firstColumn + k] = matrix.entries[start + k * rows + i - firstRow];
    });
  }

  at(i: number, j: number): number {
    const { firstColumn, firstRow, rows, start } = this.panelOf(j);
    return i >= firstRow && i < firstRow + rows
      ? this.entries[start + (j - firstColumn) * rows + i - firstRow]
      : 0;
  }

  panelOf(j: number): Panel {
    return this.panels[Math.floor(j / PANEL_WIDTH)];
  }

  column(j: number): Float64Array {
    const { stretch, firstRow } = stretchOf(this, j);
    if (stretch.length === this.rows) return stretch;
    const column = new Float64Array(this.rows);
    column.set(stretch, firstRow);
    return column;
  }

  toColumns(): Float64Array[] {
    return Array.from({ length: this.columns }, (_, j) => this.column(j));
  }

  toRows(): number[][] {
    return this.copy().toRows();
  }

  copy(): Matrix {
    const dense = new Matrix(this.rows, this.columns);
    forEachStretch(this, (stretch, firstRow, j) => dense.data.set(stretch, j * this.rows + firstRow));
    return dense;
  }

  times(x: Float64Array, product: Float64Array = new Float64Array(this.rows)): Float64Array {
    return multiply(this, x, product);
  }

  transposeTimes(y: Float64Array, product: Float64Array = new Float64Array(this.columns)): Float64Array {
    return multiplyTransposed(this, y, product);
  }

  rowSums(): Float64Array {
    return this.times(new Float64Array(this.columns).fill(1));
  }

  withRowsScaled(factors: Float64Array): BandMatrix {
    return this.withEntries(entriesWithRowsScaled(this, factors));
  }

  withEntries(entries: Float64Array): BandMatrix {
    return new BandMatrix(this.rows, this.columns, this.panels, entries);
  }

  mapColumns(transform: (column: Float64Array, j: number) => Float64Array): BandMatrix {
    const first = transform(this.column(0), 0);
    return BandMatrix.build(first.length, this.columns, (column, j) =>
      column.set(j === 0 ? first : transform(this.column(j), j)),
    );
  }
}

/** At most `limit`. */
function firstFilled(column: Float64Array, limit: number): number {
  let i = 0;
  while (i < limit && column[i] === 0) i++;
  return i;
}

/** At least `limit`. */
function afterLastFilled(column: Float64Array, limit: number): number {
  let i = column.length;
  while (i > limit && column[i - 1] === 0) i--;
  return i;
}

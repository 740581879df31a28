import { entriesWithRowsScaled, multiply, multiplyTransposed, type Panel, type Panelled } from "./panels.js";
import { dotAt } from "./vector.js";

/** A matrix that is only read, whether it is stored whole or by its band. */
export interface Columns extends Panelled {
  readonly rows: number;
  readonly columns: number;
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

/** A dense matrix, stored column after column. */
export class Matrix implements Columns {
  readonly panels: readonly Panel[];

  constructor(
    readonly rows: number,
    readonly columns: number,
    readonly data: Float64Array = new Float64Array(rows * columns),
  ) {
    this.panels = [{ firstColumn: 0, columns, firstRow: 0, rows, start: 0 }];
  }

  static tabulate(rows: number, columns: number, entry: (i: number, j: number) => number): Matrix {
    const matrix = new Matrix(rows, columns);
    for (let j = 0; j < columns; j++) for (let i = 0; i < rows; i++) matrix.data[j * rows + i] = entry(i, j);
    return matrix;
  }

  static fromRows(rows: readonly ArrayLike<number>[]): Matrix {
    return Matrix.tabulate(rows.length, rows[0]?.length ?? 0, (i, j) => rows[i][j]);
  }

  static fromColumns(columns: readonly ArrayLike<number>[], rows = columns[0]?.length ?? 0): Matrix {
    const matrix = new Matrix(rows, columns.length);
    columns.forEach((column, j) => matrix.data.set(column, j * rows));
    return matrix;
  }

  /** Asks for each pair once. */
  static symmetric(size: number, entry: (i: number, j: number) => number): Matrix {
    const matrix = new Matrix(size, size);
    for (let j = 0; j < size; j++)
      for (let i = j; i < size; i++) matrix.data[j * size + i] = matrix.data[i * size + j] = entry(i, j);
    return matrix;
  }

  get entries(): Float64Array {
    return this.data;
  }

  panelOf(): Panel {
    return this.panels[0];
  }

  at(i: number, j: number): number {
    return this.data[j * this.rows + i];
  }

  add(i: number, j: number, value: number): void {
    this.data[j * this.rows + i] += value;
  }

  /** A view: writing to it changes the matrix. */
  column(j: number): Float64Array {
    return this.data.subarray(j * this.rows, (j + 1) * this.rows);
  }

  toRows(): number[][] {
    return Array.from({ length: this.rows }, (_, i) =>
      Array.from({ length: this.columns }, (_, j) => this.at(i, j)),
    );
  }

  copy(): Matrix {
    return new Matrix(this.rows, this.columns, this.data.slice());
  }

  transposed(): Matrix {
    const { rows, columns, data } = this;
    const turned = new Matrix(columns, rows);
    // In strips, so that neither side is read or written one cache line for each entry.
    for (let from = 0; from < columns; from += 16) {
      const to = Math.min(from + 16, columns);
      for (let i = 0; i < rows; i++)
        for (let j = from; j < to; j++) turned.data[i * columns + j] = data[j * rows + i];
    }
    return turned;
  }

  times(x: Float64Array, product: Float64Array = new Float64Array(this.rows)): Float64Array {
    return multiply(this, x, product);
  }

  transposeTimes(y: Float64Array, product: Float64Array = new Float64Array(this.columns)): Float64Array {
    return multiplyTransposed(this, y, product);
  }

  /** Views, as `column` gives. */
  toColumns(): Float64Array[] {
    return Array.from({ length: this.columns }, (_, j) => this.column(j));
  }

  rowSums(): Float64Array {
    return this.times(new Float64Array(this.columns).fill(1));
  }

  /** The matrix whose columns are `transform` of this one's. */
  mapColumns(transform: (column: Float64Array, j: number) => Float64Array): Matrix {
    return Matrix.fromColumns(Array.from({ length: this.columns }, (_, j) => transform(this.column(j), j)));
  }

  withRowsScaled(factors: Float64Array): Matrix {
    return this.withEntries(entriesWithRowsScaled(this, factors));
  }

  withEntries(entries: Float64Array): Matrix {
    return new Matrix(this.rows, this.columns, entries);
  }

  /** Scales each column to unit length in place, and returns the factors. A zero column keeps the factor 1. */
  normaliseColumns(): Float64Array {
    const { rows, columns, data } = this;
    const factors = new Float64Array(columns);
    for (let j = 0; j < columns; j++) {
      const length = Math.sqrt(dotAt(data, j * rows, data, j * rows, rows));
      const factor = length > 0 ? 1 / length : 1;
      for (let at = j * rows; at < (j + 1) * rows; at++) data[at] *= factor;
      factors[j] = factor;
    }
    return factors;
  }
}

/** Shares its numbers with a matrix that has no zeros left out, so it must not be written to. */
export function denseOf(matrix: Columns): Matrix {
  return matrix.entries.length === matrix.rows * matrix.columns
    ? new Matrix(matrix.rows, matrix.columns, matrix.entries)
    : matrix.copy();
}

import { InputError } from "../../../errors.js";
import type { EventColumn } from "../../data-file.js";
import { checkCells, checkEvents, checkMatrix } from "../datasets.js";
import { quoted } from "../names.js";
import { setNumber } from "../wide-integers.js";

export interface Column {
  /** Undefined where the table has no header. */
  name?: string;
  isText: boolean;
  /** Whether its text is True or False, which events take as 1 or 0. */
  isFlag?: boolean;
  /** Whether it reads 0, 1, 2, … or 1, 2, 3, …, where the format can tell. */
  isCounter?: boolean;
}

/** Some columns of a table, as numbers. */
export interface Cells extends Pick<EventColumn, "remainders"> {
  rows: number;
  /** Row after row. */
  values: Float64Array;
  /** "line 7", for messages. */
  place(row: number): string;
}

/** `finite` refuses missing and infinite cells, and `edges` missing ones; `any` and `events` read a missing cell as NaN. */
export type Tolerance = "finite" | "edges" | "any" | "events";

export function isTolerated(value: number, tolerance: Tolerance): boolean {
  return tolerance === "finite" ? Number.isFinite(value) : tolerance !== "edges" || !Number.isNaN(value);
}

/** Columns of equal length, from a text file, JSON records or a structured array. */
export interface Table {
  name: string;
  columns: Column[];
  /** Whether the first row reads 0, 1, 2, …, which may be column numbers and not values. */
  startsWithCounter?: boolean;
  /** A matrix may have fewer rows than a column of events. */
  read(columns: number[], tolerance: Tolerance, isMatrix?: boolean): Promise<Cells>;
}

export function columnTitle(columns: Column[], column: number): string {
  const { name } = columns[column];
  return name ? `column ${quoted(name)}` : `column ${column + 1}`;
}

/** What follows the colon to pick each column. */
export function columnNames(columns: Column[]): string[] {
  return columns.map(({ name }, i) => name || String(i + 1));
}

export function checkSize(rows: number, width: number, name: string, isMatrix?: boolean): void {
  if (isMatrix) checkMatrix(rows, width, name);
  checkEvents(rows, name);
  checkCells(rows * width, name);
}

export function tableInMemory(
  name: string,
  columns: Column[],
  rows: number,
  cell: (row: number, column: number) => number | bigint,
): Table {
  const place = (row: number): string => `record ${row + 1}`;
  function read(wanted: number[], tolerance: Tolerance, isMatrix?: boolean): Promise<Cells> {
    checkSize(rows, wanted.length, name, isMatrix);
    const values = new Float64Array(rows * wanted.length);
    const cells = { rows, values, place };
    for (let i = 0; i < values.length; i++) {
      const [row, column] = [Math.floor(i / wanted.length), wanted[i % wanted.length]];
      setNumber(cells, i, cell(row, column));
      if (columns[column].isText || !isTolerated(values[i], tolerance))
        throw new InputError(
          `${name}, ${place(row)}, ${columnTitle(columns, column)}: this is not a finite number. Put one there.`,
        );
    }
    return Promise.resolve(cells);
  }
  return { name, columns, read };
}

interface ColumnValues extends Omit<Cells, "values" | "remainders"> {
  columns: Float64Array[];
}

export async function readColumns(
  table: Table,
  wanted: number[],
  tolerance: Tolerance,
): Promise<ColumnValues> {
  const cells = await table.read(wanted, tolerance);
  const columns = wanted.map((_, column) => {
    const values = new Float64Array(cells.rows);
    for (let row = 0; row < cells.rows; row++) values[row] = cells.values[row * wanted.length + column];
    return values;
  });
  return { rows: cells.rows, place: (row) => cells.place(row), columns };
}

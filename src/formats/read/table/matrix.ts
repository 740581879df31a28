import { InputError } from "../../../errors.js";
import type { Rows } from "../../../histogram/types.js";
import { checkMatrix, rowsOf, rowsOfColumns } from "../datasets.js";
import { checkOrder } from "./histogram.js";
import { axisOf, roleOf } from "./roles.js";
import type { Cells, Column, Table } from "./table.js";

/** Fewer numbers in a row than this count up by chance too often to mean anything. */
const SUSPICIOUS_RUN = 4;

/** A matrix laid out as it looks, without the columns that label its rows. */
export async function wideMatrix(table: Table): Promise<Rows> {
  const { name, columns } = table;
  const start = columns.findIndex((column, i) => !isLabel(column, i === 0 ? columns[1] : undefined));
  if (start < 0) throw new InputError(`${name} has only labels, and no columns of values. Add the values.`);
  const indices = columns.map((_, i) => i);
  await checkOrder(
    table,
    indices.slice(0, start).filter((i) => !columns[i].isText),
  );

  const wanted = indices.slice(start);
  const cells = await table.read(wanted, "finite");
  checkMatrix(cells.rows, wanted.length, name);
  if (columns[0].name === undefined) checkUnlabelled(table, cells);

  const isNumberedReco = ({ name = "" }: Column): boolean => axisOf(name) === "reco" && /\d/.test(name);
  const hasTruthInRows =
    (start > 0 && axisOf(columns[0].name) === "truth") || columns.slice(start).every(isNumberedReco);
  return hasTruthInRows ? rowsOfColumns(cells.values, wanted.length) : rowsOf(cells.values, wanted.length);
}

/** `next` is given for the first column, whose header is the corner of the matrix. */
function isLabel({ name, isText, isCounter }: Column, next?: Column): boolean {
  if (isText) return true;
  if (name === undefined || (/\d/.test(name) && roleOf(name) !== "index")) return false;
  const isCorner =
    next !== undefined && /\d/.test(next.name ?? "") && (isCounter === true || axisOf(name) !== undefined);
  return isCorner || (name !== "x" && ["index", "low", "high", "centre"].includes(roleOf(name) ?? ""));
}

/** With no header, row numbers, column numbers and the long form all look like values. */
function checkUnlabelled({ name, columns, startsWithCounter }: Table, { rows, values }: Cells): void {
  if (startsWithCounter && columns.length >= SUSPICIOUS_RUN - 1)
    throw new InputError(
      `${name}: the first row reads 0, 1, 2, …, which may be values or the numbers of the columns. ` +
        "Write its 0 as 0.0 if they are values, and delete the row if not.",
    );
  if (columns.length === 3 && isGrid(values, rows))
    throw new InputError(
      `${name} looks like a matrix with one cell a row, but does not say which axis is which. ` +
        'Add a header: "reco,truth,value" or "truth,reco,value".',
    );
  if (columns[0].isCounter && columns.length > 1 && rows >= SUSPICIOUS_RUN)
    throw new InputError(
      `${name}: the first column counts up from ${values[0]}, so it may be values or the numbers of the rows. ` +
        `Write its ${values[0]} as ${values[0]}.0 if they are values, and delete the column if not.`,
    );
}

/** Whether the first two of three columns hold every pair of two sets of marks. */
function isGrid(values: Float64Array, rows: number): boolean {
  const distinct = (key: (row: number) => unknown): number =>
    new Set(Array.from({ length: rows }, (_, row) => key(row))).size;
  const [first, second] = [0, 1].map((column) => distinct((row) => values[3 * row + column]));
  return (
    first > 1 &&
    second > 1 &&
    first * second === rows &&
    distinct((row) => `${values[3 * row]} ${values[3 * row + 1]}`) === rows
  );
}

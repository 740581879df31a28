import { InputError } from "../../../errors.js";
import type { Dataset } from "../../../histogram/types.js";
import { checkMatrix, rowsOf } from "../datasets.js";
import { columnsWithRole, ERRORS, variancesOf } from "./columns.js";
import { joinEdges } from "./edges.js";
import { axisOf, roleOf, type Axis } from "./roles.js";
import { readColumns, type Table } from "./table.js";

/** The first of each pair goes in the rows, but for reco and truth, which keep the order of the file. */
const PAIRS: [Axis, Axis][] = [
  ["reco", "truth"],
  ["row", "column"],
  ["x", "y"],
];

interface Binning {
  /** What marks each bin, ascending: its low edge, centre or number. */
  marks: Float64Array;
  binOfRow: Int32Array;
  edges?: Float64Array;
}

/** A matrix with one cell a row, or nothing where the headers do not name two axes and a value. */
export async function longForm(table: Table): Promise<Dataset | undefined> {
  for (const pair of PAIRS) {
    const [first, second] = pair.map((axis) => axisColumns(table, axis));
    if (!first || !second) continue;
    const isFree = (column: number): boolean => !pair.includes(axisOf(table.columns[column].name)!);
    const named = columnsWithRole(table, "value").filter(isFree);
    const values = named.length > 0 ? named : columnsWithRole(table, undefined).filter(isFree);
    if (values.length !== 1) continue;
    const isTruthFirst = pair[0] === "reco" && second[0] < first[0];
    const [x, y] = [await binningOf(table, first, pair[0]), await binningOf(table, second, pair[1])];
    return isTruthFirst
      ? assemble(table, ["truth", "reco"], y, x, values[0])
      : assemble(table, pair, x, y, values[0]);
  }
  return undefined;
}

/** The low and high edges of an axis, or else the one column that marks its bins. */
function axisColumns(table: Table, axis: Axis): number[] | undefined {
  // Numbered names, such as "truth_3", head the columns of a wide matrix.
  const own = table.columns.flatMap(({ name }, i) =>
    axisOf(name) === axis && !/\d$/.test(name!) ? [i] : [],
  );
  const withRole = (role: string): number[] => own.filter((i) => roleOf(table.columns[i].name) === role);
  const ends = [withRole("low"), withRole("high")];
  if (ends.every((found) => found.length === 1)) return ends.flat();
  const marks = own.filter((i) => !ERRORS.flatMap(withRole).includes(i));
  return marks.length === 1 ? marks : undefined;
}

async function binningOf(table: Table, wanted: number[], axis: Axis): Promise<Binning> {
  const { columns, place } = await readColumns(table, wanted, "finite");
  const [low, high] = columns;
  const marks = low.toSorted().filter((mark, i, sorted) => i === 0 || mark !== sorted[i - 1]);
  checkMatrix(marks.length, 1, table.name);
  const bins = new Map(Array.from(marks, (mark, bin) => [mark, bin]));
  const binOfRow = new Int32Array(low.length).map((_, row) => bins.get(low[row])!);
  if (wanted.length === 1) {
    const isNumbered =
      marks.every(Number.isInteger) && marks[0] <= 1 && marks.some((mark) => bins.has(mark + 1));
    const gap = isNumbered ? marks.findIndex((mark, bin) => mark !== marks[0] + bin) : -1;
    if (gap >= 0)
      throw new InputError(
        `${table.name} has no row for ${axis} bin ${marks[0] + gap}. List every cell, the zeros too.`,
      );
    return { marks, binOfRow };
  }
  const firstRow = new Int32Array(marks.length).fill(-1);
  binOfRow.forEach((bin, row) => {
    if (firstRow[bin] < 0) firstRow[bin] = row;
    if (high[row] !== high[firstRow[bin]])
      throw new InputError(
        `${table.name}, ${place(row)}: the ${axis} bin from ${low[row]} ends at ${high[row]}, but on ` +
          `${place(firstRow[bin])} it ends at ${high[firstRow[bin]]}. Use one set of edges.`,
      );
  });
  const ends = Float64Array.from(firstRow, (row) => high[row]);
  return { marks, binOfRow, edges: joinEdges(marks, ends, table.name, (bin) => place(firstRow[bin])) };
}

async function assemble(
  table: Table,
  axes: [Axis, Axis],
  x: Binning,
  y: Binning,
  column: number,
): Promise<Dataset> {
  const cells = await table.read([column], "finite");
  const width = y.marks.length;
  const size = x.marks.length * width;
  const nameOf = (cell: number): string =>
    `${axes[0]} ${x.marks[Math.floor(cell / width)]}, ${axes[1]} ${y.marks[cell % width]}`;
  const cellOf = (row: number): number => x.binOfRow[row] * width + y.binOfRow[row];

  // Sorting finds the first cell that is absent or repeated without room for a grid that may be vast.
  const listed = cells.values.map((_, row) => cellOf(row)).sort();
  const wrong = listed.findIndex((cell, i) => cell !== i);
  if (wrong >= 0 && listed[wrong] < wrong) {
    const row = cells.values.findLastIndex((_, row) => cellOf(row) === listed[wrong]);
    throw new InputError(
      `${table.name}, ${cells.place(row)}: the cell at ${nameOf(listed[wrong])} is listed twice. ` +
        'List each cell once, or if the rows are events, give the columns as "events".',
    );
  }
  if (wrong >= 0 || cells.rows < size)
    throw new InputError(
      `${table.name} has no row for the cell at ${nameOf(wrong < 0 ? cells.rows : wrong)}. ` +
        'List every cell, the zeros too, or if the rows are events, give the columns as "events".',
    );

  const arrange = (byRow: Float64Array): Float64Array[] => {
    const grid = new Float64Array(size);
    byRow.forEach((value, row) => (grid[cellOf(row)] = value));
    return rowsOf(grid, width);
  };
  const variances = await variancesOf(table);
  if (!x.edges && !y.edges && !variances && (axes[0] === "reco" || axes[0] === "row"))
    return arrange(cells.values);
  return {
    values: arrange(cells.values),
    ...(variances && { variances: arrange(variances) }),
    ...(x.edges && { xEdges: x.edges }),
    ...(y.edges && { yEdges: y.edges }),
    ...(axes.includes("reco") && { xLabel: axes[0], yLabel: axes[1] }),
  };
}

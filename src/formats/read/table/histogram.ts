import { InputError } from "../../../errors.js";
import type { Dataset, Histogram } from "../../../histogram/types.js";
import type { Purpose } from "../../data-file.js";
import { someOf } from "../names.js";
import { roleOf, type Role } from "./roles.js";
import { columnNames, columnTitle, readColumns, type ColumnValues, type Table } from "./table.js";

type Place = ColumnValues["place"];

/** The columns of numbers that have one of the roles; `undefined` stands for a name that says nothing. */
export function columnsWithRole(table: Table, ...roles: (Role | undefined)[]): number[] {
  return table.columns.flatMap(({ name, isText }, i) => {
    const role = roleOf(name);
    return roles.includes(role) && (!isText || (role !== undefined && role !== "index")) ? [i] : [];
  });
}

/** The variances from the table's one column of errors or variances, if it has one. */
export async function variancesOf(table: Table): Promise<Float64Array | undefined> {
  const found = columnsWithRole(table, "error", "variance");
  if (found.length === 0) return undefined;
  if (found.length > 1) {
    const names = columnNames(table.columns);
    throw new InputError(
      `${table.name} has several columns of errors: ${someOf(found.map((i) => names[i]))}. Keep only the statistical one.`,
    );
  }
  return readVariances(table, found[0], roleOf(table.columns[found[0]].name) === "error");
}

async function readVariances(table: Table, column: number, isError: boolean): Promise<Float64Array> {
  const cells = await table.read([column], "finite");
  const row = cells.values.findIndex((value) => value < 0);
  if (row >= 0)
    throw new InputError(
      `${table.name}, ${cells.place(row)}, ${columnTitle(table.columns, column)}: ` +
        `an uncertainty cannot be ${cells.values[row]}. Write its size, without a sign.`,
    );
  return isError ? cells.values.map((error) => error * error) : cells.values;
}

/** Whether two numbers are one edge, to the rounding of single precision. */
export function isSameEdge(a: number, b: number, width: number): boolean {
  const gap = Math.abs(a - b);
  return (
    a === b ||
    (gap < 1e-2 * width && gap <= Math.max(2e-7 * Math.abs(a), Number.isFinite(width) ? 1e-9 * width : 0))
  );
}

/** The first row whose bin is empty or does not start where the last one ended, or -1. */
function firstBreak(low: Float64Array, high: Float64Array): number {
  return low.findIndex(
    (edge, i) => !(edge < high[i]) || (i > 0 && !isSameEdge(edge, high[i - 1], high[i] - edge)),
  );
}

/** Infinite ends are kept. */
export function joinEdges(low: Float64Array, high: Float64Array, name: string, place: Place): Float64Array {
  const row = firstBreak(low, high);
  if (row < 0) return Float64Array.from({ length: low.length + 1 }, (_, i) => low[i] ?? high[i - 1]);
  const at = `${name}, ${place(row)}`;
  if (Number.isNaN(low[row]) || Number.isNaN(high[row]))
    throw new InputError(`${at}: an edge of the bin is missing. Write both.`);
  if (low[row] >= high[row])
    throw new InputError(
      `${at}: the bin runs from ${low[row]} to ${high[row]}. Its low edge must be the smaller.`,
    );
  throw new InputError(
    `${at}: the bin starts at ${low[row]}, but the one before it ends at ${high[row - 1]}. ` +
      "List every bin once and in order, the empty ones too.",
  );
}

/** Bins that reach to infinity are the flow bins. */
function histogramOf(edges: Float64Array, values: Float64Array, variances?: Float64Array): Histogram {
  const [under, over] = [edges[0] === -Infinity, edges.at(-1) === Infinity];
  if (!under && !over) return { values, edges, ...(variances && { variances }) };
  const padded = (bins: Float64Array): Float64Array => {
    const all = new Float64Array(bins.length + Number(!under) + Number(!over));
    all.set(bins, Number(!under));
    return all;
  };
  const finite = edges.filter(Number.isFinite);
  return {
    values: padded(values),
    edges: finite,
    ...(variances && { variances: padded(variances) }),
    flow: true,
  };
}

/** A histogram from columns with names, or nothing where they do not say which holds the values. */
export async function namedHistogram(table: Table, purpose?: Purpose): Promise<Dataset | undefined> {
  const [lows, highs] = [columnsWithRole(table, "low", "edge"), columnsWithRole(table, "high")];
  if (lows.length > 1 || highs.length > 1) return undefined;
  const named = columnsWithRole(table, "value");
  const candidates = named.length > 0 ? named : columnsWithRole(table, undefined);

  let edges: Float64Array | undefined;
  if (lows.length === 1 && highs.length === 1) {
    const { columns, place } = await readColumns(table, [lows[0], highs[0]], "any");
    edges = joinEdges(columns[0], columns[1], table.name, place);
    if (purpose === "edges") return edges;
  } else if (purpose === "edges") {
    const listed = columnsWithRole(table, "edge");
    const others = columnsWithRole(table, "low", "high", "centre");
    const column = listed[0] ?? (others.length === 0 && candidates.length === 1 ? candidates[0] : undefined);
    if (column === undefined) return undefined;
    return (await table.read([column], "finite")).values;
  }
  if (candidates.length === 0 && edges)
    throw new InputError(
      `${table.name} has edges but no column of values. Add one, headed "value" or "count".`,
    );
  if (candidates.length !== 1) return undefined;

  if (!edges) {
    const ragged = await withLongerEdges(table, candidates[0]);
    if (ragged) return ragged;
    await checkOrder(table);
  }
  const { values } = await table.read(candidates, "finite");
  const variances = await variancesOf(table);
  if (edges) return histogramOf(edges, values, variances);
  return variances ? { values, variances } : values;
}

/** A column of edges that is one longer than the values beside it, as numpy.histogram gives them. */
async function withLongerEdges(table: Table, column: number): Promise<Histogram | undefined> {
  const [edge] = columnsWithRole(table, "edge");
  if (edge === undefined || columnsWithRole(table, "error", "variance").length > 0) return undefined;
  const [edges, values] = (await readColumns(table, [edge, column], "any")).columns;
  return Number.isNaN(values.at(-1)) ? histogramOf(edges, values.subarray(0, -1)) : undefined;
}

/** Without edges, the order of the rows is all that places a value. */
export async function checkOrder(
  table: Table,
  labels = columnsWithRole(table, "index", "low", "high", "edge", "centre"),
): Promise<void> {
  for (const column of labels) {
    const cells = await table.read([column], "finite");
    const { values } = cells;
    const isIndex =
      roleOf(table.columns[column].name) === "index" && values[0] <= 1 && values.every(Number.isInteger);
    const row = values.findIndex(
      (value, i) => i > 0 && (isIndex ? value !== values[i - 1] + 1 : value <= values[i - 1]),
    );
    if (row >= 0)
      throw new InputError(
        `${table.name}, ${cells.place(row)}, ${columnTitle(table.columns, column)}: ${values[row]} follows ` +
          `${values[row - 1]}. List every bin once and in order, the empty ones too.`,
      );
  }
}

/** With no header: one row, or `[index,] low, high, value[, error]` where the edges join up, or `index, value`. */
export async function unnamedHistogram(table: Table, purpose?: Purpose): Promise<Dataset | undefined> {
  const numeric = columnsWithRole(table, undefined);
  const { rows, values } = await table.read(numeric, purpose === "events" ? "events" : "any");
  if (rows === 1 || numeric.length === 1) {
    const all = rows === 1 ? table.columns.map((_, i) => i) : numeric;
    return purpose === "events" ? values : (await table.read(all, "finite")).values;
  }
  if (purpose === "events" || numeric.length > 5) return undefined;

  const { columns } = await readColumns(table, numeric, "any");
  const hasIndex = table.columns[numeric[0]].isCounter;
  const joinsAt = (i: number): boolean =>
    i + 1 < columns.length && firstBreak(columns[i], columns[i + 1]) < 0;
  const starts = (hasIndex ? [0, 1] : [0]).filter(joinsAt);
  if (starts.length === 0) {
    const isIndexed = hasIndex && numeric.length === 2 && rows > 2 && purpose === "histogram";
    return isIndexed ? (await table.read([numeric[1]], "finite")).values : undefined;
  }
  const [start] = starts;
  const [value, error, ...others] = numeric.slice(start + 2);
  const edges = joinEdges(columns[start], columns[start + 1], table.name, String);
  if (purpose === "edges") return starts.length === 1 || numeric.length === 3 ? edges : undefined;
  if (value === undefined || others.length > 0 || (starts.length > 1 && error !== undefined))
    return undefined;
  const variances = error === undefined ? undefined : await readVariances(table, error, true);
  return histogramOf(edges, (await table.read([value], "finite")).values, variances);
}

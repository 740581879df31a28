import { InputError } from "../../../errors.js";
import type { Dataset, Histogram, Numbers } from "../../../histogram/types.js";
import type { Purpose } from "../../data-file.js";
import { edgesOfCentres } from "./centres.js";
import { checkOrder, columnsWithRole, ERRORS, readVariances, variancesOf } from "./columns.js";
import { firstBreak, joinEdges } from "./edges.js";
import { wordsOf } from "./roles.js";
import { readColumns, type Table } from "./table.js";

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

/** The edges from a pair of columns, and the columns of numbers whose names leave them unexplained. */
async function binsOf(table: Table): Promise<{ edges?: Float64Array; unknown: number[] }> {
  const [lows, highs] = [columnsWithRole(table, "low", "edge"), columnsWithRole(table, "high")];
  const unknown = columnsWithRole(table, undefined);
  const isNamed = lows.length === 1 && highs.length === 1;
  const ends = isNamed ? [...lows, ...highs] : unknown.slice(0, 2);
  if (!isNamed && (lows.length + highs.length > 0 || ends.length < 2)) return { unknown };
  const { columns, place, rows } = await readColumns(table, ends, "any");
  // Under names in another language, two columns are the ends of the bins if they join up.
  if (!isNamed && (rows < 3 || firstBreak(columns[0], columns[1]) >= 0)) return { unknown };
  const edges = joinEdges(columns[0], columns[1], table.name, place);
  return { edges, unknown: unknown.filter((column) => !ends.includes(column)) };
}

/** The edges from columns with names, or nothing where they do not say which to take. */
export async function namedEdges(table: Table): Promise<Numbers | undefined> {
  const { edges } = await binsOf(table);
  if (edges) return edges;
  const listed = columnsWithRole(table, "edge");
  const centred = listed.length === 0 && (await edgesOfCentres(table));
  if (centred) return centred;
  const found =
    listed.length > 0 ? listed : columnsWithRole(table, undefined, "value", "low", "high", "centre");
  const isList =
    found.length === 1 && (listed.length > 0 || columnsWithRole(table, undefined, "value").length > 0);
  return isList ? (await table.read(found, "edges")).values : undefined;
}

/** A histogram from columns with names, or nothing where they do not say which holds the values. */
export async function namedHistogram(table: Table): Promise<Dataset | undefined> {
  if (columnsWithRole(table, "low", "edge").length > 1 || columnsWithRole(table, "high").length > 1)
    return undefined;
  const { edges, unknown } = await binsOf(table);
  const named = columnsWithRole(table, "value");
  const candidates = [...unknown, ...named].sort((a, b) => a - b);
  if (candidates.length === 0 && edges)
    throw new InputError(
      `${table.name} has edges but no column of values. Add one, headed "value" or "count".`,
    );
  // In "pt, count" the first column labels the bins. Any other stranger may be the values, or their errors.
  const hasLabel = !edges && named.length === 1 && unknown.length === 1 && unknown[0] < named[0];
  if (hasLabel ? !(await ascends(table, unknown[0])) : candidates.length !== 1) return undefined;
  return withValues(table, candidates.at(-1)!, edges, columnsWithRole(table, ...ERRORS));
}

async function ascends(table: Table, column: number): Promise<boolean> {
  const { values } = await table.read([column], "finite");
  return values.every((value, i) => i === 0 || value > values[i - 1]);
}

/** A column that was asked for by name keeps the table's edges, and the errors that are its own. */
export async function columnHistogram(table: Table, column: number): Promise<Dataset> {
  const { edges, unknown } = await binsOf(table);
  const candidates = [...unknown, ...columnsWithRole(table, "value")];
  const errors = candidates.includes(column) ? columnsWithRole(table, ...ERRORS) : [];
  const words = (i: number): string => ` ${wordsOf(table.columns[i].name ?? "")} `;
  // Errors belong to the column that they name, or else to the one before them.
  const ownerOf = (error: number): number =>
    candidates
      .filter((i) => words(error).includes(words(i)))
      .sort((a, b) => words(b).length - words(a).length)[0] ??
    Math.max(...candidates.filter((i) => i < error));
  return withValues(
    table,
    column,
    edges,
    errors.filter((error) => candidates.length === 1 || ownerOf(error) === column),
  );
}

async function withValues(
  table: Table,
  column: number,
  edges: Float64Array | undefined,
  errors: number[],
): Promise<Dataset> {
  if (!edges) {
    const ragged = errors.length === 0 && (await withLongerEdges(table, column));
    if (ragged) return ragged;
    await checkOrder(table);
    edges = await edgesOfCentres(table);
  }
  const { values } = await table.read([column], "finite");
  const variances = await variancesOf(table, errors);
  if (edges) return histogramOf(edges, values, variances);
  return variances ? { values, variances } : values;
}

/** A column of edges that is one longer than the values beside it, as numpy.histogram gives them. */
async function withLongerEdges(table: Table, column: number): Promise<Histogram | undefined> {
  const [edge] = columnsWithRole(table, "edge");
  if (edge === undefined) return undefined;
  const [edges, values] = (await readColumns(table, [edge, column], "any")).columns;
  return Number.isNaN(values.at(-1)) ? histogramOf(edges, values.subarray(0, -1)) : undefined;
}

/** With no header: one row, or `[index,] low, high, value[, error]` where the edges join up, or `index, value`. */
export async function unnamedHistogram(table: Table, purpose?: Purpose): Promise<Dataset | undefined> {
  const numeric = columnsWithRole(table, undefined);
  const { rows, values } = await table.read(numeric, purpose === "events" ? "events" : "any");
  if (rows === 1 || numeric.length === 1) {
    const all = rows === 1 ? table.columns.map((_, i) => i) : numeric;
    return purpose === "events"
      ? values
      : (await table.read(all, purpose === "edges" ? purpose : "finite")).values;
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

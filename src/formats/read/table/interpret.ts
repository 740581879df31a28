import { InputError } from "../../../errors.js";
import type { Dataset } from "../../../histogram/types.js";
import type { Purpose } from "../../data-file.js";
import { notFound, printable, quoted, someOf } from "../names.js";
import { edgesOfCentres, namesCentres } from "./centres.js";
import { columnHistogram, namedEdges, namedHistogram, unnamedHistogram } from "./histogram.js";
import { longForm } from "./long-form.js";
import { wideMatrix } from "./matrix.js";
import { roleOf } from "./roles.js";
import { columnNames, type Table } from "./table.js";

/** One column of a table, or what its columns make together. */
export async function readTable(
  table: Table,
  object: string | undefined,
  purpose?: Purpose,
): Promise<Dataset> {
  if (purpose === "efficiency") return readTable(table, object, "histogram");
  const tolerance = purpose === "events" || purpose === "edges" ? purpose : "finite";
  const { columns } = table;
  async function column(index: number): Promise<Dataset> {
    if (purpose !== "edges" || !namesCentres(columns[index].name))
      return (await table.read([index], tolerance)).values;
    const edges = await edgesOfCentres(table);
    if (edges) return edges;
    throw new InputError(
      `${table.name} lists the centres of its bins, and they are not evenly spaced. Add a column of widths, or give the edges.`,
    );
  }
  const isNamed = columns[0].name !== undefined;
  if (object !== undefined) {
    const index = findColumn(table, object);
    const role = roleOf(columns[index].name);
    if (purpose === "edges" && (role === "low" || role === "high"))
      throw new InputError(
        `${table.name}:${object} holds one end of each bin, so it lacks an edge. Leave out ":${object}" to take both ends.`,
      );
    const isContents = role === undefined || role === "value";
    return purpose === "histogram" && isNamed && isContents ? columnHistogram(table, index) : column(index);
  }

  const numeric = columns.flatMap(({ name, isText }, i) => (isText || roleOf(name) === "index" ? [] : [i]));
  if (purpose === "matrix") return (await longForm(table)) ?? wideMatrix(table);
  if (columns.length === 1 || (numeric.length === 1 && purpose === "events")) return column(numeric[0] ?? 0);
  if (purpose === "events" && isNamed) throw whichColumn(table, numeric);

  const named = async (): Promise<Dataset | undefined> =>
    purpose === "edges" ? namedEdges(table) : ((await longForm(table)) ?? namedHistogram(table));
  const histogram = await (isNamed ? named() : unnamedHistogram(table, purpose));
  if (histogram) return histogram;
  if (purpose === undefined) return wideMatrix(table);
  throw whichColumn(table, numeric);
}

/** By name, then by name in any case, then by number from 1. */
export function findColumn({ name, columns }: Table, wanted: string): number {
  const loose = (text: string): string => text.trim().normalize().toLowerCase();
  for (const spell of [(text: string): string => text, loose]) {
    const matches = columns.flatMap((column, i) =>
      column.name && spell(column.name) === spell(wanted) ? [i] : [],
    );
    if (matches.length === 1) return matches[0];
    if (matches.length > 1)
      throw new InputError(
        `${name} has ${matches.length} columns named ${quoted(wanted)}. Rename all but one.`,
      );
  }
  const hasNumbersForNames = columns.some((column) => /^\d+$/.test(column.name ?? ""));
  if (/^[1-9]\d*$/.test(wanted) && Number(wanted) <= columns.length && !hasNumbersForNames)
    return Number(wanted) - 1;
  throw notFound(name, "column", wanted, columnNames(columns));
}

function whichColumn({ name, columns }: Table, numeric: number[]): InputError {
  const names = columnNames(columns);
  const choices = numeric.length > 0 ? numeric.map((i) => names[i]) : names;
  const commas =
    columns.length === 2 && columns[0].name === undefined
      ? " If its commas are decimal commas, write points."
      : "";
  return new InputError(
    `${name} has the columns ${someOf(choices)}, and it is not clear which to take. ` +
      `Name one, as in ${name}:${printable(choices.at(-1)!)}, or for a histogram head them low, high, value and error.${commas}`,
  );
}

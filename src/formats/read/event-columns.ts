import { recordRunTogether } from "../../histogram/origin.js";
import type { Dataset } from "../../histogram/types.js";
import type { EventColumn, EventTable, Purpose } from "../data-file.js";
import { checkCells, checkEvents, checkMatrix, joined, rowsOf } from "./datasets.js";
import { readTable } from "./table/interpret.js";
import { type Table, tableInMemory } from "./table/table.js";

/** A column from all the chunks. Its lists are run together. */
async function wholeColumn(
  events: EventTable,
  name: string,
  where: string,
): Promise<EventColumn & { width?: number }> {
  checkEvents(events.entries, where);
  const parts: Float64Array[] = [];
  const widths = new Set<number>();
  let length = 0;
  for await (const { columns } of events.chunks([name])) {
    const { values, counts } = columns.get(name)!;
    checkEvents((length += values.length), where);
    parts.push(values);
    for (const count of counts ?? []) widths.add(count);
  }
  const values = joined(Float64Array, parts);
  if (events.entries > 1 && [...widths].some((width) => width > 1)) recordRunTogether(values);
  return { values, width: widths.size === 1 ? [...widths][0] : undefined };
}

/** A column of lists: a matrix if one is wanted and they are equally long, and otherwise all their elements. */
export async function readLists(
  events: EventTable,
  name: string,
  where: string,
  purpose?: Purpose,
): Promise<Dataset> {
  const { values, width } = await wholeColumn(events, name, where);
  if (purpose !== "matrix" || !width) return values;
  checkMatrix(events.entries, width, where);
  return rowsOf(values, width);
}

/** Reads columns of one number for each entry as those of a text table are read, so they may make a histogram too. */
export async function readScalars(
  events: EventTable,
  scalars: readonly string[],
  { where, column, purpose }: { where: string; column?: string; purpose?: Purpose },
): Promise<Dataset> {
  const columns = scalars.map((name) => ({ name, isText: false }));
  const read: Table["read"] = async (wanted, tolerance, isMatrix) => {
    checkCells(events.entries * wanted.length, where);
    const loaded: Float64Array[] = [];
    for (const k of wanted) loaded[k] = (await wholeColumn(events, scalars[k], where)).values;
    return tableInMemory(where, columns, events.entries, (row, k) => loaded[k][row]).read(
      wanted,
      tolerance,
      isMatrix,
    );
  };
  return readTable({ name: where, columns, read }, column, purpose);
}

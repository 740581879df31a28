import { InputError } from "../../../errors.js";
import { cellCount } from "../../../numerics/grid.js";
import type { EventColumn, EventTable } from "../../data-file.js";
import { slicesOf } from "../event-chunks.js";
import { notFound, printable, someOf } from "../names.js";
import { headerOf, readColumn, recordEvents, type StoredArray } from "./npy.js";

/**
 * The named or only structured array of an archive, or else its one-dimensional arrays as columns.
 * An archive may hold lists of several lengths, so `entries` is that of the longest, and the chunks have that of
 * the columns asked for.
 */
export async function archiveEvents(
  name: string,
  arrays: ReadonlyMap<string, StoredArray>,
  object?: string,
): Promise<EventTable> {
  if (object) {
    const array = arrays.get(object) ?? arrays.get(object.replace(/\.npy$/, ""));
    if (!array) throw notFound(name, "array", object, [...arrays.keys()]);
    return recordEvents(array);
  }
  const records: string[] = [];
  const columns: string[] = [];
  let entries = 0;
  for (const [key, array] of arrays) {
    const { type, unusable, shape } = await headerOf(array);
    if (unusable) continue;
    if (type === "records") records.push(key);
    else if (shape.includes(cellCount(shape))) {
      columns.push(key);
      entries = Math.max(entries, cellCount(shape));
    }
  }
  if (records.length === 1 && columns.length === 0) return recordEvents(arrays.get(records[0])!);
  if (columns.length === 0)
    throw new InputError(
      records.length > 0
        ? `${name} holds the tables ${someOf(records)}. Name one, as in ${name}:${printable(records[0])}`
        : `${name} holds no one-dimensional arrays, so it has no events. Save an array for each column.`,
    );
  return {
    entries,
    columns,
    async *chunks(names) {
      const values = new Map<string, EventColumn>();
      for (const column of names) {
        if (!columns.includes(column)) throw notFound(name, "column", column, columns);
        values.set(column, await readColumn(arrays.get(column)!));
      }
      yield* slicesOf(values, entries, name);
    },
  };
}

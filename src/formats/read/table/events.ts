import type { EventChunk, EventColumn, EventTable } from "../../data-file.js";
import { chunksOf, type ColumnReader } from "../event-chunks.js";
import { findColumn } from "./interpret.js";
import { type Cells, columnNames, type Table } from "./table.js";

/** A table with a row for each event. The columns asked for are read whole. */
export function tableEvents(table: Table, entries: number): EventTable {
  const { columns } = table;
  return {
    entries,
    columns: columnNames(columns).filter((_, i) => !columns[i].isText || columns[i].isFlag),
    async *chunks(names): AsyncGenerator<EventChunk> {
      const cells = await table.read(
        names.map((name) => findColumn(table, name)),
        "events",
      );
      yield* chunksOf(new Map(names.map((name, k) => [name, readerOf(cells, k, names.length)])), entries);
    },
  };
}

/** One of `width` columns, copied out of the rows a chunk at a time. */
function readerOf({ values, remainders }: Cells, column: number, width: number): ColumnReader {
  let at = column;
  return {
    take(entries) {
      const part: EventColumn = { values: new Float64Array(entries) };
      for (let k = 0; k < entries; k++, at += width) {
        part.values[k] = values[at];
        if (remainders) (part.remainders ??= new Int16Array(entries))[k] = remainders[at];
      }
      return Promise.resolve(part);
    },
  };
}

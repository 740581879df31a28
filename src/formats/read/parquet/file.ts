import { type ColumnData, parquetMetadataAsync, parquetRead, parquetSchema, type RowGroup } from "hyparquet";
import { compressors } from "hyparquet-compressors";
import { InputError } from "../../../errors.js";
import type { ByteSource, DataFile, EventChunk, EventTable, FileEntry } from "../../data-file.js";
import { checkEvents, checkUnpacked } from "../datasets.js";
import { readLists, readScalars } from "../event-columns.js";
import { notFound, sourceName, unusable } from "../names.js";
import { columnOf, hasPath, type Leaf, leavesOf } from "./columns.js";

export async function openParquet(name: string, source: ByteSource): Promise<DataFile> {
  const file = {
    byteLength: source.size,
    slice(start: number, end = source.size): Promise<ArrayBuffer> {
      const slice = source.read(start, end - start).then((bytes) => new Uint8Array(bytes).buffer);
      // hyparquet reads ahead, and a failure that it never waits for would end the program.
      slice.catch(() => undefined);
      return slice;
    },
  };
  const metadata = await parquetMetadataAsync(file);
  const schema = parquetSchema(metadata);
  const leaves = new Map(leavesOf(schema).map((leaf) => [leaf.name, leaf]));
  const usable = [...leaves.values()].filter((leaf) => !leaf.unusable);
  const names = usable.map((leaf) => leaf.name);
  // pandas stores an index that is not a plain range as one more column.
  const scalars = usable.filter((leaf) => !leaf.isList && !leaf.name.startsWith("__index_level_"));

  function leafAt(column: string): Leaf {
    const leaf = leaves.get(column);
    if (!leaf) throw notFound(name, "column", column, names);
    if (leaf.unusable) throw unusable(sourceName(name, column), leaf);
    return leaf;
  }

  async function chunkOf(group: RowGroup, rowStart: number, wanted: Leaf[]): Promise<EventChunk> {
    const entries = Number(group.num_rows);
    const columns = [...new Set(wanted.map(({ fields }) => fields[0]))];
    const stored = group.columns.flatMap(({ meta_data: meta }) =>
      meta && columns.includes(meta.path_in_schema[0]) ? [meta] : [],
    );
    for (const { num_values: count, total_uncompressed_size: bytes, path_in_schema: path } of stored) {
      // hyparquet would find this out with other columns under way, and leave their failures unheard.
      if (!hasPath(schema, path)) throw new Error("a column is not in its schema");
      checkEvents(Math.max(Number(count), entries), `A row group of ${name}`);
      checkUnpacked(Number(bytes), `A row group of ${name}`);
    }
    const parts: ColumnData[] = [];
    if (columns.length > 0)
      await parquetRead({
        file,
        metadata,
        compressors,
        columns,
        rowStart,
        rowEnd: rowStart + entries,
        onChunk: (part) => parts.push(part),
      });
    parts.sort((a, b) => a.rowStart - b.rowStart);
    const rowsOf = ({ fields }: Leaf): ArrayLike<unknown>[] =>
      parts.filter(({ columnName }) => columnName === fields[0]).map(({ columnData }) => columnData);
    return {
      entries,
      columns: new Map(wanted.map((leaf) => [leaf.name, columnOf(leaf, rowsOf(leaf), entries)])),
    };
  }

  const events: EventTable = {
    entries: metadata.row_groups.reduce((sum, group) => sum + Number(group.num_rows), 0),
    columns: names,
    async *chunks(columns) {
      const wanted = columns.map(leafAt);
      let rowStart = 0;
      for (const group of metadata.row_groups) {
        if (group.num_rows > 0) yield await chunkOf(group, rowStart, wanted);
        rowStart += Number(group.num_rows);
      }
    },
  };

  const entryOf = ({ name, type, isList, unusable }: Leaf): FileEntry =>
    unusable
      ? { name, type, unusable }
      : { name, type, bytes: 8 * events.entries, ...(!isList && { shape: [events.entries] }) };

  return {
    format: "Parquet",
    list: () => Promise.resolve(Array.from(leaves.values(), entryOf)),
    read(object, purpose) {
      const column = object ?? (names.length === 1 ? names[0] : undefined);
      if (column !== undefined && leafAt(column).isList)
        return readLists(events, column, sourceName(name, column), purpose);
      if (scalars.length === 0)
        throw new InputError(`${name} has no column of plain numbers. Name a column of lists.`);
      return readScalars(
        events,
        scalars.map((leaf) => leaf.name),
        { where: name, column, purpose },
      );
    },
    events(object) {
      if (object)
        throw new InputError(`${name} is one table, so it has no ${object}. Leave out ":${object}".`);
      return Promise.resolve(events);
    },
  };
}

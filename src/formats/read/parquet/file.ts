import { parquetMetadataAsync, parquetSchema, type RowGroup } from "hyparquet";
import { InputError } from "../../../errors.js";
import type { ByteSource, DataFile, EventChunk, EventTable, FileEntry } from "../../data-file.js";
import { checkEntry } from "../datasets.js";
import { chunksOf, type ColumnReader, RunReader } from "../event-chunks.js";
import { readLists, readScalars } from "../event-columns.js";
import { notFound, printable, quoted, sourceName, unusable } from "../names.js";
import { type Leaf, leavesOf } from "./columns.js";
import { pagesOf } from "./pages.js";
import { runsOf } from "./runs.js";

export async function openParquet(name: string, source: ByteSource): Promise<DataFile> {
  const metadata = await parquetMetadataAsync({
    byteLength: source.size,
    slice: async (start, end = source.size) => new Uint8Array(await source.read(start, end - start)).buffer,
  });
  const leaves = new Map<string, Leaf>();
  for (const leaf of leavesOf(parquetSchema(metadata)))
    leaves.set(
      leaf.name,
      leaves.has(leaf.name)
        ? { ...leaf, unusable: "several columns have this name. Rename all but one" }
        : leaf,
    );
  const usable = [...leaves.values()].filter((leaf) => !leaf.unusable);
  const names = usable.flatMap(({ name, shortName }) => (shortName ? [name, shortName] : [name]));
  // pandas stores an index that is not a plain range as one more column.
  const scalars = usable.filter((leaf) => !leaf.elementLevel && !leaf.name.startsWith("__index_level_"));

  function leafAt(column: string): Leaf {
    const leaf = leaves.get(column) ?? usable.find(({ shortName }) => shortName === column);
    if (!leaf) throw notFound(name, "column", column, names);
    if (leaf.unusable) throw unusable(sourceName(name, column), leaf);
    return leaf;
  }

  function chunksIn(group: RowGroup, wanted: ReadonlyMap<string, Leaf>): AsyncGenerator<EventChunk> {
    const entries = Number(group.num_rows);
    const readers = new Map<string, ColumnReader>();
    let width = 0;
    for (const [column, leaf] of wanted) {
      const where = sourceName(name, printable(column));
      const { meta_data: stored, file_path: elsewhere, crypto_metadata: key } = group.columns[leaf.index];
      if (key) throw new InputError(`${where} is encrypted. Save it without encryption.`);
      if (elsewhere) throw new InputError(`${where} is stored in ${quoted(elsewhere)}. Name that file.`);
      if (!stored || String(stored.path_in_schema) !== String(leaf.path) || stored.type !== leaf.element.type)
        throw new Error("a column is not as its schema says");
      const mean = Number(stored.num_values) / entries;
      checkEntry(Math.floor(mean), where);
      width += mean;
      const reader = new RunReader(runsOf(pagesOf(source, stored, leaf, where), leaf, entries, where));
      const isBoolean = leaf.element.type === "BOOLEAN";
      readers.set(
        column,
        isBoolean ? { take: async (count) => ({ ...(await reader.take(count)), isBoolean }) } : reader,
      );
    }
    return chunksOf(readers, entries, width);
  }

  const events: EventTable = {
    entries: metadata.row_groups.reduce((sum, group) => sum + Number(group.num_rows), 0),
    columns: names,
    async *chunks(columns) {
      const wanted = new Map(columns.map((column) => [column, leafAt(column)]));
      for (const group of metadata.row_groups) if (group.num_rows > 0) yield* chunksIn(group, wanted);
    },
  };

  const entryOf = ({ name, type, elementLevel, unusable }: Leaf): FileEntry =>
    unusable
      ? { name, type, unusable }
      : { name, type, bytes: 8 * events.entries, ...(!elementLevel && { shape: [events.entries] }) };

  return {
    format: "Parquet",
    list: () => Promise.resolve(Array.from(leaves.values(), entryOf)),
    read(object, purpose) {
      const column = object ?? (usable.length === 1 ? names[0] : undefined);
      if (column !== undefined && leafAt(column).elementLevel)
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

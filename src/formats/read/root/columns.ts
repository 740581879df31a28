import { group } from "d3-array";
import { InputError } from "../../../errors.js";
import type { EventChunk, EventColumn, EventTable, Stretch } from "../../data-file.js";
import { chunksOf, type ColumnReader } from "../event-chunks.js";
import { notFound, someOf, unusable } from "../names.js";
import { traitsOf } from "../wide-integers.js";

// What a TTree and an RNTuple have in common.

export interface SeekingReader extends ColumnReader {
  skip?(entries: number): void;
}

export interface StoredColumn {
  /** Its path, with slashes. */
  name: string;
  type: string;
  unusable?: string;
  shape?: number[];
  bytes?: number;
  traits: Pick<EventColumn, "isBoolean" | "inner">;
  /** Every number, entry after entry. */
  readAll(where: string): Promise<Float64Array>;
  /** `width` is about how many numbers an entry has. */
  open(where: string): Promise<{ reader: SeekingReader; width: number }>;
}

export interface ColumnStore {
  noun: "branch" | "field";
  entries: number;
  weight: number;
  columns: StoredColumn[];
  /** Why each cannot be used. */
  aliases?: ReadonlyMap<string, string>;
  elsewhere?: string;
}

/** As TTree::Draw spells it: "muon/pt" is "muon.pt", and "Jet/Jet.PT" is "Jet.PT". */
function dottedName(path: string): string {
  const parts = path.split("/").map((part) => part.replace(/\.$/, ""));
  return parts
    .filter((part, i) => !parts.slice(i + 1).some((later) => later.startsWith(`${part}.`)))
    .join(".");
}

/** A listing asks for every column by its whole path, and a search for each would take quadratic time. */
const byPath = new WeakMap<StoredColumn[], Map<string, StoredColumn[]>>();

function usableAt(columns: StoredColumn[], path: string): StoredColumn | undefined {
  if (!byPath.has(columns))
    byPath.set(
      columns,
      group(columns, ({ name }) => name),
    );
  const [column, ...namesakes] = byPath.get(columns)!.get(path) ?? [];
  return namesakes.length > 0 || column?.unusable ? undefined : column;
}

/** By its whole path, or as ROOT allows: as "branch.leaf", or by its own name. */
export function findColumn({ columns, noun }: ColumnStore, wanted: string, tree: string): StoredColumn {
  const exact = usableAt(columns, wanted);
  if (exact) return exact;
  const ending = (path: string): string => `.${path.replaceAll("/", ".")}`;
  const ways = [
    (name: string): boolean => name === wanted,
    (name: string): boolean => dottedName(name) === wanted,
    (name: string): boolean => ending(name).endsWith(ending(wanted)),
  ];
  const names = columns.map(({ name }) => name);
  const fits = ways.find((way) => names.some(way));
  if (!fits) throw notFound(tree, noun, wanted, names);
  const matches = names.filter(fits);
  if (matches.length > 1)
    throw new InputError(
      `${tree} has several ${noun === "branch" ? "branches" : "fields"} named "${wanted}": ${someOf(matches)}. Name one in full.`,
    );
  const column = columns[names.indexOf(matches[0])];
  if (column.unusable) throw unusable(`${tree}/${wanted}`, column);
  return column;
}

export function eventTableOf(store: ColumnStore, tree: string): EventTable {
  const { entries, weight, elsewhere } = store;
  const refused = store.columns.flatMap(({ name, type, unusable }): [string, string][] =>
    unusable ? [[dottedName(name), `it is a ${type}, and ${unusable}`]] : [],
  );
  const columns = store.columns.filter((column) => !column.unusable).map(({ name }) => dottedName(name));
  // As in ROOT, a branch goes before an alias.
  const paths = store.columns.map(({ name }) => `.${dottedName(name)}`);
  const aliases = [...(store.aliases ?? [])].filter(
    ([name]) => !paths.some((path) => path.endsWith(`.${name}`)),
  );
  async function* stretches(
    names: readonly string[],
    wanted: readonly Stretch[],
  ): AsyncGenerator<EventChunk> {
    const readers = new Map<string, Required<SeekingReader>>();
    let [totalWidth, done] = [0, 0];
    for (const name of names) {
      const column = findColumn(store, name, tree);
      const { reader, width } = await column.open(`${tree}/${name}`);
      readers.set(name, {
        take: async (size) => ({ ...(await reader.take(size)), ...traitsOf(column.traits) }),
        skip: (size) => reader.skip?.(size),
      });
      totalWidth += width;
    }
    for (const [first, end] of wanted) {
      for (const reader of readers.values()) reader.skip(first - done);
      yield* chunksOf(readers, end - first, totalWidth);
      done = end;
    }
  }
  return {
    entries,
    ...(weight !== 1 && { weight }),
    columns,
    unusable: new Map([...aliases, ...refused]),
    elsewhere,
    chunks: (names) => stretches(names, [[0, entries]]),
    ...(store.noun === "branch" && { stretches }),
  };
}

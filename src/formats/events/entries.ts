import { InputError } from "../../errors.js";
import { memoised } from "../../memoised.js";
import { reportPhase } from "../../progress.js";
import { underKey } from "../analysis-file/locate.js";
import type { EventChunk, EventColumn, EventTable, Stretch } from "../data-file.js";
import { RunReader } from "../read/event-chunks.js";
import { type Evaluate, Expressions, type NumberedChunk } from "./expression.js";
import type { EventSource, Formula } from "./plan.js";
import { type PlannedTable, tableAt, type Tables } from "./tables.js";

/** Some entries of a table, or of two that are paired. */
export interface Entries {
  size: number;
  /** The sample's scale times the tree's own weight. */
  factor: number;
  treeWeight: number;
  source: string;
  /** The table's place in its `from`. */
  place: number;
  /** Of two trees: whether they have a partner, or are in the reco tree alone. */
  pairing?: "paired" | "lone";
  /** An entry's number in that table. */
  numberOf(entry: number): number;
  /** Worked out when asked for, as there may be hundreds. Undefined where the entries have no partner that holds it. */
  valueOf(formula: Formula, counts?: Uint32Array): EventColumn | undefined;
  /** The outermost vector of which it takes elements by a computed index. */
  pickOf(formula: Formula): Picked | undefined;
}

export interface Picked {
  name: string;
  vector: EventColumn;
  index: EventColumn;
}

export interface Wanted {
  formulas: readonly Formula[];
  /** Those that a table need not have the columns of. */
  optional?: readonly Formula[];
  phase: string;
  /** As a `Piece` has them. */
  stretches?: Record<number, Stretch[]>;
  /** Whether nothing of some entries is kept once the next are asked for. */
  isFleeting?: boolean;
}

export function openTable(source: EventSource, { key }: Tables, table: PlannedTable): Promise<EventTable> {
  return underKey(key, () => tableAt(table.source, source.locate));
}

/** One pass over some of the tables of a `from`. */
export async function* entriesIn(
  source: EventSource,
  all: Tables,
  tables: readonly PlannedTable[],
  { formulas, optional = [], phase, stretches, isFleeting }: Wanted,
): AsyncGenerator<Entries, void> {
  for (const planned of tables) {
    const { place } = planned;
    if (stretches && !stretches[place]) continue;
    const table = await openTable(source, all, planned);
    // One that has columns must have the right ones, or any stray line of text would pass for an empty table.
    if (table.entries === 0 && table.columns.length === 0) continue;
    const expressions = new Expressions(table.columns, planned.source, table);
    const textOf = ({ text }: Formula): string => source.branches?.get(text) ?? text;
    const compiled = new Map<Formula, Evaluate>();
    for (const formula of [...formulas, ...optional])
      try {
        compiled.set(formula, expressions.compile(formula.key, textOf(formula), formula.missing));
      } catch (error) {
        if (!(error instanceof InputError && optional.includes(formula))) throw error;
      }
    const picksOf = memoised((formula: Formula) =>
      (compiled.has(formula) ? expressions.picks(formula.key, textOf(formula)) : []).map((pick) => ({
        name: pick.vector,
        vector: expressions.compile(formula.key, pick.vector),
        index: expressions.compile(formula.key, pick.index),
      })),
    );
    // A table may need a column to count its entries by.
    const columns = expressions.used.size > 0 ? [...expressions.used] : table.columns.slice(0, 1);
    const countsOn = [...formulas, ...optional].some(({ text }) => /\bentry\$/i.test(text));
    const earlier = countsOn ? await entriesBefore(source, all, place) : undefined;
    const reading = isFleeting ? table : { ...table, stretches: undefined };
    for await (const numbered of numberedChunks(reading, columns, stretches?.[place])) {
      const chunk = { ...numbered, earlier };
      reportPhase(phase, place + chunk.first / table.entries, all.list.length);
      if (chunk.entries > 0)
        yield {
          size: chunk.entries,
          factor: planned.scale * (table.weight ?? 1),
          treeWeight: table.weight ?? 1,
          source: planned.source,
          place,
          numberOf: (entry) => chunk.first + entry,
          valueOf: (formula, counts) => compiled.get(formula)?.(chunk, counts),
          pickOf(formula) {
            for (const pick of picksOf(formula)) {
              const index = pick.index(chunk);
              if (!index.isBoolean) return { name: pick.name, vector: pick.vector(chunk), index };
            }
            return undefined;
          },
        };
    }
    all.sizes[place] = table.entries;
  }
}

/** All the chunks of a table, or those of some fractions of it. */
async function* numberedChunks(
  table: EventTable,
  columns: readonly string[],
  fractions: readonly Stretch[] = [[0, 1]],
): AsyncGenerator<NumberedChunk> {
  const wanted = fractions
    .map(([first, end]): Stretch => [Math.round(first * table.entries), Math.round(end * table.entries)])
    .filter(([first, end]) => end > first);
  let [done, next] = [0, 0];
  for await (const chunk of table.stretches?.(columns, wanted) ?? table.chunks(columns)) {
    if (table.stretches) done = Math.max(done, wanted[next][0]);
    const start = done;
    done += chunk.entries;
    for (; next < wanted.length && wanted[next][0] < done; next++) {
      const [first, end] = [Math.max(wanted[next][0], start), Math.min(wanted[next][1], done)];
      yield { ...(await partOf(chunk, first - start, end - first)), first };
      if (end < wanted[next][1]) break;
    }
  }
}

async function partOf(chunk: EventChunk, skipped: number, entries: number): Promise<EventChunk> {
  if (entries === chunk.entries) return chunk;
  const columns = new Map<string, EventColumn>();
  for (const [name, column] of chunk.columns) {
    const reader = new RunReader([column].values());
    await reader.take(skipped);
    columns.set(name, await reader.take(entries));
  }
  return { entries, columns };
}

/** Entry$ runs on through the tables of a `from`, in whatever order they are read. */
async function entriesBefore(source: EventSource, all: Tables, place: number): Promise<number> {
  let total = 0;
  for (let k = 0; k < place; k++)
    total += all.sizes[k] ??= (await openTable(source, all, all.list[k])).entries;
  return total;
}

/** Some of the entries, in the order of `rows`. */
export function someEntries(entries: Entries, rows: ArrayLike<number>): Entries {
  return {
    ...entries,
    size: rows.length,
    numberOf: (entry) => entries.numberOf(rows[entry]),
    valueOf(formula) {
      const column = entries.valueOf(formula);
      return column && rowsOf(column, rows);
    },
    pickOf(formula) {
      const pick = entries.pickOf(formula);
      return pick && { ...pick, vector: rowsOf(pick.vector, rows), index: rowsOf(pick.index, rows) };
    },
  };
}

/** A column that is held is asked for its rows many times. */
const startsOf = new WeakMap<Uint32Array, Uint32Array>();

function rowsOf({ values, counts, inner }: EventColumn, rows: ArrayLike<number>): EventColumn {
  if (!counts) {
    const picked = new Float64Array(rows.length);
    for (let k = 0; k < rows.length; k++) picked[k] = values[rows[k]];
    return { values: picked };
  }
  let total = 0;
  const starts = startsOf.get(counts) ?? counts.map((count) => (total += count) - count);
  startsOf.set(counts, starts);
  const own = Uint32Array.from(rows, (row) => counts[row]);
  const picked = new Float64Array(own.reduce((size, count) => size + count, 0));
  for (let k = 0, next = 0; k < rows.length; k++)
    for (let element = 0; element < own[k]; element++) picked[next++] = values[starts[rows[k]] + element];
  return { values: picked, counts: own, inner };
}

import { InputError } from "../../errors.js";
import type { EventChunk, EventColumn } from "../data-file.js";
import { joined } from "./datasets.js";
import { quoted } from "./names.js";
import { traitsOf, valuesBetween } from "./wide-integers.js";

const MOST_ENTRIES = 1 << 16;
/** Long vectors make a chunk shorter, so that it holds about this many numbers. */
const MOST_VALUES = 1 << 22;

/** Gives the entries of one column in order. */
export interface ColumnReader {
  take(entries: number): Promise<EventColumn>;
}

export const entriesOf = ({ values, counts }: EventColumn): number => (counts ?? values).length;

export function totalOf(counts: Uint32Array): number {
  let total = 0;
  for (let i = 0; i < counts.length; i++) total += counts[i];
  return total;
}

/** Cuts the runs in which a file stores a column, such as baskets or pages, to the lengths asked for. */
export class RunReader implements ColumnReader {
  private rest: EventColumn = { values: new Float64Array(0) };

  constructor(private readonly runs: AsyncIterator<EventColumn> | Iterator<EventColumn>) {}

  /** How many entries are left of the run that comes next. */
  async ready(): Promise<number> {
    while (entriesOf(this.rest) === 0) {
      const next = await this.runs.next();
      if (next.done) throw new Error("a column ends before its last entry");
      this.rest = next.value;
    }
    return entriesOf(this.rest);
  }

  async take(entries: number): Promise<EventColumn> {
    const parts: EventColumn[] = [];
    for (let missing = entries; missing > 0;) {
      const taken = Math.min(missing, await this.ready());
      const { counts } = this.rest;
      const end = counts ? totalOf(counts.subarray(0, taken)) : taken;
      parts.push({ ...valuesBetween(this.rest, 0, end), counts: counts?.subarray(0, taken) });
      this.rest = { ...valuesBetween(this.rest, end), counts: counts?.subarray(taken) };
      missing -= taken;
    }
    return joinedRuns(parts);
  }
}

export function joinedRuns(runs: readonly EventColumn[]): EventColumn {
  const values = joined(
    Float64Array,
    runs.map((run) => run.values),
  );
  const counts = runs.flatMap((run) => (run.counts ? [run.counts] : []));
  const column: EventColumn = { ...traitsOf(runs[0]), values };
  if (counts.length > 0) column.counts = joined(Uint32Array, counts);
  let start = 0;
  for (const run of runs) {
    if (run.remainders) (column.remainders ??= new Int16Array(values.length)).set(run.remainders, start);
    start += run.values.length;
  }
  return column;
}

/** `width` is about how many numbers an entry has in all the columns together. */
export async function* chunksOf(
  readers: ReadonlyMap<string, ColumnReader>,
  entries: number,
  width = readers.size,
): AsyncGenerator<EventChunk> {
  const step = width * MOST_ENTRIES > MOST_VALUES ? Math.ceil(MOST_VALUES / width) : MOST_ENTRIES;
  for (let done = 0; done < entries; done += step) {
    const size = Math.min(step, entries - done);
    const columns = new Map<string, EventColumn>();
    for (const [name, reader] of readers) columns.set(name, await reader.take(size));
    yield { entries: size, columns };
  }
}

/** Chunks of columns that are already in memory. `entries` counts only where there is no column. */
export function slicesOf(
  given: ReadonlyMap<string, Float64Array | EventColumn>,
  entries: number,
  where: string,
): AsyncGenerator<EventChunk> {
  const readers = new Map<string, ColumnReader>();
  const columns = Array.from(given, ([name, own]) => ({
    name,
    column: own instanceof Float64Array ? { values: own } : own,
  }));
  const length = columns.length > 0 ? entriesOf(columns[0].column) : entries;
  for (const { name, column } of columns) {
    if (entriesOf(column) !== length)
      throw new InputError(
        `${where}: ${quoted(columns[0].name)} has ${length} values, but ${quoted(name)} has ${entriesOf(column)}. ` +
          "Give each column one value for each event, with NaN where there is none.",
      );
    readers.set(name, new RunReader([column].values()));
  }
  return chunksOf(readers, length);
}

import { group } from "d3-array";
import { InputError } from "../../errors.js";
import type { Origin } from "../../histogram/origin.js";
import { brief, listed } from "../../wording.js";
import { type Divisor, readDivisor } from "../analysis-file/divisors.js";
import { type Locate, underKey } from "../analysis-file/locate.js";
import { expanded } from "../analysis-file/patterns.js";
import { type Place, placeOf, refuseRepeats } from "../analysis-file/places.js";
import { Reference } from "../analysis-file/reference.js";
import type { EventTable } from "../data-file.js";

export interface PlannedTable extends Place {
  /** Which entry of the list named it. */
  sample: number;
  scale: number;
  /** Its place in the list. */
  place: number;
}

/** What a `from` or a `truthFrom` names. */
export interface Tables {
  key: string;
  /** As they were written. */
  text: string;
  list: PlannedTable[];
  /** Other files that the scales came from. */
  divisors: Origin[];
  /** The entries of those in `list` that have been opened. */
  sizes: number[];
}

interface Sample {
  source: Reference;
  scale?: number;
  divideBy?: Divisor;
}

export async function tablesOf(key: string, written: unknown, locate: Locate): Promise<Tables> {
  const samples = ([written].flat() as (Reference | Sample)[]).map((one): Sample =>
    one instanceof Reference ? { source: one } : one,
  );
  const texts: string[] = [];
  const tables: Omit<Tables, "text"> = { key, list: [], divisors: [], sizes: [] };
  for (const [sample, { source, scale = 1, divideBy }] of samples.entries()) {
    const places: Place[] = [];
    await underKey(key, async () => {
      for (const match of await expanded(source.source, locate)) places.push(await placeOf(match, locate));
    });
    const where = `${key}${samples.length > 1 ? `[${sample}]` : ""}.divideBy`;
    const { total, parts } = await readDivisor(divideBy ?? 1, places, where, locate);
    for (const place of places)
      tables.list.push({ ...place, sample, scale: scale / total, place: tables.list.length });
    tables.divisors.push(...parts);
    texts.push(
      source.source +
        (scale === 1 ? "" : ` × ${brief(scale, 12)}`) +
        (total === 1 ? "" : ` / ${brief(total, 12)}`),
    );
  }
  refuseRepeats(tables.list, key);
  // The tables of one file share its size.
  for (const together of group(tables.list, ({ file }) => file).values())
    for (const table of together) table.bytes /= together.length;
  return { ...tables, text: listed(texts, 4) };
}

/** Equal for two lists of the same events, however they were spelt or scaled. */
export function identityOf({ list }: Tables): string {
  return JSON.stringify(list.map(({ file, object }) => `${file}:${object}`).sort());
}

/** Equal where they also come in the same order. */
export function orderOf({ list }: Tables): string {
  return JSON.stringify(list.map(({ file, object }) => `${file}:${object}`));
}

export async function tableAt(source: string, locate: Locate): Promise<EventTable> {
  const { file, object } = await locate(source, false);
  if (!file.events)
    throw new InputError(
      `${source} (${file.format}) has no columns of events. Name a tree or a table, or leave out from.`,
    );
  try {
    return await file.events(object);
  } catch (error) {
    // A job in which no event passed may write a file with nothing in it.
    if (error instanceof InputError && (await file.list()).length === 0)
      return { entries: 0, columns: [], chunks: async function* () {} };
    throw error;
  }
}

import type { EventColumn } from "../../data-file.js";
import { checkEntry } from "../datasets.js";
import { joinedRuns } from "../event-chunks.js";
import { setNumber, valuesBetween } from "../wide-integers.js";
import type { Leaf } from "./columns.js";
import type { Page } from "./pages.js";

const RUN = 1 << 16;

/**
 * The `entries` of a leaf in runs of whole entries, though a list may go on from one page to the next.
 * A null is NaN, and a null list is empty.
 */
export async function* runsOf(
  pages: AsyncIterable<Page>,
  { valueLevel, elementLevel }: Leaf,
  entries: number,
  where: string,
): AsyncGenerator<EventColumn> {
  const room = Math.min(RUN, Math.max(entries, 256));
  const fresh = (): EventColumn => ({ values: new Float64Array(room) });
  const counts = new Uint32Array(room);
  // A list that outgrows the room for values goes on in a further part.
  let parts: EventColumn[] = [];
  let [part, length, started, done] = [fresh(), 0, 0, 0];
  function finished(): EventColumn {
    const run = joinedRuns([...parts, valuesBetween(part, 0, length)]);
    if (elementLevel) run.counts = counts.slice(0, started);
    [parts, part, length, started, done] = [[], fresh(), 0, 0, done + started];
    return run;
  }

  for await (const { slots, repetitions, definitions, values } of pages)
    for (let slot = 0, next = 0; slot < slots; slot++) {
      if (!repetitions?.[slot]) {
        if (done + started === entries) throw new Error(`a column has more than its ${entries} rows`);
        if (started === room || parts.length > 0) yield finished();
        counts[started++] = 0;
      } else if (started === 0) throw new Error("a column starts within a list");
      const level = definitions ? definitions[slot] : valueLevel;
      if (elementLevel && level < elementLevel) continue;
      if (length === room) {
        checkEntry(counts[started - 1], where);
        parts.push(part);
        [part, length] = [fresh(), 0];
      }
      setNumber(part, length++, level === valueLevel ? values(next++) : NaN);
      counts[started - 1]++;
    }
  if (done + started < entries) throw new Error(`a column has ${done + started} rows in place of ${entries}`);
  yield finished();
}

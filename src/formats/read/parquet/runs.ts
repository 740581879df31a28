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
  leaf: Leaf,
  entries: number,
  where: string,
): AsyncGenerator<EventColumn> {
  const run = new Run(leaf, entries, where);
  for await (const page of pages) {
    const place = { slot: 0, value: 0 };
    while (run.fillsUp(page, place)) yield run.finished();
  }
  if (run.rows < entries) throw new Error(`a column has ${run.rows} rows in place of ${entries}`);
  yield run.finished();
}

/** The run that is being filled. Its loop is no part of the generator, where it would be several times slower. */
class Run {
  /** Of this run and the earlier ones. */
  rows = 0;
  private readonly counts: Uint32Array;
  private started = 0;
  /** A list that outgrows the room for values goes on in a further part. */
  private parts: EventColumn[] = [];
  private part: EventColumn;
  private length = 0;

  constructor(
    private readonly leaf: Leaf,
    private readonly entries: number,
    private readonly where: string,
  ) {
    this.counts = new Uint32Array(Math.min(RUN, Math.max(entries, 256)));
    this.part = { values: new Float64Array(this.counts.length) };
  }

  /** Takes slots from `place` on. True where it stopped before the page's end, as it has no room for another entry. */
  fillsUp(
    { slots, repetitions, definitions, values }: Page,
    place: { slot: number; value: number },
  ): boolean {
    const { counts } = this;
    const { valueLevel, elementLevel = 0 } = this.leaf;
    let { slot, value } = place;
    for (; slot < slots; slot++) {
      if (!repetitions || repetitions[slot] === 0) {
        if (this.rows === this.entries) throw new Error(`a column has more than its ${this.entries} rows`);
        if (this.started === counts.length || this.parts.length > 0) break;
        counts[this.started++] = 0;
        this.rows++;
      } else if (this.started === 0) throw new Error("a column starts within a list");
      const level = definitions ? definitions[slot] : valueLevel;
      if (level < elementLevel) continue;
      if (this.length === counts.length) {
        checkEntry(counts[this.started - 1], this.where);
        this.parts.push(this.nextPart());
      }
      setNumber(this.part, this.length++, level === valueLevel ? values(value++) : NaN);
      counts[this.started - 1]++;
    }
    Object.assign(place, { slot, value });
    return slot < slots;
  }

  finished(): EventColumn {
    const run = joinedRuns([...this.parts, this.nextPart()]);
    if (this.leaf.elementLevel) run.counts = this.counts.slice(0, this.started);
    [this.parts, this.started] = [[], 0];
    return run;
  }

  /** Starts a new part, and gives the last. */
  private nextPart(): EventColumn {
    const last = valuesBetween(this.part, 0, this.length);
    [this.part, this.length] = [{ values: new Float64Array(this.counts.length) }, 0];
    return last;
  }
}

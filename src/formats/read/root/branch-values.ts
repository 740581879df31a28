import { InputError } from "../../../errors.js";
import type { EventColumn } from "../../data-file.js";
import type { NumberType } from "../bytes.js";
import { RunReader, totalOf } from "../event-chunks.js";
import type { SeekingReader } from "./columns.js";
import { quoted } from "../names.js";
import { valuesBetween } from "../wide-integers.js";
import { type BasketContents, basketsOf } from "./baskets.js";
import type { Packing, TreeColumn } from "./branches.js";
import type { Folders } from "./folders.js";
import { copyNumbers } from "./numbers.js";

// jsroot's own tree reader stops at a damaged basket without a word, and leaves fewer events.

/** A vector's entry starts with a byte count, a version and its length. */
export const VECTOR_HEADER = 10;
const BYTE_COUNT_FLAG = 0x40000000;
const MISFIT = "a basket does not fit its entries";

type Of<Kind> = Extract<Packing, { kind: Kind }>;

/** The entries of a column in order, of which some may be skipped. */
export class BranchReader implements SeekingReader {
  private readonly runs: RunReader;
  /** The entries that have been asked for or skipped, and those that `runs` has given or left out. */
  private wanted = 0;
  private passed = 0;

  constructor(folders: Folders, column: TreeColumn, where: string, needsCounts: boolean) {
    const cursor = { wanted: () => this.wanted, skip: (entries: number) => void (this.passed += entries) };
    this.runs = new RunReader(branchRuns(folders, column, where, needsCounts, cursor));
  }

  skip(entries: number): void {
    this.wanted += entries;
  }

  async take(entries: number): Promise<EventColumn> {
    while (this.passed < this.wanted) {
      const ready = await this.runs.ready();
      const dropped = Math.min(ready, this.wanted - this.passed);
      await this.runs.take(dropped);
      this.passed += dropped;
    }
    const column = await this.runs.take(entries);
    this.passed = this.wanted += entries;
    return column;
  }
}

interface Cursor {
  wanted(): number;
  skip(entries: number): void;
}

/** The values of a column that has a packing, basket by basket. Without `needsCounts`, they may be left out. */
export async function* branchRuns(
  folders: Folders,
  column: TreeColumn,
  where: string,
  needsCounts: boolean,
  cursor?: Cursor,
): AsyncGenerator<EventColumn> {
  const { branch, counter } = column;
  const packing = column.packing!;
  if (branch.fFileName)
    throw new InputError(
      `${where} is kept in another file, ${quoted(branch.fFileName)}. Copy the tree into one file.`,
    );
  const lengths = needsCounts && counter ? new BranchReader(folders, counter, where, false) : undefined;
  let entries = 0;
  for await (const basket of basketsOf(folders, branch, where, () => cursor?.wanted() ?? 0)) {
    if (typeof basket === "number") {
      entries += basket;
      for (const reader of [cursor, lengths]) reader?.skip(basket);
      continue;
    }
    entries += basket.entries;
    if (basket.entries < 0 || entries > branch.fEntries)
      throw new Error(`its baskets hold more than its ${branch.fEntries} entries`);
    if (packing.kind === "fixed") yield fixedRun(basket, packing);
    else if (packing.kind === "vector") yield vectorRun(basket, packing.number);
    else if (packing.kind === "record") yield recordRun(basket, packing);
    else if (lengths) yield countedRun(basket, packing, (await lengths.take(basket.entries)).values);
    else if (needsCounts || packing.header > 0) yield offsetRun(basket, packing);
    else yield allNumbers(basket.view, packing.number);
  }
  if (entries !== branch.fEntries)
    throw new Error(`its baskets hold ${entries} of ${branch.fEntries} entries`);
}

function allNumbers(view: DataView, number: NumberType): EventColumn {
  const count = view.byteLength / number.size;
  if (!Number.isInteger(count)) throw new Error(MISFIT);
  const run = { values: new Float64Array(count) };
  copyNumbers(view, number, { count }, run);
  return run;
}

function fixedRun({ view, entries }: BasketContents, packing: Of<"fixed">): EventColumn {
  const { number, count, offset, entrySize } = packing;
  if (entries * entrySize !== view.byteLength) throw new Error(MISFIT);
  const run = { values: new Float64Array(entries * count) };
  if (count === 1) {
    copyNumbers(view, number, { start: offset, count: entries, stride: entrySize }, run);
    return run;
  }
  for (let entry = 0; entry < entries; entry++)
    copyNumbers(view, number, { start: entry * entrySize + offset, count }, run, entry * count);
  return { ...run, counts: new Uint32Array(entries).fill(count) };
}

function countedRun({ view }: BasketContents, packing: Of<"varying">, lengths: Float64Array): EventColumn {
  const run = allNumbers(view, packing.number);
  const counts = new Uint32Array(lengths.length);
  for (let entry = 0; entry < counts.length; entry++) counts[entry] = lengths[entry] * packing.count;
  if (totalOf(counts) !== run.values.length) throw new Error(MISFIT);
  return { ...run, counts };
}

/** Goes through entries of unequal size. `readEntry` keeps the wanted numbers, and returns where its entry ends. */
function walkedRun(
  { view, entries }: BasketContents,
  number: NumberType,
  readEntry: (at: number, keep: (start: number, count: number) => void, entry: number) => number,
): EventColumn {
  const run = { values: new Float64Array(Math.floor(view.byteLength / number.size)) };
  const counts = new Uint32Array(entries);
  let [at, entry, length] = [0, 0, 0];
  function keep(start: number, count: number): void {
    if (!Number.isInteger(count) || count < 0) throw new Error(MISFIT);
    copyNumbers(view, number, { start, count }, run, length);
    counts[entry] = count;
    length += count;
  }
  for (; entry < entries; entry++) at = readEntry(at, keep, entry);
  if (at !== view.byteLength) throw new Error(MISFIT);
  return { ...valuesBetween(run, 0, length), counts };
}

function offsetRun(basket: BasketContents, { number, header }: Of<"varying">): EventColumn {
  const { view, entries, startOf } = basket;
  return walkedRun(basket, number, (at, keep, entry) => {
    if (!startOf) throw new Error("a basket does not say where its entries start");
    const end = entry + 1 < entries ? startOf(entry + 1) : view.byteLength;
    keep(at + header, (end - at - header) / number.size);
    return end;
  });
}

function vectorRun(basket: BasketContents, number: NumberType): EventColumn {
  const { view } = basket;
  return walkedRun(basket, number, (at, keep) => {
    const count = view.getUint32(at + 6);
    const bytes = VECTOR_HEADER + count * number.size;
    if (view.getUint32(at) !== BYTE_COUNT_FLAG + bytes - 4) throw new Error("a vector has the wrong length");
    keep(at + VECTOR_HEADER, count);
    return at + bytes;
  });
}

function recordRun(basket: BasketContents, { number, leaves, wanted }: Of<"record">): EventColumn {
  const { view } = basket;
  const starts = leaves.map(() => 0);
  const run = walkedRun(basket, number, (at, keep) => {
    leaves.forEach((leaf, i) => {
      starts[i] = at;
      if (!leaf.number) {
        const length = view.getUint8(at);
        at += length < 255 ? 1 + length : 5 + view.getUint32(at + 1);
        return;
      }
      const { counter } = leaf;
      const count =
        leaf.count * (counter === undefined ? 1 : leaves[counter].number!.get(view, starts[counter]));
      if (i === wanted) keep(at, count);
      at += count * leaf.number.size;
    });
    return at;
  });
  const { count, counter } = leaves[wanted];
  return count === 1 && counter === undefined ? valuesBetween(run, 0) : run;
}

import { InputError } from "../../errors.js";
import { checkLimit } from "../../limits.js";
import { grouped, listed } from "../../wording.js";
import type { EventColumn } from "../data-file.js";
import { joinedRuns } from "../read/event-chunks.js";
import { quoted } from "../read/names.js";
import { exactAt, isWide } from "../read/wide-integers.js";
import { type Entries, entriesIn, openTable, someEntries } from "./entries.js";
import { KeyIndex } from "./key-index.js";
import type { Partners } from "./partners.js";
import type { EventSource, Formula, Tree } from "./plan.js";
import type { PlannedTable } from "./tables.js";

/** Numbers that matching may hold: the keys of both trees, and what is worked out from the reco tree. */
const MOST_MATCHED = 20_000_000;

/** The formulas of a pass, by the tree that they are for. */
export type ByTree = Record<Tree, Formula[]>;

/** One pass over `from` and `truthFrom` together. */
export async function* pairedEntries(
  source: EventSource,
  partners: readonly Partners[],
  formulas: ByTree,
  phase: string,
): AsyncGenerator<Entries> {
  const { matchBy } = source.truth!;
  // Each tree's expressions are worked out before the other's vectors are known.
  const looping = [...formulas.truth, ...formulas.weights, ...formulas.reco].find(({ text }) =>
    /iteration\$/i.test(text),
  );
  if (looping)
    throw new InputError(
      `${looping.key} has Iteration$, which cannot stand beside truthFrom. Take a slice, as in x[0:2].`,
    );
  for (const tables of partners) {
    const pairing = new Pairing(source, tables, formulas, phase);
    yield* matchBy ? pairing.byKeys(matchBy) : pairing.inOrder();
  }
}

class Pairing {
  private factor?: { value: number; source: string };

  constructor(
    private readonly source: EventSource,
    private readonly tables: Partners,
    private readonly formulas: ByTree,
    private readonly phase: string,
  ) {}

  async *inOrder(): AsyncGenerator<Entries> {
    const stream = this.recoEntries(this.formulas.reco);
    const range = (start: number, size: number): Uint32Array =>
      new Uint32Array(size).map((_, k) => start + k);
    let [reco, used, pairs] = [(await stream.next()).value, 0, 0];
    for await (const truth of this.truthEntries([]))
      for (let start = 0; start < truth.size;) {
        if (!reco) throw this.uneven(pairs, this.tables.reco, this.tables.truth);
        const size = Math.min(truth.size - start, reco.size - used);
        yield this.joined(someEntries(truth, range(start, size)), someEntries(reco, range(used, size)));
        [start, used, pairs] = [start + size, used + size, pairs + size];
        if (used === reco.size) [reco, used] = [(await stream.next()).value, 0];
      }
    if (reco) throw this.uneven(pairs, this.tables.truth, this.tables.reco);
  }

  /** The reco tree is held, as it has the fewer entries and weights. The truth tree is streamed past it. */
  async *byKeys(matchBy: Formula[]): AsyncGenerator<Entries> {
    const index = new KeyIndex(matchBy.length);
    const { reco, numbers } = await this.held(matchBy, index);
    const isPaired = new Uint8Array(reco.size);
    for await (const truth of this.truthEntries(matchBy)) {
      const keys = keysOf(truth, matchBy);
      const [own, partners, misses]: number[][] = [[], [], []];
      for (let k = 0; k < truth.size; k++) {
        const next = index.size;
        const row = index.numberOf(keys, k);
        if (row === next) misses.push(k);
        else if (row >= reco.size || isPaired[row]) throw repeated(truth, matchBy, keys, k);
        else {
          isPaired[row] = 1;
          own.push(k);
          partners.push(row);
        }
      }
      this.checkRoom(matchBy, index.size, numbers);
      if (own.length > 0) yield this.joined(someEntries(truth, own), someEntries(reco, partners));
      if (misses.length > 0) yield someEntries(truth, misses);
    }
    if (!isPaired.includes(0)) return;
    let row = 0;
    // The keys are asked for again, since they may be all that tells the entries of this table.
    for await (const entries of this.recoEntries(
      [...this.formulas.reco, ...matchBy],
      this.formulas.weights,
    )) {
      const fakes: number[] = [];
      for (let k = 0; k < entries.size; k++) if (!isPaired[row++]) fakes.push(k);
      if (fakes.length > 0)
        yield {
          ...someEntries(entries, fakes),
          source: `${entries.source} with no partner`,
          pairing: "lone",
        };
    }
  }

  private async held(matchBy: Formula[], index: KeyIndex): Promise<{ reco: Entries; numbers: number }> {
    const nameOf = ({ text, missing }: Formula): string => `${missing} ${text}`;
    const distinct = [...new Map(this.formulas.reco.map((formula) => [nameOf(formula), formula])).values()];
    // What the tables tell of their sizes is enough to refuse most at once.
    const sizes = { reco: 0, truth: 0 };
    for (const level of ["reco", "truth"] as const)
      for (const table of this.tables[level])
        sizes[level] += (
          await openTable(this.source, level === "reco" ? this.source.from : this.source.truth!.from, table)
        ).entries;
    this.checkRoom(matchBy, Math.max(sizes.reco, sizes.truth), sizes.reco * distinct.length);

    const runs = distinct.map((): EventColumn[] => []);
    let numbers = 0;
    for await (const entries of this.recoEntries([...distinct, ...matchBy])) {
      const keys = keysOf(entries, matchBy);
      for (let k = 0; k < entries.size; k++) {
        const next = index.size;
        if (index.numberOf(keys, k) < next) throw repeated(entries, matchBy, keys, k);
      }
      distinct.forEach((formula, f) => {
        runs[f].push(entries.valueOf(formula)!);
        numbers += runs[f].at(-1)!.values.length;
      });
      this.checkRoom(matchBy, index.size, numbers);
    }
    const columns = new Map(distinct.map((formula, f) => [nameOf(formula), joinedRuns(runs[f].splice(0))]));
    const reco: Entries = {
      size: index.size,
      factor: 1,
      treeWeight: 1,
      place: 0,
      source: namesOf(this.tables.reco),
      numberOf: (entry) => entry,
      valueOf: (formula) => columns.get(nameOf(formula)),
      pickOf: () => undefined,
    };
    return { reco, numbers };
  }

  private truthEntries(keys: Formula[]): AsyncGenerator<Entries, void> {
    const { source, tables, formulas, phase } = this;
    const wanted = { formulas: [...formulas.truth, ...formulas.weights, ...keys], phase };
    return this.weighingAlike(entriesIn(source, source.truth!.from, tables.truth, wanted));
  }

  private recoEntries(formulas: Formula[], optional?: Formula[]): AsyncGenerator<Entries, void> {
    const { source, tables, phase } = this;
    return this.weighingAlike(entriesIn(source, source.from, tables.reco, { formulas, optional, phase }));
  }

  private async *weighingAlike(stream: AsyncIterable<Entries>): AsyncGenerator<Entries, void> {
    for await (const entries of stream) {
      const { value, source } = (this.factor ??= { value: entries.factor, source: entries.source });
      if (entries.factor !== value)
        throw new InputError(
          `${source} and ${entries.source} hold the same events, but weigh them by ${value} and ${entries.factor}. Give both trees the same weight.`,
        );
      yield entries;
    }
  }

  private joined(truth: Entries, reco: Entries): Entries {
    const treeOf = (formula: Formula): Entries => (formula.tree === "reco" ? reco : truth);
    return {
      ...truth,
      source: `${truth.source} paired with ${reco.source}`,
      pairing: "paired",
      valueOf: (formula) => treeOf(formula).valueOf(formula),
      pickOf: (formula) => treeOf(formula).pickOf(formula),
    };
  }

  private checkRoom(matchBy: Formula[], keys: number, numbers: number): void {
    checkLimit(
      keys * (matchBy.length + 1) + numbers,
      MOST_MATCHED,
      (size) => `${matchBy[0].key} would hold at least ${size} numbers to match ${namesOf(this.tables.reco)}`,
      "Trees that share a file are matched a file at a time, so use smaller files that each hold both.",
    );
  }

  private uneven(pairs: number, shorter: PlannedTable[], longer: PlannedTable[]): InputError {
    return new InputError(
      `${this.source.truth!.from.key}: ${namesOf(shorter)} has ${grouped(pairs)} entries and ${namesOf(longer)} has more, so they cannot pair up in order. ` +
        "Give matchBy, such as [run, event].",
    );
  }
}

function namesOf(tables: readonly PlannedTable[]): string {
  return listed(
    tables.map(({ source }) => source),
    3,
  );
}

function keysOf(entries: Entries, matchBy: readonly Formula[]): EventColumn[] {
  return matchBy.map((formula) => {
    const column = entries.valueOf(formula)!;
    const name = `${formula.key}, ${quoted(formula.text)}, in ${entries.source}`;
    if (column.counts)
      throw new InputError(`${name}, is a vector. Name columns with one number in each entry.`);
    const odd = column.values.findIndex(
      (value) => !Number.isFinite(value) || (isWide(value) && !column.remainders),
    );
    if (odd >= 0)
      throw new InputError(
        `${name}: entry ${grouped(entries.numberOf(odd))} ` +
          (Number.isFinite(column.values[odd])
            ? "is too large to be exact. Store it as a 64-bit integer, or in two columns."
            : "is absent. Give every entry its number."),
      );
    return column;
  });
}

function repeated(entries: Entries, matchBy: readonly Formula[], keys: EventColumn[], k: number): InputError {
  const key = matchBy.map(({ text }, c) => `${text} = ${exactAt(keys[c], k)}`).join(", ");
  return new InputError(
    `${matchBy[0].key}: entry ${grouped(entries.numberOf(k))} of ${entries.source} has ${key}, as an earlier one does, so its partner is not known. ` +
      "Add a column that tells them apart, or remove the duplicate.",
  );
}

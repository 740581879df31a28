import {
  followedRecoWeight,
  missingWeight,
  selected,
  usableWeights,
} from "../../analysis/inputs/selection.js";
import { InputError, messageOf } from "../../errors.js";
import { scaled, tabulate } from "../../numerics/vector.js";
import { reportPhase } from "../../progress.js";
import { grouped } from "../../wording.js";
import { underKey } from "../analysis-file/locate.js";
import type { EventColumn, EventTable } from "../data-file.js";
import { quoted } from "../read/names.js";
import { sharedCounts, spread } from "./columns.js";
import { type Evaluate, Expressions, type NumberedChunk } from "./expression.js";
import { type EventPlan, type Formula, tableAt, type Weighting } from "./plan.js";

export interface BatchWeights {
  weight: Float64Array;
  recoWeight?: Float64Array;
}

/** Some consecutive events. One that fails a selection has NaN at that level. */
export interface Batch {
  /** The axes of each level. */
  levels: Float64Array[][];
  /** Whether a sample's scale or a tree's weight is among the weights. */
  isScaled: boolean;
  /** The nominal weights for 0, and then those of each variant. They are worked out when asked for, as there may be hundreds. */
  weights(weighting: number): BatchWeights;
}

/** One pass over the tables of a plan. */
export async function* batchesOf(plan: EventPlan, phase: string): AsyncGenerator<Batch> {
  let earlier = 0;
  for (const [k, { source, scale }] of plan.tables.entries()) {
    const table = await underKey(`${plan.key}.from`, () => tableAt(source, plan.locate));
    const reader = new BatchReader(plan, table, source, scale * (table.weight ?? 1));
    let first = 0;
    for await (const chunk of table.chunks(reader.columns)) {
      reportPhase(phase, k + first / table.entries, plan.tables.length);
      yield reader.read({ ...chunk, first, earlier });
      first += chunk.entries;
    }
    earlier += first;
  }
}

class BatchReader {
  readonly columns: string[];
  private readonly compiled = new Map<Formula, Evaluate>();

  constructor(
    private readonly plan: EventPlan,
    table: EventTable,
    private readonly source: string,
    private readonly factor: number,
  ) {
    const expressions = new Expressions(table.columns, source, table);
    const compile = (formula: Formula | undefined, missing?: number): void => {
      if (!formula) return;
      const text = plan.branches?.get(formula.text) ?? formula.text;
      this.compiled.set(formula, expressions.compile(formula.key, text, missing));
    };
    for (const { axes, selection } of plan.levels) {
      for (const axis of axes) compile(axis, plan.missing);
      compile(selection);
    }
    for (const { weight, recoWeight } of [plan, ...plan.variants])
      for (const formula of [weight, recoWeight]) compile(formula, missingWeight(plan.missing));
    // A table may need a column to count its entries by.
    this.columns = expressions.used.size > 0 ? [...expressions.used] : table.columns.slice(0, 1);
  }

  read(chunk: NumberedChunk): Batch {
    const { plan, factor } = this;
    const values = plan.levels.map(({ axes }) => axes.map((axis) => this.compiled.get(axis)!(chunk)));
    const counts = this.countsOf(values, chunk);
    const vectors = new Map<string, EventColumn>();
    const beside = (formula: Formula): Float64Array => {
      const column = formula.element
        ? this.element(formula, chunk, vectors)
        : this.compiled.get(formula)!(chunk, counts);
      if (column.counts && !counts)
        throw this.fault(
          formula,
          "is a vector, but there is one value in each entry. Make it one number, with x[0] or Sum$(x).",
        );
      this.paired(formula.key, [{ ...column, counts }, column], chunk);
      return spread(column, counts);
    };
    const levels = plan.levels.map(({ selection }, level) => {
      const axes = values[level].map((column) => spread(column, counts));
      if (!selection) return axes;
      const passed = beside(selection);
      return axes.map((axis) => selected(axis, passed, this.nameOf(selection)));
    });
    const size = levels[0][0].length;
    const scaledBy = (formula?: Formula): Float64Array =>
      formula ? scaled(beside(formula), factor) : new Float64Array(size).fill(factor);
    const nominal = {
      weight: scaledBy(plan.weight),
      recoWeight: plan.recoWeight && scaledBy(plan.recoWeight),
    };
    const weights = (weighting: number): BatchWeights => {
      const own: Weighting = plan.variants[weighting - 1] ?? {};
      const weight = own.weight ? scaledBy(own.weight) : nominal.weight;
      const follows =
        own.weight && nominal.recoWeight ? followedRecoWeight(nominal, weight) : nominal.recoWeight;
      const recoWeight = own.recoWeight ? scaledBy(own.recoWeight) : follows;
      const [named, namedAtReco] = [own.weight ?? plan.weight, own.recoWeight ?? plan.recoWeight];
      const entryOf = (k: number): number => chunk.first + (counts ? entryHolding(counts, k) : k);
      const check = (
        formula: Formula | undefined,
        given: Float64Array,
        axes: Float64Array[],
      ): Float64Array =>
        formula
          ? usableWeights(given, axes, (k) => `${this.nameOf(formula)}: entry ${grouped(entryOf(k))}`)
          : given;
      if (recoWeight)
        return {
          weight: check(named, weight, levels[0]),
          recoWeight: check(namedAtReco, recoWeight, levels[1]),
        };
      return {
        weight: check(
          named,
          weight,
          levels.map(([axis]) => axis),
        ),
      };
    };
    return { levels, isScaled: factor !== 1, weights };
  }

  /** The events of each entry, where the values are vectors. */
  private countsOf(values: EventColumn[][], chunk: NumberedChunk): Uint32Array | undefined {
    const { key, levels } = this.plan;
    const counts = this.paired(
      levels.map(({ name }) => `${key}.${name}`).join(" and "),
      values.flat(),
      chunk,
    );
    const single = values.findIndex((axes) => axes.every((axis) => !axis.counts));
    // An event would be counted once for each element of the other level, and never where that is empty.
    if (single >= 0 && counts?.some((count) => count !== 1))
      throw this.fault(
        levels[single].axes[0],
        `is one number in each entry, but ${levels[1 - single].name} is a vector. Take one element of that, as in x[0].`,
      );
    return counts;
  }

  private paired(keys: string, columns: EventColumn[], { first }: NumberedChunk): Uint32Array | undefined {
    try {
      return sharedCounts(columns, first);
    } catch (error) {
      throw new InputError(`${keys}, in ${this.source}: ${messageOf(error)}`);
    }
  }

  /** One universe's weights. `vectors` keeps the whole for the others. */
  private element(formula: Formula, chunk: NumberedChunk, vectors: Map<string, EventColumn>): EventColumn {
    const { index, of } = formula.element!;
    if (!vectors.has(formula.text)) {
      const vector = this.compiled.get(formula)!(chunk);
      if (!vector.counts?.every((count) => count === of))
        throw this.fault(
          formula,
          `does not have ${of} weights in every entry. Give each the same universes.`,
        );
      vectors.set(formula.text, vector);
    }
    const { values } = vectors.get(formula.text)!;
    return { values: tabulate(chunk.entries, (entry) => values[entry * of + index]) };
  }

  private nameOf({ key, text }: Formula): string {
    return `${key}, ${quoted(text)}, in ${this.source}`;
  }

  private fault(formula: Formula, text: string): InputError {
    return new InputError(`${this.nameOf(formula)}, ${text}`);
  }
}

function entryHolding(counts: Uint32Array, element: number): number {
  let end = 0;
  return counts.findIndex((count) => (end += count) > element);
}

/** The length of the vector of weights in the first entry. */
export async function universesIn(plan: EventPlan, { key, text }: Formula): Promise<number> {
  for (const { source } of plan.tables) {
    const table = await underKey(`${plan.key}.from`, () => tableAt(source, plan.locate));
    const expressions = new Expressions(table.columns, source, table);
    const evaluate = expressions.compile(key, text);
    for await (const chunk of table.chunks([...expressions.used])) {
      const count = evaluate({ ...chunk, first: 0, earlier: 0 }).counts?.[0];
      if (count) return count;
      throw new InputError(
        `${key}, ${quoted(text)}, is no vector of weights in ${source}. Name one, or list the universes as [{weight: …}, …].`,
      );
    }
  }
  throw new InputError(`${plan.key}.from (${plan.from}) has no entries. Check the job that wrote it.`);
}

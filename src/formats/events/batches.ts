import { cutsOf } from "../../analysis/inputs/cuts.js";
import { targetsOf } from "../../analysis/inputs/observed.js";
import { followedRecoWeight, selected, usableWeights } from "../../analysis/inputs/selection.js";
import type { Cuts } from "../../analysis/options/types.js";
import { InputError } from "../../errors.js";
import type { Binning } from "../../histogram/binning.js";
import { AXIS_NAMES } from "../../histogram/layout.js";
import { doubles, wholes } from "../../numerics/scratch.js";
import { tabulate } from "../../numerics/vector.js";
import { grouped } from "../../wording.js";
import type { EventColumn } from "../data-file.js";
import { quoted } from "../read/names.js";
import { spread } from "./columns.js";
import { type Entries, entriesIn } from "./entries.js";
import { partnersIn, type Piece } from "./pieces.js";
import type { EventPlan, EventSource, Formula } from "./plan.js";
import { type ByTree, pairedEntries } from "./two-trees.js";
import type { Worked } from "./worked.js";

const MOST_IN_TABLE = 2 ** 33;

export interface BatchWeights {
  weight: Float64Array;
  recoWeight?: Float64Array;
}

export interface BatchLevel {
  /** NaN for an event that fails the selection. */
  axes: Float64Array[];
  unselected: Float64Array[];
  verdicts?: Float64Array;
}

/** One pass over a piece, for all the plans that read them. */
export function entriesFor(
  source: EventSource,
  plans: readonly EventPlan[],
  piece: Piece,
  phase: string,
): AsyncGenerator<Entries> {
  const byTree: ByTree = { truth: [], weights: [], reco: [] };
  for (const plan of plans) {
    const ofLevels = plan.levels.flatMap(({ axes, selection }) => [...axes, selection]);
    const weights = [plan, ...plan.weightings].flatMap(({ weight, recoWeight }) => [weight, recoWeight]);
    for (const formula of [...ofLevels, ...weights]) if (formula) byTree[formula.tree!].push(formula);
  }
  if (source.truth) return pairedEntries(source, partnersIn(source, piece), byTree, phase);
  const formulas = [...byTree.truth, ...byTree.reco, ...byTree.weights];
  const { first, end, stretches } = piece;
  return entriesIn(source, source.from, source.from.list.slice(first, end), {
    formulas,
    phase,
    stretches,
    isFleeting: true,
  });
}

/** What a weight is in the first entries that there are. */
export async function firstWeights(source: EventSource, formulas: readonly Formula[]): Promise<Entries> {
  const tables = source.truth?.from ?? source.from;
  for await (const entries of entriesIn(source, tables, tables.list, {
    formulas,
    phase: `Reading ${tables.text}`,
  }))
    return entries;
  throw new InputError(`${tables.key} (${tables.text}) has no entries. Check the job that wrote it.`);
}

/** The events that a plan makes of some entries. */
export class Batch {
  readonly levels: BatchLevel[];
  readonly size: number;
  /** The events of each entry, where the values are vectors. */
  readonly counts?: Uint32Array;
  private readonly nominal: BatchWeights;

  constructor(
    private readonly plan: EventPlan,
    private readonly entries: Entries,
    private readonly worked: Worked,
  ) {
    const values = plan.levels.map(({ axes }) => axes.map((axis) => this.valueOf(axis)));
    this.counts = this.countsOf(values);
    this.levels = plan.levels.map(({ selection }, level) => {
      const unselected = values[level].map((column) => this.spread(column));
      if (!selection) return { axes: unselected, unselected };
      const verdicts = this.beside(selection);
      const axes = unselected.map((axis) =>
        worked.once(["selected", axis, verdicts], () => selected(axis, verdicts, this.nameOf(selection))),
      );
      return { axes, unselected, verdicts };
    });
    this.size = this.levels[0].axes[0].length;
    this.nominal = {
      weight: this.scaledBy(plan.weight),
      recoWeight: plan.recoWeight && this.scaledBy(plan.recoWeight),
    };
  }

  /** Those of one of the plan's weightings. They are worked out when asked for, as there may be hundreds. */
  weights(weighting: number): BatchWeights {
    const { plan, nominal, levels } = this;
    const own = plan.weightings[weighting];
    const weight = own.weight ? this.scaledBy(own.weight) : nominal.weight;
    const follows =
      own.weight && nominal.recoWeight ? followedRecoWeight(nominal, weight) : nominal.recoWeight;
    const recoWeight = own.recoWeight ? this.scaledBy(own.recoWeight) : follows;
    const [named, namedAtReco] = [own.weight ?? plan.weight, own.recoWeight ?? plan.recoWeight];
    if (!recoWeight)
      return {
        weight: this.checked(
          named,
          weight,
          levels.map(({ axes }) => axes[0]),
        ),
      };
    return {
      weight: this.checked(named, weight, levels[0].axes),
      recoWeight: this.checked(namedAtReco, recoWeight, levels[1].axes),
    };
  }

  targets(level: number, binning: Binning): Int32Array {
    const { unselected, verdicts } = this.levels[level];
    const columns = this.plan.levels[level].axes.map(({ name = AXIS_NAMES[0], key }, a) => ({
      name,
      where: key,
      values: unselected[a],
    }));
    const ingredients = ["targets", binning, ...columns.flatMap(({ name, values }) => [name, values])];
    // The selection comes after the search, which NaN slows down.
    const all = this.worked.once(ingredients, () => targetsOf(binning, columns));
    return verdicts ? this.worked.once(["passing", all, verdicts], () => passing(all, verdicts)) : all;
  }

  cuts(level: number, weights: Float64Array): Cuts {
    const { unselected, verdicts } = this.levels[level];
    const axes = unselected.filter((axis) => this.hasAbsent(axis));
    return this.worked.once(["cuts", verdicts, weights, ...axes], () =>
      cutsOf(this.size, axes, verdicts, weights),
    );
  }

  /** Infinities count too, which only costs a closer look. */
  hasAbsent(values: Float64Array): boolean {
    return this.worked.once(["absent", values], () => firstOdd(values) < values.length);
  }

  /** The number of the event that each element is in. Those of two trees are numbered by the truth's, where it has them. */
  events(): Float64Array {
    const { place, pairing, size } = this.entries;
    const first = place * MOST_IN_TABLE + (pairing === "lone" ? 2 ** 52 : 0);
    return spread({ values: tabulate(size, (entry) => first + this.entries.numberOf(entry)) }, this.counts);
  }

  private valueOf(formula: Formula, counts?: Uint32Array): EventColumn | undefined {
    const { text, missing, tree } = formula;
    return this.worked.once(["value", text, missing, tree, counts], () =>
      this.entries.valueOf(formula, counts),
    );
  }

  private spread(column: EventColumn | undefined): Float64Array {
    const absent = (): EventColumn => ({ values: new Float64Array(this.entries.size).fill(NaN) });
    return this.worked.once(["spread", column, this.counts], () => spread(column ?? absent(), this.counts));
  }

  private checked(formula: Formula | undefined, weights: Float64Array, axes: Float64Array[]): Float64Array {
    if (!formula || !this.hasAbsent(weights)) return weights;
    const { entries, counts } = this;
    return usableWeights(weights, axes, (k) => {
      if (!entries.valueOf(formula))
        throw this.fault(
          formula,
          "needs columns that only the truth's table has. Give recoWeight, in the columns of from.",
        );
      return `${this.nameOf(formula)}: entry ${grouped(entries.numberOf(counts ? entryHolding(counts, k) : k))}`;
    });
  }

  private scaledBy(formula?: Formula): Float64Array {
    const { factor } = this.entries;
    if (!formula) return this.worked.once(["even", factor, this.size], () => doubles(this.size).fill(factor));
    const weights = this.beside(formula);
    return factor === 1 ? weights : spaced(weights, weights.length, 0, 1, factor);
  }

  /** A weight or a selection, for each event. */
  private beside(formula: Formula): Float64Array {
    const { counts } = this;
    const column = formula.element ? this.element(formula) : this.valueOf(formula, counts);
    if (column?.counts && !counts)
      throw this.fault(
        formula,
        "is a vector, but there is one value in each entry. Make it one number, with x[0] or Sum$(x).",
      );
    if (column) this.paired(formula.key, [{ ...column, counts }, column]);
    return column && formula.element ? spread(column, counts) : this.spread(column);
  }

  private countsOf(values: (EventColumn | undefined)[][]): Uint32Array | undefined {
    const { key, levels } = this.plan;
    const counts = this.paired(
      levels.map(({ name }) => `${key}.${name}`).join(" and "),
      values.flat().filter((column) => column !== undefined),
    );
    const single = values.findIndex((axes) => axes.every((axis) => axis && !axis.counts));
    // An event would be counted once for each element of the other level, and never where that is empty.
    if (single >= 0 && counts?.some((count) => count !== 1))
      throw this.fault(
        levels[single].axes[0],
        `is one number in each entry, but ${levels[1 - single].name} is a vector. Take one element of that, as in x[0].`,
      );
    return counts;
  }

  private paired(keys: string, columns: EventColumn[]): Uint32Array | undefined {
    const [counts, ...others] = columns.flatMap((column) => (column.counts ? [column.counts] : []));
    for (const other of others) {
      const entry = other === counts ? -1 : other.findIndex((count, k) => count !== counts[k]);
      if (entry >= 0)
        throw new InputError(
          `${keys}, in ${this.entries.source}: in entry ${grouped(this.entries.numberOf(entry))}, vectors of ${counts[entry]} and ${other[entry]} elements cannot be paired. ` +
            "Use vectors that are matched element by element, with one mask for all, or take one element, as in x[0].",
        );
    }
    return counts;
  }

  /** One universe's weights. */
  private element(formula: Formula): EventColumn | undefined {
    const { index, of } = formula.element!;
    const vector = this.valueOf(formula);
    if (
      vector &&
      !this.worked.once(["lengths", vector, of], () => vector.counts?.every((count) => count === of))
    )
      throw this.fault(formula, `does not have ${of} weights in every entry. Give each the same universes.`);
    const values = vector?.values;
    return values && { values: spaced(values, this.entries.size, index, of, 1) };
  }

  private nameOf({ key, text }: Formula): string {
    return `${key}, ${quoted(text)}, in ${this.entries.source}`;
  }

  private fault(formula: Formula, text: string): InputError {
    return new InputError(`${this.nameOf(formula)}, ${text}`);
  }
}

/** Every `step`-th value from the `first` on, times a factor. */
function spaced(
  values: Float64Array,
  length: number,
  first: number,
  step: number,
  factor: number,
): Float64Array {
  const result = doubles(length);
  for (let k = 0; k < length; k++) result[k] = values[first + k * step] * factor;
  return result;
}

function passing(targets: Int32Array, verdicts: Float64Array): Int32Array {
  const result = wholes(targets.length);
  for (let k = 0; k < result.length; k++) result[k] = targets[k] | (Number(verdicts[k] > 0) - 1);
  return result;
}

function firstOdd(values: Float64Array): number {
  let k = 0;
  while (k < values.length && values[k] - values[k] === 0) k++;
  return k;
}

function entryHolding(counts: Uint32Array, element: number): number {
  let end = 0;
  return counts.findIndex((count) => (end += count) > element);
}

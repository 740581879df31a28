import { noCuts } from "../../analysis/inputs/cuts.js";
import type { LevelCount } from "../../analysis/options/types.js";
import type { Batch, BatchWeights } from "./batches.js";
import type { Entries } from "./entries.js";
import type { EventPlan } from "./plan.js";
import { addUnpicked } from "./unpicked.js";

/** What a pass counts of one plan, whatever the bins are. Those of its pieces add up. */
export interface Census {
  levels: LevelCount[];
  /** The events that pass at some level. */
  count: number;
  /** Those that have entries. */
  tables: number;
  paired: number;
  lone: number;
  isScaled: boolean;
  /** Once there are vectors: whether an event has had several entries that count. */
  areSeveral?: boolean;
}

export class CensusTaker {
  readonly census: Census;
  private lastPlace = -1;

  constructor(private readonly plan: EventPlan) {
    const levels = plan.levels.map(() => ({ cuts: noCuts() }));
    this.census = { levels, count: 0, tables: 0, paired: 0, lone: 0, isScaled: false };
  }

  add(entries: Entries, batch: Batch, { weight, recoWeight = weight }: BatchWeights): void {
    const { plan, census } = this;
    census.levels.forEach(({ cuts }, level) =>
      added(cuts, batch.cuts(level, level === 0 ? weight : recoWeight)),
    );
    if (plan.levels.length > 1) addUnpicked(census.levels, plan.levels, entries);
    const [first, second = first] = batch.levels.map(({ axes }) => axes[0]);
    const mayLack = hasSelection(plan) && batch.hasAbsent(first) && batch.hasAbsent(second);
    census.count += mayLack ? withValues(first, second) : batch.size;
    if (batch.counts) census.areSeveral ||= hasSeveral(batch.counts, first, second);
    if (entries.place !== this.lastPlace) census.tables++;
    this.lastPlace = entries.place;
    if (entries.pairing) census[entries.pairing] += entries.size;
    census.isScaled ||= entries.factor !== 1;
  }
}

/** Without one, an event with no value at all still counts as read. */
export function hasSelection({ levels }: EventPlan): boolean {
  return levels.some(({ selection }) => selection);
}

function withValues(first: Float64Array, second: Float64Array, start = 0, end = first.length): number {
  let count = 0;
  for (let k = start; k < end; k++) count += Number(first[k] === first[k]) | Number(second[k] === second[k]);
  return count;
}

function hasSeveral(counts: Uint32Array, first: Float64Array, second: Float64Array): boolean {
  let end = 0;
  return counts.some((count) => withValues(first, second, end, (end += count)) > 1);
}

/** Adds plain data of one form: numbers and arrays are summed, flags are or-ed, and a text stays. It uses up `total`. */
export function added<Sums>(total: Sums | undefined, part: Sums): Sums {
  if (total === undefined || part === undefined || typeof part === "string") return total ?? part;
  if (typeof part === "number") return ((total as number) + part) as Sums;
  if (typeof part === "boolean") return total || part;
  const [sums, parts] = [total, part] as Record<string, unknown>[];
  if (total instanceof Float64Array) for (let k = 0; k < total.length; k++) total[k] += parts[k] as number;
  else for (const key of Object.keys(parts)) sums[key] = added(sums[key], parts[key]);
  return total;
}

import { addToCuts, addToLanded, noCuts, noneLanded } from "../../analysis/inputs/cuts.js";
import {
  addToList,
  addToResponse,
  emptyListSums,
  emptyResponseSums,
  sampleMark,
} from "../../analysis/inputs/sums.js";
import type { EventList, EventsRead, LevelCount, SimulatedEvents } from "../../analysis/options/types.js";
import { InputError } from "../../errors.js";
import type { Binning } from "../../histogram/binning.js";
import { sum } from "../../numerics/vector.js";
import { counted } from "../../wording.js";
import { Batch, type BatchWeights, entriesFor } from "./batches.js";
import { describeReading } from "./description.js";
import { type Entries, openTable } from "./entries.js";
import { KeptEvents } from "./kept.js";
import type { EventPlan, EventSource } from "./plan.js";
import { addUnpicked } from "./unpicked.js";

export type ReadList = (EventList | SimulatedEvents) & { read: EventsRead };

/** The numbers that holding one event takes. */
export function numbersPerEvent({ levels, weightings, recoWeight }: EventPlan): number {
  const weights = weightings.map((own) => ((own.recoWeight ?? recoWeight) ? 2 : 1));
  return sum([...levels.map(({ axes }) => axes.length), ...weights]);
}

/** The first pass: for each plan the list of each weighting, with all its events or, past `most`, a sample. */
export async function gather(
  source: EventSource,
  plans: readonly EventPlan[],
  most: number,
): Promise<ReadList[][]> {
  const gatherings = plans.map((plan) => new Gathering(source, plan, most));
  const filled = new Set<string>();
  for await (const entries of entriesFor(source, plans, `Reading ${plans[0].key}`)) {
    filled.add(entries.source);
    for (const gathering of gatherings) gathering.add(entries);
  }
  if (filled.size === 0) await refuseNoTables(source);
  const empty = source.truth ? 0 : source.from.list.length - filled.size;
  return gatherings.map((gathering) => gathering.lists(empty));
}

/** Empty files are passed over among others. Where all are so empty as to lack their columns, a job has failed. */
async function refuseNoTables(source: EventSource): Promise<void> {
  for (const table of source.from.list)
    if ((await openTable(source, source.from, table)).columns.length > 0) return;
  throw new InputError(
    `${source.from.key} (${source.from.text}) has no entries. Check the job that wrote it.`,
  );
}

const weightsAt = (level: number, { weight, recoWeight = weight }: BatchWeights): Float64Array =>
  level === 0 ? weight : recoWeight;

class Gathering {
  private readonly kept: KeptEvents;
  private readonly counts: LevelCount[];
  private isScaled = false;
  /** Once there are vectors: whether an event has had several entries that count. */
  private areSeveral?: boolean;

  constructor(
    private readonly source: EventSource,
    private readonly plan: EventPlan,
    most: number,
  ) {
    this.kept = new KeptEvents(most);
    this.counts = plan.levels.map(() => ({ cuts: noCuts() }));
  }

  add(entries: Entries): void {
    const { plan } = this;
    const batch = new Batch(plan, entries);
    const weights = batch.weights(0);
    batch.levels.forEach(({ unselected, verdicts }, level) =>
      addToCuts(this.counts[level].cuts, unselected, verdicts, weightsAt(level, weights)),
    );
    if (plan.levels.length > 1) addUnpicked(this.counts, plan.levels, entries);
    const [first, second = first] = batch.levels.map(({ axes }) => axes[0]);
    const hasSelection = plan.levels.some(({ selection }) => selection);
    const counts = (k: number): boolean =>
      !hasSelection || !Number.isNaN(first[k]) || !Number.isNaN(second[k]);
    const events = batch.counts && batch.ofEntries((entry) => entries.earlier + entries.numberOf(entry));
    if (events)
      this.areSeveral ||= hasRepeat(events, (k) => !Number.isNaN(first[k]) || !Number.isNaN(second[k]));
    this.kept.add(batch.size, counts, columnsIn(batch, weights, plan.weightings.length, events));
    this.isScaled ||= entries.factor !== 1;
  }

  lists(empty: number): ReadList[] {
    const { source, plan, kept, isScaled } = this;
    const seen = this.counts[0].cuts.read.events;
    if (kept.count === 0 && plan.levels.length > 1)
      throw new InputError(
        seen > 0
          ? `${plan.key}: none of the ${counted(seen, "event")} of ${source.from.text} passes a selection. Check the selections and their units.`
          : `${source.from.key} (${source.from.text}) has no entries. Check the job that wrote it.`,
      );
    let next = 0;
    const levels = plan.levels.map(({ name, axes }) => {
      const columns = axes.map((axis) => [axis.name, kept.column(next++)] as const);
      return [name, axes[0].name === undefined ? columns[0][1] : Object.fromEntries(columns)] as const;
    });
    const text = describeReading(source, plan, { seen, empty, isScaled, isStreamed: kept.isSample });
    const lists = plan.weightings.map((own) => {
      const weight = kept.column(next++);
      return {
        ...Object.fromEntries(levels),
        ...((isScaled || (own.weight ?? plan.weight)) && { weight }),
        ...((own.recoWeight ?? plan.recoWeight) && { recoWeight: kept.column(next++) }),
        read: { text, count: kept.count, isSample: kept.isSample },
      } as ReadList;
    });
    const { areSeveral } = this;
    if (areSeveral !== undefined)
      lists[0].read.entries = { areSeveral, events: kept.isSample ? undefined : eventsOf(kept.column(next)) };
    lists[0].read.counted = { levels: this.counts, sampleMark: sampleMark(lists[0]) };
    return lists;
  }
}

function hasRepeat(events: Float64Array, counts: (k: number) => boolean): boolean {
  let last = NaN;
  return events.some((event, k) => counts(k) && last === (last = event));
}

/** An entry that came from no vector has no number, and is an event by itself. */
function eventsOf(numbers: Float64Array): Float64Array {
  return numbers.map((event, k) => (Number.isNaN(event) ? -1 - k : event));
}

/** One at a time, so that hundreds of weights are not held together. */
function* columnsIn(
  batch: Batch,
  first: BatchWeights,
  weightings: number,
  events?: Float64Array,
): Generator<Float64Array> {
  yield* batch.levels.flatMap(({ axes }) => axes);
  for (let w = 0; w < weightings; w++) {
    const { weight, recoWeight } = w === 0 ? first : batch.weights(w);
    yield* recoWeight ? [weight, recoWeight] : [weight];
  }
  if (events) yield events;
}

/** The second pass, for lists that hold only a sample: it fills all their events into these bins. */
export async function fill(
  source: EventSource,
  streamed: readonly { plan: EventPlan; lists: ReadList[] }[],
  binnings: Binning[],
): Promise<void> {
  const plans = streamed.map(({ plan }) => plan);
  const fillers = streamed.map(({ plan, lists }) => fillerOf(plan, lists, binnings));
  for await (const entries of entriesFor(source, plans, `Filling ${plans[0].key}`))
    for (const add of fillers) add(entries);
}

/** Gives the lists empty sums, and returns what adds to them. */
function fillerOf(plan: EventPlan, lists: ReadList[], binnings: Binning[]): (entries: Entries) => void {
  const [truth, reco] = binnings;
  const fillings = lists.map((list) => {
    const sums =
      "values" in list ? emptyListSums(truth, list) : emptyResponseSums(truth, reco, list, plan.key);
    list.read.filled = { sums, sampleMark: sampleMark(list) };
    return sums;
  });
  const landed = lists[0].read.counted!.levels.map(
    (count, level) => (count.landed = noneLanded(binnings[level])),
  );
  return (entries) => {
    const batch = new Batch(plan, entries);
    const targets = plan.levels.map((_, level) => batch.targets(level, binnings[level]));
    fillings.forEach((sums, w) => {
      const weights = batch.weights(w);
      if ("cells" in sums) addToResponse(sums, targets[0], targets[1], weights);
      else addToList(sums, targets[0], weights.weight);
      if (w === 0)
        targets.forEach((own, level) => addToLanded(landed[level], own, weightsAt(level, weights)));
    });
  };
}

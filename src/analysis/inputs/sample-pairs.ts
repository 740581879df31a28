import { InputError } from "../../errors.js";
import { Binning } from "../../histogram/binning.js";
import type { Layout } from "../../histogram/layout.js";
import type { Dataset, Numbers } from "../../histogram/types.js";
import { tabulate } from "../../numerics/vector.js";
import { counted, grouped } from "../../wording.js";
import type { EventList, SimulatedEvents, Variation } from "../options/types.js";
import { columnsOf } from "./event-columns.js";
import { eventWeights, isEventList, targetsOf } from "./observed.js";
import { addPairs, emptyPairSums, type Pairs, pairsIn } from "./pairs.js";
import { hasEdgesOf } from "./response/regrouped-sums.js";
import {
  type BinnedEntries,
  marksOf,
  removeMatches,
  type SampleAxes,
  type SampleLists,
  slotCount,
  slotTargets,
} from "./sample-slots.js";
import { changedAfterStreaming } from "./sums.js";

type List = EventList | SimulatedEvents;

/** The sums over the pairs of a sample that was streamed, with the bins that they are in. */
export interface StreamedPairs {
  sums: Float64Array;
  reco: Layout;
  truth?: Layout;
}

export function listSample(source: Dataset | EventList | undefined): SampleLists | undefined {
  return source && isEventList(source) ? { main: source } : undefined;
}

export function simulationSample({
  events,
  generated,
  reconstructed,
}: Pick<Variation, "events" | "generated" | "reconstructed">): SampleLists | undefined {
  if (!events) return undefined;
  const numbering = events.read?.numbering;
  const ofSameEvents = (source?: Dataset | EventList): EventList | undefined =>
    source &&
    isEventList(source) &&
    numbering !== undefined &&
    source.read?.numbering === numbering &&
    !source.read.entries === !events.read!.entries
      ? source
      : undefined;
  return { main: events, generated: ofSameEvents(generated), reconstructed: ofSameEvents(reconstructed) };
}

export function listsOf<One>({ main, generated, reconstructed }: SampleLists<One>): One[] {
  return [main, generated, reconstructed].filter((list) => list !== undefined);
}

export function hasPairs(sample: SampleLists): boolean {
  return listsOf(sample).some(({ read }) => read?.entries?.areSeveral);
}

/** The pairs of entries in one event, by the reco bins and then, for a simulation, the truth's targets. */
export function pairsOf(key: string, sample: SampleLists | undefined, axes: SampleAxes): Pairs | undefined {
  if (!sample || !hasPairs(sample)) return undefined;
  const summed = pairSumsOf(key, sample, axes);
  const isInAxes = summed.reco === axes.reco.layout && summed.truth === axes.truth?.layout;
  return pairsIn(summed.sums, isInAxes ? slotTargets(axes, axes, key) : streamedTargets(key, summed, axes));
}

/** The sums of a sample that has pairs: in these bins, or in those that it was streamed into. */
export function pairSumsOf(key: string, sample: SampleLists, axes: SampleAxes): StreamedPairs {
  if (listsOf(sample).some(({ read }) => read!.isSample)) {
    const streamed = sample.main.read!.entries!.pairs as StreamedPairs | undefined;
    if (!streamed) throw changedAfterStreaming(key, "the lists of its events");
    return streamed;
  }
  const { main, generated, reconstructed } = sample;
  const entries = {
    main: heldEntries(key, main, axes),
    generated: generated && heldEntries("generated", generated, axes, "truth"),
    reconstructed: reconstructed && heldEntries("reconstructed", reconstructed, axes),
  };
  const sums = emptyPairSums(slotCount(axes), key);
  addPairs(sums, marksOf(entries, axes));
  removeMatches(sums, entries.main, axes);
  return { sums, reco: axes.reco.layout, truth: axes.truth?.layout };
}

/** Where each slot that was filled during reading goes in the bins of the analysis. */
export function streamedTargets(
  key: string,
  { reco, truth }: Omit<StreamedPairs, "sums">,
  axes: SampleAxes,
): Int32Array {
  if (!hasEdgesOf(reco, axes.reco.layout) || (truth && !hasEdgesOf(truth, axes.truth!.layout)))
    throw changedAfterStreaming(key, "the bins");
  const from = { reco: new Binning("reco", reco), truth: truth && new Binning("truth", truth) };
  return slotTargets(from, axes, key);
}

function heldEntries(
  key: string,
  list: List,
  axes: SampleAxes,
  level: keyof SampleAxes = "reco",
): BinnedEntries {
  const events = list.read!.entries!.events!;
  const levels = "values" in list ? { [level]: list.values } : { truth: list.truth, reco: list.reco };
  const columns = Object.values(levels).map((values) => columnsOf(key, values));
  const { length } = columns[0][0].values;
  if (length !== events.length)
    throw new InputError(
      `${key} has ${counted(length, "value")}, but ${grouped(events.length)} were read, so it is not known which share an event. ` +
        "Leave entries out with a selection or with NaN.",
    );
  // Two trees that are matched by their keys give their events in another order.
  const order = events.every((event, k) => k === 0 || events[k - 1] <= event)
    ? undefined
    : Uint32Array.from(events.keys()).sort((one, other) => events[one] - events[other] || one - other);
  const ordered = (values?: Numbers): Numbers | undefined =>
    values && order ? tabulate(length, (k) => values[order[k]]) : values;
  const targets = Object.keys(levels).map((name, l) => {
    const found = targetsOf(axes[name as keyof SampleAxes]!, columns[l]);
    return [name, order ? found.map((_, k) => found[order[k]]) : found] as const;
  });
  // The weights of the entries that count were checked when the list was filled.
  const weights = (name: string, given?: Numbers): Numbers | undefined =>
    ordered(
      eventWeights(`${key}.${name}`, given, [
        { ...columns[0][0], values: new Float64Array(length).fill(NaN) },
      ]),
    );
  return {
    events: ordered(events)!,
    ...Object.fromEntries(targets),
    weight: weights("weight", list.weight),
    recoWeight: weights("recoWeight", "values" in list ? undefined : list.recoWeight),
  };
}

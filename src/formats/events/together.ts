import { addPairs, emptyPairSums } from "../../analysis/inputs/pairs.js";
import {
  hasPairs,
  listSample,
  listsOf,
  simulationSample,
  type StreamedPairs,
} from "../../analysis/inputs/sample-pairs.js";
import {
  type BinnedEntries,
  marksOf,
  removeMatches,
  type SampleAxes,
  type SampleLists,
  slotCount,
} from "../../analysis/inputs/sample-slots.js";
import { mapSides } from "../../analysis/options/event-lists.js";
import type { CoverageOptions, EventsRead, Variation } from "../../analysis/options/types.js";
import { Batch, entriesFor } from "./batches.js";
import type { Entries } from "./entries.js";
import type { EventPlan, EventSource } from "./plan.js";

// Lists of the same events go through one pass, so that the entries of each event meet.

/** How a list was read. */
export interface Reading {
  source: EventSource;
  plan: EventPlan;
}

/** Kept apart from the lists, which are plain data that a thread can be sent. */
export const readings = new WeakMap<EventsRead, Reading>();

export interface SampleInBins {
  lists: SampleLists;
  axes: SampleAxes;
}

/** Sums the pairs of each sample that has some, and was too large to hold. */
export async function fillPairs(
  options: CoverageOptions,
  binnings: () => Required<SampleAxes>,
): Promise<void> {
  const sides: Variation[] = [];
  mapSides(options, (side) => (sides.push(side), side));
  const samples = [
    ...[options.data, ...(options.backgrounds ?? []).map(({ source }) => source)].map(listSample),
    ...[options, ...sides.filter(({ events }) => !events?.read?.isVariant)].map(simulationSample),
  ];
  for (const lists of samples) {
    if (!lists || !hasPairs(lists) || !listsOf(lists).some(({ read }) => read!.isSample)) continue;
    const axes: SampleAxes = "values" in lists.main ? { reco: binnings().reco } : binnings();
    const { key } = readings.get(lists.main.read!)!.plan;
    const sums = emptyPairSums(slotCount(axes), key);
    for await (const [entries] of passTogether([{ lists, axes }], `Pairing the entries of ${key}`)) {
      addPairs(sums, marksOf(entries, axes));
      removeMatches(sums, entries.main, axes);
    }
    const pairs: StreamedPairs = { sums, reco: axes.reco.layout, truth: axes.truth?.layout };
    lists.main.read!.entries!.pairs = pairs;
  }
}

/** The entries of samples that have the same tables in the same order, some whole events at a time. */
export async function* passTogether(
  samples: readonly SampleInBins[],
  phase: string,
): AsyncGenerator<SampleLists<BinnedEntries>[]> {
  const all = samples.flatMap(({ lists }) => listsOf(lists).map(({ read }) => readings.get(read!)!));
  const branches = new Map(all.flatMap(({ source }) => [...(source.branches ?? [])]));
  const plans = all.map(({ plan }) => ({ ...plan, weightings: plan.weightings.slice(0, 1) }));
  for await (const entries of entriesFor({ ...all[0].source, branches }, plans, phase))
    yield samples.map(({ lists: { main, generated, reconstructed }, axes }) => ({
      main: binned(main.read!, entries, axes, "reco"),
      generated: generated && binned(generated.read!, entries, axes, "truth"),
      reconstructed: reconstructed && binned(reconstructed.read!, entries, axes, "reco"),
    }));
}

/** `level` is that of a list which has only one. */
function binned(
  read: EventsRead,
  entries: Entries,
  axes: SampleAxes,
  level: keyof SampleAxes,
): BinnedEntries {
  const { source, plan } = readings.get(read)!;
  // Each list has its own scales. Two trees take theirs from the pairing.
  const factor = source.truth
    ? entries.factor
    : (source.from.list[entries.place]?.scale ?? 0) * entries.treeWeight;
  const batch = new Batch(plan, { ...entries, factor });
  const targets = plan.levels.map(({ name }, l) => {
    const own = name === "values" ? level : name;
    return [own, batch.targets(l, axes[own]!)] as const;
  });
  return { events: batch.ofEntries((entry) => entry), ...Object.fromEntries(targets), ...batch.weights(0) };
}

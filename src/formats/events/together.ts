import {
  listSample,
  listsOf,
  simulationSample,
  type StreamedPairs,
} from "../../analysis/inputs/sample-pairs.js";
import { type SampleAxes, type SampleLists, slotCount } from "../../analysis/inputs/sample-slots.js";
import { sidesOf } from "../../analysis/options/event-lists.js";
import type { CoverageOptions, EventsRead, Variation } from "../../analysis/options/types.js";
import type { PairsWish, ScaledPlan } from "./collectors.js";
import type { Order } from "./orders.js";
import { type EventPlan, type EventSource, joinedSource } from "./plan.js";

// Lists of the same events go through one pass, so that the entries of each event meet.

/** How a list was read, and the bins of its analysis. */
export interface Reading {
  source: EventSource;
  plan: EventPlan;
  binnings: () => Required<SampleAxes>;
}

/** Kept apart from the lists, which are plain data that a thread can be sent. */
export const readings = new WeakMap<EventsRead, Reading>();

export function scaledPlan({ source, plan }: Pick<Reading, "source" | "plan">): ScaledPlan {
  return { plan, scales: source.truth ? undefined : source.from.list.map(({ scale }) => scale) };
}

/** The pairs of each sample that has vectors, and is too large to hold. Its sample cannot show that there are none. */
export function orderPairs(options: CoverageOptions): Order[] {
  const sides: Variation[] = sidesOf(options);
  const samples = [
    ...[options.data, ...(options.backgrounds ?? []).map(({ source }) => source)].map(listSample),
    ...[options, ...sides.filter(({ events }) => !events?.read?.isVariant)].map(simulationSample),
  ];
  return samples.flatMap((lists) => {
    if (!lists?.main.read?.entries || !listsOf(lists).some(({ read }) => read!.isSample)) return [];
    const { read } = lists.main;
    const { source, wish } = pairsOfSamples([lists], readings.get(read)!.plan.key, false);
    const [{ reco, truth }] = wish.samples;
    const deliver = (sums: Float64Array): void => {
      read.entries!.pairs = { sums, reco, truth } satisfies StreamedPairs;
    };
    return { source, wish, deliver };
  });
}

/** Of samples that have the same tables in the same order. Their slots follow each other. */
export function pairsOfSamples(
  samples: readonly SampleLists[],
  name: string,
  isShared: boolean,
): { source: EventSource; wish: PairsWish } {
  const readingOf = ({ read }: SampleLists["main"]): Reading => readings.get(read!)!;
  const wish: PairsWish = { kind: "pairs", name, slots: 0, isShared, samples: [] };
  for (const { main, generated, reconstructed } of samples) {
    const { reco, truth } = readingOf(main).binnings();
    const axes = "values" in main ? { reco } : { reco, truth };
    const lists = {
      main: scaledPlan(readingOf(main)),
      generated: generated && scaledPlan(readingOf(generated)),
      reconstructed: reconstructed && scaledPlan(readingOf(reconstructed)),
    };
    wish.samples.push({ lists, reco: reco.layout, truth: axes.truth?.layout, offset: wish.slots });
    wish.slots += slotCount(axes);
  }
  const sources = samples.flatMap((lists) => listsOf(lists).map((list) => readingOf(list).source));
  return { source: joinedSource(sources), wish };
}

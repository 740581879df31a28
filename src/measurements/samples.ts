import {
  listSample,
  listsOf,
  simulationSample,
  type StreamedPairs,
} from "../analysis/inputs/sample-pairs.js";
import type { SampleLists } from "../analysis/inputs/sample-slots.js";
import { sampleMark } from "../analysis/inputs/sums.js";
import { channelsOf } from "../analysis/options/channels.js";
import type { CoverageOptions, Variation } from "../analysis/options/types.js";

/** Events of a measurement that were read from tables, and that another may have read too. */
export interface Sample {
  key: string;
  /** Its place among the channels, or 0. */
  channel: number;
  /** A background has its place in their list. */
  role: "data" | "simulation" | number;
  lists: SampleLists;
}

/** `sums` are Σ a aᵀ over the slots of all the samples of the same events. This one's start at `offset`. */
export interface SharedPlace extends StreamedPairs {
  size: number;
  offset: number;
  mark: string;
}

/** Those that can be read once more. */
export function samplesOf(options: object): Sample[] {
  return everySampleOf(options).filter(({ lists }) => !listsOf(lists).some(({ read }) => read!.stored));
}

export function everySampleOf(options: object): Sample[] {
  return keysOfChannels(options).flatMap((keys, channel) =>
    samplesIn(keys).map((sample) => ({
      ...sample,
      channel,
      key: keys === options ? sample.key : `channels[${channel}].${sample.key}`,
    })),
  );
}

/** An analysis without channels is its own. */
export function keysOfChannels(options: object): Variation[] {
  return (options as CoverageOptions).channels ? channelsOf(options).map(({ keys }) => keys) : [options];
}

function samplesIn(given: Variation): Omit<Sample, "channel">[] {
  const samples = [
    { key: "data", role: "data" as const, lists: listSample(given.data) },
    { key: "events", role: "simulation" as const, lists: simulationSample(given) },
    ...[given.backgrounds ?? []].flat().map(({ source }, k) => ({
      key: `backgrounds[${k}].source`,
      role: k,
      lists: listSample(source),
    })),
  ];
  return samples.flatMap(({ lists, ...sample }) => (lists?.main.read ? { ...sample, lists } : []));
}

export const STORED_MARK = "stored";

/** Changes with the lists, whose sums would not. */
export function markOf(lists: SampleLists): string {
  return listsOf(lists)
    .map((list) => (list.read?.stored ? STORED_MARK : sampleMark(list)))
    .join();
}

import { type ListSums, type ResponseSums, sampleMark } from "../../analysis/inputs/sums.js";
import type { EventList, EventsRead, LevelCount, SimulatedEvents } from "../../analysis/options/types.js";
import { AXIS_NAMES } from "../../histogram/layout.js";

export type FilledList = (EventList | SimulatedEvents) & { read: EventsRead };

/** A streamed list whose sample is one event with no value, which shows only the names of its axes. */
export function filledList(
  sums: ListSums | ResponseSums,
  levels: LevelCount[] | undefined,
  read: Omit<EventsRead, "isSample">,
): FilledList {
  const list =
    "cells" in sums
      ? {
          truth: noValues(sums.generated),
          reco: noValues(sums.reconstructed),
          ...(sums.weightProducts && { recoWeight: Float64Array.of(1) }),
        }
      : { values: noValues(sums) };
  const mark = sampleMark(list);
  return {
    ...list,
    read: {
      stored: {},
      ...read,
      isSample: true,
      filled: { sums, sampleMark: mark },
      counted: levels && { levels, sampleMark: mark },
    },
  };
}

function noValues({ layout: [{ axes }] }: ListSums): EventList["values"] {
  return axes.length === 1 && axes[0].name === AXIS_NAMES[0]
    ? Float64Array.of(NaN)
    : Object.fromEntries(axes.map(({ name }) => [name, Float64Array.of(NaN)]));
}

export function isFilledList(value: unknown): value is FilledList {
  return (value as Partial<FilledList> | null | undefined)?.read?.stored !== undefined;
}

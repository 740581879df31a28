import { land, noneLanded } from "../../analysis/inputs/cuts.js";
import { addCell, emptyListSums, emptyResponseSums, sampleMark } from "../../analysis/inputs/sums.js";
import { filledCells } from "../../analysis/inputs/tally.js";
import { isByAxis } from "../../analysis/options/by-axis.js";
import type { EventList, EventsRead, SimulatedEvents } from "../../analysis/options/types.js";
import type { Binning } from "../../histogram/binning.js";
import type { Census } from "./census.js";
import { type Collected, shapeOf } from "./collectors.js";
import { describeReading } from "./description.js";
import { keptColumn } from "./kept.js";
import type { EventPlan, EventSource } from "./plan.js";

// From what a pass has collected to the lists that an analysis takes.

export type ReadList = (EventList | SimulatedEvents) & { read: EventsRead };

/** The list of each weighting of a plan. `share` is the part of the entries that was read. */
export function listsOf(
  source: EventSource,
  plan: EventPlan,
  { census, kept }: Collected["events"],
  share: number,
): ReadList[] {
  const isSample = share * kept.share < 1;
  let next = 0;
  const levels = plan.levels.map(({ name, axes }) => {
    const columns = axes.map((axis) => [axis.name, keptColumn(kept, next++)] as const);
    return [name, axes[0].name === undefined ? columns[0][1] : Object.fromEntries(columns)] as const;
  });
  const lists = plan.weightings.map((own) => {
    const weight = keptColumn(kept, next++);
    return {
      ...Object.fromEntries(levels),
      ...((census.isScaled || (own.weight ?? plan.weight)) && { weight }),
      ...((own.recoWeight ?? plan.recoWeight) && { recoWeight: keptColumn(kept, next++) }),
      read: { isSample, ...(share < 1 && { sampledFrom: census.count / share }) },
    } as ReadList;
  });
  record(source, plan, lists, census);
  const { entries } = lists[0].read;
  // An entry that came from no vector has no number, and is an event by itself.
  if (entries && !isSample)
    entries.events = keptColumn(kept, next).map((event, k) => (Number.isNaN(event) ? -1 - k : event));
  return lists;
}

function record(source: EventSource, plan: EventPlan, lists: ReadList[], census: Census): void {
  const { levels, count, tables, isScaled, areSeveral } = census;
  const [{ read }] = lists;
  const text = describeReading(source, plan, {
    seen: levels[0].cuts.read.events,
    empty: source.truth ? 0 : source.from.list.length - tables,
    isScaled,
    isStreamed: read.isSample,
  });
  for (const list of lists) Object.assign(list.read, { text, count });
  if (areSeveral !== undefined) read.entries = { ...read.entries, areSeveral };
  read.counted = { levels, sampleMark: sampleMark(lists[0]) };
}

/** Gives lists that hold only a sample the sums and the counts of all their events. */
export function completeLists(
  source: EventSource,
  plan: EventPlan,
  lists: ReadList[],
  binnings: Binning[],
  { census, counts, tallies }: Collected["tally"],
): void {
  const landed = census.levels.map((level, l) => (level.landed = noneLanded(binnings[l])));
  lists.forEach((list, w) => {
    // The sample may have met no table with a scale.
    if (census.isScaled) list.weight ??= new Float64Array(sizeOf(list)).fill(1);
    const sums =
      "values" in list
        ? emptyListSums(binnings[0], list)
        : emptyResponseSums(binnings[0], binnings[1], list, plan.key);
    for (const cell of filledCells(shapeOf(binnings), counts, tallies[w])) {
      addCell(sums, cell);
      if (w > 0) continue;
      if (landed.length > 1) land(landed[0], cell.truth, cell.events, cell.weight, cell.square);
      land(landed.at(-1)!, cell.reco, cell.events, cell.recoWeight, cell.recoSquare);
    }
    list.read.filled = { sums, sampleMark: sampleMark(list) };
  });
  record(source, plan, lists, census);
}

function sizeOf(list: ReadList): number {
  const values = "values" in list ? list.values : list.truth;
  return (isByAxis(values) ? Object.values(values)[0] : values).length;
}

import { Binning } from "../../histogram/binning.js";
import type { Numbers } from "../../histogram/types.js";
import { sum } from "../../numerics/vector.js";
import { type LevelName, mapEventLists, SELECTIONS } from "../options/event-lists.js";
import type { Cuts, EventCount, EventList, Landed, LevelCount, SimulatedEvents } from "../options/types.js";
import { addToLanded, cutsOf, noneLanded } from "./cuts.js";
import { columnsOf, eventValues } from "./event-columns.js";
import { isEventsFor, targetsOf } from "./observed.js";
import { withoutMissing } from "./selection.js";
import { sampleMark } from "./sums.js";
import type { NominalInputs } from "./types.js";

/** What became of the events of a list at one level. `read` is the sum of the other five. */
export interface CutFlow {
  /** Its key, such as `data` or `backgrounds[0].source`. `events` has a cut flow at each level. */
  list: string;
  level: "truth" | "reco";
  read: EventCount;
  /** The selection is false. */
  failed: EventCount;
  /** There is a value, and the selection is neither true nor false. */
  undefinedSelection: EventCount;
  /** There is no value. */
  absent: EventCount;
  /** Outside the fine bins, or the reco bins. */
  outside: EventCount;
  used: EventCount;
}

export type AnyList = Partial<EventList & SimulatedEvents> & { unselected?: AnyList };

/** One level of a list, counted in the bins of the analysis. */
export interface CountedLevel extends LevelCount {
  key: string;
  list: AnyList;
  name: LevelName;
  level: "truth" | "reco";
  landed: Landed;
}

/** Several checks and the result ask for the same. */
const known = new WeakMap<NominalInputs, CountedLevel[]>();

/** Every list of events but those that are another with other weights. */
export function countedLevels(inputs: NominalInputs): CountedLevel[] {
  if (known.has(inputs)) return known.get(inputs)!;
  const given = inputs.interpolation?.unsplit ?? inputs;
  const levels: CountedLevel[] = [];
  const add = (key: string, list: AnyList, name: LevelName, level: "truth" | "reco"): void => {
    const axes = columnsOf(`${key}.${name}`, list[name]!).length;
    levels.push(countedLevel(key, list, name, binningFor(level, axes, given)));
  };
  mapEventLists(given.settings, (list: AnyList, key, level) => {
    if (list.read?.isVariant && !list.read.counted) return list;
    if (level === "both") for (const name of ["truth", "reco"] as const) add(key, list, name, name);
    else if (isEvents(key, list, level, given)) add(key, list, "values", level);
    return list;
  });
  known.set(inputs, levels);
  return levels;
}

/** Beside the response, values alone may be a histogram. */
export function isEvents(
  key: string,
  list: AnyList,
  level: "truth" | "reco",
  { table }: NominalInputs,
): boolean {
  const bins = (level === "truth" ? table.cells.columns : table.cells.rows) - 2;
  return /(data|source)$/.test(key) || isEventsFor(list as EventList, bins);
}

export function cutFlowOf({ key, level, cuts, landed }: CountedLevel): CutFlow {
  const { read, failed, undefinedSelection, absent } = cuts;
  const part = (start: number, end?: number): EventCount => ({
    events: sum(landed.events.subarray(start, end)),
    weight: sum(landed.weights.subarray(start, end)),
  });
  return { list: key, level, read, failed, undefinedSelection, absent, outside: part(-1), used: part(0, -1) };
}

export function countedLevel(key: string, list: AnyList, name: LevelName, binning: Binning): CountedLevel {
  const columns = columnsOf(`${key}.${name}`, list[name]!);
  const given = (name === "reco" && list.recoWeight) || list.weight;
  const weights = given && eventValues(given, `${key}.weight`);
  // A program may have changed a list since it was read. It is then counted as the arrays that it is.
  const { counted } = list.read ?? {};
  const isAsRead = counted && !list.unselected && counted.sampleMark === sampleMark(list as EventList);
  const own = isAsRead
    ? counted.levels[name === "reco" ? 1 : 0]
    : { cuts: cutsOfArrays(key, list.unselected ?? list, name, weights) };
  const landed = noneLanded(binning);
  if (own.landed) regroup(own.landed, binning, landed, key);
  else addToLanded(landed, targetsOf(binning, columns), weights);
  return { ...own, key, list, name, level: binning.level, landed };
}

/** Flat bin numbers make one row of several axes, in which an event has no place. */
function binningFor(level: "truth" | "reco", axes: number, inputs: NominalInputs): Binning {
  const layout = inputs.table[`${level}Layout`];
  const own = inputs.axes[level];
  return own.names.length === axes || !layout ? own : new Binning(level, layout);
}

function cutsOfArrays(key: string, list: AnyList, name: LevelName, weights: Numbers | undefined): Cuts {
  const [{ missing }, selection] = [list, list[SELECTIONS[name]]];
  const axes = columnsOf(key, list[name]!).map(({ values }) =>
    missing === undefined ? values : withoutMissing(values, missing),
  );
  return cutsOf(axes[0].length, axes, selection && eventValues(selection, key), weights);
}

function regroup(streamed: Landed, binning: Binning, landed: Landed, key: string): void {
  const from = new Binning(binning.level, streamed.layout);
  const targets = binning.targets({ ...from.holding(streamed.events, undefined, key), length: from.bins });
  for (const part of ["events", "weights", "squares"] as const)
    streamed[part].forEach(
      (value, k) => (landed[part][Math.min(targets[k] ?? Infinity, binning.bins)] += value),
    );
}

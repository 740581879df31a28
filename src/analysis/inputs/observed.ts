import { InputError } from "../../errors.js";
import type { Binned } from "../../histogram/binned.js";
import { Binning } from "../../histogram/binning.js";
import { isRows } from "../../histogram/kinds.js";
import { describeLayout } from "../../histogram/layout.js";
import { histogramOf, nameOf } from "../../histogram/origin.js";
import type { Dataset, Numbers } from "../../histogram/types.js";
import { counted, listed } from "../../wording.js";
import { isByAxis } from "../options/by-axis.js";
import { hasListKeys } from "../options/event-lists.js";
import type { EventList } from "../options/types.js";
import { type Column, columnsOf, eventValues } from "./event-columns.js";
import { usableWeights } from "./selection.js";
import { addToList, emptyListSums, type ListSums, streamedSums } from "./sums.js";

export function isEventList(source: Dataset | EventList): source is EventList {
  return hasListKeys(source);
}

/** Data or a background in the reco bins, from a histogram or from events. */
export function onRecoAxis(key: string, source: Dataset | EventList, reco: Binning): Binned {
  if (!isEventList(source)) return reco.place(histogramOf(key, source));
  const [{ values, where }, ...others] = columnsOf(key, source.values);
  const isBare = others.length === 0 && !hasMoreThanValues(source);
  if (isBare && values.length === reco.bins && values.every(Number.isInteger))
    throw new InputError(
      `${where} is given as {values}, which means one value for each event, but it has one for each reco bin. ` +
        "Give a histogram as a plain array, or events with a weight.",
    );
  return filledFrom(key, source, reco);
}

/** Histograms events. Those outside the range, or with no value, are left out. */
export function filledFrom(key: string, list: EventList, binning: Binning): Binned {
  const columns = columnsOf(key, list.values);
  const { where } = columns[0];
  const streamed = streamedSums<ListSums>(key, list);
  if (streamed)
    return binning.place(
      new Binning(binning.level, streamed.layout).holding(streamed.values, streamed.variances, where),
    );
  const sums = emptyListSums(binning, list);
  addToList(sums, targetsOf(binning, columns), eventWeights(`${key}.weight`, list.weight, [columns[0]]));
  return binning.holding(sums.values, sums.variances, where);
}

/** The events of a list, which may hold only a sample of them. */
export function countOf({ values, read }: EventList): number {
  return read?.count ?? (isByAxis(values) ? Object.values(values)[0] : values).length;
}

/** The events that its values stand for. Default bins go by this, as they are chosen before all are counted. */
export function expectedCountOf(list: EventList): number {
  return list.read?.sampledFrom ?? countOf(list);
}

function hasMoreThanValues({ weight, selection, missing, read }: EventList): boolean {
  return (weight ?? selection ?? missing ?? read) !== undefined;
}

/** The target of each event, or −1 where it has no value. */
export function targetsOf(binning: Binning, columns: readonly Column[]): Int32Array {
  const [{ axes }, ...others] = binning.layout;
  const byName = axes.map(({ name }) => columns.find((column) => column.name === name));
  const sharesSome = axes.length > 1 && byName.some(Boolean);
  if (others.length > 0 || (byName.includes(undefined) && (sharesSome || columns.length !== axes.length)))
    throw new InputError(
      `${columns[0].where} gives events in ${listed(columns.map(({ name }) => name))}, but the ${binning.level} has ${describeLayout(binning.layout)}. ` +
        (others.length > 0
          ? "Give a histogram in those bins."
          : `Give values for each axis, as {${axes.map(({ name }) => `${name}: …`).join(", ")}}.`),
    );
  return binning.locate((byName.includes(undefined) ? columns : byName).map((column) => column!.values));
}

/** `generated` or `reconstructed`, where it is events. Values alone that are no more than the bins are a histogram. */
export function isEventsFor(source: Dataset | EventList, bins: number): source is EventList {
  return (
    isEventList(source) &&
    (hasMoreThanValues(source) ||
      isByAxis(source.values) ||
      (!isRows(source.values) && source.values.length > bins + 2))
  );
}

/** The checked weights. An event needs one only where it has a value in one of `columns`. */
export function eventWeights(
  key: string,
  weights: Numbers | undefined,
  columns: readonly Column[],
): Float64Array | undefined {
  if (!weights) return undefined;
  const where = nameOf(key, weights);
  const events = columns[0].values.length;
  if (weights.length !== events)
    throw new InputError(
      `${where} has ${counted(weights.length, "value")} for ${counted(events, "event")}. Give one for each.`,
    );
  return usableWeights(
    eventValues(weights, where),
    columns.map(({ values }) => values),
    (k) => `${where}: entry ${k + 1}`,
  );
}

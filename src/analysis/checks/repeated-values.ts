import type { Binning } from "../../histogram/binning.js";
import { binOf, rangeLabel } from "../../histogram/edges.js";
import type { Numbers } from "../../histogram/types.js";
import type { Notes } from "../../notes.js";
import { brief, percent } from "../../wording.js";
import { thinned } from "../inputs/default-bins/sample.js";
import { type Column, columnsOf } from "../inputs/event-columns.js";
import { isEventList } from "../inputs/observed.js";
import { repeatedValues } from "../inputs/repeated-values.js";
import type { Inputs } from "../inputs/types.js";
import type { Problem } from "../model/problem.js";
import type { ByAxis, SimulatedEvents } from "../options/types.js";

/** −999, 9999 and their like, −1 and 0. Any other repeated value may be real, as where a detector saturates. */
const USUAL_SENTINEL = /^(-?9{2,}(\.9+)?|-10*|0)$/;

interface CheckedColumn {
  where: string;
  values: Numbers;
  weight?: Numbers;
  /** What becomes of the events with a value, if that differs from their being absent. */
  effect: (value: number) => string | undefined;
}

export function reviewRepeatedValues({ inputs }: Problem, notes: Notes): void {
  for (const { where, values, weight, effect } of checkedColumns(inputs)) {
    // Padding of weight zero is counted nowhere.
    const weights = weight && thinned(weight);
    const sample = thinned(values).filter((_, k) => weights?.[k] !== 0);
    for (const { value, count } of repeatedValues(sample)) {
      const change = effect(value);
      const severity = USUAL_SENTINEL.test(String(value)) ? "invalid" : "caution";
      notes.warn(
        "repeated-value",
        `${where} is exactly ${brief(value)} in ${percent(count / sample.length, 2)} of its events. ` +
          `${change ?? "That is outside the bins, so it does no harm here"}. ` +
          `If it means that there is no value, write NaN or leave the cell empty, or add missing: ${value} to the list.`,
        change ? severity : "note",
      );
    }
  }
}

function checkedColumns({ settings: { events, data, outOfRange }, axes }: Inputs): CheckedColumn[] {
  /** Each column of a list, with the bin that a value of it is in along its own axis. */
  const along = (
    key: string,
    given: Numbers | ByAxis<Numbers>,
    binning: Binning,
  ): (Column & { binLabel(value: number): string | undefined })[] =>
    columnsOf(key, given).map((column, a) => {
      const own = binning.layout[0].axes;
      const { edges } = own.find(({ name }) => name === column.name) ?? own[a] ?? own[0];
      const binLabel = (value: number): string | undefined => {
        const bin = binOf(edges, value);
        return bin >= 0 && bin < edges.length - 1 ? rangeLabel(edges[bin], edges[bin + 1]) : undefined;
      };
      return { ...column, binLabel };
    });
  const countedIn = (level: string, label?: string): string | undefined =>
    label && `They were counted in ${level} bin ${label}`;
  const recoColumns = (key: string, given: Numbers | ByAxis<Numbers>, weight?: Numbers): CheckedColumn[] =>
    along(key, given, axes.reco).map((column) => ({
      ...column,
      weight,
      effect: (value) => countedIn("reco", column.binLabel(value)),
    }));
  const truthColumns = ({ truth, reco, weight }: SimulatedEvents): CheckedColumn[] =>
    along("events.truth", truth, axes.truth).map((column) => ({
      ...column,
      weight,
      effect(value) {
        const recos = along("events.reco", reco, axes.reco).map((one) => ({
          ...one,
          values: thinned(one.values),
        }));
        const isSeen = thinned(column.values).some(
          (x, k) => x === value && recos.every((one) => one.binLabel(one.values[k])),
        );
        const asOutside = "They were unfolded as true events outside the bins, and not as fakes";
        return (
          countedIn("truth", column.binLabel(value)) ??
          (isSeen && outOfRange !== "fakes" ? asOutside : undefined)
        );
      },
    }));
  return [
    ...(events ? [...truthColumns(events), ...recoColumns("events.reco", events.reco, events.weight)] : []),
    ...(data && isEventList(data) ? recoColumns("data", data.values, data.weight) : []),
  ];
}

import type { Binning } from "../../histogram/binning.js";
import type { Numbers } from "../../histogram/types.js";
import type { EventList, SimulatedEvents } from "../options/types.js";
import { addPair, type Marks } from "./pairs.js";

// The slots of a sample are its reco bins. A simulation also has one for each truth bin, with all that was generated
// there, and one for each truth target, with what was reconstructed of it: beyond the axis, nothing else is counted.

export interface SampleAxes {
  reco: Binning;
  /** For a simulation. */
  truth?: Binning;
}

/** The lists that one set of events fills: data or a background, or else a simulation. */
export interface SampleLists<List = EventList | SimulatedEvents> {
  main: List;
  /** Those of a simulation's histograms that are lists of the same events. */
  generated?: List;
  reconstructed?: List;
}

/** Some entries of a list, by their events and their targets at each of its levels. */
export interface BinnedEntries {
  events: Numbers;
  reco?: Int32Array;
  truth?: Int32Array;
  weight?: Numbers;
  recoWeight?: Numbers;
}

export function slotCount({ reco, truth }: SampleAxes): number {
  return reco.bins + (truth ? truth.bins + truth.targetCount : 0);
}

/** `offset` is the sample's first slot. */
export function marksOf(lists: SampleLists<BinnedEntries>, { reco, truth }: SampleAxes, offset = 0): Marks[] {
  const { main, generated = main, reconstructed = main } = lists;
  const within = (targets: Int32Array, bins: number, start: number): Int32Array =>
    targets.map((target) => (target >= 0 && target < bins ? offset + start + target : -1));
  const atReco = ({ events, weight, recoWeight = weight }: BinnedEntries, slots: Int32Array): Marks => ({
    events,
    slots,
    weights: recoWeight,
  });
  const seen = atReco(reconstructed, within(reconstructed.reco!, reco.bins, 0));
  if (!truth) return [seen];
  const matched = main.truth!.map((target, k) =>
    main.reco![k] >= 0 && main.reco![k] < reco.bins ? target : -1,
  );
  return [
    seen,
    {
      events: generated.events,
      slots: within(generated.truth!, truth.bins, reco.bins),
      weights: generated.weight,
    },
    atReco(main, within(matched, truth.targetCount, reco.bins + truth.bins)),
  ];
}

/** The marks of one matched entry are no pair: the noise of independent entries has their product already. */
export function removeMatches(sums: Float64Array, main: BinnedEntries, axes: SampleAxes): void {
  if (!axes.truth) return;
  const [m, n] = [axes.reco.bins, axes.truth.bins];
  const { weight, recoWeight = weight } = main;
  main.truth!.forEach((j, k) => {
    const i = main.reco![k];
    if (j < 0 || i < 0 || i >= m) return;
    const own = recoWeight ? recoWeight[k] : 1;
    addPair(sums, i, m + n + j, -own * own);
    if (j < n) addPair(sums, i, m + j, -own * (weight ? weight[k] : 1));
  });
}

/** Takes slots to the reco bins and then the truth's targets of a binning that is the same or coarser, or to −1. */
export function slotTargets(from: SampleAxes, to: SampleAxes, where: string): Int32Array {
  const m = to.reco.bins;
  const rows = to.reco.targetsOf(from.reco, where).subarray(0, from.reco.bins);
  const inReco = rows.map((i) => (i < m ? i : -1));
  if (!from.truth || !to.truth) return inReco;
  const [columns, n] = [to.truth.targetsOf(from.truth, where), to.truth.bins];
  return Int32Array.from([
    ...inReco,
    ...columns.subarray(0, from.truth.bins).map((j) => (j < n ? m + j : -1)),
    ...columns.map((j) => (j < n ? -1 : m + j)),
  ]);
}

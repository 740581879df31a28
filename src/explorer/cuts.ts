import { bisectCenter, maxIndex, pairs } from "d3-array";

/** The indices of the wide edges among the fine ones, rising. Each change gives a new list, or the same one. */
export type Cuts = readonly number[];

/** The fine edge that is drawn nearest to a place. `places` are those of all the fine edges. */
export function nearest(places: readonly number[], place: number): number {
  return bisectCenter(places, place);
}

/** An edge stops short of its neighbours, and at the ends of the axis. */
export function moved(cuts: Cuts, k: number, to: number, fineBins: number): Cuts {
  const cut = Math.max((cuts[k - 1] ?? -1) + 1, Math.min((cuts[k + 1] ?? fineBins + 1) - 1, to));
  return cut === cuts[k] ? cuts : cuts.with(k, cut);
}

export function added(cuts: Cuts, cut: number): Cuts {
  return cuts.includes(cut) ? cuts : [...cuts, cut].sort((one, other) => one - other);
}

/** Halves the k-th bin, or by default the one with the most fine bins. */
export function split(cuts: Cuts, k = maxIndex(pairs(cuts, (from, to) => to - from))): Cuts {
  return added(cuts, (cuts[k] + cuts[k + 1]) >> 1);
}

/** One bin always stays. */
export function removed(cuts: Cuts, k: number): Cuts {
  return cuts.length > 2 ? cuts.toSpliced(k, 1) : cuts;
}

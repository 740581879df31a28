import type { Binning } from "../../histogram/binning.js";
import { type Ranges, rangesLabel } from "../../histogram/layout.js";
import type { Axes } from "./response/axes.js";

/** The reco bins by their range along the axis that measures a truth axis. */
export interface PartnerAxis {
  /** The contents of the reco bins, summed over the other axes. */
  marginal(contents: Float64Array): Float64Array;
  /** Each reco bin's place in a marginal; or −1 where it lacks the axis. */
  places: Int32Array;
  labels: string[];
}

/** Undefined where no reco axis measures it. */
export function partnerAxisOf(
  { reco, truth, hasChannels }: Pick<Axes, "reco" | "truth" | "hasChannels">,
  name: string,
): PartnerAxis | undefined {
  const partner = reco.partnerOf(name, truth);
  if (partner === undefined) return undefined;
  const places = new Int32Array(reco.bins).fill(-1);
  const placeOf = new Map<string, number>();
  const cells = reco
    .lines(partner)
    .flatMap(({ axis, bins }) =>
      bins.map((bin, k) => ({ bin, low: axis.edges[k], high: axis.edges[k + 1] })),
    );
  // Channels lie side by side along the axis, and not end to end.
  if (hasChannels) cells.sort((one, other) => one.low + one.high - (other.low + other.high) || 0);
  for (const { bin, low, high } of cells) {
    const ranges: Ranges = { [partner]: [low, high] };
    const label = hasChannels ? rangesLabel(ranges, false) : reco.labelOf(reco.cellOf(bin).block, ranges);
    if (!placeOf.has(label)) placeOf.set(label, placeOf.size);
    places[bin] = placeOf.get(label)!;
  }
  const marginal = (contents: Float64Array): Float64Array => {
    const sums = new Float64Array(placeOf.size);
    places.forEach((place, i) => place >= 0 && (sums[place] += contents[i]));
    return sums;
  };
  return { marginal, places, labels: [...placeOf.keys()] };
}

/** Words that name an axis in a warning, where there are others. */
export function alongAxis({ names }: Binning, name: string): string {
  return names.length > 1 ? ` along ${name}` : "";
}

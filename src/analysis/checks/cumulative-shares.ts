import { type Columns, stretchOf } from "../../numerics/columns.js";
import { sum } from "../../numerics/vector.js";
import type { PartnerAxis } from "../inputs/partner-axis.js";

/** The share of some fine bins' events that is reconstructed up to each place on an axis. It is kept only where it changes. */
export class CumulativeShares {
  readonly isEmpty: boolean;
  private readonly first: number;
  private readonly shares: Float64Array;

  constructor(
    K: Columns,
    { places }: PartnerAxis,
    bins: readonly number[],
    weightOf: (bin: number) => number,
  ) {
    const forEachCell = (use: (place: number, events: number) => void): void => {
      for (const j of bins) {
        const { stretch, firstRow } = stretchOf(K, j);
        for (let k = 0; k < stretch.length; k++)
          if (places[firstRow + k] >= 0) use(places[firstRow + k], stretch[k] * weightOf(j));
      }
    };
    let [first, end] = [places.length, 0];
    forEachCell((place) => {
      first = Math.min(first, place);
      end = Math.max(end, place + 1);
    });
    const events = new Float64Array(Math.max(end - first, 0));
    forEachCell((place, more) => (events[place - first] += more));
    const total = sum(events);
    let below = 0;
    [this.first, this.isEmpty] = [first, !(total > 0)];
    this.shares = events.map((cell) => (total > 0 ? (below += cell) / total : 0));
  }

  upTo(place: number): number {
    return this.shares[Math.min(place - this.first, this.shares.length - 1)] ?? 0;
  }

  /** Kolmogorov's distance. */
  distanceTo(other: CumulativeShares): number {
    let largest = 0;
    for (const { first, shares } of [this, other])
      for (let place = first; place < first + shares.length; place++)
        largest = Math.max(largest, Math.abs(this.upTo(place) - other.upTo(place)));
    return largest;
  }
}

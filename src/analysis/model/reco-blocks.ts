import { pairs, range } from "d3-array";
import type { Layout } from "../../histogram/layout.js";
import { over, tabulate } from "../../numerics/vector.js";
import type { Channel } from "../inputs/types.js";

/** Two reco bins whose events come from places further apart than this share of the truth axis are no neighbours. */
const SEAM = 0.5;

/** The reco bins of a channel. One row of them that holds several histograms end to end is cut at the seams. */
export function recoBlocksOf({ axes: { reco, truth }, migration }: Channel): Layout {
  if (!reco.isLine || !truth.isLine) return reco.layout;
  const cells = migration.cells.values;
  const inside = (entry: (j: number) => number): Float64Array =>
    tabulate(cells.columns, (j) => (j < truth.bins ? entry(j) : 0));
  const events = cells.times(inside(() => 1));
  const places = over(cells.times(inside((j) => j / truth.bins)), events);
  // Empty bins at a seam could belong to either side, and so make a block of their own.
  const seams = pairs(range(reco.bins).filter((i) => events[i] > 0))
    .filter(([one, next]) => Math.abs(places[next] - places[one]) > SEAM)
    .flatMap(([one, next]) => [one + 1, next]);
  const [axis] = reco.layout[0].axes;
  return pairs(new Set([0, ...seams, reco.bins])).map(([from, to]) => ({
    axes: [{ name: axis.name, edges: axis.edges.slice(from, to + 1) }],
  }));
}

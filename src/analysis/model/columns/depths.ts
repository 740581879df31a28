import { normalCritical } from "../../../numerics/distributions.js";
import { dot, sum } from "../../../numerics/vector.js";

/** As this power of its share from beyond the edge nears 1, a reco bin's other events no longer show how far those reach. */
const DEEP = 4;
/** The shape ξ of the generalised Pareto tail that is taken beyond an edge. It is that of a spectrum that falls as x⁻⁵. */
const TAIL = 0.25;

/** The simulated events at each place along a reco axis, on both sides of an end of the closed truth bins. */
export interface AroundEdge {
  beyond: Float64Array;
  inside: Float64Array;
  /** The sum of the distances from the edge of those inside. */
  distances: Float64Array;
  /** The length that would hold all those beyond, at the density of the outermost closed bin. */
  reach: number;
}

/**
 * How far beyond the edge the events of each place were generated, in the mean. The response does not hold that. But
 * the true values of one reco bin are about normal, and the part inside the edge fixes their mean and their width.
 * Far beyond the edge, the events are taken to be reconstructed in the order of their true values.
 */
export function depthsBeyond({ beyond, inside, distances, reach }: AroundEdge): Float64Array {
  const meanPlace = (events: Float64Array): number =>
    dot(
      events,
      events.map((_, place) => place),
    ) / sum(events);
  const outward = Array.from(beyond.keys());
  if (meanPlace(beyond) < meanPlace(inside)) outward.reverse();
  const filled = outward.filter((place) => beyond[place] > 0);
  // The deepest places rest on the last digits of this sum, so it runs outward whichever way the axis does.
  const total = sum(filled.map((place) => beyond[place]));
  const depths = new Float64Array(beyond.length);
  let passed = 0;
  for (const place of filled) {
    const share = beyond[place] / (beyond[place] + inside[place]);
    const [from, to] = [passed / total, (passed += beyond[place]) / total];
    const deep = share ** DEEP;
    const near = normalDepth(share, distances[place] / inside[place]);
    depths[place] = (1 - deep) * near + deep * reach * meanOfTail(from, to);
  }
  return depths;
}

/** The mean distance from a cut of the normal values beyond it, from their share and the mean distance of the others. */
function normalDepth(share: number, othersDistance: number): number {
  const z = -normalCritical(share);
  const density = Math.exp(-(z ** 2) / 2) / Math.sqrt(2 * Math.PI);
  return (othersDistance * (density / share + z)) / (density / (1 - share) - z) || 0;
}

/** The mean of a tail of density 1 at its start, between two of its quantiles. */
export function meanOfTail(from: number, to: number): number {
  const integral = ((1 - from) ** (1 - TAIL) - (1 - to) ** (1 - TAIL)) / (1 - TAIL);
  return to > from ? (integral / (to - from) - 1) / TAIL : 0;
}

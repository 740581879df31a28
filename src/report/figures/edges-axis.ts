import { max, maxIndex, median, min, minIndex, pairs } from "d3-array";
import { closedEdges } from "../../histogram/edges.js";
import type { Axis } from "../plot/axis.js";
import { logTicks, numberLabel, type Tick } from "../plot/ticks.js";

/** A bin this many times as wide as the median one squeezes the others. */
const TOO_WIDE = 12;
/** Bins grow where the widest is so many times the narrowest. It takes more to make up for cutting off the first. */
const [GROWN, GROWN_FROM_ZERO] = [3, 8];
/** More edges cannot all have a label. */
const MOST_TICKED = 12;

/** An infinite edge is put where it is on an axis over `spanned`: its bin is as wide as the next. */
export function drawnEdges(edges: readonly number[], spanned = edges): number[] {
  const closed = closedEdges(Float64Array.from(spanned));
  return edges.map((edge) => (Number.isFinite(edge) ? edge : closed.at(edge > 0 ? -1 : 0)!));
}

function allowsLog(edges: readonly number[]): boolean {
  return edges[0] > 0 || (edges[0] === 0 && edges.length > 2 && Number.isFinite(edges[2]));
}

/** An axis for these bins. It is logarithmic where they grow, unless `log` says. An open end is labelled ∞. */
export function axisOver(edges: readonly number[], label: string, log?: boolean): Axis {
  const drawn = drawnEdges(edges);
  const axis = { label, ...closedAxis(drawn, allowsLog(edges), log) };
  if (edges.every(Number.isFinite)) return axis;
  const ticks: Tick[] = edges.map((edge, k) => ({ value: drawn[k], label: numberLabel(edge) }));
  if (!axis.log || edges.length <= MOST_TICKED) return { ...axis, ticks };
  return { ...axis, ticks: [...logTicks([axis.domain![0]!, edges.at(-2)!], 5), ticks.at(-1)!] };
}

/** Where neither a linear nor a logarithmic axis shows every bin, the widest are cut short. */
function closedAxis(edges: readonly number[], canBeLog: boolean, log?: boolean): Axis {
  const isCut = edges[0] === 0;
  const start = isCut ? edges[1] / Math.max(2, edges[2] / edges[1]) : edges[0];
  const widths = pairs(edges, (low, high) => high - low);
  const factors = pairs([start, ...edges.slice(1)], (low, high) => Math.log(high / low));
  const spread = (sizes: number[]): number => max(sizes)! / min(sizes)!;
  const isEven = (sizes: number[]): boolean => max(sizes)! <= TOO_WIDE * median(sizes)!;
  const grows =
    minIndex(widths) < maxIndex(widths) &&
    spread(widths) >= Math.max(isCut ? GROWN_FROM_ZERO : GROWN, 2 * spread(factors));
  // One long last bin is no reason to cut off the first.
  const isWorthIt = !isCut || spread(widths.slice(0, -1)) >= 2;
  if (canBeLog && (log ?? (isWorthIt && (grows || (!isEven(widths) && isEven(factors))))))
    return { log: true, domain: [start, edges.at(-1)], ...(isCut && { cutBelow: edges[1] }) };
  return isEven(widths) || log === false ? { domain: [edges[0], edges.at(-1)] } : { edges };
}

/** The place that is a share of the way through each bin, as it is drawn. */
export function placesIn({ log, domain }: Axis, edges: readonly number[], share: number): number[] {
  return pairs(edges, (edge, high) => {
    const low = log && edge === 0 ? domain![0]! : edge;
    return log ? low * (high / low) ** share : low + share * (high - low);
  });
}

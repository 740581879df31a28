import { Binning } from "../../../histogram/binning.js";
import type { Dimension, Layout } from "../../../histogram/layout.js";

/** By axis, the edges before widebin divided its open bins and added margins beyond its ends. */
export type UndividedEdges = ReadonlyMap<string, Float64Array>;

/** A grid of fine bins, some of which widebin added. What the user said of the axes holds for the undivided edges. */
export class DividedTruth extends Binning {
  constructor(
    layout: Layout,
    readonly undivided: UndividedEdges,
    alternatives: readonly Layout[] = [],
  ) {
    super("truth", layout, alternatives);
  }
}

export function undividedEdges(truth: Binning, { name, edges }: Dimension): Float64Array {
  return (truth instanceof DividedTruth && truth.undivided.get(name)) || edges;
}

/** Whether widebin added a fine bin beyond an end of the wide bins' range. */
export function isInMargin(truth: Binning, bin: number): boolean {
  return alongSomeAxis(truth, bin, (low, high, edges) => low < edges[0] || high > edges.at(-1)!);
}

/** Whether a fine bin is in a margin, or is a part of a divided open bin. */
export function isAdded(truth: Binning, bin: number): boolean {
  return alongSomeAxis(truth, bin, (low, high, edges) => !edges.includes(low) || !edges.includes(high));
}

function alongSomeAxis(
  truth: Binning,
  bin: number,
  holds: (low: number, high: number, undivided: Float64Array) => boolean,
): boolean {
  if (!(truth instanceof DividedTruth)) return false;
  const ranges = truth.rangesOf(bin);
  return [...truth.undivided].some(([name, edges]) => holds(...ranges[name], edges));
}

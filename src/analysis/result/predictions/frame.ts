import { range } from "d3-array";
import { InputError } from "../../../errors.js";
import { Binning } from "../../../histogram/binning.js";
import { locateEdges } from "../../../histogram/edges.js";
import { dot, sum, sumsOver } from "../../../numerics/vector.js";
import { sizeOfBin, slicesAlong } from "../../inputs/bin-geometry.js";
import type { UnfoldResult } from "../types.js";

/** What a result says of its bins and units. It is all that placing a prediction needs. */
export type Frame = Pick<UnfoldResult, "bins" | "quantity" | "fine" | "bend">;

/** Undefined for functionals, and where the truth is more than one plain axis. */
export function wideEdgesOf({ bins, fine }: Frame): Float64Array | undefined {
  if (bins[0].low === undefined || fine?.layout) return undefined;
  return Float64Array.from(new Set(bins.flatMap(({ low, high }) => [low!, high!]))).sort();
}

/** The finest bins that the result knows. One of release 0.1.0 knows only its wide ones. */
export function truthBinsOf(frame: Frame): Binning {
  const edges = frame.fine ? Float64Array.from(frame.fine.edges) : wideEdgesOf(frame);
  if (!edges)
    throw new InputError(
      "The result does not hold the weights of its functionals, so a prediction has no values in them. Unfold again, with --prediction.",
    );
  const layout = frame.fine?.layout?.map((block) => ({
    ...block,
    axes: block.axes.map((axis) => ({ ...axis, edges: Float64Array.from(axis.edges) })),
  }));
  return layout ? new Binning("truth", layout, [], edges) : Binning.line("truth", edges);
}

/** The fine bins of each wide bin. Undefined for functionals. */
export function membersOf(frame: Frame): number[][] | undefined {
  if (frame.fine?.functionals) return undefined;
  const { edges, isLine } = truthBinsOf(frame);
  if (isLine)
    return frame.bins.map(({ low, high }) => {
      const [from, to] = locateEdges(edges, [low!, high!], "The result", "its fine edges");
      return range(from, to);
    });
  if (!frame.fine?.members)
    throw new InputError("The result does not say which fine bins make each wide bin. Unfold again.");
  return frame.fine.members;
}

/** For each of `count` items, the list that has it; or −1. */
export function ownersOf(lists: readonly number[][], count: number): Int32Array {
  const owners = new Int32Array(count).fill(-1);
  lists.forEach((list, k) => list.forEach((item) => (owners[item] = k)));
  return owners;
}

/** The wide bins that share a total, where the result is normalised. */
export function slicesOf({ bins, quantity: { along } }: Pick<Frame, "bins" | "quantity">): number[][] {
  return slicesAlong(bins, along);
}

/** What `density` divides each wide bin by. */
export function wideSizesOf({ bins, quantity: { along } }: Frame): Float64Array {
  return Float64Array.from(bins, (bin) => sizeOfBin(bin, along));
}

/** The events of each fine bin, as the result's own quantities. */
export function valuesOf(frame: Frame, events: Float64Array): number[] {
  const { normalize, density, luminosity = 1 } = frame.quantity;
  const members = membersOf(frame);
  if (!members) {
    const divisor = normalize ? sum(events) : luminosity;
    return frame.fine!.functionals!.map((row) => dot(Float64Array.from(row), events) / divisor);
  }
  const [sums, slices, sizes] = [sumsOver(events, members), slicesOf(frame), wideSizesOf(frame)];
  // As in the result's own fractions, the empty corner of a plane stays out of the totals.
  const isPlane = truthBinsOf(frame).dividedAxes().length > 1;
  const counted = sums.map((content, k) => (isPlane && frame.bins[k].unsimulated ? 0 : content));
  const [totals, sliceOf] = [sumsOver(counted, slices), ownersOf(slices, sums.length)];
  // A slice with nothing in it has no fractions, and is shown as empty.
  return Array.from(
    sums,
    (content, k) =>
      content / (normalize ? totals[sliceOf[k]] || Infinity : luminosity) / (density ? sizes[k] : 1),
  );
}

import { sum } from "../numerics/vector.js";
import { commonEdges, locateEdges } from "./edges.js";
import { isArray, isBundle, isNodes, isTwoDimensional } from "./kinds.js";
import type { Dataset } from "./types.js";

/** What a histogram of one axis holds below and above the range of these edges. Undefined unless it has flow bins and both ends. */
export function totalsOutside(dataset: Dataset, range: Float64Array): number[] | undefined {
  if (isArray(dataset) || isBundle(dataset) || isNodes(dataset) || isTwoDimensional(dataset))
    return undefined;
  const { values, edges, flow, axes } = dataset;
  if (!flow || !edges || axes) return undefined;
  const [own, ends] = [Float64Array.from(edges), Float64Array.of(range[0], range.at(-1)!)];
  if (commonEdges(ends, own).length < 2) return undefined;
  const [first, last] = locateEdges(own, ends, "The result", "the histogram's edges");
  const contents = Float64Array.from(values);
  return [sum(contents.subarray(0, first + 1)), sum(contents.subarray(last + 1))];
}

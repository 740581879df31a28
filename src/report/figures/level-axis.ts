import type { StoredLayout, UnfoldResult } from "../../analysis/result/types.js";
import { cellsOf } from "../../formats/write/cells.js";
import type { Axis } from "../plot/axis.js";
import { axisOver, drawnEdges, variableName } from "./common.js";
import { flatEdges, flattenedAxis } from "./flattened.js";

/** The axis of the reco or the fine bins, and their edges on it. */
export function levelAxis(
  result: UnfoldResult,
  kind: "True" | "Reconstructed",
  edges: number[],
  layout?: StoredLayout,
): { axis: Axis; edges: number[] } {
  if (!layout) return { axis: axisOver(edges, variableName(result, kind)), edges: drawnEdges(edges) };
  const cells = cellsOf(layout, result);
  return { axis: flattenedAxis(cells, kind), edges: flatEdges(cells.bins.length) };
}

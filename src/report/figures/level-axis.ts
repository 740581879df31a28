import { cumsum } from "d3-array";
import type { StoredLayout, UnfoldResult } from "../../analysis/result/types.js";
import { cellsOf } from "../../formats/write/cells.js";
import { cellCount } from "../../numerics/grid.js";
import type { Axis } from "../plot/axis.js";
import { variableName } from "./common.js";
import { axisOver, drawnEdges } from "./edges-axis.js";
import { flatEdges, flattenedAxis } from "./flattened.js";

/** The axis of the reco or the fine bins, and their edges on it. */
export function levelAxis(
  result: UnfoldResult,
  kind: "True" | "Reconstructed",
  edges: number[],
  layout?: StoredLayout,
): { axis: Axis; edges: number[] } {
  if (!layout)
    return {
      axis: axisOver(edges, variableName(result, kind), result.figure?.logX),
      edges: drawnEdges(edges),
    };
  const { reco, response } = result.view;
  if (reco.channels && layout === response.recoLayout) return channelsAxis(layout);
  const cells = cellsOf(layout, result);
  return { axis: flattenedAxis(cells, kind), edges: flatEdges(cells.bins.length) };
}

/** The channels end to end, each under its name. */
function channelsAxis(layout: StoredLayout): { axis: Axis; edges: number[] } {
  const ends = [0, ...cumsum(layout, ({ axes }) => cellCount(axes.map(({ edges }) => edges.length - 1)))];
  const axis: Axis = {
    label: "Reconstructed bins of each channel",
    domain: [-0.5, ends.at(-1)! - 0.5],
    ticks: layout.map(({ name = "" }, k) => ({ value: (ends[k] + ends[k + 1] - 1) / 2, label: name })),
    dividers: ends.slice(1, -1).map((end) => ({ value: end - 0.5, isMajor: true })),
  };
  return { axis, edges: flatEdges(ends.at(-1)!) };
}

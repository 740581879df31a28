import { max, range } from "d3-array";
import type { UnfoldResult } from "../../analysis/result/types.js";
import { rangeAlong } from "../../formats/write/bin-axes.js";
import { cellsOf } from "../../formats/write/cells.js";
import { axisName } from "../../formats/write/phrases.js";
import { percent } from "../../wording.js";
import type { Figure } from "../plot/figure.js";
import { heatMap } from "../plot/heat-map.js";
import { line, word } from "../plot/marks.js";
import { type FigureOptions, framing } from "./common.js";
import { axisOver, drawnEdges } from "./edges-axis.js";
import { panelForEachBin } from "./grid.js";

/** With more bins, the maps are too small to read. */
const MOST_MAPS = 64;
/** Of a bin's largest weight. */
const SMALLEST_SHOWN = 0.02;

/** Why a kernel over several axes cannot be drawn, where it cannot. */
export function obstacleToMaps({ fine, bins }: UnfoldResult): string | undefined {
  if (fine?.layout?.length !== 1 || fine.layout[0].axes.length !== 2)
    return "only over one axis or a grid of two";
  return bins.length > MOST_MAPS
    ? `over two axes for at most ${MOST_MAPS} bins, and there are ${bins.length}`
    : undefined;
}

/** A map for each bin over the two true axes, with the bin outlined. */
export function kernelMaps(result: UnfoldResult, options: FigureOptions): Figure {
  const { layout } = result.fine!;
  const { kernel, intervals } = result.methods["bias-aware"]!;
  const grid = layout![0].axes;
  const titles = cellsOf(layout!, result).axes.map(axisName);
  const [x, y] = grid.map(({ edges }, a) => axisOver(edges, titles[a]));
  const [xEdges, yEdges] = grid.map(({ edges }) => drawnEdges(edges));
  const length = xEdges.length - 1;
  const contents = result.bins.map((bin, k) => {
    const weights = kernel[k].slice(0, length * (yEdges.length - 1));
    const largest = max(weights, Math.abs)!;
    const shares = weights.map((weight) =>
      Math.abs(weight) > SMALLEST_SHOWN * largest ? weight / largest : NaN,
    );
    const values = range(0, shares.length, length).map((start) => shares.slice(start, start + length));
    const [across, up] = grid.map(({ name, edges }) =>
      drawnEdges(rangeAlong(bin, name) ?? [edges[0], edges.at(-1)!], edges),
    );
    const map = heatMap({ xEdges, yEdges, values, domain: [-1, 1], signed: true });
    const isDrawn = intervals[k].status === "ok" && !bin.unsimulated;
    return {
      y,
      marks: [
        // The colours are the same in every panel, and a note explains them.
        isDrawn
          ? { ...map, colours: undefined }
          : word(bin.unsimulated ? "empty" : intervals[k].status, [xEdges[0], xEdges[length]]),
        bin.ranges &&
          line({
            x: [0, 1, 1, 0, 0].map((end) => across[end]),
            y: [0, 0, 1, 1, 0].map((end) => up[end]),
            label: "The bin",
            weight: 1,
          }),
      ],
    };
  });
  return {
    ...framing(result, options, "Kernel: what one true event adds to each estimate", [
      `Red adds and blue subtracts. The darkest is each bin's largest weight, and what is under ${percent(SMALLEST_SHOWN)} of it is left blank.`,
      "The weights of events from outside the axes are not drawn.",
    ]),
    ...panelForEachBin(result, x, contents),
  };
}

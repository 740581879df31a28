import { max } from "d3-array";
import type { UnfoldResult } from "../../analysis/result/types.js";
import type { Figure } from "../plot/figure.js";
import { heatMap } from "../plot/heat-map.js";
import { rule } from "../plot/marks.js";
import { PALETTE } from "../plot/style.js";
import { type FigureOptions, framing, layoutOf } from "./common.js";
import { MAP_WIDTH } from "./covariance.js";
import { levelAxis } from "./level-axis.js";

const SMALLEST_SHOWN = 1e-3;
/** More lines would hide the map. */
const MOST_EDGES = 30;

export function responseFigure(result: UnfoldResult, options: FigureOptions = {}): Figure {
  const { truthEdges, recoEdges, truthLayout, recoLayout, values } = result.view.response;
  const truth = levelAxis(result, "True", truthEdges, truthLayout);
  const reco = levelAxis(result, "Reconstructed", recoEdges, recoLayout);
  const { axis, edges: wide } = layoutOf(result);
  const edges = axis.categories || truthLayout || wide.length > MOST_EDGES ? [] : wide;
  const largest = max(values.flat()) || 1;
  const subject = "Response: the probability that an event of a true value is seen in a reco bin";
  return {
    ...framing(result, options, subject, ["Cells below a thousandth of the largest are left blank."]),
    subtitles: [subject],
    ...(recoLayout && !options.inPage && { width: MAP_WIDTH }),
    panels: [
      {
        x: truth.axis,
        y: reco.axis,
        marks: [
          heatMap({
            xEdges: truth.edges,
            yEdges: reco.edges,
            values,
            label: "Probability",
            log: true,
            domain: [SMALLEST_SHOWN * largest, largest],
          }),
          ...edges.map((x) => rule({ x, label: "Wide edges", colour: PALETTE[1], weight: 1.3 })),
        ],
        height: recoLayout ? 500 : 380,
      },
    ],
  };
}

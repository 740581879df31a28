import { max } from "d3-array";
import type { UnfoldResult } from "../../analysis/result.js";
import type { Figure } from "../plot/figure.js";
import { heatMap } from "../plot/heat-map.js";
import { rule } from "../plot/marks.js";
import { PALETTE } from "../plot/style.js";
import { axisOver, type FigureOptions, framing, layoutOf, variableName } from "./common.js";

const SMALLEST_SHOWN = 1e-3;

export function responseFigure(result: UnfoldResult, options: FigureOptions = {}): Figure {
  const { truthEdges, recoEdges, values } = result.view.response;
  const { axis, edges } = layoutOf(result);
  const largest = max(values.flat()) || 1;
  const subject = "Response: the probability that an event of a true value is seen in a reco bin";
  return {
    ...framing(result, options, subject, ["Cells below a thousandth of the largest are left blank."]),
    subtitles: [subject],
    panels: [
      {
        x: axisOver(truthEdges, variableName(result, "True")),
        y: axisOver(recoEdges, variableName(result, "Reconstructed")),
        marks: [
          heatMap({
            xEdges: truthEdges,
            yEdges: recoEdges,
            values,
            label: "Probability",
            log: true,
            domain: [SMALLEST_SHOWN * largest, largest],
          }),
          ...(axis.categories ? [] : edges).map((x) =>
            rule({ x, label: "Wide edges", colour: PALETTE[1], weight: edges.length > 40 ? 0.5 : 1.3 }),
          ),
        ],
        height: 380,
      },
    ],
  };
}

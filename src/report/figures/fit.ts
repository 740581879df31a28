import { max, min, pairs } from "d3-array";
import type { UnfoldResult } from "../../analysis/result/types.js";
import { fitPhrase } from "../../formats/write/phrases.js";
import { boxes, overBins } from "../plot/boxes.js";
import type { Figure } from "../plot/figure.js";
import { points, rule, steps } from "../plot/marks.js";
import { GREY, PALETTE } from "../plot/style.js";
import { type FigureOptions, framing, spansDecades } from "./common.js";
import { levelAxis } from "./level-axis.js";

const BACKGROUND = { label: "Background and fakes", colour: GREY, solid: true };

/** The data against the best fit, folded with the response, over their pulls. */
export function fitFigure(result: UnfoldResult, options: FigureOptions = {}): Figure {
  const { layout, data, error, background, fitted } = result.view.reco;
  const { axis: x, edges } = levelAxis(result, "Reconstructed", result.view.reco.edges, layout);
  const { from, to } = overBins(edges);
  const zeros = data.map(() => 0);
  const density = (counts: number[]): number[] => counts.map((count, i) => count / (to[i] - from[i]));
  const [y, low, high] = [0, -1, 1].map((sign) => density(data.map((count, i) => count + sign * error[i])));
  const measured = y.filter((_, i) => data[i] > 5 * error[i]);
  const lowest = min(y, (value) => (value > 0 ? value : undefined));
  const log = lowest !== undefined && (options.log ?? spansDecades(y, measured));
  const pulls = data.map((count, i) => (fitted && error[i] > 0 ? (count - fitted[i]) / error[i] : NaN));
  const reach = Math.max(3, 1.15 * (max(pulls, Math.abs) ?? 0));
  return {
    ...framing(result, options, `Fit: ${fitPhrase(result)}`, [
      "A pull is the data less the fit, in units of the error bar. The bars are the noise that the fit assumed.",
    ]),
    panels: [
      {
        x,
        y: {
          label: `Events per ${layout ? "bin" : (result.unit ?? "unit")}`,
          log,
          domain: [log ? lowest / 3 : y.some((value) => value < 0) ? undefined : 0, undefined],
        },
        marks: [
          background.some((count) => count !== 0) &&
            boxes({ from, to, low: zeros, high: density(background), ...BACKGROUND }),
          !!fitted &&
            steps({ edges, values: density(fitted), label: "Best fit, folded", colour: PALETTE[0] }),
          points({
            x: pairs(edges, (left, right) => (x.log ? Math.sqrt(left * right) : (left + right) / 2)),
            y,
            low,
            high,
            label: "Data",
            weight: 1,
            arrows: false,
          }),
        ],
      },
      {
        x,
        y: { label: "Pull", domain: [-reach, reach] },
        marks: [
          boxes({ from, to, low: zeros, high: pulls, solid: true, colour: PALETTE[0] }),
          rule({ y: 0, dash: "solid" }),
          ...[-2, 2].map((y) => rule({ y, dash: "dotted", colour: GREY })),
        ],
        height: 120,
        joined: true,
      },
    ],
  };
}

import type { Bin, UnfoldResult } from "../../analysis/result/types.js";
import { InputError } from "../../errors.js";
import { quantityAsUnit } from "../../formats/write/phrases.js";
import { centresOf } from "../../histogram/edges.js";
import type { Axis } from "../plot/axis.js";
import { stripe } from "../plot/band.js";
import type { Figure } from "../plot/figure.js";
import { rule, steps, word } from "../plot/marks.js";
import { GREY } from "../plot/style.js";
import { type FigureOptions, framing, styleOf, variableName } from "./common.js";
import { axisOver, drawnEdges } from "./edges-axis.js";
import { panelForEachBin } from "./grid.js";
import { kernelMaps, obstacleToMaps } from "./kernel-maps.js";
import { slicesOf } from "./slices.js";

export function hasKernel(result: UnfoldResult): boolean {
  return !!result.fine && !!result.methods["bias-aware"] && !(result.fine.layout && obstacleToMaps(result));
}

/** A panel for each bin: what one true event adds to its estimate, in the mean, against the event's true value. */
export function kernelFigure(result: UnfoldResult, options: FigureOptions = {}): Figure {
  if (!result.fine || !result.methods["bias-aware"])
    throw new InputError(
      "Only the method bias-aware has a kernel. Unfold with that method and a ratioBend, such as 10%.",
    );
  if (!hasKernel(result))
    throw new InputError(
      `A kernel can be drawn ${obstacleToMaps(result)}. Its numbers are in the JSON and in the HEPData export.`,
    );
  const { outside, layout, edges: fineEdges } = result.fine;
  if (layout) return kernelMaps(result, options);
  const edges = drawnEdges(fineEdges);
  const { kernel, intervals } = result.methods["bias-aware"];
  const panels = result.bins.map((bin, k) => {
    const missing = bin.unsimulated ? "empty" : intervals[k].status;
    if (missing !== "ok") return { y: { ticks: [] }, marks: [word(missing, [edges[0], edges.at(-1)!])] };
    const ideal = idealWeights(result, bin);
    return {
      y: {},
      marks: [
        bin.low !== undefined && stripe([bin.low, bin.high!], { label: "The bin", colour: GREY }),
        rule({ y: 0, dash: "dotted", colour: GREY }),
        ideal && steps({ edges, values: ideal, label: "Ideal", dash: "dashed", weight: 1 }),
        steps({
          edges,
          values: kernel[k].slice(0, edges.length - 1),
          ...styleOf("bias-aware"),
          label: "Kernel",
        }),
      ],
    };
  });
  const subject = `Kernel: what one true event adds to each estimate [${quantityAsUnit(result)}]`;
  return {
    ...framing(result, options, subject, [
      "The mean of an estimate is the sum of its kernel times the true events in each fine bin.",
      outside.length > 0 && "The weights of events from outside the axis are not drawn.",
    ]),
    ...panelForEachBin(result, trueAxis(result), panels),
  };
}

/** Where some bins are drawn shorter, the ticks are edges. Those of the fine bins would be too many. */
function trueAxis(result: UnfoldResult): Axis {
  const axis = axisOver(result.fine!.edges, variableName(result, "True"), result.figure?.logX);
  const [{ edges }] = slicesOf(result);
  return axis.edges && !axis.ticks && edges.length > 0 ? { ...axis, ticks: edges } : axis;
}

/** The kernel of a perfect detector. Undefined for fractions and functionals, whose weights a result does not hold. */
function idealWeights({ quantity, fine }: UnfoldResult, { low, high }: Bin): number[] | undefined {
  if (quantity.normalize || low === undefined || high === undefined) return undefined;
  const weight = 1 / ((quantity.density ? high - low : 1) * (quantity.luminosity ?? 1));
  return Array.from(centresOf(Float64Array.from(drawnEdges(fine!.edges))), (x) =>
    x > low && x < high ? weight : 0,
  );
}

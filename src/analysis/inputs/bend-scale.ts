import { toEdges } from "../../histogram/binned.js";
import type { Ranges } from "../../histogram/layout.js";
import { nameOf } from "../../histogram/origin.js";
import { lazy } from "../../memoised.js";
import { isSlices, perAxis } from "../options/by-axis.js";
import type { BinChoice } from "../options/types.js";
import { autoCutsAlong, boxesFor, rangesOfBox } from "./boxes.js";
import type { NominalInputs } from "./types.js";

/** The edges of the bins that set the length scale along the only axis. */
export function bendScaleOf({
  settings: { bendScale },
  axes: { truth },
  wide,
  migration,
}: NominalInputs): Float64Array {
  const given =
    bendScale === undefined || isSlices(bendScale)
      ? bendScale
      : perAxis<BinChoice>(bendScale, truth, "bendScale").get(truth.names[0]);
  if (typeof given === "object" && !isSlices(given)) return toEdges(given, nameOf("bendScale", given));
  const boxes = (given === undefined && wide.boxes) || boxesFor(given ?? "auto", "bendScale", migration);
  return Float64Array.from(
    new Set(boxes.flatMap(({ from, to }) => [from[0], to[0]])),
    (cut) => truth.edges[cut],
  ).sort();
}

/** An axis that the bins sum over, and a node that they leave out, get automatic bins: their whole range would assume far more. */
export function scaleBinsOf({
  settings: { bendScale },
  axes: { truth },
  wide,
  migration,
}: NominalInputs): Ranges[][] {
  const boxes = bendScale === undefined ? (wide.boxes ?? []) : boxesFor(bendScale, "bendScale", migration);
  return truth.layout.map(({ axes }, block) => {
    const own = boxes.filter((box) => box.block === block).map((box) => rangesOfBox(truth, box));
    return axes.reduce<Ranges[]>(
      (bins, { name, edges }, a) => {
        const cuts = lazy(() => autoCutsAlong(migration, block, a));
        const divided = (ranges: Ranges): Ranges[] =>
          cuts()
            .slice(1)
            .map((to, k) => ({ ...ranges, [name]: [edges[cuts()[k]], edges[to]] }));
        return bins.flatMap((ranges) => (name in ranges ? [ranges] : divided(ranges)));
      },
      own.length > 0 ? own : [{}],
    );
  });
}

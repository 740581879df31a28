import type { Binning } from "../../../histogram/binning.js";
import { binOf, evenEdges } from "../../../histogram/edges.js";
import { isNonNegative, type Shape, shapeConstraints, withRows } from "../../../solver/shapes.js";
import { listed } from "../../../wording.js";
import { isInMargin, undividedEdges } from "../../inputs/response/divided-truth.js";
import { perAxis } from "../../options/by-axis.js";
import type { Settings } from "../../options/settings.js";
import type { Assumption } from "./assumption.js";

/** Non-negativity alone, or nothing but that of the events from outside the axis. The latter has no words. */
export function signAssumption(shape: readonly Shape[], truth: Binning): Assumption {
  return shapeAssumption({ shape: [isNonNegative(shape) ? "nonnegative" : "none"] }, truth);
}

export function shapeAssumption(
  { shape, shapeByAxis }: Pick<Settings, "shape" | "shapeByAxis">,
  truth: Binning,
): Assumption {
  const sign: Shape = isNonNegative(shape) ? "nonnegative" : "none";
  const traitsOf = (shapes: readonly Shape[]): Shape[] =>
    shapes.filter((name) => name !== "none" && name !== "nonnegative");
  const given = shapeByAxis ?? (traitsOf(shape).length > 0 ? shape : {});
  const along = [...perAxis<readonly Shape[]>(given, truth, "shape")]
    .map(([name, shapes]) => ({ name, traits: traitsOf(shapes) }))
    .filter(({ traits }) => traits.length > 0);
  const words = [
    ...(sign === "none" ? [] : ["non-negative"]),
    ...along.flatMap(({ name, traits }) =>
      traits.map((trait) => (truth.names.length > 1 ? `${trait} along ${name}` : trait)),
    ),
  ];
  return {
    key: "shape",
    words: () => (words.length > 0 ? `the spectrum is ${listed(words)}` : ""),
    impose({ A }) {
      const extra = A.columns - truth.bins;
      const lines = along.flatMap(({ name, traits }) =>
        closedLines(truth, name).map((line) => ({ ...line, traits })),
      );
      // One line through all the bins has known generators, which the faster solver needs.
      const whole = lines.find(({ bins }) => bins.length === truth.bins);
      if (whole) return shapeConstraints([sign, ...whole.traits], whole.edges, extra);
      const rows = lines.flatMap(({ edges, bins, traits }) =>
        shapeConstraints(["none", ...traits], edges)
          .A.toRows()
          .map((row) => row.map(([k, entry]) => [bins[k], entry] as const)),
      );
      // A margin holds events from outside the wide bins, which are non-negative whatever the shape.
      if (sign === "none")
        for (let j = 0; j < truth.bins; j++) if (isInMargin(truth, j)) rows.push([[j, -1]]);
      return withRows(
        shapeConstraints([sign], evenEdges(0, 1, truth.bins), extra),
        rows,
        new Float64Array(rows.length),
      );
    },
  };
}

/** The lines along an axis without their open bins, which have no density, and without those that widebin added. */
export function closedLines(truth: Binning, name: string): { edges: Float64Array; bins: number[] }[] {
  return truth
    .lines(name)
    .map(({ axis, bins }) => {
      const edges = undividedEdges(truth, axis).filter(Number.isFinite);
      const first = binOf(axis.edges, edges[0]);
      return { edges, bins: bins.slice(first, first + edges.length - 1) };
    })
    .filter(({ bins }) => bins.length > 0 && !isInMargin(truth, bins[0]));
}

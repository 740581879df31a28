import type { Binning } from "../../../histogram/binning.js";
import { centresOf } from "../../../histogram/edges.js";
import type { SparseRow } from "../../../numerics/sparse.js";
import { withRows } from "../../../solver/shapes.js";
import { brief, listed } from "../../../wording.js";
import { perAxis } from "../../options/by-axis.js";
import type { ByAxis } from "../../options/types.js";
import type { Assumption } from "./assumption.js";
import { closedLines } from "./shape.js";

/** A ratio between neighbours beyond e to this power constrains nothing that doubles can hold. */
const FREE_RATIO = 25;

export interface SlopeAssumption extends Assumption {
  /** The most that the log of the ratio may change across each fine bin. */
  steps(): Float64Array;
}

export function slopeAssumption(
  given: number | ByAxis<number>,
  truth: Binning,
  prior: Float64Array,
): SlopeAssumption {
  const slopes = [...perAxis<number>(given, truth, "ratioSlope")];
  const lines = slopes.flatMap(([name, slope]) =>
    closedLines(truth, name).map((line) => ({ ...line, slope })),
  );
  const rows = lines.flatMap(({ edges, bins, slope }) =>
    slopeRows(
      slope,
      centresOf(edges),
      Float64Array.from(bins, (j) => prior[j]),
    ).map((row) => row.map(([k, entry]) => [bins[k], entry] as const)),
  );
  const perUnit = (unit: string): string =>
    listed(
      slopes.map(
        ([name, slope]) => `${brief(slope)} per ${truth.names.length > 1 ? `unit of ${name}` : unit}`,
      ),
    );
  return {
    key: "ratioSlope",
    words: (unit = "unit") => `ln(truth / prior) changes by at most ${perUnit(unit)}`,
    impose: (allowed) => withRows(allowed, rows, new Float64Array(rows.length)),
    steps() {
      const steps = new Float64Array(truth.bins).fill(Infinity);
      for (const { edges, bins, slope } of lines)
        bins.forEach((j, k) => (steps[j] = Math.min(steps[j], slope * (edges[k + 1] - edges[k]))));
      return steps;
    },
  };
}

/** Keeps λ / prior within a factor exp(slope × distance) of its neighbour's. A bin with no prior has no ratio. */
function slopeRows(slope: number, centres: Float64Array, prior: Float64Array): SparseRow[] {
  const bins = Array.from(centres.keys()).filter((j) => prior[j] > 0);
  return bins.slice(1).flatMap((next, k): SparseRow[] => {
    const bin = bins[k];
    const exponent = slope * (centres[next] - centres[bin]);
    if (exponent > FREE_RATIO) return [];
    const [factor, ratio] = [Math.exp(exponent), prior[next] / prior[bin]];
    return [
      [
        [bin, -factor * ratio],
        [next, 1],
      ],
      [
        [bin, ratio / factor],
        [next, -1],
      ],
    ];
  });
}

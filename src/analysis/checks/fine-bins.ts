import { binOf } from "../../histogram/edges.js";
import { lazy } from "../../memoised.js";
import type { Notes } from "../../notes.js";
import { sum } from "../../numerics/vector.js";
import { namedBins } from "../inputs/bin-names.js";
import type { Box } from "../inputs/boxes.js";
import { sortedFinite, usableSample } from "../inputs/default-bins/sample.js";
import { columnsOf } from "../inputs/event-columns.js";
import { isDiscrete, levelsOf } from "../inputs/repeated-values.js";
import type { ResponseSums } from "../inputs/sums.js";
import type { Inputs } from "../inputs/types.js";
import type { Problem } from "../model/problem.js";
import { labelsOf } from "../model/wide-profiles.js";

export const FEWEST_FINE_BINS = 3;

export function reviewFineBins(problem: Problem, notes: Notes): void {
  const { inputs } = problem;
  const { bins: wide, boxes } = inputs.wide;
  if (!boxes || inputs.interpolation) return;
  const { truth } = inputs.axes;
  const divided = truth.names.length > 1 ? truth.dividedAxes() : truth.names;
  const isContinuous = new Map(
    divided.map((name) => [name, lazy(() => !hasOneValuePerFineBin(inputs, name))]),
  );
  const hasFew = ({ block, from, to }: Box): boolean =>
    truth.layout[block].axes.some(
      ({ name, edges }, a) =>
        divided.includes(name) &&
        to[a] - from[a] < FEWEST_FINE_BINS &&
        Number.isFinite(edges[to[a]] - edges[from[a]]) &&
        isContinuous.get(name)!(),
    );
  const coarse = labelsOf(problem, (k) => hasFew(boxes[k]));
  if (coarse.length > 0)
    notes.warn(
      "few-fine-bins",
      `There are fewer than three fine bins in ${coarse.length === wide.length ? "every wide bin" : namedBins("wide bin", coarse)}, ` +
        "so the simulation's own spectrum can still bias the result, which the intervals do not cover. " +
        `Refill the response with finer truth bins, or pass events.${offerOfInterpolation(inputs)}`,
    );
}

/** A last sentence for a warning about coarse truth bins. */
export function offerOfInterpolation({ settings }: Inputs): string {
  return settings.events
    ? ""
    : " If you cannot refill it, set interpolate to 4, which estimates the finer bins.";
}

/** Whether the simulated events show a discrete variable, which leaves no shape inside a fine bin to get wrong. */
export function hasOneValuePerFineBin(
  { settings: { events }, axes: { truth } }: Pick<Inputs, "settings" | "axes">,
  name: string,
): boolean {
  if (!events) return false;
  const columns = columnsOf("events.truth", events.truth);
  const { values } = columns.find((column) => column.name === name) ?? columns[0];
  const { edges } = truth.lines(name)[0].axis;
  const { stored, filled } = events.read ?? {};
  if (stored) {
    const { axes } = (filled!.sums as ResponseSums).generated.layout[0];
    const a = axes.findIndex((axis) => axis.name === name);
    return Boolean(stored.axes?.[a]?.isDiscrete) && axes[a].edges.length === edges.length;
  }
  const levels = levelsOf(sortedFinite(usableSample(values)));
  if (!isDiscrete(levels)) return false;
  const inside = levels
    .map(({ value, count }) => ({ bin: binOf(edges, value), count }))
    .filter(({ bin }) => bin >= 0 && bin < edges.length - 1);
  // The rare values of a tail may share a bin.
  const sharing = inside.filter(({ bin }, k) => bin === inside[k - 1]?.bin);
  const total = (some: typeof inside): number => sum(some.map(({ count }) => count));
  return total(sharing) <= 0.01 * total(inside);
}

import { InputError } from "../../../errors.js";
import { Binning } from "../../../histogram/binning.js";
import type { Ranges } from "../../../histogram/layout.js";
import { Antiderivative } from "../../../intervals/bend/antiderivative.js";
import { Matrix } from "../../../numerics/matrix.js";
import { PivotedQr } from "../../../numerics/pivoted-qr.js";
import { dot, largestMagnitude, norm, plus, scaled, sum, sumsOver } from "../../../numerics/vector.js";
import { curvatureOver, lengthsFrom } from "../../model/assumptions/curvature.js";
import { ratiosOutside } from "../../model/outside.js";
import { cellOfBins, scaleOfCells } from "./cells.js";
import { type Frame, truthBinsOf } from "./frame.js";
import type { Placed } from "./placing.js";

/** A straight ratio is this much cheaper than a bent one, which leaves it all but free. */
const STRAIGHT_DISCOUNT = 1e4;

/** Gives, for any sums over the groups, the ratio to the prior over the fine bins that has them and bends least. */
export function smoothestRatios(
  frame: Frame,
  groups: readonly number[][],
): (sums: Float64Array) => Float64Array {
  const { prior } = frame.fine!;
  const truth = truthBinsOf(frame);
  const cells = groups.map((members) => cellOfBins(truth, members));
  const scale = scaleOfCells(truth, cells);
  const points = pointsOfRatio(truth, scale);
  const pointOf = points.targetsOf(truth, "The result").subarray(0, truth.bins);
  const priorSums = sumsOver(prior, groups);
  const filled = Array.from(priorSums.keys()).filter((k) => priorSums[k] > 0);
  const curvature = curvatureOver({ truth: points, sides: [], outside: [] }, lengthsFrom(points, scale));
  const undo = new Antiderivative(curvature.D, curvature);
  const averages = filled.map((k) => {
    const average = new Float64Array(points.bins);
    for (const j of groups[k]) average[pointOf[j]] += prior[j] / priorSums[k];
    return average;
  });
  const bent = averages.map((average) => undo.pullBack(average));
  const straight = undo.straight.map((line) =>
    scaled(line, (STRAIGHT_DISCOUNT * Math.max(1, ...bent.map(norm))) / largestMagnitude(line)),
  );
  const effects = averages.map((average, k) => [...straight.map((line) => dot(line, average)), ...bent[k]]);
  const factors = new PivotedQr(Matrix.fromColumns(effects, effects[0]?.length ?? points.bins));
  return (sums) => {
    const mean = sum(sums) / sum(priorSums) || 0;
    const answer = factors.solveTransposed(Float64Array.from(filled, (k) => sums[k] / priorSums[k] - mean));
    if (!("weights" in answer))
      throw new InputError("A prediction could not be spread over the fine bins. Give it in all of them.");
    const { weights } = answer;
    const excess = straight.reduce(
      (ratio, line, k) => plus(ratio, line, weights[k]),
      undo.ratioOf(weights.slice(straight.length)),
    );
    return Float64Array.from(pointOf, (point) => mean + excess[point]);
  };
}

/** The ratio is constant along an axis that the sums do not divide. A free tilt there could mimic a bend along another. */
function pointsOfRatio(truth: Binning, scale: readonly Ranges[][]): Binning {
  const layout = truth.layout.map(({ axes }, block) => ({
    axes: axes.map(({ name, edges }) => {
      const isDivided = scale[block].some((ranges) => ranges[name][0] !== scale[block][0][name][0]);
      return { name, edges: isDivided ? edges : Float64Array.of(edges[0], edges.at(-1)!) };
    }),
  }));
  return new Binning("truth", layout);
}

/** Gives the events of each fine bin, for any sums over the groups. The sums are kept. */
export function spreaderOf(frame: Frame, groups: readonly number[][]): (sums: Float64Array) => Float64Array {
  const truth = truthBinsOf(frame);
  const volumes = truth.volumes();
  const ratioFor = frame.fine && groups.length < truth.bins ? smoothestRatios(frame, groups) : undefined;
  return (sums) => {
    const events =
      ratioFor?.(sums).map((ratio, j) => Math.max(ratio, 0) * frame.fine!.prior[j]) ??
      new Float64Array(truth.bins);
    const [smooth, even] = [events, volumes].map((shape) => sumsOver(shape, groups));
    groups.forEach((members, k) => {
      for (const j of members)
        events[j] = sums[k] * (smooth[k] > 0 ? events[j] / smooth[k] : volumes[j] / even[k]);
    });
    return events;
  };
}

/** The noise of a spread prediction: each of `bins` moves by its error, and that much of `oneEvent` is taken away. */
export interface SpreadingNoise {
  bins: { bin: number; error: number }[];
  oneEvent: Float64Array;
}

/** A spread prediction takes on the noise of a simulated prior, but for what each of its own sums fixes. */
export function spreadingNoise(
  frame: Frame,
  { groups, sums }: Placed,
  events: Float64Array,
): SpreadingNoise[] {
  if (!frame.fine?.priorVariance || sums.length === events.length) return [];
  const { prior, priorVariance } = frame.fine;
  const ratioFor = smoothestRatios(frame, groups);
  return groups.map((members, k) => ({
    bins: members
      .filter((bin) => prior[bin] > 0)
      .map((bin) => ({ bin, error: (Math.sqrt(priorVariance[bin]) * events[bin]) / prior[bin] })),
    oneEvent: ratioFor(sums.map((_, l) => (l === k ? 1 : 0))).map((ratio, j) => ratio * prior[j]),
  }));
}

/** Adds the unknowns outside the axes to the events of the fine bins. They follow the trend of the ratio to the prior. */
export function continuationOf(frame: Frame): (events: Float64Array) => Float64Array {
  const { outside, prior, sides = outside.map(({ side }) => side) } = frame.fine!;
  const [truth, reference] = [truthBinsOf(frame), Float64Array.from(prior)];
  return (events) => {
    const overall = sum(events) / sum(reference.subarray(0, truth.bins));
    const beyond = ratiosOutside(events, reference, { truth, sides, outside }).map(
      (ratio, k) => prior[truth.bins + k] * (Number.isFinite(ratio) ? ratio : overall),
    );
    return Float64Array.from([...events, ...beyond]);
  };
}

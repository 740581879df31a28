import { dot, largestMagnitude, sum, sumsOver } from "../../../numerics/vector.js";
import { type Frame, membersOf, ownersOf, slicesOf, truthBinsOf } from "./frame.js";
import type { Placed } from "./placing.js";
import { continuationOf, spreaderOf } from "./spreading.js";

const MOST_ROUNDS = 100;
const SETTLED = 1e-9;

/** The groups of a prediction that share a total, where the result is normalised. Those in no slice come last. */
export function groupsBySlice(frame: Frame, { groups }: Placed): number[][] {
  const all = Array.from(groups.keys());
  if (!frame.quantity.along) return [all];
  const [members, slices] = [membersOf(frame)!, slicesOf(frame)];
  const sliceOf = ownersOf(
    slices.map((bins) => bins.flatMap((k) => members[k])),
    truthBinsOf(frame).bins,
  );
  return [...slices.keys(), -1].map((slice) => all.filter((k) => sliceOf[groups[k][0]] === slice));
}

/**
 * Fractions say nothing of their total, yet the noise of a spread prediction needs one, and events migrate between slices.
 * So each slice is given the size at which its kernel makes the measured total; or else the size of the prior.
 */
export function withMeasuredTotals(frame: Frame, placed: Placed): Placed {
  const { fine, quantity } = frame;
  if (!quantity.normalize || !fine) return placed;
  const slices = groupsBySlice(frame, placed);
  const sliceOf = ownersOf(slices, placed.groups.length);
  const prior = sumsOver(sumsOver(fine.prior, placed.groups), slices);
  const usable = (factor: number): number => (factor > 0 && factor < Infinity ? factor : 1);
  const sizes = sumsOver(placed.sums, slices).map((total, s) => usable(prior[s] / total));
  const sized = (): Float64Array => placed.sums.map((content, k) => content * sizes[sliceOf[k]]);

  const kernels = (fine.sliceKernels ?? []).map((row) => Float64Array.from(row));
  const [spread, extend] = [spreaderOf(frame, placed.groups), continuationOf(frame)];
  for (
    let round = 0, change = Infinity;
    kernels.length > 0 && round < MOST_ROUNDS && change > SETTLED;
    round++
  ) {
    const spectrum = extend(spread(sized()));
    const steps = kernels.map((kernel) => usable(1 / dot(kernel, spectrum)));
    steps.forEach((step, s) => (sizes[s] *= step));
    // What lies in no slice follows the rest.
    sizes[slices.length - 1] *= usable(sum(steps) / steps.length);
    change = largestMagnitude(steps.map(Math.log));
  }
  return {
    ...placed,
    sums: sized(),
    variances: placed.variances.map((variance, k) => variance * sizes[sliceOf[k]] ** 2),
  };
}

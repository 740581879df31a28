import { over } from "../../numerics/vector.js";
import type { Bin } from "../inputs/bin-geometry.js";
import type { Problem } from "./problem.js";

/** The expected reco histogram of each wide bin's own events. */
export function recoProfiles({ quantities, model }: Problem, spectrum: Float64Array): Float64Array[] {
  return quantities.map(({ h }) => model.K.times(spectrum.map((count, j) => (h[j] === 0 ? 0 : count))));
}

export function labelsOf(problem: Problem, isMeant: (bin: number) => boolean): string[] {
  return problem.inputs.wide.bins
    .filter((_, k) => isMeant(k) && !isUnsimulated(problem, k))
    .map(({ label }) => label);
}

/** The result says nothing of such a wide bin, so there is nothing in it to warn of. */
export function isUnsimulated({ simulation, quantities }: Problem, bin: number): boolean {
  const { blind } = simulation.gaps;
  return blind.length > 0 && quantities[bin].h.every((weight, j) => weight === 0 || blind.includes(j));
}

/** For each wide bin, the share of each reco bin's signal that comes from it. */
export function recoShares(problem: Problem, spectrum: Float64Array): Float64Array[] {
  const signal = problem.model.K.times(spectrum);
  return recoProfiles(problem, spectrum).map((profile) => over(profile, signal));
}

/** The wide bins, with a mark on those in which nothing was generated. */
export function markedBins(problem: Problem): Bin[] {
  return problem.inputs.wide.bins.map((bin, k) =>
    isUnsimulated(problem, k) ? { ...bin, unsimulated: true } : bin,
  );
}

import { over } from "../../numerics/vector.js";
import type { Analysis } from "../inference/analysis.js";

/** The expected reco histogram of each wide bin's own events. */
export function recoProfiles({ quantities, model }: Analysis, spectrum: Float64Array): Float64Array[] {
  return quantities.map(({ h }) => model.K.times(spectrum.map((count, j) => (h[j] === 0 ? 0 : count))));
}

export function labelsOf(analysis: Analysis, isMeant: (bin: number) => boolean): string[] {
  return analysis.inputs.wide.bins
    .filter((_, k) => isMeant(k) && !isUnsimulated(analysis, k))
    .map(({ label }) => label);
}

/** The result says nothing of such a wide bin, so there is nothing in it to warn of. */
export function isUnsimulated({ simulation, quantities }: Analysis, bin: number): boolean {
  const { blind } = simulation.gaps;
  return blind.length > 0 && quantities[bin].h.every((weight, j) => weight === 0 || blind.includes(j));
}

/** For each wide bin, the share of each reco bin's signal that comes from it. */
export function recoShares(analysis: Analysis, spectrum: Float64Array): Float64Array[] {
  const signal = analysis.model.K.times(spectrum);
  return recoProfiles(analysis, spectrum).map((profile) => over(profile, signal));
}

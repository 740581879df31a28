import { evenEdges } from "../histogram/edges.js";
import { type ForwardModel, forwardModel, gaussianKernel, type Resolution } from "./forward-model.js";

type Intensity = (truth: number) => number;

/** One of the two test spectra of the paper, with the wrong spectrum that its simulation assumes. */
export interface Spectrum {
  title: string;
  variable: string;
  unit?: string;
  range: [number, number];
  recoBins: number;
  wideEdges: number[];
  resolution: Resolution;
  truth: Intensity;
  ansatz: Intensity;
}

function twoPeaks([mean1, sigma1]: number[], [mean2, sigma2]: number[]): Intensity {
  const normal = (x: number, mean: number, sigma: number): number =>
    Math.exp(-0.5 * ((x - mean) / sigma) ** 2) / (sigma * Math.sqrt(2 * Math.PI));
  return (x) => 10_000 * (0.3 * normal(x, mean1, sigma1) + 0.7 * normal(x, mean2, sigma2));
}

/** Inclusive jets in 5.1 fb⁻¹ at 7 TeV. */
function fallingJets(norm: number, power: number, endPower: number): Intensity {
  return (p) => 5.1 * norm * p ** -power * (1 - (2 * p) / 7000) ** endPower * Math.exp(-10 / p);
}

export const peaks: Spectrum = {
  title: "Two peaks",
  variable: "x",
  range: [-7, 7],
  recoBins: 40,
  wideEdges: [-7, -5.6, -4.2, -2.8, -1.4, 0, 1.4, 2.8, 4.2, 5.6, 7],
  resolution: 0.35,
  truth: twoPeaks([-2, 1], [2, 1]),
  ansatz: twoPeaks([-1.8, 0.8], [1.8, 1.2]),
};

export const jets: Spectrum = {
  title: "Inclusive jet pT",
  variable: "pT",
  unit: "GeV",
  range: [400, 1000],
  recoBins: 30,
  wideEdges: [400, 450, 500, 550, 610, 670, 730, 790, 860, 930, 1000],
  resolution: (p) => Math.sqrt(1 + p + (0.05 * p) ** 2),
  truth: fallingJets(1e17, 5, 10),
  ansatz: fallingJets(5.5e19, 6, 12),
};

/** A spectrum in bins: what nature does, and what the simulation says. */
export interface BinnedSpectrum {
  truthEdges: Float64Array;
  recoEdges: Float64Array;
  nature: ForwardModel;
  simulation: ForwardModel;
}

/** `fineBins` is a count of equal bins, or edges. */
export function binSpectrum(spectrum: Spectrum, fineBins: number | number[]): BinnedSpectrum {
  const truthEdges =
    typeof fineBins === "number" ? evenEdges(...spectrum.range, fineBins) : Float64Array.from(fineBins);
  const recoEdges = evenEdges(...spectrum.range, spectrum.recoBins);
  const detector = { kernel: gaussianKernel(spectrum.resolution), truthEdges, recoEdges };
  return {
    truthEdges,
    recoEdges,
    nature: forwardModel({ ...detector, intensity: spectrum.truth }),
    simulation: forwardModel({ ...detector, intensity: spectrum.ansatz }),
  };
}

import type { CoverageOptions } from "../../analysis/options/types.js";
import type { UnfoldResult } from "../../analysis/result/types.js";
import { unfold } from "../../analysis/unfold.js";
import type { Dataset } from "../../histogram/types.js";
import { Random } from "../../numerics/random.js";
import { sum } from "../../numerics/vector.js";
import { type AdversarialAnsatz, adversarialAnsatz } from "../adversarial.js";
import { type BinnedSpectrum, binSpectrum, jets, peaks, type Spectrum } from "../spectra.js";

export interface PaperSettings {
  toys: number;
  candidates: number;
  seed: number;
}

/** The adversarial spline is integrated over bins this fine, sixteen to each of the 40. */
const SPLINE_BINS = 640;

export const JET_SHAPES = {
  "jets-n": { shape: ["nonnegative"], name: "Non-negative" },
  "jets-nd": { shape: ["decreasing"], name: "Decreasing" },
  "jets-ndc": { shape: ["decreasing", "convex"], name: "Decreasing and convex" },
} as const;

/** The analyses of sections 4 and 5 and of the supplement. The adversarial search runs here, since several need its ansatz. */
export function planPaper(settings: PaperSettings): Plan {
  const { toys, seed, candidates } = settings;
  const asInPaper = (
    spectrum: Spectrum,
    { truthEdges, recoEdges, nature, simulation }: BinnedSpectrum,
  ): CoverageOptions => ({
    response: simulation.response,
    responseKind: "probabilities",
    truthAxis: "columns",
    truthEdges,
    recoEdges,
    bins: spectrum.wideEdges,
    variable: spectrum.variable,
    unit: spectrum.unit,
    variance: nature.reco,
    prior:
      spectrum === jets ? simulation.truth : nature.truth.map(() => sum(nature.truth) / nature.truth.length),
    clip: false,
    truth: nature.truth,
    trueResponse: nature.response,
    toys,
    seed,
  });
  const onPeaks = (fineBins: number): CoverageOptions => asInPaper(peaks, binSpectrum(peaks, fineBins));
  const binned = {
    peaks10: binSpectrum(peaks, 10),
    peaks40: binSpectrum(peaks, 40),
    jets10: binSpectrum(jets, jets.wideEdges),
    jets60: binSpectrum(jets, 60),
  };
  const [peaks40, jets60] = [asInPaper(peaks, binned.peaks40), asInPaper(jets, binned.jets60)];

  const detailed = onPeaks(SPLINE_BINS);
  const honest = { ...detailed, response: detailed.trueResponse };
  const adversarial = adversarialAnsatz({
    ...honest,
    generated: detailed.truth as Dataset,
    fineBins: 40,
    adversarial: candidates,
  });
  const misled = { ...honest, generated: adversarial.ansatz.values };
  const regularised = { method: ["tikhonov", "dagostini"] } as const;
  const strict = { method: ["osb", "po", "ssb"] } as const;

  // Threads take them in this order, so the long ones come early.
  const studies = {
    "peaks-40": { ...peaks40, method: ["ls", "osb", "po", "ssb", "minimax"] },
    "peaks-320": { ...onPeaks(320), method: ["osb", "po"] },
    "peaks-160": { ...onPeaks(160), method: ["osb", "po"] },
    "jets-n": { ...jets60, ...strict, shape: JET_SHAPES["jets-n"].shape },
    "jets-nd": { ...jets60, ...strict, shape: JET_SHAPES["jets-nd"].shape },
    "jets-ndc": { ...jets60, ...strict, shape: JET_SHAPES["jets-ndc"].shape },
    "peaks-80": { ...onPeaks(80), method: ["osb", "po"] },
    "adversarial-80": { ...misled, fineBins: 80, method: ["osb", "po"] },
    "adversarial-40": { ...misled, fineBins: 40, method: ["ls", "osb", "po"] },
    "peaks-regularised": { ...peaks40, ...regularised, prior: binned.peaks40.simulation.truth },
    "jets-regularised": { ...jets60, ...regularised },
    "peaks-wide": { ...asInPaper(peaks, binned.peaks10), method: "ls" },
    "peaks-fine": { ...peaks40, bins: "all", method: "ls" },
    "prior-correct": { ...peaks40, method: "po", prior: binned.peaks40.nature.truth },
    "prior-misspecified": { ...peaks40, method: "po", prior: binned.peaks40.simulation.truth },
    "prior-adversarial": { ...peaks40, method: "po", prior: adversarial.ansatz },
    "jets-wide": { ...asInPaper(jets, binned.jets10), method: "ls" },
  } satisfies Record<StudyName, CoverageOptions>;

  const example = (options: CoverageOptions, { nature }: BinnedSpectrum): UnfoldResult => {
    const random = new Random(seed);
    return unfold({ ...options, data: nature.reco.map((mean) => random.poisson(mean)), diagnostics: false });
  };
  const examples = {
    "peaks-wide": example(studies["peaks-wide"], binned.peaks40),
    "peaks-fine": example(studies["peaks-fine"], binned.peaks40),
    "peaks-40": example(studies["peaks-40"], binned.peaks40),
    "jets-wide": example(studies["jets-wide"], binned.jets60),
    "jets-n": example(studies["jets-n"], binned.jets60),
    "jets-nd": example(studies["jets-nd"], binned.jets60),
    "jets-ndc": example(studies["jets-ndc"], binned.jets60),
  };
  return { settings, binned, adversarial, studies, examples };
}

export type ExampleName = "peaks-wide" | "peaks-fine" | "peaks-40" | "jets-wide" | keyof typeof JET_SHAPES;
export type StudyName =
  | ExampleName
  | `peaks-${80 | 160 | 320}`
  | `adversarial-${40 | 80}`
  | `${"peaks" | "jets"}-regularised`
  | `prior-${"correct" | "misspecified" | "adversarial"}`;

export interface Plan {
  settings: PaperSettings;
  binned: Record<"peaks10" | "peaks40" | "jets10" | "jets60", BinnedSpectrum>;
  adversarial: AdversarialAnsatz;
  studies: Record<StudyName, CoverageOptions>;
  /** The intervals of the first toy. */
  examples: Record<ExampleName, UnfoldResult>;
}

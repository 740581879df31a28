import type { MethodResults } from "../../intervals/types.js";
import type { Notes } from "../../notes.js";
import { reportPhase } from "../../progress.js";
import type { Analysis } from "../inference/analysis.js";
import type { Counts } from "../inputs/counts.js";
import type { Observed } from "../inference/observer.js";
import { reviewCounts } from "./counts.js";
import { reviewFineBinWidths } from "./fine-bin-widths.js";
import { reviewFineBins } from "./fine-bins.js";
import { reviewFit } from "./fit.js";
import { reviewIntervals } from "./intervals.js";
import { reviewLargeSystematics } from "./large-systematics.js";
import { reviewPrior } from "./prior.js";
import { reviewRecoBins } from "./reco-bins.js";
import { reviewRepeatedValues } from "./repeated-values.js";
import { reviewSimulatedTruth } from "./simulated-truth.js";
import { reviewSimulation } from "./simulation.js";
import { nameSources } from "./sources.js";
import { reviewEndFakes, reviewNoise } from "./uncertainties.js";

/** Notes what there is to say of an analysis before any data are unfolded. */
export function reviewAnalysis(analysis: Analysis, notes: Notes): void {
  nameSources(analysis, notes);
  reviewSimulation(analysis, notes);
  reviewNoise(analysis, notes);
  reviewRepeatedValues(analysis, notes);
  reviewFineBins(analysis, notes);
  reviewRecoBins(analysis, notes);
  reviewSimulatedTruth(analysis, notes);
  for (const assumption of analysis.assumptions) assumption.review?.(analysis, notes);
}

/** Warns of what the data and the intervals show. */
export function reviewResult(
  analysis: Analysis,
  counts: Counts,
  observation: Observed,
  methods: MethodResults,
  notes: Notes,
): void {
  reportPhase("Checking the result");
  reviewFit(analysis, observation, notes);
  reviewEndFakes(analysis, observation, notes);
  reviewCounts(analysis, counts, observation, notes);
  reviewLargeSystematics(analysis, observation.data.prior, notes);
  reviewIntervals(analysis, observation, methods, notes);
  reviewFineBinWidths(analysis, observation, notes);
  reviewPrior(analysis, observation, notes);
}

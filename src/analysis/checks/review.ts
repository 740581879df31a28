import type { LeastBend } from "../../intervals/methods/bias-aware.js";
import type { MethodResults } from "../../intervals/types.js";
import type { Notes } from "../../notes.js";
import { reportPhase } from "../../progress.js";
import type { Analysis } from "../inference/analysis.js";
import type { Observed } from "../inference/observer.js";
import { stackOf } from "../inputs/channels/rows.js";
import type { Counts } from "../inputs/counts.js";
import type { Problem } from "../model/problem.js";
import type { DataFit } from "../result/fit.js";
import { reviewBend, reviewLeastBend } from "./bend.js";
import { reviewEachChannel } from "./channels.js";
import { reviewColumnBias } from "./column-bias.js";
import { reviewCounts } from "./counts.js";
import { reviewEntries, reviewEntriesOfChannels } from "./entries.js";
import { reviewFineBinWidths } from "./fine-bin-widths.js";
import { reviewFineBins } from "./fine-bins.js";
import { reviewFit } from "./fit.js";
import { reviewFreeSizes } from "./free-sizes.js";
import { reviewIntervals } from "./intervals.js";
import { reviewLargeSystematics, reviewProfiledUniverses } from "./large-systematics.js";
import { reviewListAgreement } from "./list-agreement.js";
import { offerBend } from "./long-intervals.js";
import { reviewLostEvents } from "./lost-events.js";
import { reviewMendedPrior, reviewPrior } from "./prior.js";
import { reviewRecoBins } from "./reco-bins.js";
import { reviewRecoWeights } from "./reco-weights.js";
import { reviewRepeatedValues } from "./repeated-values.js";
import { reviewSimulatedTruth } from "./simulated-truth.js";
import { reviewSimulation } from "./simulation.js";
import { reviewSlope } from "./slope.js";
import { repeatStoredWarnings } from "./stored-warnings.js";
import { reviewEndFakes, reviewPoisson } from "./uncertainties.js";
import { reviewUnvariedGenerated } from "./unvaried-generated.js";
import { reviewVariations } from "./variations.js";

/** Warns of what there is to say of a problem before any data are unfolded. */
export function reviewProblem(problem: Problem, notes: Notes): void {
  const ofResponse = [
    reviewVariations,
    reviewRepeatedValues,
    reviewLostEvents,
    reviewEntries,
    reviewListAgreement,
    reviewRecoWeights,
    reviewUnvariedGenerated,
  ];
  const ofSpectrum = [reviewFineBins, reviewRecoBins, reviewSimulatedTruth, reviewSlope, reviewBend];
  const checks = stackOf(problem.inputs)
    ? [
        reviewMendedPrior,
        reviewEachChannel([reviewSimulation, ...ofResponse]),
        reviewEntriesOfChannels,
        reviewPoisson,
        ...ofSpectrum,
      ]
    : [reviewMendedPrior, reviewSimulation, reviewPoisson, ...ofResponse, ...ofSpectrum];
  for (const check of [...checks, reviewFreeSizes, repeatStoredWarnings]) check(problem, notes);
}

/** An unfolded data set, with all that the checks need of it. */
export interface Outcome {
  counts: Counts;
  observation: Observed;
  methods: MethodResults;
  fit: DataFit;
  leastBend?: LeastBend;
}

/** Warns of what the data and the intervals show. A check whose numerics fail is left out, and says so. */
export function reviewOutcome(analysis: Analysis, outcome: Outcome, notes: Notes): void {
  const { counts, observation, methods, fit, leastBend } = outcome;
  reportPhase("Checking the result");
  if (leastBend) reviewLeastBend(analysis.bend!, leastBend, notes);
  notes.attempt("The check of the fit", () => reviewFit(analysis, observation, fit, notes));
  reviewEndFakes(analysis, observation, notes);
  reviewCounts(analysis, counts, observation, notes);
  reviewLargeSystematics(analysis, notes);
  reviewProfiledUniverses(analysis, counts, notes);
  reviewIntervals(analysis, methods, notes);
  notes.attempt("The check of the fine bins", () => {
    reviewFineBinWidths(analysis, observation, notes);
    reviewColumnBias(analysis, observation, notes);
  });
  notes.attempt("The check of the prior", () => reviewPrior(analysis, observation, notes));
  offerBend(analysis, methods, notes);
}

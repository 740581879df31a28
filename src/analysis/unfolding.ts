import { InputError } from "../errors.js";
import type { HistogramSource } from "../histogram/types.js";
import { type Answer, fitQuality } from "../intervals/inference.js";
import { valueOf } from "../intervals/quantity.js";
import type { Interval } from "../intervals/types.js";
import { Notes } from "../notes.js";
import { reportPhase } from "../progress.js";
import { reviewPredictions } from "./checks/predictions.js";
import { reviewOutcome, reviewProblem } from "./checks/review.js";
import { reviewUnusedTruth } from "./checks/unused-keys.js";
import { type Analysis, analysisOf, premisesOf } from "./inference/analysis.js";
import type { Observed } from "./inference/observer.js";
import type { Counts } from "./inputs/counts.js";
import { readInputs } from "./inputs/inputs.js";
import { refuseChannelReplicas } from "./inputs/replicas.js";
import { withExpectedCounts } from "./model/expected-counts.js";
import { problemOf } from "./model/problem.js";
import { markedBins } from "./model/wide-profiles.js";
import type { AnalysisOptions } from "./options/types.js";
import { bendResultOf } from "./result/bend.js";
import { describe, quantityOf } from "./result/description.js";
import { Diagnosis, type WidthParts } from "./result/diagnostics.js";
import { fineBinsOf, kernelExtrasOf, multiplicativePartOf } from "./result/fine-bins.js";
import { fitTo } from "./result/fit.js";
import { markNearlyEmpty } from "./result/nearly-empty.js";
import type { Frame } from "./result/predictions/frame.js";
import { type Placed, placePredictions } from "./result/predictions/placing.js";
import { comparePredictions } from "./result/predictions/predictions.js";
import { recoTestOf } from "./result/predictions/reco-test.js";
import { pullsOf } from "./result/pulls.js";
import { describeProblem } from "./result/reading.js";
import type { FineBins, UnfoldResult } from "./result/types.js";
import { viewOf } from "./result/view.js";

/** All the solves for one wide bin. */
export interface BinSolution {
  answers: Answer[];
  widthParts?: WidthParts;
}

/** One unfolding in three steps, so that threads can share the middle one: prepare, solve each bin, assemble. */
export class Unfolding {
  readonly analysis: Analysis;
  private readonly notes = new Notes();
  private readonly counts: Counts;
  readonly observation: Observed;
  private readonly diagnosis?: Diagnosis;
  private readonly frame: Frame & { fine: FineBins };
  private readonly predictions: Placed[];

  constructor(private readonly options: AnalysisOptions<HistogramSource>) {
    reportPhase("Checking the inputs");
    refuseChannelReplicas(options);
    const given = readInputs(options, this.notes);
    const inputs = given.settings.expected ? withExpectedCounts(given, this.notes) : given;
    if (!inputs.counts)
      throw new InputError(
        "The analysis has no data. Give data: the observed histogram. Or set expected, to see the intervals before the data.",
      );
    this.counts = inputs.counts;
    this.analysis = analysisOf(problemOf(inputs));
    describeProblem(this.analysis, this.notes);
    reviewProblem(this.analysis, this.notes);
    reviewUnusedTruth(inputs, this.notes);
    this.frame = {
      bins: inputs.wide.bins,
      quantity: quantityOf(inputs),
      fine: fineBinsOf(this.analysis, this.counts),
    };
    this.predictions = placePredictions(this.frame, inputs.settings.predictions ?? []);
    this.observation = this.analysis.observer.observe(this.counts);
    if (inputs.settings.diagnostics !== false)
      this.diagnosis = new Diagnosis(this.analysis, this.counts, this.observation);
  }

  /** Solves the wide bins from the first index up to, but without, the second. */
  run(from: number, to: number): BinSolution[] {
    return Array.from({ length: to - from }, (_, k) => this.solveBin(from + k));
  }

  private solveBin(bin: number): BinSolution {
    const { inference, quantities, inputs } = this.analysis;
    reportPhase("Solving the wide bins", bin, quantities.length);
    const answers = inference.answers(inputs.settings.method, this.observation, quantities[bin]);
    const first = answers.find((answer): answer is Interval => "status" in answer);
    return { answers, widthParts: this.diagnosis?.widthParts(quantities[bin], first) };
  }

  assemble(solutions: BinSolution[]): UnfoldResult {
    const { analysis, observation, counts, notes } = this;
    const { inference, inputs, quantities, prior } = analysis;
    const premises = premisesOf(analysis, counts, counts.values.every(Number.isInteger));
    const methods = inference.results(
      inputs.settings.method,
      observation,
      quantities,
      solutions.map(({ answers }) => answers),
      premises,
    );
    notes.attempt("Whether an interval is nearly empty", () =>
      markNearlyEmpty(analysis, observation, methods),
    );
    reportPhase("Testing the assumptions");
    const leastBend =
      analysis.bend &&
      notes.attempt("The test of the bend", () => inference.biasAware(observation).leastBend());
    const bend = analysis.bend && { bend: bendResultOf(analysis, observation, leastBend, notes) };
    const fit = fitTo(analysis, observation);
    reviewOutcome(analysis, { counts, observation, methods, fit, leastBend }, notes);
    const bins = markedBins(analysis).map((bin, k) => {
      const expected = valueOf(quantities[k], observation.data.prior);
      return prior.source !== "flat" && Number.isFinite(expected) ? { ...bin, prior: expected } : bin;
    });
    const fine = {
      ...this.frame.fine,
      ...kernelExtrasOf(analysis, observation),
      ...multiplicativePartOf(analysis, observation),
    };
    const unfolded = { ...this.frame, bins, fine, methods, ...bend };
    const compared = comparePredictions(
      unfolded,
      this.predictions,
      notes,
      recoTestOf(analysis, counts, this.frame),
    );
    reviewPredictions(unfolded, compared, notes);
    const pulls = notes.attempt("The pulls", () => pullsOf(analysis, observation));
    const { level, simultaneous, warnings, provenance, ...description } = describe(
      analysis,
      { ...this.options, truth: undefined },
      notes,
    );
    return {
      format: "widebin-result",
      version: 1,
      ...(inputs.settings.expected && { expected: true }),
      level,
      simultaneous,
      bins,
      methods,
      fit: fitQuality(fit.chi2, counts.values.length),
      ...bend,
      fine,
      ...(compared.length > 0 && { predictions: compared.map(({ result }) => result) }),
      ...(pulls && { pulls }),
      warnings,
      ...description,
      ...(this.diagnosis && {
        diagnostics: this.diagnosis.assemble(solutions.map(({ widthParts }) => widthParts!)),
      }),
      view: viewOf(analysis, observation, fit),
      provenance,
    };
  }
}

import { range } from "d3-array";
import { reviewProblem } from "../analysis/checks/review.js";
import { type Analysis, analysisOf, premisesOf } from "../analysis/inference/analysis.js";
import { readInputs } from "../analysis/inputs/inputs.js";
import { problemOf, withSimulation } from "../analysis/model/problem.js";
import { markedBins } from "../analysis/model/wide-profiles.js";
import type { CoverageOptions } from "../analysis/options/types.js";
import { describe } from "../analysis/result/description.js";
import { describeProblem } from "../analysis/result/reading.js";
import { InputError, messageOf, SolverError } from "../errors.js";
import type { HistogramSource } from "../histogram/types.js";
import { guaranteeOf, type IntervalMethod } from "../intervals/inference.js";
import type { Observation } from "../intervals/model.js";
import { type Quantity, valueOf } from "../intervals/quantity.js";
import { checkLimit, LIMITS } from "../limits.js";
import { Notes } from "../notes.js";
import { Random } from "../numerics/random.js";
import { counted } from "../wording.js";
import { reshaper, searchAnsatz } from "./adversarial.js";
import { withIndependentEntries } from "./independent-entries.js";
import { natureOf } from "./nature.js";
import { redrawer } from "./redraw.js";
import type { CoverageResult, StudyOutline } from "./result.js";
import { type MethodTally, Tally, type ToyInterval } from "./tally.js";
import { type Toys, toysOf } from "./toys.js";
import { worstNatures } from "./worst-truth.js";

/** So many data sets share each pass over the varied responses. It changes no number. */
const OBSERVED_TOGETHER = 32;

/** How often each method's intervals hold the truth, and how wide they are, over pseudo-experiments. */
export function coverage(options: CoverageOptions<HistogramSource>): CoverageResult {
  const study = new Study(options);
  const tally = tallyFor(study.outline);
  tally.add(study.run(0, study.outline.toys));
  return resultOf(study.outline, tally);
}

/** Whole studies, as work that can be done in any ranges. */
export function studyList(studies: readonly CoverageOptions<HistogramSource>[]): {
  run(from: number, to: number): CoverageResult[];
} {
  return { run: (from, to) => studies.slice(from, to).map(coverage) };
}

/** What is slow to work out before the first toy, as plain data that another thread can take. */
export interface StudyPlan {
  outline: StudyOutline;
  /** The spectrum that an adversarial search found. */
  ansatz?: number[];
}

/** A coverage study, whose toys can be run in any parts: each depends on the seed and its own index alone. */
export class Study {
  readonly outline: StudyOutline;
  readonly ansatz?: number[];
  private readonly analysis: Analysis;
  /** One for all the bins, or one for each. */
  private readonly toys: Toys[];
  private readonly redraw?: (random: Random) => Analysis;

  /** `plan` is that of another study with the same options. */
  constructor(options: CoverageOptions<HistogramSource>, plan?: StudyPlan) {
    const notes = new Notes();
    const inputs = withIndependentEntries(readInputs(options, notes), notes);
    const { adversarial, redrawResponse } = inputs.settings;
    let analysis = analysisOf(problemOf(inputs));
    if (!plan) {
      describeProblem(analysis, notes);
      reviewProblem(analysis, notes);
    }
    const nature = natureOf(analysis, notes);
    const toys = toysOf(analysis, nature, notes);
    const natures = inputs.settings.truth === "worst" ? worstNatures(analysis, nature) : undefined;
    this.toys = natures?.map((one) => toysOf(analysis, one, new Notes())) ?? [toys];
    if (adversarial) {
      this.ansatz = plan?.ansatz ?? searchAnsatz(analysis, nature).ansatz.values;
      analysis = analysisOf(withSimulation(analysis, reshaper(inputs)(this.ansatz)));
      notes.read("Toys", `unfolded with the worst of ${counted(adversarial, "adversarial candidate")}`);
    }
    if (redrawResponse && !inputs.migration.hasEvents)
      throw new InputError(
        "redrawResponse needs the simulation's size, which probabilities do not tell. Give generated too, or give counts.",
      );
    if (redrawResponse)
      notes.read(
        "Toys",
        `each with a new simulation${analysis.variations.length > 0 ? " and new variations" : ""}`,
      );
    else if (analysis.nuisances.some(({ kind }) => kind === "sample"))
      notes.read("Toys", "all with the same simulation (redrawResponse draws one for each)");
    this.analysis = analysis;
    if (redrawResponse) this.redraw = redrawer(analysis);

    const truths = analysis.quantities.map((quantity, k) =>
      valueOf(quantity, (natures?.[k] ?? nature).spectrum),
    );
    if (truths.some(Number.isNaN))
      throw new InputError(
        "The truth is zero in every wide bin, so it has no fractions. Leave out normalize.",
      );
    this.outline = plan?.outline ?? outlineOf(analysis, toys, truths, options, notes);
    if (inputs.settings.keepToys) checkKept(this.outline);
  }

  /** Runs the toys from the first index up to, but without, the second. */
  run(from: number, to: number): MethodTally[] {
    const tally = tallyFor(this.outline);
    const random = new Random(this.outline.seed);
    const step =
      this.redraw || this.analysis.variations.length === 0
        ? 1
        : Math.ceil(OBSERVED_TOGETHER / this.toys.length);
    for (let first = from; first < to; first += step)
      this.runTogether(range(first, Math.min(first + step, to)), random, tally);
    return tally.toJSON();
  }

  /** A toy that redraws has an analysis of its own, and so must come alone. */
  private runTogether(indices: readonly number[], random: Random, tally: Tally): void {
    const { seed, bins } = this.outline;
    const [methods, truths] = [countedMethods(this.outline), bins.map(({ truth }) => truth)];
    try {
      const data = indices.flatMap((toy) => {
        random.startStream(toy);
        return this.toys.map((toys) => toys.draw(toy, random));
      });
      const analysis = this.redraw?.(random) ?? this.analysis;
      const observed = analysis.observer.observeEach(data);
      while (observed.length > 0) {
        const own = observed.splice(0, this.toys.length);
        methods.forEach((name, k) =>
          tally.record(
            k,
            analysis.quantities.map((quantity, bin) =>
              toyInterval(analysis, name, own[bin] ?? own[0], quantity),
            ),
            truths,
          ),
        );
      }
    } catch (error) {
      // The one that failed fails alone too, and is then named.
      if (indices.length > 1) for (const toy of indices) this.runTogether([toy], random, tally);
      throw toyFailure(indices[0], seed, error);
    }
  }
}

export function toyInterval(
  { inference, inputs }: Analysis,
  name: IntervalMethod,
  observation: Observation,
  quantity: Quantity,
): ToyInterval {
  const ends = inference.ends(name, observation, quantity);
  return inputs.settings.keepToys
    ? [...ends, inference.solution(name, observation).estimate(quantity)]
    : ends;
}

export function checkKept(outline: StudyOutline): void {
  const count = outline.toys * outline.bins.length * countedMethods(outline).length;
  const wayOut = "Run fewer toys, in several studies with different seeds.";
  checkLimit(count, LIMITS.keptIntervals, (size) => `keepToys would keep ${size} intervals`, wayOut);
}

export function toyFailure(toy: number, seed: number, error: unknown): Error {
  const Failure = error instanceof InputError ? InputError : SolverError;
  return new Failure(`Toy ${toy} of seed ${seed} failed, and no toy is ever left out. ${messageOf(error)}`, {
    cause: error,
  });
}

function outlineOf(
  analysis: Analysis,
  toys: Toys,
  truths: readonly number[],
  options: CoverageOptions<HistogramSource>,
  notes: Notes,
): StudyOutline {
  const { method, seed = 1 } = analysis.inputs.settings;
  const premises = premisesOf(analysis, toys.expected, toys.areWholeCounts);
  const minimax = (): object => ({
    widths: analysis.quantities.map(analysis.inference.minimax(analysis.observer.observe(toys.expected))),
  });
  const { level, simultaneous, ...description } = describe(analysis, options, notes);
  return {
    level,
    simultaneous,
    toys: toys.count,
    seed,
    bins: markedBins(analysis).map((bin, k) => ({ ...bin, truth: truths[k] })),
    methods: Object.fromEntries(
      method.map((name) => [
        name,
        { guarantee: guaranteeOf(name, premises), ...(name === "minimax" && minimax()) },
      ]),
    ),
    ...description,
  };
}

export function countedMethods({ methods }: StudyOutline): IntervalMethod[] {
  return Object.keys(methods).filter((name) => name !== "minimax") as IntervalMethod[];
}

export function tallyFor(outline: StudyOutline): Tally {
  return new Tally(countedMethods(outline).length, outline.bins.length);
}

/** The result, from the tally of all the toys. */
export function resultOf(outline: StudyOutline, tally: Tally): CoverageResult {
  const methods = structuredClone(outline.methods);
  countedMethods(outline).forEach((name, k) =>
    Object.assign(methods[name], tally.summary(k, outline.toys, outline.level)),
  );
  return { format: "widebin-coverage", version: 1, ...outline, methods };
}

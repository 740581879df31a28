import { type Analysis, analysisOf } from "../analysis/inference/analysis.js";
import { readInputs } from "../analysis/inputs/inputs.js";
import type { Nuisance } from "../analysis/model/nuisances/nuisance.js";
import { problemOf } from "../analysis/model/problem.js";
import type { CoverageOptions } from "../analysis/options/types.js";
import { provenanceOf } from "../analysis/result/provenance.js";
import { InputError } from "../errors.js";
import type { Sum } from "../expressions/rational.js";
import type { HistogramSource } from "../histogram/types.js";
import { Notes } from "../notes.js";
import { Random } from "../numerics/random.js";
import { sum } from "../numerics/vector.js";
import { checkKept, Study, type StudyPlan, tallyFor, toyFailure, toyInterval } from "../study/coverage.js";
import { withIndependentEntries } from "../study/independent-entries.js";
import { natureOf } from "../study/nature.js";
import { redrawer } from "../study/redraw.js";
import type { StudyOutline } from "../study/result.js";
import type { MethodTally, ToyInterval } from "../study/tally.js";
import { type Toys, toysOf } from "../study/toys.js";
import { bySeverity } from "../warnings.js";
import { listed } from "../wording.js";
import { jointOf, tieOf } from "./covariance.js";
import { assumptionsOf, warningsUnder, weakestOf } from "./derived.js";
import { estimatesOf, type Measurement } from "./estimates.js";
import { derivedBin, usedBy } from "./fieller.js";
import { type Formula, formulasOf } from "./formulas.js";
import { analysesOf, hasMeasurements, underName } from "./keys.js";
import { checkTogether } from "./setting.js";
import { namesOf } from "./shared-sources.js";
import type { LinearMethod, MeasurementsOptions } from "./types.js";

export type AnyStudy = Pick<Study, "outline" | "ansatz" | "run">;

/** The study of one analysis, or of several measurements. */
export function studyOf(options: CoverageOptions<HistogramSource>, plan?: StudyPlan): AnyStudy {
  return hasMeasurements<HistogramSource>(options)
    ? new MeasurementsStudy(options, plan)
    : new Study(options, plan);
}

interface Part extends Measurement {
  toys: Toys;
  redraw?: (random: Random) => Analysis;
}

const keepsToys = ({ analysis }: Part): boolean => analysis.inputs.settings.keepToys === true;

/** One study whose bins are those of all the measurements and derived spectra, so that it is split and merged as any other. */
class MeasurementsStudy {
  readonly outline: StudyOutline;
  private readonly parts: Part[];
  private readonly formulas: Formula[];
  private readonly method: LinearMethod;
  /** The random stream of each named source in the present toy, so that every measurement draws the same pull. */
  private readonly streams = new Map<string, number>();
  private readonly pulls = new Random(0);

  constructor(options: MeasurementsOptions<HistogramSource>, plan?: StudyPlan) {
    const { measurements, derived, independent, title } = analysesOf(options);
    this.formulas = formulasOf(derived, Object.keys(measurements));
    this.parts = Object.entries(measurements).map(([name, own]) =>
      underName(name, () => this.partOf(name, own)),
    );
    const notes = new Notes();
    this.method = checkTogether(this.parts, this.formulas, independent, notes);
    const tied = this.parts.filter((one) =>
      this.parts.some((other) => other !== one && tieOf(one, other, independent) !== "independent"),
    );
    if (tied.length > 0)
      notes.warn(
        "uncorrelated-toys",
        `The toys of ${listed(tied.map(({ name }) => name))} share no events, and are analysed so. The study tests each spectrum and the shared systematics, but not the correlations from shared events.`,
      );
    this.outline = plan?.outline ?? {
      ...this.outlineOf(notes),
      ...(title && { title }),
      provenance: provenanceOf(options),
    };
    if (!this.parts.some(keepsToys)) return;
    if (!this.parts.every(keepsToys))
      throw new InputError("Only some of the measurements have keepToys. Give it at the top alone.");
    checkKept(this.outline);
  }

  private partOf(name: string, options: CoverageOptions<HistogramSource>): Part {
    const analysis = analysisOf(
      problemOf(withIndependentEntries(readInputs(options, new Notes()), new Notes())),
    );
    const { truth, adversarial, samples, redrawResponse } = analysis.inputs.settings;
    const alone = truth === "worst" ? "truth: worst" : adversarial ? "adversarial" : samples && "samples";
    if (alone)
      throw new InputError(
        `${alone} is for one spectrum. Leave it out, or study this measurement's own analysis.`,
      );
    const names = namesOf({ name, options, analysis });
    for (const source of names) this.streams.set(source, 0);
    const inStep = (nuisance: Nuisance): Nuisance => {
      if (!nuisance.draw || nuisance.kind !== "systematic" || !names.includes(nuisance.name)) return nuisance;
      const draw = (spectrum: Float64Array): (() => Float64Array) => {
        const own = nuisance.draw!(spectrum);
        return () => {
          this.pulls.startStream(this.streams.get(nuisance.name)!);
          return own(this.pulls);
        };
      };
      return Object.assign(Object.create(nuisance) as Nuisance, { draw });
    };
    const drawing = { ...analysis, nuisances: analysis.nuisances.map(inStep) };
    const toys = toysOf(drawing, natureOf(analysis, new Notes()), new Notes());
    return {
      name,
      options,
      analysis,
      toys,
      ...(redrawResponse && analysis.inputs.migration.hasEvents && { redraw: redrawer(analysis) }),
    };
  }

  private outlineOf(notes: Notes): Omit<StudyOutline, "provenance"> {
    const { parts, formulas, method } = this;
    const names = parts.map(({ name }) => name);
    const outlines = parts.map(({ name, options }) => underName(name, () => new Study(options).outline));
    const [{ level, simultaneous, toys, seed }] = outlines;
    const odd = outlines.findIndex((one) => one.toys !== toys || one.seed !== seed);
    if (odd >= 0)
      throw new InputError(
        `The measurements ${names[0]} and ${names[odd]} differ in toys or seed. Give those at the top alone.`,
      );
    if (simultaneous)
      throw new InputError(
        "simultaneous holds within each spectrum, which a study of several does not count. Leave it out, or study each alone.",
      );
    const truthsOf = (formula: Formula): StudyOutline["bins"] => {
      const used = usedBy(formula);
      return outlines[used[0]].bins.map(({ label }, k) => {
        const valueOf = (factors: Sum): number =>
          sum(used.map((m) => factors[m] * outlines[m].bins[k].truth)) + factors.at(-1)!;
        const truth = valueOf(formula.numerator) / (formula.denominator ? valueOf(formula.denominator) : 1);
        if (Number.isFinite(truth)) return { label, truth };
        throw new InputError(
          `derived ${formula.name} has no true value in ${label}, where its denominator is zero. Leave that bin out.`,
        );
      });
    };
    const spectra = [
      ...outlines.map(({ bins }, m) => ({ name: names[m], bins })),
      ...formulas.map((formula) => ({ name: formula.name, bins: truthsOf(formula) })),
    ];
    outlines.forEach(({ reading }, m) =>
      reading
        .filter(({ topic }) => topic === "Toys")
        .forEach(({ text }) => notes.reading.push({ topic: `Toys ${m + 1}`, text: `${names[m]}: ${text}` })),
    );
    return {
      level,
      simultaneous,
      toys,
      seed,
      bins: spectra.flatMap(({ name, bins }) =>
        bins.map(({ label, truth, unsimulated }) => ({
          label: `${name} ${label}`,
          spectrum: name,
          truth,
          ...(unsimulated && { unsimulated }),
        })),
      ),
      methods: {
        [method]: { guarantee: weakestOf(outlines.map(({ methods }) => methods[method].guarantee)) },
      },
      quantity: { normalize: false, density: false },
      reading: notes.reading,
      assumptions: assumptionsOf(names, outlines),
      warnings: bySeverity([...notes.warnings, ...warningsUnder(names, outlines)]),
    };
  }

  /** Runs the toys from the first index up to, but without, the second. */
  run(from: number, to: number): MethodTally[] {
    const { seed, bins } = this.outline;
    const [tally, random] = [tallyFor(this.outline), new Random(seed)];
    const truths = bins.map(({ truth }) => truth);
    for (let toy = from; toy < to; toy++)
      try {
        random.startStream(toy);
        tally.record(0, this.intervalsOf(toy, random), truths);
      } catch (error) {
        throw toyFailure(toy, seed, error);
      }
    return tally.toJSON();
  }

  private intervalsOf(toy: number, random: Random): ToyInterval[] {
    const { parts, formulas, method, streams } = this;
    for (const name of streams.keys()) streams.set(name, Math.floor(random.uniform() * 1e15));
    const observed = parts.map((part) => {
      const counts = part.toys.draw(toy, random);
      const analysis = part.redraw?.(random) ?? part.analysis;
      return { part: { ...part, analysis }, observation: analysis.observer.observe(counts) };
    });
    const own = observed.flatMap(({ part: { analysis }, observation }) =>
      analysis.quantities.map((quantity) => toyInterval(analysis, method, observation, quantity)),
    );
    if (formulas.length === 0) return own;
    const all = observed.map(({ part, observation }) => estimatesOf(part, observation, method));
    const joint = jointOf(all, "toys");
    const derived = formulas.flatMap((formula) =>
      all[usedBy(formula)[0]].values.map((_, k): ToyInterval => {
        const { lower, upper, estimate } = derivedBin(joint, formula, k);
        return keepsToys(parts[0]) ? [lower, upper, estimate] : [lower, upper];
      }),
    );
    return [...own, ...derived];
  }
}

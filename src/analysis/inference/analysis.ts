import { Inference, type Quantity } from "../../intervals/inference.js";
import type { Model, Premises } from "../../intervals/model.js";
import type { Notes } from "../../notes.js";
import { normalCritical } from "../../numerics/distributions.js";
import { dot, plus, scaled, sum } from "../../numerics/vector.js";
import { reportPhase } from "../../progress.js";
import { allowedBy, type Assumption } from "../model/assumptions/assumption.js";
import { type BendAssumption, bendAssumption, unknownsOf } from "../model/assumptions/bend.js";
import { curvatureOver, ownWidths } from "../model/assumptions/curvature.js";
import { assumptionsOf, usesConstraints } from "../model/assumptions/list.js";
import { isUnsimulated } from "../checks/profiles.js";
import { type Counts, typicalWeights } from "../inputs/counts.js";
import type { Inputs } from "../inputs/inputs.js";
import { placesOf } from "../model/outside.js";
import { choosePrior, type Prior } from "../model/prior.js";
import { quantitiesOf } from "../model/quantities.js";
import { Simulation } from "../model/simulation.js";
import { readUniverses, readVariations, splitVariations, type Varied } from "../inputs/variations.js";
import { type Observed, Observer } from "./observer.js";
import type { Bin } from "../result/types.js";
import { normalisationShifts, totalOf } from "../inputs/backgrounds.js";
import { exceedsPoisson } from "./data-noise.js";
import { Folding } from "../model/folding.js";
import { sourcesOf } from "../model/nuisances/list.js";
import { PoissonFit } from "./poisson-fit.js";
import { proportionalSources } from "./proportional.js";
import { SmoothFit } from "./smooth-fit.js";
import type { Source } from "../model/nuisances/nuisance.js";
import { UniverseSource } from "../model/nuisances/universes.js";
import { VariationSource } from "../model/nuisances/variation.js";

/** Beyond this many unknowns, a fit under the bend would take far longer than bias-aware itself. */
const MOST_FITTED = 300;

/** What an analysis keeps when it is repeated with another simulation. */
export interface Repetition {
  like: Analysis;
  /** The systematics' own new simulations. Without them, their shifts stay as they were. */
  varied?: Varied[];
}

/** Everything that is done to a data set, the same for real data and for each pseudo-experiment. */
export class Analysis {
  readonly inputs: Inputs;
  readonly simulation: Simulation;
  readonly folding: Folding;
  readonly prior: Prior;
  readonly assumptions: Assumption[];
  readonly bend?: BendAssumption;
  readonly variations: VariationSource[];
  readonly universes: UniverseSource[];
  readonly sources: Source[];
  readonly model: Model;
  readonly inference: Inference;
  readonly quantities: Quantity[];
  readonly poissonFit: PoissonFit;
  readonly smoothFit: SmoothFit;
  readonly observer: Observer;
  private readonly signalPerPrior: number;
  /** The standard deviation of the backgrounds' total. */
  private readonly backgroundError: number;

  constructor(given: Inputs, notes: Notes, repetition?: Repetition) {
    // A new simulation is seen only in the response's own bins, and is interpolated as the first one was.
    const split = repetition && given.interpolation?.axis;
    const inputs = (this.inputs = split ? { ...given, migration: split.split(given.migration) } : given);
    const { settings, axes, wide, backgrounds, migration } = inputs;
    reportPhase("Setting up the model");
    this.simulation = new Simulation(migration, wide.joining, repetition?.like.simulation.sides);
    this.folding = new Folding(this.simulation, settings.fakes, totalOf(backgrounds, axes.reco.bins));
    const { K } = this.folding;
    this.prior = choosePrior(inputs, this.simulation, notes);
    this.signalPerPrior = sum(K.times(this.prior.spectrum));
    this.quantities = quantitiesOf(inputs, K.columns, notes);

    const { level, simultaneous, clip = true, tau, penalty, iterations } = settings;
    const alpha = (1 - level) / (simultaneous ? this.quantities.length : 1);
    this.bend =
      settings.ratioBend === undefined
        ? undefined
        : bendAssumption(settings.ratioBend, inputs, this.simulation, this.prior, this.quantities);
    this.assumptions = assumptionsOf(inputs, this.prior.spectrum, this.bend);
    const constraints = allowedBy(this.assumptions, K.columns);
    const isOneRow = axes.truth.layout.length === 1 && axes.truth.dividedAxes().length <= 1;
    this.model = {
      K,
      constraints,
      bend: this.bend?.bend,
      smoothing: isOneRow
        ? undefined
        : () => curvatureOver(unknownsOf(this.simulation, this.prior.spectrum), ownWidths),
      fineBins: axes.truth.bins,
      level,
      alpha,
      clip,
      tau,
      penalty,
      iterations,
    };
    this.inference = new Inference(this.model);

    const read = repetition ? repetition.varied : readVariations(inputs, notes);
    const varied = read && split ? splitVariations(read, split) : read;
    this.variations =
      varied?.map(
        (one) =>
          new VariationSource(one, this.folding, inputs, this.prior.spectrum, normalCritical(alpha / 2)),
      ) ?? repetition!.like.variations;
    this.universes =
      repetition?.like.universes ??
      readUniverses(inputs, notes).map((one) => new UniverseSource(one, this.folding, wide.joining));
    this.sources = [
      ...sourcesOf(
        inputs,
        this.folding,
        [...this.variations, ...this.universes],
        this.bend?.bend.isNoisy ?? false,
      ),
      ...proportionalSources(this.variations, this.universes, this.folding, this.prior.spectrum, alpha),
    ];
    const shifts = normalisationShifts(backgrounds).map(({ shift }) => shift);
    this.backgroundError = Math.hypot(...shifts.map(sum));
    this.poissonFit = new PoissonFit(K);
    this.smoothFit = new SmoothFit(
      K,
      this.prior.spectrum,
      {
        backgrounds: shifts,
        variations: this.variations.map((source) => (spectrum) => source.movesAt(spectrum).shift),
      },
      placesOf(this.simulation),
    );
    this.observer = new Observer(this, this.sources);
  }

  observe(counts: Counts): Observed {
    return this.observer.observe(counts);
  }

  /**
   * The background with the fakes that follow the data's total, the factor that takes the prior to that total, and the
   * one that is applied to it.
   */
  normalisation(
    counts: Counts,
    weights = typicalWeights(counts),
  ): { background: Float64Array; scale: number; toData: number } {
    const { background, fakeShares } = this.folding;
    const signal = (sum(counts.values) - sum(background)) / (1 + sum(fakeShares));
    // A signal that is lost in the background is still planned for, or no bin could have a lower end.
    const least = Math.max(sum(weights) / weights.length, this.backgroundError);
    const toData = this.signalPerPrior > 0 ? Math.max(signal, least) / this.signalPerPrior : 1;
    return {
      background: plus(background, fakeShares, Math.max(signal, 0)),
      scale: this.prior.source === "given" ? 1 : toData,
      toData,
    };
  }

  /** The best allowed spectrum. Where only bias-aware is asked of many fine bins, its own fit stands in for that. */
  fitTo(observation: Observed): { chi2: number; point?: Float64Array; isBest: boolean } {
    if (!this.bend || usesConstraints(this.inputs.settings) || this.model.K.columns <= MOST_FITTED)
      return { chi2: observation.solver().fit.chi2, point: observation.bestFit(), isBest: true };
    const point = this.inference.biasAware(observation).fit();
    const residual = observation.data.noise.whiten(plus(observation.signal, this.model.K.times(point), -1));
    return { chi2: dot(residual, residual), point, isBest: false };
  }

  /** The prior at the size of the data, where there are data. */
  expectedSpectrum(counts = this.inputs.counts): Float64Array {
    return scaled(this.prior.spectrum, counts ? this.normalisation(counts).scale : 1);
  }

  /** `counts` are the data, or what a study expects them to be. */
  premises(counts: Counts, areWholeCounts: boolean): Premises {
    const { inputs, folding, sources } = this;
    const isModelled = folding.hasFakes && folding.fakeModel !== "fixed";
    return {
      knownNoise: inputs.noise !== undefined && !isModelled && sources.every(({ isExact }) => isExact),
      guessedResponse: inputs.interpolation !== undefined,
      fixedPrior: this.prior.source === "given",
      plainCounts:
        areWholeCounts && !isModelled && sources.length === 0 && !exceedsPoisson(inputs.noise, counts),
    };
  }

  /** The wide bins, with a mark on those in which nothing was generated. */
  markedBins(): Bin[] {
    return this.inputs.wide.bins.map((bin, k) =>
      isUnsimulated(this, k) ? { ...bin, unsimulated: true } : bin,
    );
  }
}

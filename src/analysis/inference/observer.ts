import type { AffineDesign } from "../../intervals/bend/rule.js";
import type { AffineData, NoisePart } from "../../intervals/methods/bias-aware.js";
import { type Data, type Design, type Model, Observation } from "../../intervals/model.js";
import { Noise, type NoiseTerms } from "../../intervals/noise.js";
import { lazy } from "../../memoised.js";
import { plus, scaled, tabulate, times } from "../../numerics/vector.js";
import type { Analysis } from "./analysis.js";
import { DesignGrid } from "./design-grid.js";
import { type Counts, typicalWeights } from "../inputs/counts.js";
import { dataNoise, exceedsPoisson, expectedNoise, unflooredNoise } from "./data-noise.js";
import { affineSteering, type Source, steeringOf } from "../model/nuisances/nuisance.js";

/** A data set under an analysis, with the spectrum at which its uncertainties were sized. */
export class Observed extends Observation {
  constructor(
    model: Model,
    data: Data,
    readonly smooth: () => Float64Array,
  ) {
    super(model, data);
  }
}

/**
 * How finely designs follow the data's total. Half a step lengthens a bias-aware interval by less than a thousandth. PO
 * mixes the rules on either side, and its ends are within about 1e-5 of those of the rule between them.
 */
const STEPS_TO_DOUBLE = { affine: 4, po: 128 };
/** How many designs are kept, which changes no number. A large response keeps fewer: about this many cells in all. */
const KEPT = { affine: 8, po: 256, cells: 1e7 };

/** Turns counts into what the methods work on, with some or all of an analysis's sources of uncertainty. */
export class Observer {
  /** Data sets with the same noise or the same design share the object, and so all that was solved for it. */
  private readonly knownNoise?: Noise;
  private readonly subtraction: NoiseTerms;
  private readonly affineDesigns = new DesignGrid(STEPS_TO_DOUBLE.affine, KEPT.affine, (scale, weights) =>
    this.affineDesign(scale, weights),
  );
  /** For data that are Poisson, and for those whose given variance is more. */
  private readonly designs: DesignGrid<Design>[];

  constructor(
    private readonly analysis: Analysis,
    readonly sources: readonly Source[],
  ) {
    const { fakeShares, K } = analysis.folding;
    const kept = Math.min(Math.ceil(KEPT.cells / (K.rows * (K.rows + K.columns))) + 2, KEPT.po);
    this.designs = [false, true].map(
      (isOverdispersed) =>
        new DesignGrid(STEPS_TO_DOUBLE.po, kept, (scale, weights) =>
          this.design(scale, weights, isOverdispersed),
        ),
    );
    this.subtraction = fakeShares.some((share) => share !== 0) ? { subtracted: fakeShares } : {};
    const given = analysis.inputs.noise;
    if (given && sources.length === 0) this.knownNoise = this.noiseOf(given);
  }

  observe(counts: Counts): Observed {
    const { analysis, sources } = this;
    const { noise: given } = analysis.inputs;
    const y = counts.values;
    const weights = typicalWeights(counts);
    const { background, scale, toData } = analysis.normalisation(counts, weights);
    const means = lazy(() => analysis.poissonFit.means(y, background));
    const own = dataNoise(given, counts, weights, means);
    const smooth = lazy(() => {
      const variance = own.variance ?? tabulate(y.length, (i) => own.covariance!.at(i, i));
      if (!analysis.model.bend?.isNoisy) return analysis.smoothFit.of(plus(y, background, -1), variance);
      // The ratio to a noisy simulation must not follow that noise, or it would overstate it.
      const cells = times(analysis.inputs.migration.cells.variances.rowSums(), analysis.folding.rowFactors);
      return analysis.smoothFit.of(plus(y, background, -1), plus(variance, cells, toData ** 2), y.length);
    });
    const terms = sources.map((source) => source.at(smooth()));
    const noise = this.knownNoise ?? this.noiseOf(own, ...terms);
    // A given variance weights a linear fit as it is. The noise of the samples still enters the fit's error.
    const weighed = sources.flatMap((source, k) =>
      given && source.kind === "sample" ? [] : [source.steering?.(smooth()) ?? terms[k]],
    );
    const isOverdispersed = exceedsPoisson(given, counts);
    const mixture = this.designs[Number(isOverdispersed)].around(scale, weights);
    const data = {
      y,
      background,
      noise,
      weighting: sources.length === 0 ? noise.unsubtracted() : new Noise(y.length, own, ...weighed),
      nuisance: this.noiseOf(isOverdispersed ? this.beyondPoisson(means()) : {}, ...terms),
      prior: this.priorAt(scale),
      design: mixture[0].design,
      mixture,
      affine: lazy((): AffineData => {
        const { design, expected } = this.affineDesigns.nearest(toData, weights);
        const statistical = given ?? unflooredNoise(counts, weights, means, expected);
        return {
          design,
          spectrum: smooth(),
          noise: this.noiseOf(statistical, ...terms),
          statistical: this.noiseOf(statistical),
          parts: () => sources.flatMap((source, k) => this.partsOf(source, terms[k])),
        };
      }),
    };
    return new Observed(analysis.model, data, smooth);
  }

  /** The sum of the terms, for data from which the fakes have been subtracted. */
  noiseOf(...terms: NoiseTerms[]): Noise {
    return new Noise(this.analysis.model.K.rows, this.subtraction, ...terms);
  }

  /** A given prior stays one object, and so keeps what was solved for it. */
  private priorAt(scale: number): Float64Array {
    return scale === 1 ? this.analysis.prior.spectrum : scaled(this.analysis.prior.spectrum, scale);
  }

  private design(scale: number, weights: Float64Array, isOverdispersed: boolean): Design {
    const { folding, inputs } = this.analysis;
    const prior = scaled(this.analysis.prior.spectrum, scale);
    const means = folding.predict(prior);
    const steering = this.sources.map((source) => steeringOf(source, prior));
    const excess = isOverdispersed ? this.beyondPoisson(means) : {};
    return {
      prior,
      background: plus(means, folding.K.times(prior), -1),
      noise: this.knownNoise ?? this.noiseOf(expectedNoise(inputs.noise, weights, means), ...steering),
      steering: this.noiseOf(excess, ...steering),
      nuisance: this.noiseOf(excess, ...this.sources.map((source) => source.at(prior))),
    };
  }

  private affineDesign(
    scale: number,
    weights: Float64Array,
  ): { design: AffineDesign; expected: Float64Array } {
    const { folding, inputs } = this.analysis;
    const prior = scaled(this.analysis.prior.spectrum, scale);
    const expected = folding.predict(prior);
    const steering = affineSteering(this.sources, prior);
    return {
      design: { prior, noise: this.noiseOf(expectedNoise(inputs.noise, weights, expected), ...steering) },
      expected,
    };
  }

  /** A source's named shifts, and then all the rest of it. */
  private partsOf(
    { name, group, shiftNames = [""] }: Source,
    { shifts = [], ...others }: NoiseTerms,
  ): NoisePart[] {
    const label = (suffix: string): { name: string; group?: string } => ({
      name: name + suffix,
      ...(group !== undefined && { group }),
    });
    const signed = shifts
      .slice(0, shiftNames.length)
      .map((shift, k) => ({ ...label(shiftNames[k]), shift, noise: this.noiseOf() }));
    const rest = { ...others, shifts: shifts.slice(shiftNames.length) };
    const hasRest =
      rest.variance?.some(Boolean) || rest.covariance || rest.spreads?.length || rest.shifts.length;
    return hasRest
      ? [...signed, { ...label(signed.length > 0 ? ", noise" : ""), noise: this.noiseOf(rest) }]
      : signed;
  }

  private beyondPoisson(means: Float64Array): NoiseTerms {
    return {
      variance: this.analysis.inputs.noise!.variance!.map((value, i) => Math.max(value - means[i], 0)),
    };
  }
}

import { type Data, type Design, type Model, type NoisePart, Observation } from "../../intervals/model.js";
import { diagonalOf, Noise, type NoiseTerms } from "../../intervals/noise.js";
import { lazy, memoised } from "../../memoised.js";
import { markLasting } from "../../numerics/lasting.js";
import { plus, scaled, sum } from "../../numerics/vector.js";
import { type Counts, typicalWeights } from "../inputs/counts.js";
import type { ColumnEffects } from "../model/columns/column-bias.js";
import { dataSizeOf, scalePerEvent } from "../model/data-size.js";
import { type DesignKind, type Effect, errorTermsOf, type Nuisance } from "../model/nuisances/nuisance.js";
import type { Problem } from "../model/problem.js";
import { Allowances } from "./allowances.js";
import { dataNoise, exceedsPoisson, fitVariances, splitAtPoisson, withDataPairs } from "./data-noise.js";
import { designTerms, expectedDataNoise } from "./design-covariance.js";
import { DesignGrid } from "./design-grid.js";
import { replicaNoise } from "./replica-noise.js";
import { sizingOf } from "./sizing.js";

/** A data set under an analysis, with the spectrum at which its uncertainties were sized. */
export class Observed extends Observation {
  constructor(
    model: Model,
    data: Data,
    readonly smooth: () => Float64Array,
    readonly columnBias: () => ColumnEffects,
    /** The data's own, in each reco bin. */
    readonly dataVariance: Float64Array,
  ) {
    super(model, data);
  }
}

/**
 * How finely designs follow the data's total. Half a step lengthens a bias-aware interval by less than a thousandth. PO
 * mixes the rules on either side, and its ends are within about 1e-5 of those of the rule between them.
 */
const STEPS_TO_DOUBLE = { affine: 4, bounds: 128 };
/** How many designs are kept, which changes no number. A large response keeps fewer: about this many cells in all. */
const KEPT = { affine: 8, bounds: 256, cells: 1e7 };

/** Gives a data set its two covariances, with some or all of a problem's nuisances. */
export class Observer {
  private readonly subtraction: NoiseTerms;
  private readonly allowances: Allowances;
  /** Data sets with the same noise or the same design share the object, and so all that was solved for it. */
  private readonly knownNoise?: Noise;
  private readonly affineDesigns: DesignGrid<Design>;
  /** For data that are Poisson, and for those whose given variance is more. */
  private readonly boundsDesigns: DesignGrid<Design>[];

  constructor(
    private readonly problem: Problem,
    private readonly nuisances: readonly Nuisance[] = problem.nuisances,
  ) {
    const { folding, inputs } = problem;
    const { fakeShares, K } = folding;
    this.subtraction = fakeShares.some((share) => share !== 0) ? { subtracted: fakeShares } : {};
    this.allowances = new Allowances(problem, nuisances);
    if (inputs.noise && nuisances.length === 0 && !inputs.settings.method.includes("po-poisson"))
      this.knownNoise = this.noiseOf(inputs.noise);
    const grid = (kind: DesignKind, kept: number, isOverdispersed = false): DesignGrid<Design> =>
      new DesignGrid(
        kind === "affine" ? scalePerEvent(problem) : 1,
        STEPS_TO_DOUBLE[kind],
        kept,
        (scale, weights) => this.design(kind, scale, weights, isOverdispersed),
      );
    const kept = Math.min(Math.ceil(KEPT.cells / (K.rows * (K.rows + K.columns))) + 2, KEPT.bounds);
    this.affineDesigns = grid("affine", KEPT.affine);
    this.boundsDesigns = [grid("bounds", kept), grid("bounds", kept, true)];
  }

  /** `isAlone` gives it one design at its very size, which is cheaper than the two of the grid where no other data set shares them. */
  observe(counts: Counts, isAlone = false): Observed {
    return this.observeEach([counts], isAlone)[0];
  }

  /** The same numbers as one by one, but each varied response is fetched from memory once for all their spectra. */
  observeEach(dataSets: readonly Counts[], isAlone = false): Observed[] {
    const begun = dataSets.map((counts) => this.begin(counts, isAlone));
    if (this.problem.variations.length > 0 && this.nuisances.length > 0)
      markLasting(begun.map(({ smooth }) => smooth()));
    return begun.map(({ finish }) => finish());
  }

  /** The sum of the terms, for data from which the fakes have been subtracted. */
  noiseOf(...terms: NoiseTerms[]): Noise {
    return new Noise(this.problem.reco.bins, this.subtraction, ...terms);
  }

  private begin(counts: Counts, isAlone: boolean): { smooth: () => Float64Array; finish: () => Observed } {
    const { problem, nuisances } = this;
    const { noise: given } = problem.inputs;
    const y = counts.values;
    const weights = typicalWeights(counts, problem.reco);
    const { background, scale, toData } = dataSizeOf(problem, counts, weights);
    const means = lazy(() => sizingOf(problem).poissonFit.means(y, background));
    const own = dataNoise(given, counts, weights, means);
    // Only the error has the pairs. They fluctuate, so nothing that chooses weights may see them. Replicas hold them too.
    const withPairs = (terms: NoiseTerms): NoiseTerms =>
      given || counts.replicas ? replicaNoise(counts, terms) : withDataPairs(terms, counts, weights);
    const smooth = lazy(() =>
      sizingOf(problem).spectrumOf(
        plus(y, background, -1),
        given ? diagonalOf(own) : fitVariances(own.variance!, counts),
        toData,
        weights,
      ),
    );
    const columnBias = lazy(() => problem.columnShapes.effectsAt(smooth()));
    const finish = (): Observed => {
      const effects = nuisances.map((nuisance) => nuisance.at(smooth()));
      const beyondData = [...effects.map(errorTermsOf), ...this.allowances.at(smooth, effects)];
      const isOverdispersed = exceedsPoisson(given, counts);
      const noise =
        this.knownNoise ??
        this.noiseOf(...splitAtPoisson(withPairs(own), isOverdispersed ? means() : undefined), ...beyondData);
      const data: Data = {
        y,
        background,
        // A given prior stays one object, and so keeps what was solved for it.
        prior: scale === 1 ? problem.prior.spectrum : scaled(problem.prior.spectrum, scale),
        noise,
        designs: lazy(() =>
          isAlone
            ? [{ design: this.design("bounds", scale, weights, isOverdispersed), share: 1 }]
            : this.boundsDesigns[Number(isOverdispersed)].around(scale, weights),
        ),
        weighting: lazy(() =>
          nuisances.length === 0 && !counts.pairs ? noise.unsubtracted() : this.weighting(own, smooth()),
        ),
        affine: lazy(() => {
          const design = this.affineDesigns.nearest(toData, weights);
          const statistical = withPairs(dataNoise(given, counts, weights, means, this.expectedOf(design)));
          const ofData = this.noiseOf(statistical);
          return {
            design,
            spectrum: smooth(),
            noise: beyondData.length > 0 ? this.noiseOf(statistical, ...beyondData) : ofData,
            statistical: ofData,
            parts: () => nuisances.flatMap((nuisance, k) => this.partsOf(nuisance, effects[k])),
            columnBias: (u, h) => {
              const { inside, ends } = columnBias().of(u, h);
              return inside + sum(ends);
            },
          };
        }),
      };
      return new Observed(problem.model, data, smooth, columnBias, diagonalOf(own));
    };
    return { smooth, finish };
  }

  private readonly expectedOf = memoised(({ prior }: Design) => this.problem.folding.predict(prior));

  private design(kind: DesignKind, scale: number, weights: Float64Array, isOverdispersed: boolean): Design {
    const { problem, nuisances } = this;
    const prior = scaled(problem.prior.spectrum, scale);
    const means = problem.folding.predict(prior);
    const ofData = expectedDataNoise(problem, prior, weights);
    const terms = [
      ...splitAtPoisson(ofData, isOverdispersed ? means : undefined),
      ...designTerms(problem, nuisances, kind, prior, ofData),
    ];
    return {
      prior,
      background: plus(means, problem.model.K.times(prior), -1),
      noise: (ofData === problem.inputs.noise && this.knownNoise) || this.noiseOf(...terms),
    };
  }

  /** Least squares takes a given variance as it is, and the noise of the samples then enters only its error. */
  private weighting(ofData: NoiseTerms, spectrum: Float64Array): Noise {
    const { problem, nuisances } = this;
    const terms = designTerms(
      problem,
      nuisances,
      "bounds",
      spectrum,
      ofData,
      problem.inputs.noise === undefined,
    );
    return new Noise(problem.reco.bins, ofData, ...terms);
  }

  /** A nuisance's signed shifts, and then all the rest of it. */
  private partsOf({ name, group, isSigned, multiplicative }: Nuisance, effect: Effect): NoisePart[] {
    const part = (suffix: string, terms: NoiseTerms, shift?: Float64Array): NoisePart => ({
      name: name + suffix,
      ...(group !== undefined && { group }),
      multiplicative,
      noise: this.noiseOf(terms),
      ...(shift && { shift }),
    });
    if (!isSigned) return [part("", errorTermsOf(effect))];
    const { shifts, asymmetry, noise = {} } = effect;
    return [
      part("", {}, shifts[0]),
      ...(asymmetry ? [part(", asymmetry", {}, asymmetry)] : []),
      ...(noise.variance?.some(Boolean) || noise.spreads?.length ? [part(", noise", noise)] : []),
    ];
  }
}

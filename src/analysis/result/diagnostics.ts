import { ifSolved } from "../../errors.js";
import type { Binning } from "../../histogram/binning.js";
import type { Ranges } from "../../histogram/layout.js";
import { type Inference, type IntervalMethod, isEmpty } from "../../intervals/inference.js";
import { foldedHalfWidth } from "../../intervals/methods/bias-aware.js";
import { bandOf, dataWith, Observation, whitenedSolver } from "../../intervals/model.js";
import type { Quantity } from "../../intervals/quantity.js";
import type { Interval } from "../../intervals/types.js";
import { lazy } from "../../memoised.js";
import { rankOf } from "../../numerics/rank.js";
import { dot, plus, sum, tabulate } from "../../numerics/vector.js";
import { reportPhase } from "../../progress.js";
import { Allowances } from "../inference/allowances.js";
import type { Analysis } from "../inference/analysis.js";
import { designTerms } from "../inference/design-covariance.js";
import { type Observed, Observer } from "../inference/observer.js";
import { rangesOfBox } from "../inputs/boxes.js";
import type { Counts } from "../inputs/counts.js";
import { errorTermsOf } from "../model/nuisances/nuisance.js";
import { breakdownParts } from "./breakdown.js";
import type { BinDiagnostics, Diagnostics } from "./types.js";

const MORE_DATA = 1e6;

/** What the solves for one wide bin tell about its width. */
export interface WidthParts {
  irreducible: number | null;
  adds: (number | null)[];
}

/** Explains the widths of the first method that gives intervals. */
export class Diagnosis {
  readonly method?: IntervalMethod;
  private readonly parts = lazy(() => breakdownParts(this.analysis, this.observation));
  private readonly withoutEach = lazy(() => {
    const { nuisances } = this.analysis;
    return this.parts().map(({ members }) =>
      new Observer(
        this.analysis,
        nuisances.filter((other) => !members.includes(other)),
      ).observe(this.counts, true),
    );
  });
  /** What those are compared with: all the sources, and one design as they have. */
  private readonly withAll = lazy(() =>
    this.method?.startsWith("po") && this.observation.data.designs().length > 1
      ? this.analysis.observer.observe(this.counts, true)
      : undefined,
  );
  private readonly eachAlone = lazy(() =>
    this.parts().map(({ members }) =>
      this.analysis.observer.noiseOf(
        ...members.map((source) => errorTermsOf(source.at(this.observation.smooth()))),
      ),
    ),
  );
  private readonly withMoreData = lazy(() => this.asimov());

  constructor(
    private readonly analysis: Analysis,
    private readonly counts: Counts,
    private readonly observation: Observed,
  ) {
    this.method = analysis.inputs.settings.method.find((name) => name !== "minimax");
  }

  widthParts(quantity: Quantity, interval: Interval | undefined): WidthParts {
    const { inference } = this.analysis;
    if (!this.method || interval?.status !== "ok")
      return { irreducible: null, adds: this.parts().map(() => null) };
    if (this.method === "bias-aware") return this.affineWidthParts(quantity);
    const width = interval.upper! - interval.lower!;
    const whole = lazy(() => {
      const withAll = this.withAll();
      return withAll ? widthIn(inference, this.method!, () => withAll, quantity) : width;
    });
    const adds = this.withoutEach().map((without) =>
      finiteOrNull(whole() - widthIn(inference, this.method!, () => without, quantity)),
    );
    const limit = widthIn(
      inference,
      this.method === "po-poisson" ? "po" : this.method,
      this.withMoreData,
      quantity,
    );
    return { irreducible: finiteOrNull(Math.min(limit / width, 1)), adds };
  }

  /** The weights stay as they are when a source is left out, so its variance is simply taken away. */
  private affineWidthParts(quantity: Quantity): WidthParts {
    const { inference, model } = this.analysis;
    const { weights, h, sigma, bias, halfWidth } = inference
      .biasAware(this.observation)
      .estimateOf(quantity)!;
    const adds = this.eachAlone().map((noise) => {
      const rest = Math.max(sigma ** 2 - noise.varianceOf(weights, h), 0);
      return 2 * (halfWidth - foldedHalfWidth(Math.sqrt(rest), bias, model.alpha));
    });
    const limit = unlessUncertified(
      () => 2 * inference.biasAware(this.observation).halfWidthWithMoreData(quantity, MORE_DATA),
    );
    return { irreducible: finiteOrNull(Math.min(limit / (2 * halfWidth), 1)), adds };
  }

  assemble(parts: WidthParts[]): Diagnostics {
    const { model, inputs } = this.analysis;
    reportPhase("Finding the response's rank");
    const { noise } = this.observation.data;
    const band = bandOf(model, noise);
    return {
      rank: rankOf(band ? model.K.withRowsScaled(band.factors) : noise.whitenColumns(model.K)),
      unknowns: model.K.columns,
      method: this.method ?? inputs.settings.method[0],
      bins: parts.map(({ irreducible }, k) => ({ ...this.migrationOf(k), irreducible })),
      breakdown: this.parts().map(({ name }, s) => ({
        source: name,
        adds: parts.map(({ adds }) => adds[s]),
      })),
    };
  }

  /** Noise-free data from a smooth allowed spectrum, with the data's own variance a million times smaller. */
  private asimov(): Observation {
    const { model, observer, nuisances } = this.analysis;
    const { background, noise } = this.observation.data;
    const smooth = this.observation.smooth();
    const prior = whitenedSolver(model, model.K.times(smooth), noise).fit.point ?? smooth;
    const own = new Observer(this.analysis, []).observe(this.counts).data.noise.errors();
    const less = { variance: own.map((error) => error ** 2 / MORE_DATA) };
    const effects = nuisances.map((nuisance) => nuisance.at(smooth));
    const allowances = new Allowances(this.analysis, nuisances).at(() => smooth, effects);
    const design = {
      prior,
      background,
      noise: observer.noiseOf(less, ...designTerms(this.analysis, nuisances, "bounds", smooth, less)),
    };
    return new Observation(model, {
      ...dataWith(design, plus(model.K.times(prior), background)),
      noise: observer.noiseOf(less, ...effects.map(errorTermsOf), ...allowances),
    });
  }

  /** A reco bin that straddles a wide edge is shared in proportion to its overlap. */
  private migrationOf(k: number): Omit<BinDiagnostics, "irreducible"> {
    const { inputs, simulation, prior, quantities } = this.analysis;
    const { truth, reco, comparable } = inputs.axes;
    const box = inputs.wide.boxes?.[k];
    if (inputs.settings.functionals) return { efficiency: null, purity: null, stability: null };
    const spectrum = simulation.migration.hasEvents ? simulation.spectrum : prior.spectrum;
    const own = spectrum.map((events, j) => events * quantities[k].h[j]);
    const seen = simulation.K.times(own);
    const efficiency = finiteOrNull(sum(seen) / sum(own));
    const inside = box && comparable ? overlapsWith(rangesOfBox(truth, box), reco, truth) : undefined;
    if (!inside) return { efficiency, purity: null, stability: null };
    const all = simulation.K.times(spectrum);
    const stays = dot(inside, seen);
    return {
      efficiency,
      purity: finiteOrNull(stays / dot(inside, all)),
      stability: finiteOrNull(stays / sum(seen)),
    };
  }
}

/** The share of each reco bin that lies in these true ranges. Undefined where the reco lacks one of their axes. */
function overlapsWith(ranges: Ranges, reco: Binning, truth: Binning): Float64Array | undefined {
  const wanted = Object.entries(ranges).map(([name, range]) => ({
    name: reco.partnerOf(name, truth),
    range,
  }));
  if (wanted.length === 0 || wanted.some(({ name }) => name === undefined)) return undefined;
  return tabulate(reco.bins, (i) => {
    const own = reco.rangesOf(i);
    return wanted.reduce((share, { name, range: [low, high] }) => {
      const [from, to] = own[name!] ?? [NaN, NaN];
      return (
        share *
        (from >= low && to <= high
          ? 1
          : Math.max(Math.min(high, to) - Math.max(low, from), 0) / (to - from) || 0)
      );
    }, 1);
  });
}

function widthIn(
  inference: Inference,
  method: IntervalMethod,
  observation: () => Observation,
  quantity: Quantity,
): number {
  return unlessUncertified(() => {
    const [lower, upper] = inference.ends(method, observation(), quantity);
    return isEmpty(lower, upper) ? NaN : upper - lower;
  });
}

/** A diagnostic that cannot be certified is left out as NaN, and does not stop the result. */
function unlessUncertified(compute: () => number): number {
  return ifSolved(compute) ?? NaN;
}

function finiteOrNull(value: number): number | null {
  return Number.isFinite(value) ? value : null;
}

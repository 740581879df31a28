import type { Spread } from "../../../intervals/noise.js";
import { columnSums } from "../../../numerics/columns.js";
import { dot, over, plus, scaled } from "../../../numerics/vector.js";
import { type PlacedBackground, totalOf } from "../../inputs/backgrounds.js";
import type { Weighted } from "../../inputs/response/migration.js";
import { carriesSimulationNoise, type Inputs, type Side } from "../../inputs/types.js";
import { Folding } from "../folding.js";
import { Simulation } from "../simulation.js";
import { independenceOf, independenceOfHistograms } from "./independence.js";
import { SimulationNoise } from "./simulation-noise.js";

/** What a side of a systematic predicts. More data leave as much more signal as less background would. */
export function foldingOf(
  { migration, backgrounds, counts }: Side,
  nominal: Folding,
  inputs: Inputs,
): Folding {
  const { simulation, fakeModel, givenBackground } = nominal;
  if (!migration && !backgrounds && !counts) return nominal;
  const varied = migration
    ? new Simulation(migration, inputs.wide.joining, simulation.sides, simulation)
    : simulation;
  const background = backgrounds ? totalOf(backgrounds, givenBackground.length) : givenBackground;
  return new Folding(
    varied,
    fakeModel,
    counts ? plus(background, plus(counts.values, inputs.counts!.values, -1), -1) : background,
  );
}

/** The variance, in each reco bin, that the varied backgrounds and data give to the difference of two sides. */
export interface HistogramNoise {
  /** From the events that the two do not share. */
  unshared: Float64Array;
  /** With that of the shared events, of which the difference is a share, and all that cannot be told. */
  atMost: Float64Array;
}

/** A side that is left out is the nominal. */
export function histogramNoiseBetween(inputs: Inputs, one: Side, other: Partial<Side> = {}): HistogramNoise {
  const { reco } = inputs.axes;
  const pairs: Weighted<Float64Array>[][] = [];
  if ((one.backgrounds ?? other.backgrounds) && inputs.settings.simulationNoise !== false) {
    const lists = [one, other].map(({ backgrounds = inputs.backgrounds }) => backgrounds);
    const isIn = (list: PlacedBackground[], { values }: PlacedBackground): boolean =>
      list.some((kept) => kept.values.every((value, i) => value === values[i]));
    pairs.push(
      lists
        .map((list, k) => list.filter((background) => !isIn(lists[1 - k], background)))
        .map((changed) => ({
          values: totalOf(changed, reco.bins),
          variances: totalOf(changed, reco.bins, "variances"),
        })),
    );
  }
  if (one.counts ?? other.counts)
    pairs.push(
      [one, other].map(({ counts: { values, squaredWeights } = inputs.counts! }) => ({
        values,
        variances: squaredWeights ?? values.map(Math.abs),
      })),
    );
  let noise = {
    unshared: new Float64Array(reco.bins),
    atMost: new Float64Array(reco.bins),
  } as HistogramNoise;
  for (const [first, second] of pairs) {
    const [both, independence] = [
      plus(first.variances, second.variances),
      independenceOfHistograms(reco, first, second),
    ];
    const shares = over(plus(first.values, second.values, -1), plus(first.values, second.values));
    const ofShared = both.map((variance, i) => variance * Math.min(2 * shares[i] ** 2, 1));
    noise = {
      unshared: plus(noise.unshared, both, independence ?? 0),
      atMost: plus(
        noise.atMost,
        both.map((variance, i) => Math.max(variance * (independence ?? 1), ofShared[i])),
      ),
    };
  }
  return noise;
}

/** The noise of the difference of two simulations, whose events may be partly the same. */
export class SimulationsApart {
  /** 0 for the same events, and 1 for independent ones. */
  readonly independence: number;
  private readonly ends: SimulationNoise[];

  constructor(inputs: Inputs, one: Folding, other: Folding) {
    const differ = carriesSimulationNoise(inputs) && one.simulation !== other.simulation;
    this.independence = differ ? independenceOf(one.simulation, other.simulation) : 0;
    this.ends = this.independence > 0 ? [one, other].map((folding) => new SimulationNoise(folding)) : [];
  }

  /** `share` scales the covariance. */
  spreadsAt(spectrum: Float64Array, share = 1): Spread[] {
    return this.ends.map((end) => end.at(spectrum, share * this.independence));
  }

  varianceAt(spectrum: Float64Array, recoBins: number): Float64Array {
    return this.spreadsAt(spectrum).reduce<Float64Array>(
      (total, spread) => plus(total, spread.diagonal()),
      new Float64Array(recoBins),
    );
  }
}

/** The variance of a difference of simulations at the prior, scaled to a spectrum of another size. */
export function scaledNoise(
  variance: Float64Array,
  { K }: Folding,
  prior: Float64Array,
): (spectrum: Float64Array) => Float64Array {
  if (!variance.some(Boolean)) return () => variance;
  const efficiency = columnSums(K);
  return (spectrum) => scaled(variance, (dot(efficiency, spectrum) / dot(efficiency, prior)) ** 2);
}

import type { Spread } from "../../../intervals/noise.js";
import { memoised } from "../../../memoised.js";
import { columnSums } from "../../../numerics/columns.js";
import { mapLasting } from "../../../numerics/lasting.js";
import { dot, over, plus, scaled } from "../../../numerics/vector.js";
import { type PlacedBackground, totalOf } from "../../inputs/backgrounds.js";
import { joined, type Rows, stackOf, within } from "../../inputs/channels/rows.js";
import type { Migration, Weighted } from "../../inputs/response/migration.js";
import { carriesSimulationNoise, type Inputs, type Side } from "../../inputs/types.js";
import { Folding } from "../folding.js";
import { Simulation } from "../simulation.js";
import { independenceOf, independenceOfHistograms } from "./independence.js";
import { noiseOfSimulation, SimulationNoise } from "./simulation-noise.js";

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
export function histogramNoiseBetween(
  inputs: Inputs,
  one: Partial<Side>,
  other: Partial<Side> = {},
): HistogramNoise {
  const parts = stackOf(inputs)?.map((channel, c) =>
    histogramNoiseBetween(channel.inputs, one.parts?.[c] ?? {}, other.parts?.[c]),
  );
  if (parts)
    return {
      unshared: joined(parts.map(({ unshared }) => unshared)),
      atMost: joined(parts.map(({ atMost }) => atMost)),
    };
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
  private readonly ends: ((spectrum: Float64Array, share: number) => Spread)[];

  constructor(inputs: Inputs, one: Folding, other: Folding) {
    const differ = carriesSimulationNoise(inputs) && one.simulation !== other.simulation;
    const found = differ
      ? independentParts(inputs, one, other).filter(({ independence }) => independence > 0)
      : [];
    this.independence = Math.max(0, ...found.map(({ independence }) => independence));
    this.ends = found.flatMap(({ independence, index }) =>
      [one, other].map((folding) => {
        const part = folding.simulation.migration.parts?.[index];
        const noise = part ? new SimulationNoise(folding, part.alone()) : noiseOfSimulation(folding);
        return (spectrum: Float64Array, share: number): Spread => {
          const spread = noise.at(spectrum, share * independence);
          return part ? confined(spread, part) : spread;
        };
      }),
    );
  }

  /** `share` scales the covariance. */
  spreadsAt(spectrum: Float64Array, share = 1): Spread[] {
    return this.ends.map((end) => end(spectrum, share));
  }

  varianceAt(spectrum: Float64Array, recoBins: number): Float64Array {
    return this.spreadsAt(spectrum).reduce<Float64Array>(
      (total, spread) => plus(total, spread.diagonal()),
      new Float64Array(recoBins),
    );
  }
}

/** Each channel is judged by itself, since a source may vary one from another sample and leave the rest alone. */
function independentParts(
  { wide }: Inputs,
  { simulation: one }: Folding,
  { simulation: other }: Folding,
): { independence: number; index: number }[] {
  const { parts } = one.migration;
  if (!parts) return [{ independence: independenceOf(one, other), index: 0 }];
  return parts.map(({ source }, index) => {
    const theirs = other.migration.parts![index].source;
    const alone = (migration: Migration): Simulation => new Simulation(migration, wide.joining);
    return { index, independence: source === theirs ? 0 : independenceOf(alone(source), alone(theirs)) };
  });
}

const keptWithin = memoised((rows: Rows) => mapLasting((weights) => within(rows, weights)));

/** The covariance within some reco bins, and none outside them. */
function confined(spread: Spread, rows: Rows): Spread {
  const cut = (values: Float64Array): Float64Array => within(rows, values);
  const cutEach = keptWithin(rows);
  const { pairs } = spread;
  return {
    among: (weights) => spread.among(cutEach(weights), []),
    diagonal: () => cut(spread.diagonal()),
    own: () => cut(spread.own()),
    pairs: pairs && {
      count: pairs.count,
      at(k) {
        const [one, other] = pairs.at(k);
        return [cut(one), cut(other)];
      },
    },
  };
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

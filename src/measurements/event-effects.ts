import type { SlotMap } from "../analysis/inputs/channels/stacked-pairs.js";
import { pairAt } from "../analysis/inputs/pairs.js";
import { streamedTargets } from "../analysis/inputs/sample-pairs.js";
import { carriesSimulationNoise } from "../analysis/inputs/types.js";
import { SimulationNoise } from "../analysis/model/nuisances/simulation-noise.js";
import { Noise } from "../intervals/noise.js";
import { memoised } from "../memoised.js";
import { symmetricEigen } from "../numerics/decompositions.js";
import { Matrix } from "../numerics/matrix.js";
import { addAt, dot, scaled, tabulate, times } from "../numerics/vector.js";
import type { Estimates } from "./estimates.js";
import { type Sample, type SharedPlace, everySampleOf } from "./samples.js";

/** A direction with less than this share of the bins' own variance has none. */
const NULL = 1e-9;

/** What an entry in each slot of a shared sample does to each estimate, and the products of that with the sums. */
export interface SampleEffects {
  place: SharedPlace;
  effects: Float64Array[];
  /** Over the slots of all the samples. */
  products: Float64Array[];
}

/** For a measurement's data, and for its simulation and backgrounds. */
export const effectsOf = memoised((estimates: Estimates): Record<"data" | "samples", SampleEffects[]> => {
  const { analysis, observation, weights, linearised } = estimates;
  const shared = everySampleOf(estimates.options).filter(({ lists }) => lists.main.read!.shared);
  const bounded = (samples: Sample[], stated: (k: number, l: number) => number): SampleEffects[] =>
    withinStated(
      samples.flatMap((sample) => sampleEffects(estimates, sample) ?? []),
      Matrix.symmetric(weights.length, (k, l) => (linearised[k] && linearised[l] ? stated(k, l) : 0)),
    );
  const terms = analysis.nuisances.flatMap((nuisance) =>
    nuisance.kind === "sample" ? (nuisance.at(observation.smooth()).noise ?? []) : [],
  );
  const targets = linearised.map((one) => one?.h);
  return {
    data: bounded(
      shared.filter(({ role }) => role === "data"),
      (k, l) => estimates.statisticalCovariance[k][l],
    ),
    samples: bounded(
      shared.filter(({ role }) => role !== "data"),
      new Noise(analysis.reco.bins, ...terms).among(weights, targets),
    ),
  };
});

/** Σ a bᵀ over the events that two lists of samples have in common. */
export function sharedCovariance(
  ones: readonly SampleEffects[],
  others: readonly SampleEffects[],
): number[][] | undefined {
  const pairs = ones.flatMap((one) =>
    others.filter(({ place }) => place.sums === one.place.sums).map((other) => [one, other]),
  );
  return pairs[0]?.[0].effects.map((_, k) =>
    pairs[0][1].effects.map((_, l) =>
      pairs.reduce(
        (total, [one, { effects, place }]) => total + dot(effects[l], one.products[k].subarray(place.offset)),
        0,
      ),
    ),
  );
}

function sampleEffects(
  estimates: Estimates,
  { key, channel, role, lists }: Sample,
): SampleEffects | undefined {
  const { analysis, observation, weights, linearised } = estimates;
  const { inputs = analysis.inputs, from = 0 } = analysis.inputs.channels?.[channel] ?? {};
  const place = lists.main.read!.shared as SharedPlace;
  const targets = streamedTargets(key, place, inputs.axes);
  const inSlots = (x: Float64Array): Float64Array => tabulate(targets.length, (s) => x[targets[s]] ?? 0);
  const ownWeights = weights.map((u) => inSlots(u.subarray(from)));
  if (role === "data") {
    // The variance that is stated for a bin is a fit's, and its entries are scaled to that.
    const errors = inSlots(observation.data.affine!().statistical.errors().subarray(from));
    const scales = errors.map((error, s) => {
      const seen = pairAt(place.sums, place.offset + s, place.offset + s);
      const isAlone = targets.indexOf(targets[s]) === targets.lastIndexOf(targets[s]);
      return seen > 0 && isAlone && !inputs.noise ? error / Math.sqrt(seen) : 1;
    });
    return withProducts(
      place,
      ownWeights.map((u) => times(u, scales)),
    );
  }
  if (role !== "simulation") {
    if (inputs.settings.simulationNoise === false) return undefined;
    const { scale = 1 } = inputs.settings.backgrounds![role];
    const { size } = analysis.inputs.backgrounds.find(({ name }) => name === inputs.backgrounds[role].name)!;
    return withProducts(
      place,
      ownWeights.map((u) => scaled(u, scale * (size?.factor ?? 1))),
    );
  }
  if (!carriesSimulationNoise(inputs)) return undefined;
  const effectOf = new SimulationNoise(analysis.folding).ofEntries(observation.smooth());
  const map = analysis.inputs.migration.parts?.find((part) => part.from === from)!.slots();
  const effects = weights.map((u, k) =>
    effectOf(u, analysis.model.bend?.isNoisy ? linearised[k]?.h : undefined),
  );
  return withProducts(
    place,
    effects.map((x) => inSlots(map ? inChannel(x, map) : x)),
  );
}

/** Generated events that two channels have count in the first. */
function inChannel(effects: Float64Array, { targets, factors, generated, repeats }: SlotMap): Float64Array {
  const own = factors.map((factor, s) => factor * effects[targets[s]]);
  return repeats ? own.fill(0, ...generated) : own;
}

function withProducts(place: SharedPlace, effects: Float64Array[]): SampleEffects {
  const { sums, size, offset } = place;
  const products = effects.map(() => new Float64Array(size));
  for (let s = 0; s < effects[0].length; s++) {
    if (effects.every((effect) => effect[s] === 0)) continue;
    const row = tabulate(size, (other) => pairAt(sums, offset + s, other));
    effects.forEach((effect, k) => addAt(products[k], 0, row, 0, size, effect[s]));
  }
  return { place, effects, products };
}

/**
 * The sums differ a little from the covariance that a measurement states. Where they give it more, its effects are
 * shrunk, or the joint covariance would be negative along two totals that agree.
 */
function withinStated(samples: SampleEffects[], stated: Matrix): SampleEffects[] {
  const own = sharedCovariance(samples, samples);
  if (!own) return samples;
  const size = stated.rows;
  const errors = tabulate(size, (k) => Math.sqrt(Math.max(stated.at(k, k), 0)));
  const inverse = errors.map((error) => (error > 0 ? 1 / error : 0));
  const { values, vectors } = symmetricEigen(
    Matrix.symmetric(size, (k, l) => stated.at(k, l) * inverse[k] * inverse[l]),
  );
  const kept = values.flatMap((value, d) => (value > NULL ? [d] : []));
  if (kept.length === 0) return [];
  // The stated covariance is RRᵀ, and WᵀR = I.
  const R = Matrix.fromColumns(kept.map((d) => scaled(times(vectors.column(d), errors), values[d] ** 0.5)));
  const W = Matrix.fromColumns(kept.map((d) => scaled(times(vectors.column(d), inverse), values[d] ** -0.5)));
  const ownW = W.mapColumns((column) => Matrix.fromRows(own).times(column));
  const ratios = symmetricEigen(Matrix.symmetric(kept.length, (a, b) => dot(W.column(a), ownW.column(b))));
  const factors = Float64Array.from(ratios.values, (ratio) => 1 / Math.sqrt(Math.max(ratio, 1)));
  const rows = R.transposed()
    .toColumns()
    .map((row) => W.times(ratios.vectors.times(times(ratios.vectors.transposeTimes(row), factors))));
  const mixed = (lists: Float64Array[]): Float64Array[] => {
    const matrix = Matrix.fromColumns(lists);
    return rows.map((row) => matrix.times(row));
  };
  return samples.map(({ place, effects, products }) => ({
    place,
    effects: mixed(effects),
    products: mixed(products),
  }));
}

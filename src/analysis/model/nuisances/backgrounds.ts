import { pooledRatios, poolsOf } from "../../../histogram/pooling.js";
import { over, scaled, sum, times } from "../../../numerics/vector.js";
import { type PlacedBackground, totalOf } from "../../inputs/backgrounds.js";
import { typicalWeights } from "../../inputs/counts.js";
import { pairMatrix } from "../../inputs/pairs.js";
import type { Weighted } from "../../inputs/response/migration.js";
import { carriesSimulationNoise, type Inputs } from "../../inputs/types.js";
import type { Folding } from "../folding.js";
import { type Effect, normalShifts, type Nuisance, profiledIn } from "./nuisance.js";

/** Below about this many simulated events, a reco bin's signal is too noisy to be a reference. */
const FEW_SIMULATED = 10;

/** A pool holds this many of the backgrounds' events, so that one more or less hardly changes its weight. */
const POOLED_EVENTS = 30;

/** A free normalisation is given this many times the error with which the data measure it. */
const UNCONSTRAINED = 1e4;

/** The backgrounds' total and its variance as a design expects them. */
export type ExpectedBackground = Weighted<Float64Array>;

/**
 * A background that fell low in one bin would give that bin more weight, just where too little is subtracted. So the
 * design takes it as a pooled ratio to the simulated signal. Weights then have no part in the noise of either sample.
 */
export function expectedBackgroundOf(inputs: Inputs, { matched }: Folding): ExpectedBackground {
  const { backgrounds, axes, migration, settings } = inputs;
  const [values, variances] = (["values", "variances"] as const).map((part) =>
    totalOf(backgrounds, axes.reco.bins, part),
  );
  if (backgrounds.length === 0 || settings.simulationNoise === false) return { values, variances };
  const signalNoise = carriesSimulationNoise(inputs)
    ? migration.cells.variances.rowSums()
    : matched.map(() => 0);
  const weights =
    sum(signalNoise) > 0 && typicalWeights({ values: matched, squaredWeights: signalNoise }, axes.reco);
  const reference = weights
    ? matched.map((count, i) => Math.max(count, 0) + FEW_SIMULATED * weights[i])
    : axes.reco.volumes();
  // An empty bin of a sample may as well have had one event.
  const samples = backgrounds.filter((background) => background.variances);
  const sampled = totalOf(samples, axes.reco.bins);
  const oneEvent = typicalWeights({ values: sampled, squaredWeights: variances }, axes.reco).map((weight) =>
    sum(variances) > 0 ? weight : 0,
  );
  const errors = variances.map((variance, i) => Math.max(Math.sqrt(variance), oneEvent[i]));
  const sizes = values.map((value, i) => Math.max(value, errors[i]));
  const levels = {
    values: over(sizes, reference),
    relativeErrors: sizes.map(
      (size, i) => Math.hypot(errors[i] / size, Math.sqrt(signalNoise[i]) / reference[i]) || 0,
    ),
  };
  const events = over(sampled, oneEvent);
  const pools = poolsOf(
    axes.reco,
    levels,
    (pool) => samples.length === 0 || sum(pool.map((i) => events[i])) >= POOLED_EVENTS,
  );
  const pooled = (contents: Float64Array): Float64Array =>
    times(pooledRatios(pools, contents, reference), reference);
  return { values: pooled(values), variances: pooled(variances) };
}

/** What one standard deviation of its normalisation adds. */
export function normalisationShift({ values, uncertainty, uncertainties }: PlacedBackground): Float64Array {
  return uncertainties ? times(values, uncertainties) : scaled(values, uncertainty);
}

export function backgroundNuisances(
  { backgrounds, settings, axes }: Inputs,
  expected: ExpectedBackground,
): Nuisance[] {
  const variance = totalOf(backgrounds, axes.reco.bins, "variances");
  const hasNoise = settings.simulationNoise !== false && sum(variance) > 0;
  const pairs = backgrounds.flatMap((background) => background.pairs ?? []);
  const noise = {
    variance,
    ...(pairs.length > 0 && {
      covariance: pairMatrix(
        pairs,
        variance.map(() => 1),
      ),
    }),
  };
  const statistics: Nuisance = {
    name: "background statistics",
    kind: "sample",
    isExact: false,
    multiplicative: false,
    isSigned: false,
    profiledIn: [],
    at: () => ({ shifts: [], noise }),
    expectedNoise: () => ({ variance: expected.variances }),
    draw: () => (random) => variance.map((value) => random.normal() * Math.sqrt(value)),
  };
  const normalisation = (background: PlacedBackground): Nuisance => {
    const { name, profile, variances, uncertainty, uncertainties } = background;
    const shifts = [normalisationShift(background)];
    return {
      name,
      ...normalShifts(() => shifts),
      isExact: true,
      multiplicative: false,
      isSigned: true,
      pulledAs: "background",
      profiledIn: profiledIn(profile ?? settings.profile, false),
      ...(hasNoise &&
        variances && {
          shiftNoise: () => variances.map((value, i) => value * (uncertainties?.[i] ?? uncertainty) ** 2),
        }),
    };
  };
  return [
    ...(hasNoise ? [statistics] : []),
    ...backgrounds.filter(({ uncertainty }) => uncertainty > 0).map(normalisation),
    ...backgrounds.flatMap(freeNormalisation),
  ];
}

/** One whose constraint is so loose that the weights cancel it, to a part in the square of `UNCONSTRAINED`. */
function freeNormalisation({ name, values, size }: PlacedBackground): Nuisance[] {
  if (!size) return [];
  const step = UNCONSTRAINED * size.error;
  const effect: Effect = { shifts: [scaled(values, step)], noise: { role: "free" } };
  return [
    {
      name,
      kind: "systematic",
      isExact: false,
      multiplicative: false,
      isSigned: true,
      profiledIn: ["affine", "bounds"],
      free: { factor: size.factor, step: step * size.factor },
      at: () => effect,
    },
  ];
}

import { InputError } from "../../errors.js";
import { orthonormalBasis, withoutSpan } from "../../numerics/orthonormal.js";
import { dot, over, plus, scaled, sum, times, weightedDot } from "../../numerics/vector.js";
import { type FreeSize, type PlacedBackground, totalOf } from "../inputs/backgrounds.js";
import { typicalWeights } from "../inputs/counts.js";
import { carriesSimulationNoise, type Inputs, type Side } from "../inputs/types.js";
import { Folding } from "./folding.js";
import { movedPairs } from "../inputs/channels/stacked-pairs.js";
import type { Simulation } from "./simulation.js";

/** What tells a background from the signal must be this many times what the noise of their samples would. */
const CLEAR_OF_NOISE = 4;
/** A size that is not known to better than itself may still be this many of its errors above zero. */
const CLEARLY_SEEN = 5;

/**
 * The inputs with each free background at about its size in the data. No estimate depends on that size, but the errors
 * of the data and of its own sample do.
 */
export function withFreeSizes(inputs: Inputs, simulation: Simulation): Inputs {
  const free = inputs.backgrounds.filter(({ isFree }) => isFree);
  if (free.length === 0) return inputs;
  const folding = new Folding(
    simulation,
    inputs.settings.fakes,
    totalOf(inputs.backgrounds, simulation.K.rows),
  );
  return resized(inputs, new Map(free.map((one) => [one.name, sizeOf(one, free, inputs, folding)])));
}

function sizeOf(one: PlacedBackground, free: PlacedBackground[], inputs: Inputs, folding: Folding): FreeSize {
  const { counts = { values: folding.background }, migration, axes, settings } = inputs;
  const { K, matched } = folding;
  const errors = typicalWeights(counts, axes.reco).map((weight, i) =>
    Math.sqrt(weight * Math.max(counts.values[i], weight)),
  );
  const ofResponse = carriesSimulationNoise(inputs)
    ? over(migration.cells.variances.rowSums(), times(matched, matched))
    : matched.map(() => 0);
  const noise = one.values.map(
    (value, i) =>
      (settings.simulationNoise === false ? 0 : (one.variances?.[i] ?? 0)) +
      value ** 2 * Math.min(ofResponse[i], 1),
  );
  const others = free.filter((other) => other !== one).map(({ values }) => values);

  /** From the bins that have a scale, beside anything in the span of `rivals`. */
  const fitted = (scales: Float64Array, rivals: Float64Array[]): FreeSize | undefined => {
    const basis = orthonormalBasis(rivals.map((rival) => times(rival, scales)));
    const rest = withoutSpan(withoutSpan(times(one.values, scales), basis), basis);
    const seen = dot(rest, rest);
    const byChance = sum(
      noise.map((variance, i) => variance * scales[i] ** 2 * (1 - sum(basis.map((unit) => unit[i] ** 2)))),
    );
    const weights = scaled(times(rest, scales), 1 / seen);
    const [size, error] = [1 + dot(weights, plus(counts.values, folding.background, -1)), seen ** -0.5];
    const isSeen = size > CLEARLY_SEEN * error && size * sum(one.values) < 2 * sum(counts.values);
    if (!(seen > CLEAR_OF_NOISE * byChance && (error < 1 || isSeen))) return undefined;
    const factor = Math.max(size, error);
    const own = (settings.simulationNoise !== false && one.variances) || new Float64Array(errors.length);
    const lost = (factor * sum(over(own, times(errors, errors)))) / seen;
    const dilution = lost / Math.sqrt(error ** 2 + factor ** 2 * weightedDot(own, weights, weights));
    return { factor, dilution, error: error / factor, weights: scaled(weights, 1 / factor) };
  };
  const reached = K.rowSums();
  const found =
    fitted(
      errors.map((error, i) => (reached[i] === 0 ? 1 / error : 0)),
      others,
    ) ??
    fitted(
      errors.map((error) => 1 / error),
      [...others, ...K.toColumns()],
    );
  if (found) return found;
  throw new InputError(
    `The background ${one.name} is free, but nothing constrains its size: the data cannot tell it from the signal${others.length > 0 ? " and the other free backgrounds" : ""}, or its sample is too small to. ` +
      "Add a control region that has it under the same name, or give it an uncertainty such as 50%.",
  );
}

function resized(inputs: Inputs, sizes: ReadonlyMap<string, FreeSize>): Inputs {
  const list = (backgrounds: PlacedBackground[]): PlacedBackground[] =>
    backgrounds.map((one) => {
      const size = sizes.get(one.name);
      if (!size) return one;
      const { values, variances } = one;
      return {
        ...one,
        values: scaled(values, size.factor),
        variances: variances && scaled(variances, size.factor ** 2),
        pairs: movedPairs(one.pairs, 0, size.factor ** 2),
        size,
      };
    });
  const side = (one: Side): Side => ({
    ...one,
    backgrounds: one.backgrounds && list(one.backgrounds),
    parts: one.parts?.map((part) => part && side(part)),
  });
  return {
    ...inputs,
    backgrounds: list(inputs.backgrounds),
    variations: inputs.variations.map((one) => ({
      ...one,
      up: side(one.up),
      down: one.down && side(one.down),
    })),
    universes: inputs.universes.map((one) => ({ ...one, sides: one.sides.map(side) })),
    channels: inputs.channels?.map((channel) => ({ ...channel, inputs: resized(channel.inputs, sizes) })),
  };
}

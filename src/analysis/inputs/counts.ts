import { InputError } from "../../errors.js";
import type { Binned } from "../../histogram/binned.js";
import type { Binning } from "../../histogram/binning.js";
import { pooledRatios, poolsOf } from "../../histogram/pooling.js";
import { over, sum } from "../../numerics/vector.js";
import type { Pairs } from "./pairs.js";

/** Observed contents, with their sums of squared weights where they are not plain counts. */
export interface Counts {
  values: Float64Array;
  squaredWeights?: Float64Array;
  /** Where events have several entries. */
  pairs?: Pairs;
  /** Each bootstrap replica less their mean, over √(N − 1). */
  replicas?: Float64Array[];
}

export function countsOf({ values, variances }: Binned): Counts {
  // Errors of √N are often stored with few digits, and as 0 or 1 for an empty bin.
  const isPlain = (variance: number, i: number): boolean =>
    Math.abs(variance - values[i]) <= (Number.isInteger(values[i]) ? 0.02 : 1e-6) * values[i] ||
    (values[i] === 0 && variance === 1);
  return { values, squaredWeights: variances?.every(isPlain) ? undefined : variances };
}

/** For data whose noise is to be estimated. */
export function checkCounts({ values, squaredWeights }: Counts, where: string, reco: Binning): void {
  const bin = values.findIndex((value, i) =>
    squaredWeights ? value !== 0 && squaredWeights[i] === 0 : value < 0,
  );
  if (bin >= 0)
    throw new InputError(
      `${where} is ${values[bin]} in reco bin ${reco.label(bin)}${squaredWeights ? ", with no error" : ", which is not a count"}. ` +
        "Give the raw counts, with what was subtracted under backgrounds; or give the errors, or variance.",
    );
}

/** A few rare and large weights scatter a bin's typical weight by more than its number of events suggests. */
const WEIGHT_SLACK = 1.5;

/** Σw² / Σw around each bin, since weights often change along a spectrum, and can step, as at a trigger's prescale. */
export function typicalWeights({ values, squaredWeights }: Counts, binning: Binning): Float64Array {
  if (!squaredWeights || !values.some(Boolean)) return new Float64Array(values.length).fill(1);
  const sizes = values.map(Math.abs);
  const pools = poolsOf(binning, {
    values: over(squaredWeights, sizes),
    relativeErrors: sizes.map((size, i) => Math.sqrt(squaredWeights[i]) / size || Infinity),
    slack: WEIGHT_SLACK,
  });
  const overall = sum(squaredWeights) / sum(sizes) || 1;
  return pooledRatios(pools, squaredWeights, sizes).map((weight) => weight || overall);
}

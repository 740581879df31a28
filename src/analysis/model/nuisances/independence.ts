import { median } from "d3-array";
import type { Binning } from "../../../histogram/binning.js";
import { MEDIAN_CHI2, roughnessOf } from "../../../histogram/roughness.js";
import { columnSum } from "../../../numerics/columns.js";
import { plus, sum, tabulate } from "../../../numerics/vector.js";
import type { Weighted } from "../../inputs/response/migration.js";
import type { Simulation } from "../simulation.js";

/** A median of fewer second differences than this says nothing. */
const FEWEST_TRIPLES = 6;
/** Sparse cells look smoother than they are, so two simulations that seem this independent are taken to be wholly so. */
const MOSTLY_APART = 0.7;
/** The roughness of one histogram is known to about half. Two that seem to share less than three quarters are taken to share nothing. */
const SURELY_SHARED = 0.25;

/**
 * How much of their statistical noise two simulations do not share: 0 for the same events, and 1 for independent ones.
 * A real effect changes the response smoothly from one truth bin to the next, and noise does not.
 */
export function independenceOf({ unsplit: one }: Simulation, { unsplit: other }: Simulation): number {
  if (!one.migration.hasEvents || !other.migration.hasEvents) return 0;
  const { rows } = one.K;
  const perEvent = plus(eventShares(one), eventShares(other));
  /** The relative difference in a cell, and the variance that it would have for independent events. */
  const difference = (i: number, j: number): [number, number] => {
    const mean = (one.K.at(i, j) + other.K.at(i, j)) / 2;
    return [(one.K.at(i, j) - other.K.at(i, j)) / mean, (perEvent[j] * (1 - mean)) / mean];
  };
  const roughness = (rowOf: (j: number) => number, triple: number[]): number[] => {
    const [before, at, after] = triple.map((column) => difference(rowOf(column), column));
    const isFilled = [before, at, after].every(([, variance]) => variance > 0 && variance < 1);
    return isFilled ? [(before[0] - 2 * at[0] + after[0]) ** 2 / (before[1] + 4 * at[1] + after[1])] : [];
  };

  const triples = one.migration.axes.truth
    .allLines()
    .flatMap(({ bins }) => bins.slice(2).map((_, k) => bins.slice(k, k + 3)));
  let found: number[] = [];
  for (const triple of triples)
    for (let i = 0; i < rows; i++)
      if (one.K.at(i, triple[1]) + other.K.at(i, triple[1]) > 0) found.push(...roughness(() => i, triple));
  if (found.length < FEWEST_TRIPLES) {
    // A nearly diagonal response is followed along its ridge.
    const ridge = (j: number): number => {
      const both = plus(one.K.column(j), other.K.column(j));
      return both.indexOf(Math.max(...both));
    };
    found = triples.flatMap((triple) => roughness(ridge, triple));
  }
  if (found.length < FEWEST_TRIPLES) return 0;
  const independence = median(found)! / MEDIAN_CHI2;
  return independence < MOSTLY_APART ? independence : 1;
}

/** The share of each fine bin that one reconstructed event is. */
function eventShares({ migration: { cells }, spectrum, fineBins }: Simulation): Float64Array {
  return tabulate(fineBins, (j) => columnSum(cells.variances, j) / columnSum(cells.values, j) / spectrum[j]);
}

/** The same for two reco histograms, from the roughness of their ratio. Undefined where they have too few bins to tell. */
export function independenceOfHistograms(
  reco: Binning,
  one: Weighted<Float64Array>,
  other: Weighted<Float64Array>,
): number | undefined {
  const [mine, theirs] = [one, other].map(({ values, variances }) => ({
    logs: values.map(Math.log),
    variances: variances.map((variance, i) => variance / values[i] ** 2),
  }));
  const known = roughnessOf(
    reco,
    plus(mine.logs, theirs.logs, -1),
    plus(mine.variances, theirs.variances),
  ).filter(Number.isFinite);
  if (known.length === 0) return undefined;
  const independence = sum(known) / known.length;
  return independence < SURELY_SHARED ? independence : 1;
}

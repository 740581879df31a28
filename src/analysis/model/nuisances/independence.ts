import { quickselect } from "d3-array";
import type { Binning } from "../../../histogram/binning.js";
import { MEDIAN_CHI2, roughnessOf } from "../../../histogram/roughness.js";
import { addColumn, columnSum } from "../../../numerics/columns.js";
import { largestMagnitude, plus, sum, tabulate } from "../../../numerics/vector.js";
import type { Weighted } from "../../inputs/response/migration.js";
import type { Simulation } from "../simulation.js";

/** A median of fewer second differences than this says nothing. */
const FEWEST_TRIPLES = 6;
/** Sparse cells look smoother than they are, so two simulations that seem this independent are taken to be wholly so. */
const MOSTLY_APART = 0.7;
/** The roughness of one histogram is known to about half. Two that seem to share less than three quarters are taken to share nothing. */
const SURELY_SHARED = 0.25;

type Compared = Record<"differences" | "variances", Float64Array>;

/**
 * How much of their statistical noise two simulations do not share: 0 for the same events, and 1 for independent ones.
 * A real effect changes the response smoothly from one truth bin to the next, and noise does not.
 */
export function independenceOf({ unsplit: one }: Simulation, { unsplit: other }: Simulation): number {
  if (!one.migration.hasEvents || !other.migration.hasEvents) return 0;
  const { rows } = one.K;
  const perEvent = plus(eventShares(one), eventShares(other));
  const found: number[] = [];
  /** In each cell of a column, the relative difference, and the variance that it would have for independent events. */
  const compare = (j: number, { differences, variances }: Compared): void => {
    addColumn(differences.fill(0), one.K, j);
    addColumn(variances.fill(0), other.K, j);
    for (let i = 0; i < rows; i++) {
      const mean = (differences[i] + variances[i]) / 2;
      if (mean === 0) variances[i] = 0;
      else {
        differences[i] = (differences[i] - variances[i]) / mean;
        variances[i] = (perEvent[j] * (1 - mean)) / mean;
      }
    }
  };
  const forEachTriple = (use: (compared: Compared[], bins: number[]) => void): void => {
    const compared = [0, 1, 2].map(() => ({
      differences: new Float64Array(rows),
      variances: new Float64Array(rows),
    }));
    for (const { bins } of one.migration.axes.truth.allLines())
      bins.forEach((j, k) => {
        compared.push(compared.shift()!);
        compare(j, compared[2]);
        if (k >= 2) use(compared, bins.slice(k - 2, k + 1));
      });
  };
  const addRoughness = (
    before: Compared,
    at: Compared,
    after: Compared,
    h: number,
    i: number,
    k: number,
  ): void => {
    const first = before.variances[h];
    const second = at.variances[i];
    const third = after.variances[k];
    if (first > 0 && second > 0 && third > 0 && first < 1 && second < 1 && third < 1)
      found.push(
        (before.differences[h] - 2 * at.differences[i] + after.differences[k]) ** 2 /
          (first + 4 * second + third),
      );
  };

  forEachTriple(([before, at, after], [, j]) => {
    for (let i = 0; i < rows; i++)
      if (at.variances[i] > 0 && one.K.at(i, j) + other.K.at(i, j) > 0)
        addRoughness(before, at, after, i, i, i);
  });
  if (found.length < FEWEST_TRIPLES) {
    // A nearly diagonal response is followed along its ridge.
    const ridge = (j: number): number => {
      const both = plus(one.K.column(j), other.K.column(j));
      return both.indexOf(Math.max(...both));
    };
    found.length = 0;
    forEachTriple(([before, at, after], [h, j, k]) =>
      addRoughness(before, at, after, ridge(h), ridge(j), ridge(k)),
    );
  }
  if (found.length < FEWEST_TRIPLES) return 0;
  const independence = medianOf(Float64Array.from(found)) / MEDIAN_CHI2;
  return independence < MOSTLY_APART ? independence : 1;
}

/** Reorders the values. d3's own median copies them through a generator, which takes ten times as long. */
function medianOf(values: Float64Array): number {
  const middle = values.length >> 1;
  quickselect(values, middle);
  const below = values.length % 2 ? values[middle] : largestMagnitude(values.subarray(0, middle));
  return (below + values[middle]) / 2;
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

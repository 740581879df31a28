import { median } from "d3-array";
import { columnSum } from "../../../numerics/columns.js";
import { plus, tabulate } from "../../../numerics/vector.js";
import type { Simulation } from "../simulation.js";

/** The median of χ² with one degree of freedom. */
const MEDIAN_CHI2 = 0.455;
const FEWEST_TRIPLES = 6;

/**
 * How much of their statistical noise two simulations do not share: 0 for the same events, and 1 for independent ones.
 * A real effect changes the response smoothly from one truth bin to the next, and noise does not.
 */
export function independenceOf({ unsplit: one }: Simulation, { unsplit: other }: Simulation): number {
  if (!one.migration.hasEvents || !other.migration.hasEvents) return 0;
  const { rows } = one.K;
  const columns = one.fineBins;
  const perEvent = plus(eventShares(one), eventShares(other));
  /** The relative difference in a cell, and the variance that it would have for independent events. */
  const difference = (i: number, j: number): [number, number] => {
    const mean = (one.K.at(i, j) + other.K.at(i, j)) / 2;
    return [
      (one.K.at(i, j) - other.K.at(i, j)) / mean,
      mean > 0 ? (perEvent[j] * (1 - mean)) / mean : Infinity,
    ];
  };
  const roughness = (rowOf: (j: number) => number, j: number): number[] => {
    const [before, at, after] = [j - 1, j, j + 1].map((column) => difference(rowOf(column), column));
    const isFilled = [before, at, after].every(([, variance]) => variance > 0 && variance < 1);
    return isFilled ? [(before[0] - 2 * at[0] + after[0]) ** 2 / (before[1] + 4 * at[1] + after[1])] : [];
  };

  const inner = Array.from({ length: Math.max(columns - 2, 0) }, (_, k) => k + 1);
  let found: number[] = [];
  for (const j of inner)
    for (let i = 0; i < rows; i++) if (one.K.at(i, j) > 0) found.push(...roughness(() => i, j));
  if (found.length < FEWEST_TRIPLES) {
    // A nearly diagonal response is followed along its ridge.
    const ridge = (j: number): number => one.K.column(j).indexOf(Math.max(...one.K.column(j)));
    found = inner.flatMap((j) => roughness(ridge, j));
  }
  return found.length < FEWEST_TRIPLES ? 0 : Math.min(median(found)! / MEDIAN_CHI2, 1);
}

/** The share of each fine bin that one reconstructed event is. */
function eventShares({ migration: { cells }, spectrum, fineBins }: Simulation): Float64Array {
  return tabulate(fineBins, (j) => columnSum(cells.variances, j) / columnSum(cells.values, j) / spectrum[j]);
}

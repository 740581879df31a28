import type { Binning } from "../../../histogram/binning.js";
import { type Columns, columnSum } from "../../../numerics/columns.js";
import { Matrix } from "../../../numerics/matrix.js";
import {
  addAt,
  largestMagnitude,
  over,
  plus,
  scaled,
  sum,
  tabulate,
  times,
} from "../../../numerics/vector.js";
import type { Migration, Weighted } from "../response/migration.js";
import { type Line, sharesAlong } from "./line.js";
import type { Step } from "./steps.js";

const MOST_RAKINGS = 200;
const SETTLED = 1e-10;
/** No part is left with less of a cell, so that it has a response of its own. */
const LEAST_SHARE = 1e-9;

/** The columns of some truth bins. */
type Part = Pick<Migration, "cells" | "generated">;

const KEYS = ["values", "variances"] as const;

function both<Values>(make: (key: keyof Weighted<Values>) => Values): Weighted<Values> {
  return { values: make("values"), variances: make("variances") };
}

/** The simulation with each truth bin split, axis by axis, and every cell's sum and variance kept. The fakes stay as they are. */
export function splitMigration(migration: Migration, steps: readonly Step[]): Migration {
  const split = steps.reduce<Part>(
    (columns, step) => splitAlong(columns, step, migration.hasEvents),
    migration,
  );
  const truth = steps.at(-1)?.to ?? migration.axes.truth;
  return { ...migration, ...split, axes: { ...migration.axes, truth }, unsplit: migration };
}

function splitAlong(columns: Part, { to, parents, lines }: Step, hasEvents: boolean): Part {
  // A flow cell has no misses that are known.
  const taken = (targets: number[]): Part & { cells: Weighted<Matrix> } => ({
    cells: both((key) => Matrix.fromColumns(targets.map((j) => columns.cells[key].column(j)))),
    generated: both((key) =>
      Float64Array.from(targets, (j) => columns.generated[key][j] ?? sum(columns.cells[key].column(j))),
    ),
  });
  const { cells, generated } = taken(Array.from(parents));
  for (const { edges, wholes, parts } of lines) {
    const split = splitLine(taken(wholes), { edges, parts: parts.length / wholes.length }, hasEvents);
    for (const key of KEYS)
      parts.forEach((target, k) => {
        cells[key].column(target).set(split.cells[key].column(k));
        generated[key][target] = split.generated[key][k];
      });
  }
  return { cells, generated: both((key) => generated[key].slice(0, to.bins)) };
}

/** Each reco row, and the row of the misses, is interpolated along the line. */
function splitLine({ cells, generated }: Part, line: Line, hasEvents: boolean): Part {
  const { parts } = line;
  const [rows, bins] = [cells.values.rows, generated.values.length];
  const [values, variances] = KEYS.map((key) => withMisses(cells[key], generated[key]));
  const ceilings = tabulate(bins, (j) => ceilingOf(values.column(j), variances.column(j), hasEvents));
  const shares = Matrix.fromColumns(
    values
      .transposed()
      .toColumns()
      .map((row) => sharesAlong(row, { ...line, ceilings })),
  );
  const overall = sharesAlong(generated.values, line).map((share) => Math.max(share, LEAST_SHARE));

  const split = both(() => new Matrix(rows, bins * parts));
  const totals = both(() => new Float64Array(bins * parts));
  for (let j = 0; j < bins; j++) {
    const within = (all: Float64Array): Float64Array => all.subarray(j * parts, (j + 1) * parts);
    const raking = raked(values.column(j), shares.toColumns().map(within), within(overall));
    for (const [key, whole] of [
      ["values", values],
      ["variances", variances],
    ] as const)
      for (let part = 0; part < parts; part++) {
        const column = whole.column(j).map((content, i) => content * raking[i][part]);
        split[key].column(j * parts + part).set(column.subarray(0, rows));
        totals[key][j * parts + part] = generated[key][j] === 0 ? 0 : sum(column);
      }
  }
  return { cells: split, generated: totals };
}

/** The simulation with the parts of each truth bin added up again. */
export function joinedMigration(migration: Migration, coarse: Binning): Migration {
  const { cells, generated, axes, where } = migration;
  const { rows } = cells.values;
  const parents = coarse.targetsOf(axes.truth, where);
  return {
    ...migration,
    axes: { ...axes, truth: coarse },
    unsplit: undefined,
    coupling: migration.unsplit?.coupling,
    cells: both((key) => {
      const joined = new Matrix(rows, coarse.targetCount);
      parents.forEach((parent, k) => addAt(joined.column(parent), 0, cells[key].column(k), 0, rows, 1));
      return joined;
    }),
    generated: both((key) => {
      const joined = new Float64Array(coarse.bins);
      generated[key].forEach((count, k) => (joined[parents[k]] += count));
      return joined;
    }),
  };
}

/** The columns, with the misses as a last row. */
function withMisses(cells: Columns, generated: Float64Array): Matrix {
  return Matrix.fromColumns(
    Array.from(generated, (total, j) => {
      const misses = total - columnSum(cells, j);
      return [...cells.column(j), Math.abs(misses) > 1e-12 * Math.abs(total) ? misses : 0];
    }),
  );
}

/** An empty cell stands for less than one event, and for less than the least that its column shows. */
function ceilingOf(values: Float64Array, variances: Float64Array, hasEvents: boolean): number {
  const weight = hasEvents ? sum(variances) / sum(values) : NaN;
  const least = Math.min(...values.filter((value) => value > 0));
  return Math.min(least, weight > 0 ? weight : Infinity) / 2;
}

/**
 * Rows that are interpolated one by one add up to a spectrum that ripples where the response is sharp. So the shares of
 * one truth bin's cells are scaled in turn until they add up to `overall`, the interpolated spectrum's own.
 */
function raked(contents: Float64Array, shares: Float64Array[], overall: Float64Array): Float64Array[] {
  const normalised = (values: Float64Array): Float64Array => scaled(values, 1 / sum(values));
  const filled = Array.from(contents.keys()).filter((i) => contents[i] > 0);
  const result = shares.map((own, i) =>
    normalised(contents[i] > 0 ? own.map((share) => Math.max(share, LEAST_SHARE)) : overall),
  );
  for (let round = 0; round < MOST_RAKINGS && filled.length > 0; round++) {
    const reached = filled.reduce<Float64Array>(
      (total, i) => plus(total, result[i], contents[i]),
      new Float64Array(overall.length),
    );
    const factors = over(normalised(overall), normalised(reached));
    if (largestMagnitude(factors.map(Math.log)) < SETTLED) break;
    for (const i of filled) result[i] = normalised(times(result[i], factors));
  }
  return result;
}

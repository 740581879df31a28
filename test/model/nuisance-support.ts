// Small simulations that are written out cell by cell, and plain arithmetic for what is expected of them.
import { expect } from "vitest";
import { NO_JOINING } from "../../src/analysis/inputs/response/joining.js";
import { Folding } from "../../src/analysis/model/folding.js";
import { Simulation } from "../../src/analysis/model/simulation.js";
import { Binning } from "../../src/histogram/binning.js";
import { BandMatrix } from "../../src/numerics/band-matrix.js";

export const vector = (values) => Float64Array.from(values);
export const list = (length, entry = (k) => k) => Array.from({ length }, (_, k) => entry(k));
export const total = (values) => [...values].reduce((sum, value) => sum + value, 0);
export const dot = (one, other) => total([...one].map((value, i) => value * other[i]));
export const scaled = (values, factor) => [...values].map((value) => value * factor);

/** Numbers or nested lists of them agree to a share of each, or to rounding. NaN agrees with nothing. */
export function expectClose(actual, expected, share = 1e-9, rounding = 1e-11) {
  const like = (value, target) =>
    typeof target === "number"
      ? Math.abs(value - target) <= share * Math.abs(target) + rounding
        ? target
        : String(value)
      : Array.from(value, (entry, k) => (k < target.length ? like(entry, target[k]) : entry));
  const plain = (value) => (typeof value === "number" ? value : Array.from(value, plain));
  expect(like(actual, expected)).toEqual(plain(expected));
}

/** By the midpoint rule. */
export function integral(f, from, to, steps = 4000) {
  const step = (to - from) / steps;
  return step * total(list(steps, (k) => f(from + (k + 0.5) * step)));
}

/** Where a rising function reaches a value, by bisection. */
export function solve(f, value, low, high) {
  for (let k = 0; k < 60; k++)
    if (f((low + high) / 2) < value) low = (low + high) / 2;
    else high = (low + high) / 2;
  return low;
}

/** The mean between two quantiles of the density (1 + x / 4)⁻⁵, from the antiderivative of x times that. */
export function tailMean(from, to) {
  const beyond = (quantile) => (16 / 3) * (1 - quantile) ** 0.75 - 4 * (1 - quantile);
  return (beyond(from) - beyond(to)) / (to - from);
}

/** Σ δδᵀ. */
export const covarianceOf = (shifts, size = shifts[0].length) =>
  list(size, (i) => list(size, (j) => total(shifts.map((shift) => shift[i] * shift[j]))));

/** Each of the forms in which a spread gives its covariance is this matrix. */
export function expectSpread(spread, matrix, share = 1e-9, rounding = 1e-9) {
  const size = matrix.length;
  const square = (entry) => list(size, (i) => list(size, (j) => entry(i, j)));
  const units = square((i, j) => Number(i === j)).map(vector);
  const pairs = list(spread.pairs?.count ?? 0, (k) => spread.pairs.at(k));
  const paired = (i, j) => total(pairs.map(([a, b]) => a[i] * b[j] + b[i] * a[j]));
  const fromPairs = square((i, j) => units[i][j] * spread.own()[i] + paired(i, j));
  const diagonal = matrix.map((row, i) => row[i]);
  expectClose(square(spread.among(units, [])), matrix, share, rounding);
  expectClose(fromPairs, matrix, share, rounding);
  expectClose(spread.diagonal(), diagonal, share, rounding);
}

/** Gives these numbers in turn as its normal ones. */
export const drawing = (...normals) => ({ normal: () => normals.shift() });

/** From a number of unit bins, from edges by axis, or from a list of such nodes. */
export function binningOf(level, axes) {
  const nodes = [typeof axes === "number" ? { x: list(axes + 1) } : axes].flat();
  const blockOf = (node) => ({
    axes: Object.entries(node).map(([name, edges]) => ({ name, edges: vector(edges) })),
  });
  return new Binning(level, nodes.map(blockOf));
}

/** `columns` holds the reco contents of each truth bin, and then of the flow cells as far as it goes. */
export function migrationOf({ columns, squares, generated, generatedSquares, fakes, fakeSquares, ...rest }) {
  const truth = binningOf("truth", rest.truth ?? generated?.length ?? columns.length);
  const reco = binningOf("reco", rest.reco ?? columns[0].length);
  const matrixOf = (all) =>
    BandMatrix.build(reco.bins, truth.targetCount, (column, j) => column.set(all[j] ?? []));
  const values = matrixOf(columns);
  const totals = generated ?? columns.slice(0, truth.bins).map(total);
  const none = list(reco.bins, () => 0);
  return {
    axes: { truth, reco },
    cells: { values, variances: squares ? matrixOf(squares) : values },
    generated: { values: vector(totals), variances: vector(generatedSquares ?? totals) },
    fakes: { values: vector(fakes ?? none), variances: vector(fakeSquares ?? fakes ?? none) },
    coupling: rest.coupling,
    hasEvents: rest.hasEvents ?? true,
    where: "response",
  };
}

export const simulationOf = (parts) => new Simulation(migrationOf(parts), NO_JOINING);

export function foldingOf({ fakeModel = "local", background, ...parts }) {
  const simulation = simulationOf(parts);
  return new Folding(simulation, fakeModel, vector(background ?? list(simulation.K.rows, () => 0)));
}

/** The parts of a simulation on grids, from functions of the indices by axis. A flow cell has −1 or the size. */
export function onGrids(truth, reco, cell, generatedIn) {
  const placesOf = (binning) =>
    list(binning.bins, (bin) => binning.cellOf(bin))
      .concat(binning.flowCells.map((indices) => ({ block: 0, indices })))
      .map(({ block, indices }) =>
        Object.fromEntries(binning.layout[block].axes.map(({ name }, a) => [name, indices[a]])),
      );
  const [truths, recos] = [binningOf("truth", truth), binningOf("reco", reco)];
  const [places, seen] = [placesOf(truths), placesOf(recos).slice(0, recos.bins)];
  return {
    truth,
    reco,
    columns: places.map((place) => seen.map((at) => cell(at, place))),
    generated: places.slice(0, truths.bins).map(generatedIn),
  };
}

/** What the nuisances read of the inputs. */
export function inputsOf({ simulation: { migration } }, others = {}) {
  return {
    settings: {},
    table: { kind: "counts" },
    axes: migration.axes,
    migration,
    wide: { joining: NO_JOINING },
    backgrounds: [],
    ...others,
  };
}

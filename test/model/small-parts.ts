import { expect } from "vitest";
import { NO_JOINING } from "../../src/analysis/inputs/response/joining.js";
import { Simulation } from "../../src/analysis/model/simulation.js";
import { Binning } from "../../src/histogram/binning.js";
import { Matrix } from "../../src/numerics/matrix.js";

export const list = (length, entry) => Array.from({ length }, (_, i) => entry(i));
export const vector = (values) => Float64Array.from(values);
export const filled = (length, value) => new Float64Array(length).fill(value);
export const total = (values) => values.reduce((a, b) => a + b, 0);
export const times = (values, factor) => vector(values).map((value) => value * factor);
export const upTo = (last) => list(last + 1, (i) => i);
export const diagonal = (values) =>
  Array.from(values, (value, i) => list(values.length, (j) => (i === j ? value : 0)));
/** diag(variances) + Σ δδᵀ. */
export const covarianceWith = (variances, ...shifts) =>
  diagonal(variances).map((row, i) =>
    row.map((cell, j) => cell + total(shifts.map((one) => one[i] * one[j]))),
  );

const plain = (value) => (typeof value === "object" ? Array.from(value, plain) : value);

/** Numbers, or nested lists of them of one shape. The tolerance is relative for those above 1. */
export function expectNear(actual, expected, tolerance = 1e-9) {
  const snapped = (one, other) =>
    Array.isArray(one)
      ? one.map((entry, k) => snapped(entry, other?.[k]))
      : Number.isFinite(other) && Math.abs(one - other) <= tolerance * Math.max(Math.abs(other), 1)
        ? other
        : one;
  expect(snapped(plain(actual), plain(expected))).toEqual(plain(expected));
}

/** Each block is given as the edges of its axes, by name. */
export const binningOf = (...blocks) =>
  new Binning(
    "truth",
    blocks.map((block) => ({
      axes: Object.entries(block).map(([name, edges]) => ({ name, edges: vector(edges) })),
    })),
  );

/** `rows` are the reco bins. They list the truth bins and then its flow cells, as far as those are filled. */
export function migrationOf(
  rows,
  generated,
  truth = binningOf({ x: upTo(generated.length) }),
  fakes = filled(rows.length, 0),
) {
  const values = Matrix.tabulate(rows.length, truth.targetCount, (i, j) => rows[i][j] ?? 0);
  return {
    cells: { values, variances: values },
    generated: { values: vector(generated) },
    fakes: { values: vector(fakes) },
    axes: { truth },
    hasEvents: true,
    where: "response",
  };
}

export const simulationOf = (...parts) => new Simulation(migrationOf(...parts), NO_JOINING);

/** A systematic with a fixed effect, which no design holds unless `keys` say so. */
export const nuisanceOf = (effect, keys = {}) => ({
  name: "source",
  kind: "systematic",
  isExact: true,
  multiplicative: false,
  isSigned: false,
  profiledIn: [],
  at: () => ({ shifts: [], ...effect }),
  ...keys,
});

/** The matrix that a `Noise` stands for. */
export function writtenOut(noise, size) {
  const between = noise.among(diagonal(filled(size, 1)).map(vector), []);
  return list(size, (i) => list(size, (j) => between(i, j)));
}

import { describe, expect, it } from "vitest";
import { SolverError } from "../../src/errors.js";
import { coverage, unfold } from "../../src/index.js";
import { certifiedLeftovers } from "../../src/intervals/bend/certificate.js";
import { foldedHalfWidth } from "../../src/intervals/methods/bias-aware.js";
import { Matrix } from "../../src/numerics/matrix.js";
import { SparseMatrix, sparseRow } from "../../src/numerics/sparse.js";
import { linearIntervals } from "../../src/linear/intervals.js";
import { codes, ends, estimates, expectClose, expectHeld, refused, widths, Z95 } from "../support/results.js";

const range = (length, entry) => Array.from({ length }, (_, k) => entry(k));
const total = (values) => values.reduce((sum, value) => sum + value, 0);
const dot = (a, b) => total(a.map((value, k) => value * b[k]));
const fold = (K, spectrum) => K.map((row) => dot(row, spectrum));

/** Normal smearing of a falling spectrum on [0, 4], in four wide bins of width 1. */
function detector(recoBins, fineBins, resolution = 0.3) {
  const x = range(fineBins, (j) => (4 * (j + 0.5)) / fineBins);
  const response = range(recoBins, (i) =>
    x.map(
      (at) =>
        ((1.2 / recoBins) * Math.exp(-0.5 * (((4 * (i + 0.5)) / recoBins - at) / resolution) ** 2)) /
        resolution,
    ),
  );
  const prior = x.map((at) => (4e5 / fineBins) * Math.exp(-at / 1.5));
  const keys = {
    response,
    prior,
    truthEdges: range(fineBins + 1, (j) => (4 * j) / fineBins),
    truthAxis: "columns",
    bins: 4,
  };
  return {
    x,
    response,
    prior,
    keys: { ...keys, data: fold(response, prior), variance: fold(response, prior) },
  };
}
const wideSums = (spectrum) =>
  range(4, (k) => total(spectrum.slice((k * spectrum.length) / 4, ((k + 1) * spectrum.length) / 4)));

describe("bias-aware", () => {
  const { x, response, prior, keys } = detector(12, 24);
  const run = (more) => unfold({ ...keys, ratioBend: 0.1, ...more });

  it("is the only default method with a bend, and needs one", () => {
    expect(Object.keys(run({}).methods)).toEqual(["bias-aware"]);
    expect(refused(() => run({ ratioBend: undefined, method: "bias-aware" }))).toMatch(/needs ratioBend/);
    expect(refused(() => run({ ratioBend: [0.1, 0.2] }))).toMatch(/2 values for 4 wide bins/);
    expect(refused(() => run({ ratioBend: 0 }))).toMatch(/positive/);
    expect(ends(run({ ratioBend: ["10%", "10%", 0.1, 0.1] }), "bias-aware")).toEqual(
      ends(run({}), "bias-aware"),
    );
  });

  it("has no bias for any size and tilt, and its kernel gives the mean for any spectrum", () => {
    const tilted = prior.map((count, j) => count * (1.4 - 0.2 * x[j]));
    expectClose(estimates(run({ data: fold(response, tilted) }), "bias-aware"), wideSums(tilted), 1e-8);
    const wild = prior.map((count, j) => count * (1 + 0.5 * Math.sin(3 * j)));
    const result = run({ data: fold(response, wild), density: true, luminosity: 5 });
    expectClose(fold(result.methods["bias-aware"].kernel, wild), estimates(result, "bias-aware"), 1e-9);
  });

  it.each([0.02, 0.3, [0.05, 0.1, 0.2, 0.4]].map((bend) => [bend]))(
    "states the bias that a linear programme reaches, at a bend of %j",
    (ratioBend) => {
      const { kernel, bias } = run({ ratioBend }).methods["bias-aware"];
      // r − 1 with |r″| W² / 2 ≤ δ, for W = 1 and steps of 1/6. The data only pin the straight part.
      const second = range(22, (i) => range(24, (j) => 18 * ([1, -2, 1][j - i] ?? 0)));
      const limits = range(22, (i) => [ratioBend].flat()[Math.floor((i + 1) / 6)] ?? ratioBend);
      const { intervals } = linearIntervals({
        K: [range(24, (j) => +(j === 0)), range(24, (j) => +(j === 23))],
        y: [0, 0],
        variance: [1e-4, 1e-4],
        constraints: {
          A: [...second, ...second.map((row) => row.map((entry) => -entry))],
          b: [...limits, ...limits],
        },
        functionals: kernel.map((row, k) =>
          row.map((weight, j) => (weight - +(Math.floor(j / 6) === k)) * prior[j]),
        ),
        method: "osb",
      }).methods.osb;
      intervals.forEach(({ lower, upper }, k) => expectClose([-lower, upper], [bias[k], bias[k]], 1e-4));
    },
  );

  it.each([
    [12, 12],
    [20, 8],
  ])("is least squares at a huge bend, with %d reco and %d fine bins", (recoBins, fineBins) => {
    const full = detector(recoBins, fineBins).keys;
    const data = full.data.map((mean, i) => mean + Math.sqrt(mean) * Math.sin(5 * i));
    const result = unfold({ ...full, data, ratioBend: 1e6, method: ["bias-aware", "ls"] });
    expectClose(ends(result, "bias-aware"), ends(result, "ls"), 1e-7);
    expectClose(result.methods["bias-aware"].covariance, result.methods.ls.covariance, 1e-6);
  });

  it("splits its covariance into the data and signed shifts", () => {
    const scaled = (factor) => ({ response: response.map((row) => row.map((cell) => cell * factor)) });
    const plain = run({});
    const result = run({ systematics: [{ name: "efficiency", up: scaled(1.03), down: scaled(0.97) }] });
    const { covariance, statisticalCovariance, shifts } = result.methods["bias-aware"];
    // A higher efficiency lowers every estimate by the same share, and leaves the weights alone.
    const moved = wideSums(prior).map((count) => -0.03 * count);
    expect(shifts.map(({ name }) => name)).toEqual(["efficiency"]);
    expectClose(shifts[0].values, moved, 1e-6);
    expectClose(statisticalCovariance, plain.methods["bias-aware"].covariance, 1e-9);
    expectClose(
      covariance,
      statisticalCovariance.map((row, k) => row.map((entry, l) => entry + moved[k] * moved[l])),
      1e-6,
    );
  });

  it("gives estimates that add up, and fractions whose errors cancel", () => {
    const functionals = [
      range(24, (j) => +(j < 6)),
      range(24, (j) => +(j >= 6 && j < 12)),
      range(24, (j) => +(j < 12)),
    ];
    const data = keys.data.map((mean, i) => mean + 300 * Math.cos(i));
    const [first, second, both] = estimates(
      run({ data, bins: undefined, functionals, bendScale: 4 }),
      "bias-aware",
    );
    expectClose(first + second, both, 1e-9);
    const fractions = run({ data, normalize: true });
    expectClose(total(estimates(fractions, "bias-aware")), 1, 1e-9);
    const { covariance } = fractions.methods["bias-aware"];
    expect(Math.abs(total(covariance[0]))).toBeLessThan(1e-7 * covariance[0][0]);
  });

  it("is unbounded where nothing is simulated, and says that it does not use a shape", () => {
    const generated = prior.map((count, j) => (j < 6 ? 0 : 100 * count));
    const result = run({
      prior: undefined,
      generated,
      response: response.map((row) => row.map((cell, j) => cell * generated[j])),
      shape: "convex",
    });
    expect(result.methods["bias-aware"].intervals.map(({ status }) => status)).toEqual([
      "unbounded",
      "ok",
      "ok",
      "ok",
    ]);
    expect(codes(result)).toContain("assumption-unused");
    expect(result.assumptions.join()).not.toMatch(/convex/);
  });

  it("bounds the bend from below, and rejects one that is too small", () => {
    // r″ / 2 is 0.15, and r is at least 1.
    const data = fold(
      response,
      prior.map((count, j) => count * (1 + 0.15 * (x[j] - 2) ** 2)),
    );
    const [small, enough] = [0.02, 0.15].map((ratioBend) => run({ data, ratioBend }));
    for (const { bend } of [small, enough]) {
      expect(bend.atLeast).toBeGreaterThan(0.09);
      expect(bend.atLeast).toBeLessThan(0.15);
    }
    expect(small.warnings[0]).toMatchObject({ code: "bend-rejected", severity: "invalid" });
    expect(codes(enough)).not.toContain("bend-rejected");
    expect(run({}).bend.atLeast).toBe(0);
  });

  it("offers a bend where intervals are long, and never assumes it", () => {
    const result = run({ ratioBend: undefined });
    expect(result.warnings.find(({ code }) => code === "long-intervals")).toMatchObject({ severity: "note" });
    expect([result.bend, Object.keys(result.methods)]).toEqual([undefined, ["po", "osb"]]);
  });

  it("covers at its level, and no more, for the worst truths, where D'Agostini fails", () => {
    const { methods } = coverage({
      ...keys,
      variance: undefined,
      ratioBend: 0.2,
      truth: "worst",
      level: "1sigma",
      method: ["bias-aware", "dagostini"],
      toys: 600,
    });
    for (const share of methods["bias-aware"].coverage) expect(Math.abs(share - 0.683)).toBeLessThan(0.06);
    expect(Math.min(...methods.dagostini.coverage)).toBeLessThan(0.683 - 5 * Math.sqrt(0.22 / 600));
  });
});

describe("the bend as a constraint", () => {
  it("limits the middle of three bins to the line through the others", () => {
    // The outer bins are measured, and the middle one is unseen: |r₁ − 2r₂ + r₃| / 2 ≤ 0.1 r₂.
    const result = unfold({
      response: [
        [1, 0, 0],
        [0, 0, 1],
      ],
      data: [100, 300],
      variance: [1e-6, 1e-6],
      prior: [200, 200, 200],
      bins: "all",
      ratioBend: 0.1,
      method: ["po", "osb", "ssb"],
    });
    for (const method of ["po", "osb", "ssb"])
      expectClose(ends(result, method)[1], [200 / 1.1, 200 / 0.9], 1e-4);
  });

  it("takes its length from bendScale", () => {
    const keys = {
      response: [
        [1, 0, 0],
        [0, 0, 1],
      ],
      data: [200, 200],
      variance: [1e-6, 1e-6],
      prior: [200, 200, 200],
      bins: "all",
      method: "osb",
    };
    expectClose(
      ends(unfold({ ...keys, ratioBend: 0.9, bendScale: [0, 3] }), "osb")[1],
      [200 / 1.1, 200 / 0.9],
      1e-4,
    );
  });

  it("shortens PO, which still holds a bent truth", () => {
    const { x, response, prior, keys } = detector(12, 24);
    const truth = prior.map((count, j) => count * (1 + 0.09 * (x[j] - 2) ** 2));
    const [free, bent] = [undefined, 0.1].map((ratioBend) =>
      unfold({ ...keys, data: fold(response, truth), ratioBend, method: "po" }),
    );
    expectHeld(bent, "po", wideSums(truth));
    widths(bent, "po").forEach((width, k) => expect(width).toBeLessThan(widths(free, "po")[k] / 2));
  });
});

it.each([0, 70])(
  "gives OSB the noise of a simulation that is its reference, at a scatter of %d",
  (scatter) => {
    // The ratio is flat at 10, so each reco bin has the weight 1/3 for two of twelve bins, of 50 seen and 50 missed events.
    const ofData = (12 * 500) / 9;
    const ofSimulation = 10 ** 2 * 50 * (10 * (1 / 3) ** 2 + 2 * (2 / 3) ** 2 + 2);
    const result = unfold({
      data: range(12, (i) => 500 + scatter * [1, -1, -1, 1][i % 4]),
      variance: range(12, () => 500),
      response: range(12, (i) => range(12, (j) => (i === j ? 50 : 0))),
      generated: range(12, () => 100),
      truthAxis: "columns",
      bins: [0, 5, 7, 12],
      ratioBend: 1e-6,
      method: "osb",
    });
    expectClose(widths(result, "osb")[1], 2 * Z95 * Math.sqrt(ofData + ofSimulation), 0.02);
  },
);

it("has the half-width of a folded normal", () => {
  expectClose(foldedHalfWidth(2, 0, 0.05), 2 * Z95);
  expectClose(foldedHalfWidth(1, 10, 0.05), 10 + 1.6448536269514722);
  // The square root of the 95% point of χ² with one degree and non-centrality 1.
  expectClose(foldedHalfWidth(1, 1, 0.05), 2.646145548215311, 1e-7);
});

it("refuses a bias whose identity does not hold", () => {
  const vector = (...values) => Float64Array.from(values);
  const D = SparseMatrix.fromRows([sparseRow(vector(0.5, -1, 0.5))], 3);
  const K = Matrix.fromRows([
    [1, 0, 0],
    [0, 0, 1],
  ]);
  const check = (weights, multiplier) =>
    certifiedLeftovers(
      [{ h: vector(0, 1, 0), weights, multipliers: vector(multiplier) }],
      K,
      vector(1, 1, 1),
      D,
      [1],
    )[0];
  expect(check(vector(0.5, 0.5), -1)).toBe(0);
  expect(() => check(vector(0.5, 0.5), -0.99)).toThrow(SolverError);
  expect(() => check(vector(0.6, 0.4), -1)).toThrow(SolverError);
});

import { describe, expect, it, vi } from "vitest";
import { compare, coverage, SolverError, unfold } from "../../src/index.js";
import { Notes } from "../../src/notes.js";
import { Solver } from "../../src/solver/solver.js";
import { normalBelow } from "../nature/quadrature.js";
import { codes, ends, estimates, expectClose, identity, widths, Z95 } from "../support/results.js";

const range = (length, entry) => Array.from({ length }, (_, k) => entry(k));
const sum = (values) => values.reduce((total, value) => total + value, 0);
const dot = (one, other) => sum(one.map((value, k) => value * other[k]));

// Twenty fine bins of a falling spectrum, seen in forty reco bins.
const generated = range(20, (j) => 6e5 * Math.exp(-j / 5));
const cells = range(40, (i) =>
  range(
    20,
    (j) => 0.8 * generated[j] * (normalBelow((i / 2 - j) / 1.2) - normalBelow((i / 2 - j - 0.5) / 1.2)),
  ),
);
const meansAt = (scale) => cells.map((row) => scale * sum(row));
const simulation = {
  response: cells,
  generated,
  truthAxis: "columns",
  simulationNoise: false,
  bins: 4,
  diagnostics: false,
};
const bent = (keys) => unfold({ ...simulation, ratioBend: 0.1, ...keys }).methods["bias-aware"];

describe("the design", () => {
  const zigzag = meansAt(1e-3).map((mean, i) => Math.round(mean + (-1) ** i * Math.sqrt(mean)));

  it.each([
    ["variance", { variance: zigzag }],
    ["covariance", { covariance: identity(40).map((row) => row.map((one, i) => one * zigzag[i])) }],
    ["a multiple of them", { variance: zigzag.map((count) => 1.0001 * count) }],
  ])("does not follow counts that are given as %s", (_, keys) => {
    const [given, plain] = [keys, {}].map((own) => bent({ data: zigzag, ...own }));
    expectClose(given.weights, plain.weights, 1e-3);
  });

  it("keeps a variance that is known apart from the data, and with it the exact guarantee", () => {
    const guarantee = (variance) =>
      unfold({ ...simulation, data: zigzag, variance, prior: generated.map((count) => count / 1e3) }).methods
        .po.guarantee;
    expect([meansAt(1e-3), zigzag].map(guarantee)).toEqual(["exact", "asymptotic"]);
  });

  it("takes no typical weight across a prescale, or from the end of another row", () => {
    const [values, variances] = [
      [3e5, 400, 50],
      [3e8, 400, 50],
    ].map((row) => [...row, ...row]);
    const edges = { pt: [0, 1, 2, 3], y: [0, 1, 2] };
    const keys = {
      response: identity(6),
      truthEdges: edges,
      recoEdges: edges,
      bins: "all",
      method: "ls",
      level: "1sigma",
    };
    const result = unfold({ ...keys, truthAxis: "columns", data: { values, variances } });
    expectClose(
      widths(result, "ls").map((width, k) => width / 2 / Math.sqrt(variances[k])),
      values.map(() => 1),
      1e-6,
    );
  });
});

describe("the weights of bias-aware", () => {
  const background = range(40, (i) => 300 - 5 * i);
  const data = meansAt(0.01).map((mean, i) => Math.round(1.1 * mean + background[i] + 20 * Math.sin(i)));
  const keys = { data, backgrounds: [{ source: background }], reconstructed: meansAt(1.1) };

  it.each(["local", "total"])("give the estimates, with fakes that are %s", (fakes) => {
    const { weights, intervals } = bent({ ...keys, fakes });
    const signal = data.map((count, i) => count - background[i]);
    expectClose(
      weights.map((row) => dot(row, signal)),
      intervals.map(({ estimate }) => estimate),
    );
  });

  it("are the derivatives of fractions", () => {
    const [before, after] = [0, 1].map((more) =>
      bent({ ...keys, normalize: true, data: data.with(7, data[7] + more) }),
    );
    expectClose(
      after.intervals.map(({ estimate }, k) => estimate - before.intervals[k].estimate),
      before.weights.map((row) => row[7]),
      1e-3,
    );
  });
});

describe("the level", () => {
  const side = (efficiency) => ({ response: [[efficiency]] });
  const keys = { ...side(0.5), data: [5e7], prior: [1e8], bins: "all", ratioBend: 0.1 };

  it("lengthens the interval of a lopsided systematic, and leaves its shifts", () => {
    const systematics = [{ name: "s", up: side(0.55), down: side(0.49) }];
    for (const [level, z, factor] of [
      ["1sigma", 1, 1],
      [0.95, Z95, 0.85 * Z95],
    ]) {
      const result = unfold({ ...keys, systematics, level });
      expectClose(
        result.methods["bias-aware"].shifts.map(({ values }) => values),
        [-6e6, -4e6],
        1e-4,
      );
      expectClose(widths(result, "bias-aware"), [2 * z * Math.hypot(6e6, factor * 4e6)], 1e-4);
    }
  });

  it("lengthens the interval of a large one, and leaves its covariance", () => {
    const result = unfold({ ...keys, systematics: [{ name: "s", normalization: 0.15 }] });
    expectClose(result.methods["bias-aware"].covariance, [1.5e7 ** 2], 1e-4);
    expectClose(widths(result, "bias-aware"), [(2e8 * Z95 * 0.15) / (1 - Z95 * 0.15)], 1e-4);
  });
});

describe("a shift that scales with the signal", () => {
  const keys = {
    response: identity(3),
    data: [8e5, 8e5, 8e5],
    prior: [1e6, 1e6, 1e6],
    bins: "all",
    backgrounds: [{ name: "top", source: [10, 10, 10], uncertainty: 0.1 }],
    systematics: [{ name: "flux", normalization: 0.1 }],
  };

  it("is marked so", () => {
    const { shifts } = unfold({ ...keys, ratioBend: 0.1 }).methods["bias-aware"];
    expect(shifts.map(({ name, multiplicative }) => [name, multiplicative])).toEqual([
      ["top", false],
      ["flux", true],
    ]);
  });

  it.each([{ ratioBend: 0.1 }, { method: "ls" }])(
    "is sized at the prediction that is tested, with %j",
    (method) => {
      // The data are two of the prediction's errors below it, and 2.5 of their own.
      const predictions = [{ source: [1e6, 1e6, 1e6] }];
      const result = unfold({ ...keys, ...method, predictions });
      const [[own], [later]] = [result, compare(result, predictions)].map((one) => one.predictions);
      expectClose([own.chi2, own.reco.chi2, later.chi2], [4, 4, 4], 1e-3);
    },
  );
});

it("tests a prediction with its own overflow", () => {
  // A tenth of the last reco bin comes from above the axis, where the prediction does not go on as it does inside.
  const flowing = (values) => ({ values: [0, ...values], edges: [0, 1, 2, 3], flow: true });
  const rows = [
    [0, 0, 0, 0, 0],
    [0, 1e7, 0, 0, 0],
    [0, 0, 1e7, 0, 0],
    [0, 0, 0, 1e7, 1e6],
    [0, 0, 0, 0, 4e6],
  ];
  const chi2With = (overflow) =>
    unfold({
      response: { values: rows, xEdges: [0, 1, 2, 3], yEdges: [0, 1, 2, 3], flow: true },
      truthAxis: "y",
      generated: flowing([1e7, 1e7, 1e7, 5e6]),
      data: [1e5, 1e5, 1.3e5 + 1e4],
      bins: "all",
      ratioBend: 0.1,
      predictions: [{ source: flowing([1e5, 1e5, 1.3e5, overflow]) }],
    }).predictions[0].chi2;
  expect(chi2With(5e4)).toBeLessThan(1e-6);
  expect(chi2With(0)).toBeGreaterThan(10);
});

it("takes probabilities to be made of the weighted events of generated", () => {
  const result = unfold({
    response: [[0.5]],
    responseKind: "probabilities",
    generated: { values: [2e4], variances: [2e6] },
    simulationNoise: true,
    data: [1e4],
    method: "ls",
    level: "1sigma",
  });
  // An efficiency of a half from 200 events is known to √(1 / 200) of itself.
  expectClose(widths(result, "ls"), [2 * Math.hypot(2e4 / Math.sqrt(200), 200)], 1e-6);
});

it("passes over errors of √N on a scaled truth histogram", () => {
  const widthsWith = (variance) =>
    widths(
      unfold({
        response: { values: [[500]], variances: [[2500]] },
        truthAxis: "y",
        generated: { values: [1000], variances: [variance] },
        data: [1e6],
        method: "ls",
      }),
      "ls",
    );
  expectClose(widthsWith(1000), [2 * Z95 * Math.hypot(2e6 / Math.sqrt(200), 2e3)], 1e-6);
});

it("keeps a given efficiency when it redraws the simulation", () => {
  const study = coverage({
    response: [
      [450, 50],
      [50, 450],
    ],
    responseKind: "counts",
    efficiency: [0.5, 0.5],
    truth: [2e4, 2e4],
    bins: "all",
    method: "ls",
    toys: 300,
    redrawResponse: true,
  });
  expect(Math.min(...study.methods.ls.coverage)).toBeGreaterThan(0.9);
});

it("does not let a last edge of a million draw a flat prior into its bin", () => {
  const response = identity(3).map((row) => row.map((one) => one / 2));
  const result = unfold({
    response,
    truthEdges: [0, 50, 100, 1e6],
    data: [1000, 1000, 1000],
    bins: "all",
    method: "po",
  });
  expectClose(
    ends(result, "po")[0],
    [2000 - 2 * Z95 * Math.sqrt(1000), 2000 + 2 * Z95 * Math.sqrt(1000)],
    1e-6,
  );
});

describe("a warning", () => {
  const keys = { response: identity(2), bins: "all", method: "ls" };

  it("names a background of a few heavy events", () => {
    const withScale = (scale, counts) =>
      unfold({
        ...keys,
        data: [900, 400],
        backgrounds: [{ name: "qcd", source: { values: counts, variances: counts }, scale }],
      });
    expect(withScale(30, [3, 0]).warnings.find(({ code }) => code === "few-simulated").message).toMatch(
      /qcd/,
    );
    expect(codes(withScale(0.3, [3, 0]))).not.toContain("few-simulated");
    expect(codes(withScale(12, [30, 20]))).not.toContain("few-simulated");
  });

  it("says that too few universes are profiled", () => {
    const universes = [
      [1.1, 1],
      [1, 1.1],
    ].map((factors) => ({ response: identity(2).map((row) => row.map((one, j) => 0.5 * one * factors[j])) }));
    const run = (profile) =>
      codes(
        unfold({
          ...keys,
          response: [
            [0.5, 0],
            [0, 0.5],
          ],
          data: [1e4, 1e4],
          systematics: [{ name: "flux", universes, profile }],
        }),
      );
    expect([true, false, undefined].map((profile) => run(profile).includes("few-universes"))).toEqual([
      true,
      false,
      false,
    ]);
  });

  it("takes misses of negative weight for no efficiency above one", () => {
    const withVariance = (variance) =>
      codes(
        unfold({
          response: { values: [[105]], variances: [[300]] },
          truthAxis: "y",
          generated: { values: [100], variances: [variance] },
          data: [1000],
        }),
      );
    expect([340, 300].map((variance) => withVariance(variance).includes("efficiency-above-one"))).toEqual([
      false,
      true,
    ]);
  });
});

describe("a step that fails", () => {
  it("is left out with a note if the numerics are to blame, and not otherwise", () => {
    const notes = new Notes();
    const failing = (error) => () => {
      throw error;
    };
    expect(notes.attempt("The test", failing(new SolverError("No answer.")))).toBeUndefined();
    expect(notes.warnings).toMatchObject([
      { code: "left-out", severity: "note", message: expect.stringMatching(/^The test.*No answer/) },
    ]);
    expect(() => notes.attempt("The test", failing(new TypeError("a bug")))).toThrow("a bug");
  });

  it("does not cost bias-aware its intervals, where that step is the best fit", () => {
    const keys = { ...simulation, data: meansAt(0.01).map(Math.round), ratioBend: 0.1 };
    const whole = unfold(keys);
    const spy = vi.spyOn(Solver.prototype as never, "inTurn").mockImplementation(() => {
      throw new SolverError("No answer.");
    });
    const result = unfold(keys);
    spy.mockRestore();
    expect(estimates(result, "bias-aware")).toEqual(estimates(whole, "bias-aware"));
    expect(codes(result)).toContain("left-out");
    expect(result.fit.chi2).toBeLessThan(1);
  });
});

import { describe, expect, it } from "vitest";
import { coverage, unfold } from "../../src/index.js";
import { randomStream } from "../nature/random.js";
import { FINE_EDGES, observed, simulated, trueMeans, WIDE_EDGES } from "../nature/spectra.js";
import { codes, expectClose } from "../support/results.js";
import { plain } from "./square.js";

const pair = (a = {}, b = {}, keys = {}) =>
  unfold({ measurements: { a: plain([400, 90], a), b: plain([100, 50], b) }, independent: true, ...keys });
const crossOf = (matrix) => matrix.slice(0, 2).flatMap((row) => row.slice(2));
const background = (name, source) => ({ backgrounds: [{ name, source, uncertainty: 0.5 }] });
const universes = (sides, combine?) => ({
  backgrounds: [{ source: [10, 10] }],
  systematics: [{ name: "pdf", combine, universes: sides.map((source) => ({ backgrounds: [{ source }] })) }],
});

describe("sources of one name", () => {
  it("are one nuisance", () => {
    const { covariance, statisticalCovariance, shared } = pair(
      background("top", [20, 10]),
      background("top", [4, 6]),
    );
    expectClose(crossOf(covariance), [20, 30, 10, 15], 1e-9);
    expect(crossOf(statisticalCovariance)).toEqual([0, 0, 0, 0]);
    expect(shared).toEqual([{ name: "top", measurements: ["a", "b"] }]);
  });

  it("pair their universes in order", () => {
    const [a, b] = [
      [
        [12, 10],
        [10, 14],
      ],
      [
        [13, 10],
        [9, 11],
      ],
    ];
    expectClose(
      crossOf(pair(universes(a), universes(b)).covariance).map((v) => v + 10),
      [13, 10, 8, 12],
      1e-9,
    );
    expect(() => pair(universes(a), universes([...b, [10, 11]]))).toThrow(/2 universes and 3 universes/);
    expect(() => pair(universes(a), universes(b, "hessian"))).toThrow(/2 universes and 2 Hessian members/);
    expect(() => pair(universes(a, "envelope"), universes(b, "envelope"))).toThrow(
      /an envelope does not say/,
    );
  });

  it("warn where the names are only nearly the same", () => {
    const result = pair(background("JES", [20, 10]), background("jes", [4, 6]));
    expect(codes(result)).toContain("similar-names");
    expect(crossOf(result.covariance)).toEqual([0, 0, 0, 0]);
    expect(codes(pair(background("JES1", [20, 10]), background("JES2", [4, 6])))).not.toContain(
      "similar-names",
    );
  });

  it("are never guessed", () => {
    expect(() => pair({}, {}, background(undefined, [4, 6]))).toThrow(/an uncertainty and no name/);
    const systematics = [
      {
        name: "flux",
        covariance: [
          [4, 0],
          [0, 4],
        ],
      },
    ];
    expect(() => pair({}, {}, { systematics })).toThrow(/a covariance does not say/);
  });

  it("give one χ² for a prediction", () => {
    const model = (source) => ({ predictions: [{ name: "model", source }] });
    const { predictions } = pair(
      { ...background("top", [20, 0]), ...model([360, 90]) },
      { ...background("top", [20, 0]), ...model([90, 40]) },
    );
    // The first bins have the residuals (20, −10) and the covariance ((500, 100), (100, 200)).
    expect(predictions[0].chi2).toBeCloseTo((200 * 400 + 500 * 100 + 2 * 100 * 200) / 90_000 + 100 / 50, 6);
    expect(predictions[0].degrees).toBe(4);
  });

  it("have one pull in each toy of a study", () => {
    const data = [1e6, 2e6];
    const { methods, bins } = coverage({
      measurements: { a: plain(data, { truth: data }), b: plain(data, { truth: data }) },
      independent: true,
      systematics: [{ name: "luminosity", normalization: 0.05 }],
      derived: [{ name: "r", value: "a / b" }],
      toys: 300,
    });
    expect(bins.map(({ spectrum }) => spectrum).join("")).toBe("aabbrr");
    expect(methods.ls.meanWidth[4]).toBeLessThan(0.01);
    for (const share of methods.ls.coverage) expect(share).toBeGreaterThan(0.9);
  });
});

describe("measurements", () => {
  it("are refused until it is known whether they share events", () => {
    expect(() => pair({}, {}, { independent: undefined })).toThrow(/independent: true.*replicas/);
  });

  it("need one level, a linear method and their own names", () => {
    expect(() => pair({ level: 0.9 })).toThrow(/a and b differ in level/);
    expect(pair({ level: 0.9 }, {}, { level: 0.8 }).measurements.a.level).toBe(0.8);
    expect(() => pair({ method: "po" })).toThrow(/linear method/);
    expect(() => pair({}, {}, { derived: [{ name: "a", value: "b" }] })).toThrow(/"a" twice/);
    expect(() => pair({}, { bins: 7 })).toThrow(/^measurements\.b: /);
  });
});

describe("spectra of the same events", () => {
  const [ofX, ofY] = simulated(randomStream(1), 2e5);
  const { x, y, both, plus, minus } = observed(randomStream(2), 1e4, 1000);
  const common = { bins: WIDE_EDGES, ratioBend: 0.1, diagnostics: false };
  const together = (a, b, keys = {}) =>
    unfold({ ...common, measurements: { a: { ...ofX, ...a }, b: { ...ofY, ...b } }, ...keys });

  it("have the covariance of their replicas' estimates", () => {
    const { measurements, statisticalCovariance } = together(x, y);
    const estimates = [
      [measurements.a, x],
      [measurements.b, y],
    ].flatMap(([{ methods }, { replicas }]) =>
      methods["bias-aware"].weights.map((row) =>
        replicas.map((copy) => row.reduce((sum, w, i) => sum + w * copy[i], 0)),
      ),
    );
    const mean = (values) => values.reduce((a, b) => a + b) / values.length;
    const expected = estimates.flatMap((one) =>
      estimates.map(
        (other) => ((mean(one.map((v, r) => v * other[r])) - mean(one) * mean(other)) * 1000) / 999,
      ),
    );
    expectClose(statisticalCovariance.flat(), expected, 1e-5);
  });

  it("have larger errors where an event has two entries", () => {
    const varianceOf = (keys) =>
      unfold({ ...common, ...ofX, ...keys }).methods["bias-aware"].statisticalCovariance[2][2];
    expect(varianceOf(both) / varianceOf({ data: both.data })).toBeGreaterThan(1.25);
  });

  it("are tested without the difference of their totals", () => {
    const test = (scale) =>
      together(x, y, {
        bins: 10,
        simulationNoise: false,
        predictions: [
          { name: "truth", scale, source: { values: trueMeans(1e4, FINE_EDGES), edges: FINE_EDGES } },
        ],
      }).predictions[0];
    expect(test(1).degrees).toBe(19);
    expect(test(1).pValue).toBeGreaterThan(0.01);
    expect(test(1.1).pValue).toBeLessThan(1e-4);
  });

  it("take replicas along either axis", () => {
    const turned = x.data.map((_, i) => x.replicas.map((copy) => copy[i]));
    expect(together({ ...x, replicas: turned }, y).covariance).toEqual(together(x, y).covariance);
  });

  it("refuse replicas that are too few, of unequal number, or of other data", () => {
    const first = (count) => ({ ...x, replicas: x.replicas.slice(0, count) });
    expect(() => together(first(500), y)).toThrow(/a has 500 replicas, and b has 1000/);
    expect(() => together(first(5), y)).toThrow(/has 5 replicas/);
    expect(() => together({ ...x, replicas: y.replicas }, y)).toThrow(/no bootstrap replicas of the data/);
    expect(() => together({ ...x, replicas: x.replicas.map(() => x.data) }, y)).toThrow(
      /of the data's variance/,
    );
    expect(() => together({ data: x.data }, y)).toThrow(/not known whether/);
    expect(codes(unfold({ ...common, ...ofX, ...first(50) }))).toContain("few-replicas");
  });

  it("warn of data and samples that are taken as independent and are not", () => {
    const [small] = simulated(randomStream(3), 2e4);
    const apart = (a, b) => codes(together(a, b, { independent: true }));
    expect(apart({ data: x.data }, { data: x.data })).toContain("same-data");
    expect(apart({ ...small, data: plus.data }, { ...small, data: minus.data })).toContain("shared-samples");
    expect(apart({ ...small, data: plus.data }, { data: minus.data })).not.toContain("shared-samples");
    const backgrounds = [
      { source: { values: x.data.map((_, i) => 20 + i), variances: x.data.map(() => 400) } },
    ];
    expect(apart({ data: plus.data, backgrounds }, { data: minus.data, backgrounds })).toContain(
      "shared-samples",
    );
  });
});

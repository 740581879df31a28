import { axisOrder } from "../../src/histogram/layout.js";
import { describe, expect, it } from "vitest";
import { coverage, unfold } from "../../src/index.js";
import { gridWorld } from "../nature/grid.js";
import { randomStream } from "../nature/random.js";
import { chanceOfMisses } from "../nature/tally.js";
import {
  codes,
  ends,
  estimates,
  expectClose,
  expectHeld,
  identity,
  refused,
  Z95,
} from "../support/results.js";

const METHODS = ["bias-aware", "po", "osb", "ssb", "po-poisson", "tikhonov", "dagostini"];
const total = (values) => values.reduce((sum, value) => sum + value, 0);
const byLabel = (result, method) =>
  result.bins
    .map(({ ranges }, k) => [JSON.stringify([ranges.a, ranges.b]), ends(result, method)[k]])
    .sort()
    .map(([, pair]) => pair);

describe("the order and the number of axes", () => {
  it("an axis with a name that histograms use is refused as such", () => {
    const truthEdges = { length: [0, 1, 2], b: [0, 1] };
    expect(refused(() => unfold({ data: [5, 5], response: identity(2), truthEdges }))).toMatch(
      /No axis can be called length/,
    );
  });

  it("a second axis with one bin changes nothing", () => {
    const { keys, means } = gridWorld({ wide: [4], split: 4, events: 1e5 });
    const common = {
      response: keys.response,
      prior: keys.prior,
      data: means.map(Math.round),
      ratioBend: 0.1,
      method: METHODS,
    };
    const plain = unfold({
      ...common,
      truthEdges: keys.truthEdges.a,
      recoEdges: keys.recoEdges.a,
      bins: 4,
      shape: "decreasing",
    });
    const flat = { b: [0, 1] };
    for (const joined of [(along) => ({ ...along, ...flat }), (along) => ({ ...flat, ...along })]) {
      const edges = { truthEdges: joined(keys.truthEdges), recoEdges: joined(keys.recoEdges) };
      const result = unfold({ ...common, ...edges, bins: joined({ a: 4 }), shape: { a: "decreasing" } });
      for (const method of METHODS) expectClose(ends(result, method), ends(plain, method), 1e-7);
      expect(codes(result)).toEqual(codes(plain));
    }
  });

  it("swapping the axes only reorders the result", () => {
    const [one, other] = [
      [0, 1],
      [1, 0],
    ].map((order) => {
      const { keys, means } = gridWorld({ wide: [3, 2], split: 3, events: 1e5, order });
      return unfold({
        ...keys,
        data: means.map(Math.round),
        ratioBend: 0.1,
        shape: { a: "decreasing" },
        method: METHODS,
      });
    });
    expect(one.bins.slice(0, 2).map(({ label }) => label)).toEqual(["a 0–1, b 0–1", "a 1–2, b 0–1"]);
    expect(other.bins.slice(0, 2).map(({ label }) => label)).toEqual(["b 0–1, a 0–1", "b 1–2, a 0–1"]);
    for (const method of METHODS) expectClose(byLabel(other, method), byLabel(one, method), 1e-5);
  });

  it("holds for events too, with fakes and with events from outside either axis", () => {
    const random = randomStream(4);
    const draw = (count) => {
      const truth = { a: [], b: [] };
      const reco = { a: [], b: [] };
      for (let k = 0; k < count; k++) {
        const [isFake, isMissed] = [random.chance(0.05), random.chance(0.2)];
        for (const name of ["a", "b"]) {
          const x = random.between(-1, 4);
          truth[name].push(isFake ? NaN : x);
          reco[name].push(isMissed ? NaN : x + 0.3 * random.normal());
        }
      }
      return { truth, reco };
    };
    const [events, observed] = [draw(40_000), draw(8000)];
    const [one, other] = [
      ["a", "b"],
      ["b", "a"],
    ].map((names) => {
      const ordered = (byAxis) => Object.fromEntries(names.map((name) => [name, byAxis[name] ?? byAxis]));
      return unfold({
        events: { truth: ordered(events.truth), reco: ordered(events.reco) },
        data: { values: ordered(observed.reco) },
        bins: ordered([0, 1.5, 3]),
        fineBins: ordered([0, 0.5, 1, 1.5, 2, 2.5, 3]),
        recoBins: ordered([0, 0.75, 1.5, 2.25, 3]),
        ratioBend: 0.1,
        level: "3sigma",
      });
    });
    expect(one.diagnostics.unknowns).toBe(8 * 8);
    expectHeld(one, "bias-aware", Array(4).fill((8000 * 0.95 * 1.5 ** 2) / 25));
    expectClose(byLabel(other, "bias-aware"), byLabel(one, "bias-aware"), 1e-3);
  });
});

describe("wide bins on a grid", () => {
  // a runs fastest: [a₁b₁, a₂b₁, a₁b₂, a₂b₂].
  const edges = { a: [0, 10, 30], b: [0, 1, 4] };
  const run = (keys) =>
    unfold({
      response: identity(4),
      data: [100, 300, 400, 1600],
      truthEdges: edges,
      recoEdges: edges,
      method: "ls",
      ...keys,
    });

  it("are divided by their area", () => {
    const result = run({ bins: edges, density: true });
    expectClose(estimates(result, "ls"), [10, 15, 400 / 30, 1600 / 60]);
    expect(result.bins[2].ranges).toEqual({ a: [0, 10], b: [1, 4] });
  });

  it("may be slices with their own edges, which must not overlap", () => {
    const result = run({
      bins: [
        { b: [0, 1], a: [0, 30] },
        { b: [1, 4], a: [0, 10, 30] },
      ],
    });
    expectClose(estimates(result, "ls"), [400, 400, 1600]);
    expect(
      refused(() =>
        run({
          bins: [
            { b: [0, 4], a: [0, 30] },
            { b: [1, 4], a: [0, 10] },
          ],
        }),
      ),
    ).toMatch(/overlap/);
  });

  it("are summed over an axis that is left out, with an interval of their own", () => {
    const result = run({ bins: { b: [0, 1, 4] } });
    expectClose(ends(result, "ls")[0], [400 - 20 * Z95, 400 + 20 * Z95]);
    expect(result.bins[1]).toMatchObject({ low: 1, high: 4, ranges: { b: [1, 4] } });
  });

  it("are normalised within each slice, and then divided by that axis's width alone", () => {
    expectClose(estimates(run({ bins: edges, normalize: "a" }), "ls"), [0.25, 0.75, 0.2, 0.8]);
    expectClose(estimates(run({ bins: edges, normalize: "b", density: true }), "ls"), [
      0.2,
      3 / 19,
      0.8 / 3,
      16 / 57,
    ]);
  });

  it("take a shape and a slope along one axis, and not across its lines", () => {
    // Only the sum of each line along a is measured.
    const keys = {
      response: [
        [1, 1, 0, 0],
        [0, 0, 1, 1],
      ],
      recoEdges: undefined,
      data: [300, 9000],
      variance: [1e-8, 1e-8],
      bins: edges,
      method: "osb",
    };
    expectClose(
      ends(run({ ...keys, shape: { a: "decreasing" } }), "osb"),
      [
        [100, 300],
        [0, 200],
        [3000, 9000],
        [0, 6000],
      ],
      1e-6,
    );
    const sloped = run({ ...keys, prior: [150, 150, 4500, 4500], ratioSlope: { a: Math.LN2 / 15 } });
    expectClose(
      ends(sloped, "osb"),
      [
        [100, 200],
        [100, 200],
        [3000, 6000],
        [3000, 6000],
      ],
      1e-6,
    );
    expect(refused(() => run({ ...keys, shape: "decreasing" }))).toMatch(/which axis/);
    expect(refused(() => run({ bins: { c: 2 } }))).toMatch(/the truth has a and b/);
  });
});

describe("bias-aware on a grid", () => {
  const { keys, means, wideTruth, fineTruth } = gridWorld({ wide: [4, 3], split: 3, events: 1e6 });

  it("has no bias for a ratio that is straight along each axis", () => {
    const truth = keys.prior.map(
      (count, j) => count * (1 + 0.03 * (j % 12)) * (1 - 0.05 * Math.floor(j / 12)),
    );
    const data = keys.response.map((row) => total(row.map((cell, j) => cell * truth[j])));
    const slices = [
      { b: [0, 1], a: [0, 1, 4] },
      { b: [1, 3], a: [0, 2, 3, 4] },
    ];
    const result = unfold({
      ...keys,
      data,
      variance: data,
      bins: slices,
      ratioBend: [0.1, 0.2, 0.05, 0.1, 0.3],
    });
    const inside = ({ a, b }, j) =>
      (j % 12) / 3 >= a[0] && (j % 12) / 3 < a[1] && j / 36 >= b[0] && j / 36 < b[1];
    expectClose(
      estimates(result, "bias-aware"),
      result.bins.map(({ ranges }) => total(truth.filter((_, j) => inside(ranges, j)))),
      1e-8,
    );
  });

  it("covers a nature that meets the bend, and rejects a bend that it does not meet", () => {
    const random = randomStream(5);
    const samples = Array.from({ length: 300 }, () => means.map(random.poisson));
    const { bins, methods } = coverage({ ...keys, truth: fineTruth, samples, ratioBend: 0.03 });
    expectClose(
      bins.map(({ truth }) => truth),
      wideTruth,
    );
    for (const share of methods["bias-aware"].coverage)
      expect(chanceOfMisses(Math.round(300 * (1 - share)), 300, 0.95)).toBeGreaterThan(1e-3);
    const { bend, warnings } = unfold({ ...keys, data: samples[0], ratioBend: 0.002 });
    expect(warnings.map(({ code }) => code)).toContain("bend-rejected");
    expect(bend.atLeast).toBeLessThan(0.029);
  });
});

describe("axes that are matched by name", () => {
  const named = (...names) => names.map((name) => ({ name }));
  it.each([
    [
      ["a", "b"],
      ["b_reco", "a_reco"],
      [1, 0],
    ],
    [
      ["pt", "eta"],
      ["gen_Eta", "gen_pT"],
      [1, 0],
    ],
    [
      ["pt", "eta"],
      ["rapidity", "pt"],
      [1, 0],
    ],
    [
      ["pt", "y"],
      ["y", "x"],
      [0, 1],
    ],
    [
      ["pt", "y"],
      ["x", "y"],
      [0, 1],
    ],
    [
      ["a", "b"],
      ["c", "d"],
      [0, 1],
    ],
  ])("find %j among %j", (wanted, given, order) =>
    expect(axisOrder(named(...wanted), named(...given))).toEqual(order),
  );
});

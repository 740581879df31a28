import { describe, expect, it } from "vitest";
import { unfold } from "../../src/index.js";
import { codes, estimates, expectClose, identity, refused, widths, Z95 } from "../support/results.js";

const response = [
  [600, 200],
  [200, 500],
];
const plain = { expected: true, bins: "all", method: "ls" };
const base = { ...plain, response, generated: [1000, 1000] };

describe("the expected counts", () => {
  it.each(["local", "total", "fixed"])("are the signal, the %s fakes and the backgrounds", (fakes) => {
    const backgrounds = [{ source: [10.5, 20], scale: 2 }];
    const result = unfold({ ...base, reconstructed: [900, 750], fakes, backgrounds });
    expectClose(result.view.reco.data, [921, 790]);
    expectClose(estimates(result, "ls"), [1000, 1000]);
    expect(result.expected).toBe(true);
    expect(codes(result)).toContain("expected");
    expect(codes(result)).not.toContain("fractional-counts");
  });

  it("have Poisson errors, whatever the simulation's weights", () => {
    const truth = Array.from({ length: 400 }, (_, k) => (k < 100 ? 0.5 : 1.5));
    const events = { truth, reco: truth, weight: truth.map(() => 4) };
    const edges = { truthEdges: [0, 1, 2], recoEdges: [0, 1, 2] };
    const result = unfold({ ...plain, events, ...edges, simulationNoise: false });
    expectClose(widths(result, "ls"), [2 * Z95 * Math.sqrt(400), 2 * Z95 * Math.sqrt(1200)], 1e-6);
  });

  it("take their size from a prior, which probabilities need", () => {
    const keys = { ...plain, response: response.map((row) => row.map((cell) => cell / 1000)) };
    refused(() => unfold(keys), /number of events.*prior/);
    expectClose(unfold({ ...keys, prior: { source: [1000, 2000], scale: 0.1 } }).view.reco.data, [100, 120]);
  });

  it("follow the channels' luminosities, and fill a control region", () => {
    const top = (source) => [{ name: "top", source, uncertainty: "free" }];
    const result = unfold({
      ...plain,
      channels: [
        { name: "a", luminosity: 10, response, generated: [1000, 1000], backgrounds: top([50.5, 50]) },
        {
          name: "b",
          luminosity: 40,
          response: [
            [3000, 0],
            [0, 2000],
          ],
          generated: [4000, 4000],
        },
        { name: "c", data: [7], backgrounds: top([900.5]) },
      ],
    });
    expectClose(result.view.reco.data, [850.5, 750, 3000, 2000, 900.5]);
    expectClose(estimates(result, "ls"), [100, 100], 1e-6);
  });

  it("give events the default bins of data of that size", () => {
    const truth = Array.from({ length: 20000 }, (_, k) => -Math.log((k + 0.5) / 20000));
    const reco = truth.map((x, k) => x + 0.05 * Math.sin(k * k));
    const keys = { events: { truth, reco, weight: truth.map(() => 0.02) }, ratioBend: 0.1 };
    const data = { values: reco.filter((_, k) => k % 50 === 25) };
    const count = (more) => unfold({ ...keys, ...more, diagnostics: false }).bins.length;
    expect(Math.abs(count({ expected: true }) - count({ data }))).toBeLessThanOrEqual(1);
  });
});

describe("blinding", () => {
  const secret = { data: { values: [31337, 27182], title: "secret" }, variance: [31337, 27182] };

  it("leaves no trace of the data", () => {
    expect(unfold({ ...base, ...secret })).toEqual(unfold(base));
    const several = (more) =>
      unfold({
        ...base,
        independent: true,
        measurements: { a: { ...more }, b: { ...more, expected: false } },
        derived: [{ name: "r", value: "a / b" }],
      });
    expect(JSON.stringify(several(secret))).not.toMatch(/31337|secret/);
    expect([several({}).expected, several({}).derived.r.expected]).toEqual([true, true]);
  });

  it("refuses what only the data can tell", () => {
    refused(() => unfold({ ...base, systematics: [{ name: "s", up: { data: [1, 2] } }] }), /varies the data/);
    refused(() => unfold({ ...base, measurements: { a: {}, b: {} } }), /no data are read.*independent/);
  });
});

it("gives a prediction's bend in each bin", () => {
  // The ratio 1 + x² / 100 lies 0.04 under the line through the points 2 to either side.
  const ratios = Array.from({ length: 12 }, (_, j) => 1 + ((j + 0.5) / 2) ** 2 / 100);
  const [{ bends }] = unfold({
    expected: true,
    response: identity(12),
    prior: ratios.map(() => 1000),
    truthEdges: Array.from({ length: 13 }, (_, j) => j / 2),
    bins: [0, 2, 4, 6],
    ratioBend: 0.1,
    predictions: [{ source: ratios.map((ratio) => 1000 * ratio) }],
  }).predictions;
  expectClose(bends, [0.04 / ratios[1], 0.04 / ratios[4], 0.04 / ratios[8]], 1e-6);
});

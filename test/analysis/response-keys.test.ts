import { describe, expect, it } from "vitest";
import { unfold } from "../../src/index.js";
import { codes, estimates, expectClose, refused, widths, Z95 } from "../support/results.js";

// Of 1,000 and 500 true events, 700 and 450 are matched. With acceptances of 0.7 and 0.9, 1,000 and 500 are seen.
const cells = [
  [600, 200],
  [200, 500],
];
const base = { data: [1000, 500], response: cells, generated: [1000, 1000], bins: "all", method: "ls" };
const acceptance = [0.7, 0.9];
const fitted = (keys) => estimates(unfold({ ...base, acceptance, ...keys }), "ls");
const scaled = (rows, factor) => rows.map((row) => row.map((cell) => cell * factor));

describe("acceptance", () => {
  it.each([
    ["counts", {}],
    ["probabilities", { response: scaled(cells, 1e-3), generated: undefined }],
    ["percent", { response: scaled(cells, 0.1), generated: undefined, responseKind: "percent" }],
    ["a separate efficiency", { generated: undefined, efficiency: [0.8, 0.7] }],
    ["a sum in percent", { acceptance: { source: [70, 90], scale: 0.01 } }],
  ])("divides the rows of %s", (_, keys) => expectClose(fitted(keys), [1000, 500]));

  it("is the same as the reco histogram that it implies, with weights and regrouped bins", () => {
    const response = { values: [...cells, [100, 100]], variances: scaled([...cells, [100, 100]], 3) };
    const keys = {
      ...base,
      response,
      truthAxis: "y",
      data: [900, 500, 300],
      recoEdges: [0, 1, 2, 3],
      recoBins: [0, 1, 3],
    };
    const own = unfold({ ...keys, acceptance: [0.5, 0.7, 0.25] });
    const implied = unfold({ ...keys, reconstructed: [1600, 1000, 800] });
    expectClose(estimates(own, "ls"), estimates(implied, "ls"));
    expectClose(widths(own, "ls"), widths(implied, "ls"));
  });

  it("follows the reco bins of a response with several axes", () => {
    const axes = ["a_reco", "b_reco", "a_gen"].map((name) => ({ name, bins: 2, edges: [0, 1, 2] }));
    const grid = (values) => ({ axes: axes.slice(0, 2), values });
    const keys = {
      response: { axes, values: [300, 100, 300, 100, 100, 250, 100, 250] },
      data: grid([700, 250, 500, 450]),
      acceptance: grid([0.5, 0.9, 0.7, 0.5]),
    };
    expectClose(fitted(keys), [1000, 500]);
  });

  it("carries its own errors", () => {
    const keys = { ...base, data: [1e6], response: [[5e11]], generated: [1e12], variance: [1] };
    const result = unfold({ ...keys, acceptance: { values: [0.8], variances: [0.008 ** 2] } });
    expectClose(widths(result, "ls"), [2 * Z95 * 0.01 * 1.6e6], 1e-3);
  });

  it.each([
    ["acceptance", { acceptance: [0.7 * 1.01, 0.9 * 1.01] }, 1],
    ["efficiency", { efficiency: [0.8 * 1.01, 0.7 * 1.01] }, -1],
  ])("lets a systematic vary the %s", (_, up, sign) => {
    const keys = {
      ...base,
      generated: undefined,
      efficiency: [0.8, 0.7],
      acceptance,
      simulationNoise: false,
    };
    const result = unfold({
      ...keys,
      method: "bias-aware",
      ratioBend: 0.1,
      systematics: [{ name: "s", up }],
    });
    const { values } = result.methods["bias-aware"].shifts.find(({ name }) => name === "s");
    expectClose(values.map(Math.abs), [10, 5], 0.02);
    const other = unfold({
      ...keys,
      method: "bias-aware",
      ratioBend: 0.1,
      systematics: [{ name: "s", normalization: 0.01 }],
    });
    expect(Math.sign(values[0] * other.methods["bias-aware"].shifts[0].values[0])).toBe(-sign);
  });

  it.each([
    [{ acceptance: [70, 90] }, /an acceptance is between 0 and 1/],
    [{ acceptance: [0, 0.9] }, /acceptance is 0 in reco bin 1/],
    [{ acceptance: [0.7, 0.9, 0.8] }, /the response's reco has/],
    [{ reconstructed: [1000, 1000] }, /acceptance.*reconstructed/],
    [{ response: scaled(cells, 1e-3), generated: undefined, fakes: "total" }, /Give generated/],
  ])("refuses %j", (keys, message) => refused(() => fitted(keys), message));
});

describe("simulatedEvents", () => {
  const inPicobarns = { ...base, response: scaled(cells, 0.0137), generated: [13.7, 13.7] };

  it("gives a scaled response the noise of its events, with generated and reconstructed", () => {
    const own = unfold({ ...inPicobarns, reconstructed: [13.7, 13.7], simulatedEvents: 1500 });
    expectClose(widths(own, "ls"), widths(unfold({ ...base, reconstructed: [1000, 1000] }), "ls"));
    expect(codes(own)).not.toContain("missing-errors");
    expect(codes(unfold(inPicobarns))).toContain("missing-errors");
  });

  it.each([
    [{ response: { values: cells, variances: scaled(cells, 2) }, truthAxis: "y" }, /errors of its own/],
    [{ responseKind: "probabilities" }, /is for scaled counts/],
    [{ response: scaled(cells, 1e-3), generated: undefined }, /Set responseKind to counts/],
    [{ response: scaled(cells, 1e-3) }, /Set responseKind to counts/],
  ])("refuses %j", (keys, message) =>
    refused(() => unfold({ ...base, simulatedEvents: 1500, ...keys }), message),
  );
});

describe("a truth histogram that does not fit", () => {
  it("is refused where the response has events that were never generated", () => {
    refused(
      () => unfold({ ...base, generated: [1000, 0], bins: 1 }),
      /has events in truth bin 1–2, where generated is zero/,
    );
  });

  it("is pointed out under the name truth", () => {
    const { generated, ...keys } = base;
    expect(codes(unfold({ ...keys, truth: generated }))).toContain("unused-key");
    expect(codes(unfold({ ...base, truth: generated }))).not.toContain("unused-key");
  });
});

describe("weights that cancel to rounding", () => {
  it("count as no events, outside the axis too", () => {
    const withOverflow = (first, second) => ({
      values: [
        [0, 0, 0, 0],
        [0, 600, 200, first],
        [0, 200, 500, second],
        [0, 0, 0, 0],
      ],
      flow: true,
    });
    const found = (response) => unfold({ ...base, response, truthAxis: "y", method: "osb" });
    expectClose(
      widths(found(withOverflow(-0.3, 0.1 + 0.2)), "osb"),
      widths(found(withOverflow(0, 0)), "osb"),
      1e-6,
    );
  });
});

import { describe, expect, it } from "vitest";
import { unfold } from "../../src/index.js";
import { codes, estimates, expectClose, identity, refused, widths, Z95 } from "../support/results.js";

const run = (keys) => unfold({ bins: "all", method: "ls", ...keys });
const errors = (result) => widths(result, "ls").map((width) => width / (2 * Z95));
const edges = [0, 1, 3];
const halved = [
  [0.5, 0],
  [0, 0.5],
];

describe("a sum of scaled samples", () => {
  const sum = (first, second) => ({
    sum: [
      { source: first, scale: 0.5 },
      { source: second, scale: 30 },
    ],
  });

  it("has the variances of its weights", () => {
    const result = run({ data: [600], response: sum([[400]], [[10]]), generated: sum([1000], [15]) });
    const [passed, failed] = [0.5 * 400 + 30 * 10, 0.5 * 600 + 30 * 5];
    const [passedVariance, failedVariance] = [0.25 * 400 + 900 * 10, 0.25 * 600 + 900 * 5];
    const efficiency = passed / (passed + failed);
    const variance =
      (passedVariance * (1 - efficiency) ** 2 + failedVariance * efficiency ** 2) / (passed + failed) ** 2;
    expectClose(estimates(result, "ls"), [600 / efficiency], 1e-9);
    expectClose(errors(result), [Math.sqrt(600 + (600 / efficiency) ** 2 * variance) / efficiency], 1e-6);
  });

  it("keeps a bare matrix's reco bins in its rows", () => {
    const part = [
      [80, 0],
      [20, 100],
    ];
    const result = run({ data: [800, 700], response: sum(part, part).sum });
    expectClose(estimates(result, "ls"), [1000, 500], 1e-9);
  });

  it("adds the parts of RooUnfoldResponses", () => {
    const bundle = (passed, generated) => ({
      migration: { values: [[passed]], xEdges: [0, 1], yEdges: [0, 1] },
      generated: { values: [generated], edges: [0, 1] },
      reconstructed: { values: [passed], edges: [0, 1] },
    });
    const result = run({ data: [500], response: sum(bundle(400, 1000), bundle(10, 15)) });
    expectClose(estimates(result, "ls"), [950], 1e-9);
  });

  it("refuses histograms with other edges, and a misspelt key", () => {
    const data = sum({ values: [1, 2], edges }, { values: [1, 2], edges: [0, 2, 3] });
    refused(() => run({ data, response: halved }), /data\.sum\[1\].*cannot be added to data\.sum\[0\]/);
    refused(() => run({ data: { source: [1, 2], scael: 2 }, response: halved }), /scael/);
  });
});

describe("perWidth", () => {
  it("gives the counts back, with their Poisson errors", () => {
    const data = { source: { values: [400, 50], edges }, perWidth: true };
    const result = run({ data, response: identity(2) });
    expectClose(estimates(result, "ls"), [400, 100], 1e-9);
    expectClose(errors(result), [20, 10], 1e-3);
  });

  it("undoes the widths of a background's errors too", () => {
    const source = { values: [10.5, 20.25], variances: [4, 9], edges };
    const result = run({
      data: { values: [400, 400], edges },
      variance: [400, 400],
      response: identity(2),
      backgrounds: [{ name: "b", source, perWidth: true }],
    });
    expectClose(estimates(result, "ls"), [389.5, 359.5], 1e-9);
    expectClose(errors(result), [Math.sqrt(404), Math.sqrt(436)], 1e-6);
  });

  it("needs edges", () => {
    refused(() => run({ data: { source: [1, 2], perWidth: true }, response: halved }), /no edges/);
  });
});

describe("a separate efficiency", () => {
  const counted = [
    [1000, 0],
    [0, 1000],
  ];

  it.each([
    ["counts", counted],
    ["probabilities", identity(2)],
  ])("divides a response of %s, and carries its errors", (_, response) => {
    const efficiency = { values: [0.5, 0.25], variances: [0.01 ** 2, 0.02 ** 2] };
    const result = run({ data: [900, 400], variance: [900, 400], response, efficiency });
    expectClose(estimates(result, "ls"), [1800, 1600], 1e-9);
    expectClose(errors(result), [Math.hypot(60, 36), Math.hypot(80, 128)], 1e-3);
    expect(codes(result)).not.toContain("no-misses");
  });

  it("is one error for all the truth bins in a wider bin of its own", () => {
    const efficiency = { values: [0.5], variances: [0.05 ** 2], edges: [0, 3] };
    const keys = { data: [900, 700], variance: [900, 700], truthEdges: edges, bins: 1 };
    const result = run({ ...keys, response: identity(2), efficiency });
    expectClose(errors(result), [Math.hypot(80, 320)], 1e-3);
  });

  it("warns where the response seems to hold it already", () => {
    const result = run({ data: [900, 400], response: halved, efficiency: [0.5, 0.5] });
    expect(codes(result)).toContain("efficiency-twice");
  });

  it("warns where the simulation has misses of its own", () => {
    const keys = { data: [900, 400], efficiency: [0.5, 0.5], fineBins: edges, recoBins: edges };
    const events = (misses) => ({
      truth: Array.from({ length: 400 }, (_, k) => 0.5 + (k % 2)),
      reco: Array.from({ length: 400 }, (_, k) => (k < misses ? NaN : 0.5 + (k % 2))),
    });
    const withUnderflow = (misses) => ({
      values: [
        [0, misses, misses, 0],
        [0, 1000, 0, 0],
        [0, 0, 1000, 0],
        [0, 0, 0, 0],
      ],
      flow: true,
    });
    const warns = (simulation) => codes(run({ ...keys, ...simulation })).includes("efficiency-twice");
    const filled = (misses) => ({
      response: withUnderflow(misses),
      truthAxis: "y",
      truthEdges: edges,
      recoEdges: edges,
    });
    expect([{ events: events(0) }, filled(50)].map(warns)).toEqual([false, false]);
    expect([{ events: events(40) }, filled(1000)].map(warns)).toEqual([true, true]);
  });

  it("gets no error from being in whole percent", () => {
    const efficiency = { source: [50, 25], scale: 0.01 };
    const result = run({ data: [900, 400], variance: [900, 400], response: identity(2), efficiency });
    expectClose(errors(result), [60, 80], 1e-9);
  });

  it("is changed by a varied scale factor", () => {
    const values = Array.from({ length: 400 }, (_, k) => 0.5 + (k % 2));
    const result = run({
      data: [900, 400],
      variance: [900, 400],
      events: { truth: values, reco: values },
      fineBins: edges,
      recoBins: edges,
      efficiency: [0.5, 0.25],
      systematics: [{ name: "trigger", up: { recoWeight: values.map(() => 1.05) } }],
    });
    expectClose(errors(result), [Math.hypot(60, 90), Math.hypot(80, 80)], 2e-3);
  });

  it("refuses percent, and generated beside it", () => {
    const keys = { data: [900, 400], response: counted };
    refused(() => run({ ...keys, efficiency: [50, 25] }), /scale: 0\.01/);
    refused(() => run({ ...keys, efficiency: [0.5, 0.5], generated: [2000, 2000] }), /efficiency.*generated/);
  });
});

it("takes an absolute response as it is", () => {
  const response = [
    [3, 0],
    [0, 2],
  ];
  const result = run({ data: [900, 400], variance: [900, 400], response, responseKind: "absolute" });
  expectClose(estimates(result, "ls"), [300, 200], 1e-9);
  expectClose(errors(result), [10, 10], 1e-6);
  expect(codes(result)).toEqual(["few-fine-bins"]);
});

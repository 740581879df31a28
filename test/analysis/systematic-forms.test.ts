import { describe, expect, it } from "vitest";
import { coverage, unfold } from "../../src/index.js";
import { codes, expectClose, refused, widths, Z95 } from "../support/results.js";

const diagonal = (value) => [0, 1, 2].map((i) => [0, 1, 2].map((j) => (i === j ? value : 0)));
const data = [1000, 1000, 1000];
const base = { data, variance: data, response: diagonal(0.5), bins: 1, method: "ls" };
const error = (systematics, keys = {}) =>
  widths(unfold({ ...base, ...keys, systematics }), "ls")[0] / (2 * Z95);
/** Of the total, with this shift of the summed data. */
const expected = (shift) => 2 * Math.sqrt(3000 + shift ** 2);
const universes = Array.from({ length: 16 }, (_, u) => diagonal(u % 2 ? 0.525 : 0.475));

describe("a 5% error on the efficiency", () => {
  it.each([
    ["a varied matrix", { up: { response: diagonal(0.525) } }],
    ["a shift", { mode: "shift", up: { response: diagonal(0.025) }, down: { response: diagonal(-0.025) } }],
    ["a relative change", { up: { response: diagonal(0.05), mode: "relative" } }],
    ["a list of universes", { universes: universes.map((response) => ({ response })) }],
    ["an array of universes", { universes }],
    ["a normalization", { normalization: "5%" }],
    ["varied data", { up: { data: [1050, 1050, 1050] } }],
  ])("is the same as %s", (_, form) => {
    expectClose([error([{ name: "flux", ...form }])], [expected(150)], 2e-3);
  });
});

it("moves the background with a normalization", () => {
  const backgrounds = [{ name: "b", source: [400, 400, 400] }];
  expectClose([error([{ name: "luminosity", normalization: 0.05 }], { backgrounds })], [expected(150)], 2e-3);
});

it("makes no fakes out of another truth histogram beside probabilities", () => {
  const keys = {
    responseKind: "probabilities",
    generated: [2000, 2000, 2000],
    reconstructed: [1250, 1250, 1250],
  };
  const systematics = [{ name: "model", up: { generated: [1800, 1800, 1800] } }];
  // A fifth of the data are fakes.
  expectClose([error(systematics, keys)], [0.8 * expected(0)], 1e-6);
});

describe("a large error", () => {
  const warnings = (form, level = 0.95) =>
    codes(unfold({ ...base, level, systematics: [{ name: "flux", ...form }] }));
  const correlated = (size) => ({ relative: true, covariance: data.map(() => data.map(() => size ** 2)) });

  it.each([
    ["a normalization", { normalization: 0.3 }],
    ["universes", { universes: [diagonal(0.65), diagonal(0.35)] }],
    ["a relative covariance", correlated(0.3)],
  ])("of 30% warns as %s", (_, form) => {
    expect(warnings(form)).toContain("large-uncertainty");
  });

  it("reaches the truth after a fall, as a relative covariance too", () => {
    const fall = Z95 * 0.2;
    expectClose([Z95 * error([{ name: "flux", ...correlated(0.2) }])], [(6000 * fall) / (1 - fall)], 5e-3);
  });

  it("needs no more where it averages out over the reco bins", () => {
    const uncorrelated = { name: "flux", relative: true, covariance: diagonal(0.15 ** 2) };
    expectClose([error([uncorrelated])], [expected(150 * Math.sqrt(3))], 1e-6);
  });

  const flat = (count) => [{ name: "b", source: [count, count, count] }];
  it.each([
    ["a side that also gives the response", { up: { backgrounds: flat(840), response: diagonal(0.5) } }],
    ["universes", { universes: [{ backgrounds: flat(840) }, { backgrounds: flat(760) }] }],
  ])("of the background has no second order, as %s", (_, form) => {
    const keys = { backgrounds: flat(800), prior: [400, 400, 400] };
    expectClose([error([{ name: "rate", ...form }], keys)], [expected(120)], 1e-6);
  });
});

describe("universes", () => {
  const warnings = (efficiencies) =>
    codes(
      unfold({
        ...base,
        level: "1sigma",
        systematics: [{ name: "flux", universes: efficiencies.map(diagonal) }],
      }),
    );

  it("are all looked at for one that is broken", () => {
    expect(warnings([0.51, 0.49, 0.001, 0.505])).toContain("implausible-variation");
  });

  it("may have a draw that is far out", () => {
    expect(warnings([0.82, 0.4, 0.6, 0.35, 0.55, 0.45])).not.toContain("implausible-variation");
  });

  it("get a note where they change nothing", () => {
    expect(warnings([0.5, 0.5])).toContain("unusable-variation");
  });
});

describe("weights of events", () => {
  // Of 600 events the even ones are reconstructed.
  const truth = Array.from({ length: 600 }, (_, k) => (k + 0.5) / 200);
  const reco = truth.map((value, k) => (k % 2 ? NaN : value));
  const weights = (passed, failed) => truth.map((_, k) => (k % 2 ? failed : passed));
  const edges = [0, 1, 2, 3];
  const keys = {
    response: undefined,
    events: { truth, reco },
    fineBins: edges,
    recoBins: edges,
    simulationNoise: false,
  };

  it.each([
    ["a side", { up: { weight: weights(1.05, 0.95) } }],
    ["a side at reco level", { up: { recoWeight: weights(1.05, 1.05) } }],
    ["universes", { universes: [weights(1.05, 0.95), weights(0.95, 1.05)] }],
  ])("vary the efficiency as %s", (_, form) => {
    expectClose([error([{ name: "trigger", ...form }], keys)], [expected(150)], 2e-3);
  });

  it("are refused beside a histogram, and where their number is wrong", () => {
    const systematics = [{ name: "trigger", up: { weight: [1, 2] } }];
    refused(() => error(systematics), /weights, which are for events/);
    refused(() => error(systematics, keys), /2 values for 600 events/);
  });
});

describe("many systematics", () => {
  const many = (group) =>
    Array.from({ length: 100 }, (_, k) => ({ name: `s${k}`, group: group?.(k), normalization: 0.005 }));
  const names = (systematics) =>
    unfold({ ...base, systematics }).diagnostics.breakdown.map(({ source }) => source);

  it("add in quadrature", () => {
    expectClose([error(many())], [expected(150)], 2e-3);
  });

  it("are shown by group, or the smallest together", () => {
    expect(names(many((k) => (k < 50 ? "jets" : "leptons")))).toEqual(["jets", "leptons"]);
    expect(names(many()).slice(14)).toEqual([expect.stringMatching(/^s\d+$/), "85 others"]);
  });
});

it.each([
  ["universes", { universes }],
  ["a normalization", { normalization: "5%" }],
  ["a shift", { mode: "shift", up: { response: diagonal(0.025) } }],
  ["varied data", { up: { data: [1050, 1050, 1050] } }],
])("draws %s in a study", (_, form) => {
  // The source outweighs the data's noise, so that every toy would cover if it were not drawn.
  const study = coverage({
    ...base,
    truth: [2000, 2000, 2000],
    level: 0.68,
    toys: 1000,
    systematics: [{ name: "flux", ...form }],
  });
  expect(Math.abs(study.methods.ls.coverage[0] - 0.68)).toBeLessThan(0.05);
});

it("refuses two forms in one systematic", () => {
  refused(() => error([{ name: "flux", universes, normalization: 0.1 }]), /has universes and normalization/);
});

it("asks whether numbered systematics are universes", () => {
  const systematics = universes.map((response, u) => ({ name: `flux${u}`, up: { response } }));
  expect(unfold({ ...base, systematics }).warnings.map(({ code }) => code)).toContain("maybe-universes");
});

it("keeps every one of hundreds of systematics in the provenance", () => {
  const systematics = Array.from({ length: 300 }, (_, k) => ({ name: `s${k}`, normalization: 0.001 }));
  expect(unfold({ ...base, systematics }).provenance.analysis.systematics).toEqual(systematics);
});

import { describe, expect, it } from "vitest";
import { compare, unfold } from "../../src/index.js";
import { gridResult } from "../support/axes-results.js";
import { expectClose } from "../support/results.js";
import { PLAIN, plainResult } from "../support/small-results.js";

const total = (values) => values.reduce((sum, value) => sum + value, 0);
const less = (one, other) => one.map((value, k) => value - other[k]);
const fractions = (values) => values.map((value) => value / total(values));

/** rᵀ (V + s sᵀ)⁻¹ r for a diagonal V, by Sherman and Morrison's formula. */
function chiSquare(data, { source, up, down }, variances) {
  const [r, s] = [less(data, source), less(up, down).map((difference) => difference / 2)];
  const product = (a, b) => total(a.map((_, k) => (a[k] * b[k]) / variances[k]));
  return product(r, r) - product(r, s) ** 2 / (1 + product(s, s));
}

const band = { source: [115.5, 420.5, 990.5], up: [120, 450, 1100], down: [112, 395, 900] };
const each = (prediction, change) =>
  Object.fromEntries(Object.entries(prediction).map(([key, values]) => [key, change(values)]));
const METHODS = [{ method: "ls" }, { method: "bias-aware", ratioBend: 1e6 }];

describe.each(METHODS)("a prediction's band, with $method", (method) => {
  it("is one correlated shift, unfolded, at reco level and from a stored result", () => {
    const [{ chi2, degrees, reco, up, down }] = plainResult({ ...method, predictions: [band] }).predictions;
    const later = compare(plainResult(method), [band]).predictions[0];
    expectClose(
      [chi2, reco.chi2, later.chi2],
      Array(3).fill(chiSquare(PLAIN.data, band, PLAIN.variance)),
      1e-4,
    );
    expect([degrees, up, down]).toEqual([3, band.up, band.down]);
  });

  it("changes only the shape of a normalised result", () => {
    const tested = (prediction) =>
      plainResult({ ...method, normalize: true, predictions: [prediction] }).predictions[0];
    // On differences of fractions f of N events, the inverse covariance is N / f.
    const measured = fractions(PLAIN.data);
    const variances = measured.map((share) => share / total(PLAIN.data));
    expectClose([tested(band).chi2], [chiSquare(measured, each(band, fractions), variances)], 1e-3);
    expect(tested(band).degrees).toBe(2);
    const { source } = band;
    const ofSize = { source, up: source.map((n) => 1.2 * n), down: source.map((n) => 0.8 * n) };
    expect(tested(ofSize).chi2).toBeCloseTo(tested({ source }).chi2, 8);
  });
});

describe("a prediction's band", () => {
  it("is one shift across the slices of several axes", () => {
    const data = [100, 200, 300, 400, 500, 600];
    const grid = each({ source: 1.1, up: 1.2, down: 1.02 }, (factor) =>
      data.map((n, k) => factor * n + k + 0.5),
    );
    const [{ chi2 }] = gridResult({ method: "ls", variance: data, predictions: [grid] }).predictions;
    expectClose([chi2], [chiSquare(data, grid, data)], 1e-6);
  });

  it("is one shift in all the measurements", () => {
    const one = { ...PLAIN, method: "ls", predictions: [{ name: "NLO", ...band }] };
    const data = [130, 380, 950];
    const { predictions } = unfold({
      measurements: { first: one, second: { ...one, data } },
      independent: true,
    });
    const twice = (values) => [...values, ...values];
    expectClose(
      [predictions[0].chi2],
      [chiSquare([...PLAIN.data, ...data], each(band, twice), twice(PLAIN.variance))],
      1e-6,
    );
  });

  it("has the scale and the units of its source", () => {
    const edges = PLAIN.truthEdges;
    const perWidth = each(band, (values) => ({
      edges,
      values: values.map((n, k) => n / 2 / (edges[k + 1] - edges[k])),
    }));
    const [{ up, down }] = unfold({
      ...PLAIN,
      predictions: [{ ...perWidth, perWidth: true, scale: 2 }],
    }).predictions;
    expectClose([...up, ...down], [...band.up, ...band.down], 1e-9);
  });

  it.each([
    [{ down: undefined }, /only one side/],
    [{ up: [5, 30, 110], down: [3, 25, 90] }, /not errors or factors/],
    [
      { up: { source: { edges: PLAIN.truthEdges, values: [120, 225, 275] }, perWidth: true } },
      /only some of source, up and down/,
    ],
    [{ color: "url(x)" }, /a colour in quotes/],
  ])("is refused with %j", (change, message) => {
    expect(() => plainResult({ predictions: [{ ...band, ...change }] })).toThrow(message);
  });
});

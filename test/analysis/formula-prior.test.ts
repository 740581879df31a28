import { describe, expect, it } from "vitest";
import { unfold } from "../../src/index.js";
import { integralOver } from "../../src/numerics/integration.js";
import { expectClose, identity, refused } from "../support/results.js";

const shares = (values) => values.map((value) => value / values.reduce((a, b) => a + b));
function priorOf(formula, truthEdges, keys = {}) {
  const bins = keys.size ?? truthEdges.length - 1;
  const options = { data: Array(bins).fill(100), response: identity(bins), truthEdges, bins: "all" };
  return unfold({ ...options, method: "ls", prior: { formula }, ...keys.more }).bins.map(
    ({ prior }) => prior,
  );
}

describe("a formula as the prior", () => {
  it("is integrated over each bin, an open one too, and scaled to the data", () => {
    const tails = [1, 2 ** -4, 10 ** -4, 0];
    const expected = shares(tails.slice(1).map((tail, k) => tails[k] - tail)).map((share) => 300 * share);
    priorOf("x^-5", [1, 2, 10, Infinity]).forEach((count, k) =>
      expect(count / expected[k]).toBeCloseTo(1, 4),
    );
  });

  it("reads -x^2 as mathematics does, and takes the variable's name", () => {
    const prior = priorOf("2*E*TMath::Exp(-E^2)", [0, 1, 2], { more: { variable: "E" } });
    expectClose(shares(prior), shares([1 - Math.exp(-1), Math.exp(-1) - Math.exp(-4)]), 1e-5);
  });

  it("takes several axes by name", () => {
    const prior = priorOf("a * (b < 1 ? 1 : 3)", { a: [0, 1, 2], b: [0, 1, 2] }, { size: 4 });
    expectClose(shares(prior), shares([1, 3, 3, 9]), 1e-6);
  });

  it("needs no value in the bins that are left out", () => {
    const prior = priorOf("x^-2", [0, 1, 2, 4], { more: { fineBins: [1, 2, 4] } });
    expectClose(shares(prior), [2 / 3, 1 / 3], 1e-5);
  });

  it.each([
    ["x^-5", /no finite integral over the truth bin 0 to 1/],
    ["1/x", /no finite integral/],
    ["sqrt(x - 1)", /no finite integral/],
    ["pt", /pt is no truth axis. Use x/],
    ["gaus(x)", /gaus is not known/],
    ["pow(x)", /takes 2 arguments/],
    ["x[0]", /only numbers/],
    ["x +", /prior \(x \+\)/],
    ["-1", /no positive entry/],
  ])("refuses %s", (formula, message) => refused(() => priorOf(formula, [0, 1, 2]), message));
});

describe("integralOver", () => {
  it.each([
    [([x]) => Math.exp(-x * x), [[-Infinity, Infinity]], Math.sqrt(Math.PI)],
    [([x]) => Math.exp(x), [[-Infinity, 1]], Math.E],
    [([x]) => Math.exp(-(((x - 0.3) / 0.01) ** 2)), [[0, 1]], 0.01 * Math.sqrt(Math.PI)],
    [
      ([x, y]) => x * y * y,
      [
        [0, 2],
        [1, 2],
      ],
      14 / 3,
    ],
  ])("agrees with closed form %#", (density, box, expected) =>
    expectClose([integralOver(density, box)], [expected], 1e-5),
  );
});

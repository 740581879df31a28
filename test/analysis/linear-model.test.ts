import { describe, expect, it } from "vitest";
import { applyPoRule, linearIntervals, poRule } from "../../src/index.js";
import { ends, expectClose, refused, Z95 } from "../support/results.js";
import { seeded } from "../support/seeded.js";

describe("linearIntervals", () => {
  it("gives the textbook interval for the slope of a line", () => {
    const line = {
      K: [
        [1, -1],
        [1, 0],
        [1, 1],
      ],
      y: [1, 2, 5],
      variance: [1, 1, 1],
      functionals: [[0, 1]],
    };
    const result = linearIntervals({ ...line, method: ["osb", "ls", "po"], prior: [0, 0] });
    for (const method of ["osb", "ls", "po"])
      expectClose(ends(result, method), [2 - Z95 / Math.SQRT2, 2 + Z95 / Math.SQRT2], 1e-7);
    expectClose(result.fit.chi2, 2 / 3, 1e-7);
  });

  it("bounds a minimax width by the size of a bounded set", () => {
    const box = {
      K: [[1]],
      y: [0],
      variance: [100],
      functionals: [[1]],
      constraints: { A: [[1], [-1]], b: [3, 0] },
    };
    expectClose(
      Object.values(linearIntervals({ ...box, method: "minimax" }).methods.minimax.widths[0]),
      [3, 3],
      1e-6,
    );
  });

  it("needs a prior for po", () => {
    expect(
      refused(() => linearIntervals({ K: [[1]], y: [1], variance: [1], functionals: [[1]], method: "po" })),
    ).toMatch(/prior/);
  });
});

describe("a PO rule", () => {
  const model = {
    K: [
      [0.7, 0.4, 0.1],
      [0.2, 0.5, 0.8],
    ],
    covariance: [
      [9, 2],
      [2, 16],
    ],
    functionals: [
      [1, 1, 0],
      [0, 0, 1],
    ],
    shape: "nonnegative",
    prior: [30, 30, 30],
  };
  const rule = JSON.parse(JSON.stringify(poRule(model)));

  it("gives, after a trip through JSON, the intervals that solving anew gives", () => {
    const random = seeded(5);
    for (let k = 0; k < 20; k++) {
      const y = [30 + 20 * random(), 35 + 20 * random()];
      expectClose(
        applyPoRule(rule, y).map(({ lower, upper }) => [lower, upper]),
        ends(linearIntervals({ ...model, y }), "po"),
      );
    }
  });

  it("has weights that bound the functional for every non-negative λ", () => {
    rule.intervals.forEach(({ lower, upper }, k) =>
      model.functionals[k].forEach((h, j) => {
        const seen = ({ weights }) => weights[0] * model.K[0][j] + weights[1] * model.K[1][j];
        expect(seen(lower)).toBeLessThanOrEqual(h + 1e-12);
        expect(seen(upper)).toBeGreaterThanOrEqual(h - 1e-12);
      }),
    );
  });

  it("refuses data of another length, and a later format", () => {
    expect(refused(() => applyPoRule(rule, [1, 2, 3]))).toMatch(/3/);
    expect(refused(() => applyPoRule({ ...rule, version: 2 }, [1, 2]))).toMatch(/Upgrade/);
  });
});

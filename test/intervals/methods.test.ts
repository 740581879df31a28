import { describe, expect, it } from "vitest";
import { unfold } from "../../src/index.js";
import { ends, estimates, expectClose, refused, widths, Z95 } from "../support/results.js";

const response = [
  [0.6, 0.2, 0.05, 0],
  [0.3, 0.5, 0.2, 0.05],
  [0.05, 0.2, 0.5, 0.2],
  [0, 0.05, 0.2, 0.6],
  [0, 0, 0.02, 0.1],
];
const data = [830, 790, 520, 310, 45];
const base = { data, response, variance: data, prior: [900, 800, 400, 400], bins: [0, 1, 3, 4] };

describe("dagostini", () => {
  it("is Bayes' theorem after one iteration", () => {
    const folded = response.map((row) => row.reduce((total, share, j) => total + share * base.prior[j], 0));
    const expected = base.prior.map((prior, j) => {
      const efficiency = response.reduce((total, row) => total + row[j], 0);
      return (
        response.reduce((total, row, i) => total + (row[j] * prior * data[i]) / folded[i], 0) / efficiency
      );
    });
    expectClose(
      estimates(unfold({ ...base, bins: "all", method: "dagostini", iterations: 1 }), "dagostini"),
      expected,
    );
  });

  it("has the errors that finite differences give, through all its iterations", () => {
    const run = (values) => unfold({ ...base, data: values, method: "dagostini", iterations: 7 });
    const moved = (i, step) =>
      estimates(run(data.map((count, k) => count + (k === i ? step : 0))), "dagostini");
    const slopes = data.map((_, i) => moved(i, 0.01).map((up, k) => (up - moved(i, -0.01)[k]) / 0.02));
    const errors = [0, 1, 2].map((k) =>
      Math.sqrt(slopes.reduce((total, slope, i) => total + slope[k] ** 2 * data[i], 0)),
    );
    expectClose(
      widths(run(data), "dagostini"),
      errors.map((error) => 2 * Z95 * error),
      1e-6,
    );
    expect(run(data).methods.dagostini.guarantee).toBe("none");
  });
});

describe.each(["size", "curvature"])("tikhonov with a penalty on %s", (penalty) => {
  const run = (tau) => unfold({ ...base, method: ["tikhonov", "ls"], tau, penalty });

  it("tends to least squares as tau tends to zero", () =>
    expectClose(ends(run(1e-7), "tikhonov"), ends(run(0), "ls"), 1e-8));

  it("is shorter than least squares at the strength that it chooses", () => {
    const result = run(undefined);
    expect(result.methods.tikhonov.tau).toBeGreaterThan(0);
    widths(result, "tikhonov").forEach((width, k) => expect(width).toBeLessThan(widths(result, "ls")[k]));
  });
});

it("tikhonov tends to the prior under a strong penalty on size", () => {
  expectClose(
    estimates(unfold({ ...base, method: "tikhonov", penalty: "size", tau: 1e7 }), "tikhonov"),
    [900, 1200, 400],
    1e-6,
  );
});

describe("po-poisson", () => {
  const single = (count, prior) =>
    unfold({
      data: [count],
      response: [[1]],
      truthAxis: "columns",
      bins: 1,
      prior: [prior],
      method: "po-poisson",
    });

  it.each([0.5, 4, 60])(
    "covers every mean when the Poisson probabilities are summed, with a prior of %d",
    (prior) => {
      const intervals = Array.from(
        { length: 200 },
        (_, count) => ends(single(count, prior), "po-poisson")[0],
      );
      for (const mean of [0.01, 0.3, 1, 2.5, 7, 30, 90]) {
        let [chance, covered] = [Math.exp(-mean), 0];
        intervals.forEach(([lower, upper], count) => {
          if (lower <= mean && mean <= upper) covered += chance;
          chance *= mean / (count + 1);
        });
        expect(covered).toBeGreaterThan(0.95);
      }
    },
  );

  it("has Chernoff's width at large counts", () => {
    expectClose(widths(single(1e6, 1e6), "po-poisson"), [2 * Math.sqrt(2e6 * Math.log(40))], 1e-3);
    expect(single(5, 5).methods["po-poisson"].guarantee).toBe("exact");
  });

  it("refuses weighted data", () => {
    expect(
      refused(() =>
        unfold({
          ...base,
          variance: undefined,
          data: { values: data, variances: data.map((n) => 2 * n) },
          method: "po-poisson",
        }),
      ),
    ).toMatch(/unweighted/);
  });
});

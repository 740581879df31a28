import { describe, expect, it } from "vitest";
import { forwardModel, gaussianKernel, growingBins } from "../../src/index.js";
import { notAKnotSpline } from "../../src/numerics/spline.js";
import { expectClose, refused } from "../support/results.js";

const range = (from, to, step) =>
  Array.from({ length: Math.round((to - from) / step) + 1 }, (_, k) => from + k * step);

describe("forwardModel", () => {
  it("matches the closed form for an exponential spectrum and exponential smearing", () => {
    const kernel = (reco, truth) => (reco > truth ? 2 * Math.exp(-2 * (reco - truth)) : 0);
    const { response, truth } = forwardModel({
      intensity: (t) => Math.exp(-t),
      kernel,
      truthEdges: [0, 1],
      recoEdges: [0, 1, 2],
    });
    const [total, beyond] = [1 - Math.exp(-1), (edge) => (Math.E - 1) * Math.exp(-2 * edge)];
    expectClose(truth, [total]);
    expectClose(response, [[1 - beyond(1) / total], [(beyond(1) - beyond(2)) / total]]);
  });

  it("finds a kernel that is far narrower than a reco bin", () => {
    const sigma = 1e-3;
    const kernel = (reco, truth) =>
      Math.exp(-0.5 * ((reco - truth) / sigma) ** 2) / (sigma * Math.sqrt(2 * Math.PI));
    expectClose(
      forwardModel({ intensity: () => 1, kernel, truthEdges: [4, 5], recoEdges: [0, 10] }).response,
      [[1]],
    );
  });

  it("loses σ / √(2π) of a flat spectrum over each edge, also where the intensity is zero", () => {
    const model = forwardModel({
      intensity: (t) => (t < 1 ? 7 : 0),
      kernel: gaussianKernel(0.05),
      truthEdges: [0, 1, 2],
      recoEdges: [0, 1, 2],
    });
    const leak = 0.05 / Math.sqrt(2 * Math.PI);
    expectClose(model.response, [
      [1 - 2 * leak, leak],
      [leak, 1 - 2 * leak],
    ]);
    expectClose(model.reco, [7 * (1 - 2 * leak), 7 * leak]);
  });

  it("names the place where an intensity or a resolution is unusable", () => {
    const axes = { truthEdges: [0, 1], recoEdges: [0, 1] };
    expect(refused(() => forwardModel({ ...axes, intensity: () => NaN, kernel: gaussianKernel(1) }))).toMatch(
      /intensity gives NaN at/,
    );
    expect(
      refused(() => forwardModel({ ...axes, intensity: () => 1, kernel: gaussianKernel(() => 0) })),
    ).toMatch(/resolution is 0/);
  });
});

describe("growingBins", () => {
  it("makes geometric bins for a resolution in proportion to the value", () => {
    expect(growingBins(range(1, 16, 0.25), 4, (x) => 0.1 * x)).toEqual([1, 2, 4, 8, 16]);
  });

  it("keeps a fine bin in each wide bin", () => {
    expect(growingBins([1, 2, 3, 4], 3, (x) => x ** 6)).toEqual([1, 2, 3, 4]);
    expect(refused(() => growingBins([1, 2, 3], 3, 1))).toMatch(/from 1 to 2/);
  });
});

it.each([[[0, 1, 3, 3.5]], [[0, 0.3, 1, 3, 3.5, 6]]])(
  "the not-a-knot spline through %j reproduces a cubic",
  (knots) => {
    const cubic = (x) => 2 - x + 0.5 * x ** 2 - 0.3 * x ** 3;
    const spline = notAKnotSpline(Float64Array.from(knots), Float64Array.from(knots, cubic));
    expectClose(range(-1, 7, 0.4).map(spline), range(-1, 7, 0.4).map(cubic));
  },
);

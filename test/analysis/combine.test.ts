import { describe, expect, it } from "vitest";
import { unfold } from "../../src/index.js";
import { enclosingAxes } from "../../src/numerics/enclosing-ellipsoid.js";
import { Random } from "../../src/numerics/random.js";
import { codes, expectClose, refused } from "../support/results.js";

/** The relative error of two true bins that are each seen alone, where each member changes their efficiencies. */
function errorsOf(changes, combine, keys = {}) {
  const response = ([first, second]) => [
    [0.5 * (1 + first), 0],
    [0, 0.5 * (1 + second)],
  ];
  const result = unfold({
    data: [5e5, 2e5],
    response: response([0, 0]),
    prior: [1e6, 4e5],
    bins: "all",
    ratioBend: 0.1,
    systematics: [
      { name: "pdf", combine, universes: changes.map((change) => ({ response: response(change) })) },
    ],
    ...keys,
  });
  expect(codes(result).includes("few-universes")).toBe(combine === undefined && keys.profile === true);
  const { errors, intervals } = result.methods["bias-aware"];
  return errors.find(({ name }) => name === "pdf").values.map((error, k) => error / intervals[k].estimate);
}

describe("combine", () => {
  const members = [
    [0.03, 0.05],
    [0.04, -0.12],
  ];

  it.each([false, true])(
    "adds a Hessian set in quadrature, and averages replicas, with profile %s",
    (profile) => {
      expectClose(errorsOf(members, "hessian", { profile }), [0.05, 0.13], 1e-3);
      expectClose(errorsOf(members, undefined, { profile }), [0.05 / Math.SQRT2, 0.13 / Math.SQRT2], 1e-3);
    },
  );

  it("takes the largest of an envelope's members where they have one shape", () => {
    const sizes = [1, -1.5, 0.4, 1.4, 0];
    expectClose(
      errorsOf(
        sizes.map((size) => [0.02 * size, 0.04 * size]),
        "envelope",
      ),
      [0.03, 0.06],
      1e-3,
    );
  });

  it("stays within a fifth above the envelope of six scale variations", () => {
    const steps = [
      [1, 0],
      [0, 1],
      [1, 1],
      [-1, 0],
      [0, -1],
      [-1, -1],
    ];
    const errors = errorsOf(
      steps.map(([r, f]) => [0.05 * r + 0.01 * f, 0.04 * r - 0.02 * f]),
      "envelope",
    );
    [0.06, 0.04].forEach((largest, k) => {
      expect(errors[k] / largest).toBeGreaterThan(0.999);
      expect(errors[k] / largest).toBeLessThan(1.2);
    });
  });

  it("gives no error for members that change nothing", () =>
    expectClose(
      errorsOf(
        [
          [0, 0],
          [0, 0],
        ],
        "envelope",
      ),
      [0, 0],
    ));

  it("needs universes", () => {
    const systematics = [{ name: "a", normalization: 0.1, combine: "hessian" }];
    refused(() => errorsOf([], "hessian", { systematics }), /goes with universes/);
  });
});

describe("enclosingAxes", () => {
  it("holds every point along every direction", () => {
    const random = new Random(4);
    const drawn = (size, fall) => Float64Array.from({ length: size }, (_, i) => random.normal() * fall ** i);
    const along = (w, point) => point.reduce((total, x, i) => total + x * w[i], 0);
    for (let trial = 0; trial < 30; trial++) {
      const points = Array.from({ length: 1 + (trial % 9) }, () => drawn(6, trial % 2 ? 1 : 0.1));
      const axes = enclosingAxes(points);
      for (let k = 0; k < 20; k++) {
        const w = drawn(6, k % 2 ? 1 : 3);
        const effects = points.map((point) => along(w, point));
        const reach = Math.hypot(...axes.map((mixture) => along(mixture, effects)));
        expect(reach / Math.max(...effects.map(Math.abs))).toBeGreaterThan(1 - 1e-4);
      }
    }
  });
});

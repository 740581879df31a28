import { expect, it } from "vitest";
import { Inference } from "../../src/intervals/inference.js";
import { dataWith, Observation } from "../../src/intervals/model.js";
import { Noise } from "../../src/intervals/noise.js";
import { Matrix } from "../../src/numerics/matrix.js";
import { tabulate } from "../../src/numerics/vector.js";
import { shapeConstraints } from "../../src/solver/shapes.js";
import { readNpz } from "./npz.js";
import { describeWithShared, sharedPath } from "../support/shared.js";
import { plainRows } from "./pose.js";
import { plainShapeRows } from "./random-problem.js";

const CASES = [10, 40, 80, 160, 320]
  .map((bins) => `peaks-${bins}`)
  .concat("adversarial-40", "adversarial-80", "jets-60");
const SHAPES = { n: [], nd: ["decreasing"], ndc: ["decreasing", "convex"] };

/** The largest error of each `exact_*` array over the first samples, as a share of the interval's width. */
function errorsOf(name, sampleCount, constraintsOf) {
  const arrays = readNpz(sharedPath(`paper/${name}.npz`));
  const { edges, wide_edges: wide, variance, prior, samples } = arrays;
  const K = Matrix.fromRows(arrays.response);
  const background = new Float64Array(K.rows);
  const design = { prior, background, noise: new Noise(K.rows, { variance }) };
  const quantities = Array.from(wide.slice(1), (upper, k) => {
    const isInside = (centre) => wide[k] < centre && centre < upper;
    return { h: tabulate(K.columns, (j) => Number(isInside((edges[j] + edges[j + 1]) / 2))), factor: 1 };
  });

  const keys = Object.keys(arrays).filter((key) => key.startsWith("exact_"));
  return keys.map((key) => {
    const [, method, ending = "n"] = key.split("_");
    const constraints = constraintsOf(SHAPES[ending], edges);
    const model = { K, constraints, fineBins: K.columns, level: 0.95, alpha: 0.05, clip: false };
    const inference = new Inference(model);
    const errors = arrays[key].slice(0, sampleCount).flatMap((intervals, sample) => {
      const observation = new Observation(model, dataWith(design, samples[sample]));
      return intervals.map((exact, k) => errorOf(inference.ends(method, observation, quantities[k]), exact));
    });
    return [key, Math.max(...errors)];
  });
}

function errorOf([lower, upper], exact) {
  return Math.max(Math.abs(lower - exact[0]), Math.abs(upper - exact[1])) / Math.abs(exact[1] - exact[0]);
}

function expectWithin(errors, tolerance) {
  expect(errors.length).toBeGreaterThan(0);
  expect(errors.filter(([, error]) => !(error <= tolerance))).toEqual([]);
}

describeWithShared("the paper's cases", () => {
  it.each(CASES)("%s matches every exact interval to 1e-8 of its width", (name) => {
    expectWithin(errorsOf(name, Infinity, shapeConstraints), 1e-8);
  });

  it.each(CASES)("%s matches to 1e-6 with its shapes given as plain rows", (name) => {
    const asRows = (shape, edges) => plainRows(plainShapeRows(shape, edges), edges.length - 1);
    expectWithin(errorsOf(name, 1, asRows), 1e-6);
  });
});

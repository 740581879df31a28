import { describe, expect, it } from "vitest";
import { Certifier } from "../../src/solver/certificate/certifier.js";
import { plainRows, pose, vector } from "./pose.js";

// With K = I and y = (−3, 5) the fit is (0, 5), and the least λ₂ within a radius of 5 is at (0, 1).
const certifier = new Certifier(
  pose(
    [
      [1, 0],
      [0, 1],
    ],
    [-3, 5],
  ),
);

describe("the certificate of a bound", () => {
  const right = { status: "ok", point: vector(0, 1), w: vector(-0.75, 1), c: vector(0.75, 0) };
  const check = (change) => certifier.checkBound({ ...right, ...change }, vector(0, 1), 5, 16);

  it("is accepted where it is right", () => {
    expect(check({})).toBeUndefined();
    expect(certifier.dualValue(right.w, right.c, 5)).toBeCloseTo(1, 14);
  });

  it.each([
    ["a point that breaks a constraint", { point: vector(-1e-5, 1) }, /breaks a constraint/],
    ["a point outside the ball", { point: vector(0, 1 - 1e-5) }, /outside the confidence region/],
    ["a feasible point that is not the best", { point: vector(0, 1 + 1e-5) }, /values differ/],
    ["a feasible dual point that is not the best", { w: vector(0, 1), c: vector(0, 0) }, /values differ/],
    ["weights that do not reproduce h", { w: vector(-0.75, 1 + 1e-6) }, /dual point is not feasible/],
    ["a negative multiplier", { w: vector(-0.75, 1.1), c: vector(0.75, -0.1) }, /dual point is not feasible/],
  ])("is refused with %s", (_, change, fault) => {
    expect(check(change)).toMatch(fault);
  });

  it.each([NaN, Infinity, -Infinity])("is refused with %d in any entry", (value) => {
    for (const key of ["point", "w", "c"])
      for (const at of [0, 1]) expect(check({ [key]: right[key].with(at, value) })).toBeTypeOf("string");
  });
});

describe("the certificate of a fit", () => {
  const right = { status: "ok", point: vector(0, 5), w: vector(-3, 0), c: vector(3, 0) };
  const check = (change) => certifier.checkFit({ ...right, ...change });

  it("is accepted where it is right", () => {
    expect(check({})).toBeUndefined();
  });

  it.each([
    ["a closer point that breaks a constraint", { point: vector(-3, 5) }, /breaks a constraint/],
    ["a point that is not the closest", { point: vector(0, 5.01) }, /uncertain/],
    ["the residual of such a point as its dual", { point: vector(0, 4), w: vector(-3, 1) }, /not feasible/],
    ["a NaN", { point: vector(0, NaN) }, /breaks a constraint/],
  ])("is refused with %s", (_, change, fault) => {
    expect(check(change)).toMatch(fault);
  });
});

describe("a column far shorter than another", () => {
  it("cannot be left out of a fit", () => {
    const rows = [vector(1, 0), vector(0, 1e-12)];
    const claim = { status: "ok", point: vector(0, 0), w: vector(0, 5), c: vector(0, 0) };
    expect(new Certifier(pose(rows, [0, 5])).checkFit(claim)).toMatch(/not feasible/);
  });

  it("cannot be left out of a bound", () => {
    // The short column can carry all the data, so the least λ₁ is 0, and not 4.
    const claim = { status: "ok", point: vector(4, 0), w: vector(1), c: vector(0, 0) };
    expect(new Certifier(pose([[1, 1e-12]], [5])).checkBound(claim, vector(1, 0), 1, 1)).toMatch(
      /not feasible/,
    );
  });
});

describe("a ray", () => {
  const cancelling = new Certifier(pose([[1, -1]], [5]));
  const check = (direction, h) => cancelling.checkRay({ status: "unbounded", direction }, h);

  it("is accepted where it descends unseen and within the constraints", () => {
    expect(check(vector(1, 1), vector(-1, 0))).toBeUndefined();
  });

  it.each([
    ["breaks a constraint", vector(-1, -1), vector(1, 0)],
    ["leaves the confidence region", vector(1, 1 + 1e-6), vector(-1, 0)],
    ["does not descend", vector(1, 1), vector(1, -1)],
    ["does not descend", vector(0, 0), vector(-1, 0)],
  ])("is refused where it %s", (fault, direction, h) => {
    expect(check(direction, h)).toContain(fault);
  });
});

describe("a contradiction", () => {
  const check = (limits, c) =>
    new Certifier(pose([[1]], [0], plainRows([[1], [-1]], 1, limits))).checkContradiction({ c });

  it("is accepted for λ ≤ 1 and λ ≥ 2", () => {
    expect(check([1, -2], vector(1, 1))).toBeUndefined();
  });

  it.each([
    ["the rows do not cancel", [2, -1], vector(1, 3)],
    ["the limits leave room", [2, -1], vector(1, 1)],
    ["the limits leave one point", [1, -1], vector(1, 1)],
    ["the multipliers are negative", [2, -1], vector(-1, -1)],
  ])("is refused where %s", (_, limits, c) => {
    expect(check(limits, c)).toMatch(/not shown/);
  });
});

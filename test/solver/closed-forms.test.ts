import { describe, expect, it } from "vitest";
import { Solver } from "../../src/solver/solver.js";
import { activeSet, interiorPoint, interval, plainRows, pose, vector } from "./pose.js";

const IDENTITY = [
  [1, 0],
  [0, 1],
];
const near = (...values) => values.map((value) => expect.closeTo(value, 7));

describe.each([
  ["the active set", activeSet],
  ["the interior-point method", interiorPoint],
])("%s", (_, algorithm) => {
  const solverOf = (rows, y) => new Solver(pose(rows, y), [algorithm]);

  it("gives hᵀy ± ρ‖h‖ for a ball that touches no constraint", () => {
    expect(interval(solverOf(IDENTITY, [10, 20]), vector(3, 4), 4)).toEqual(near(100, 120));
  });

  it("projects data outside the cone onto it", () => {
    const { point, chi2 } = solverOf(IDENTITY, [-3, 5]).fit;
    expect(chi2).toBeCloseTo(9, 7);
    expect(point[0]).toBeCloseTo(0, 6);
    expect(point[1]).toBeCloseTo(5, 4);
  });

  it("cuts the ball at a constraint", () => {
    const solver = solverOf(IDENTITY, [-3, 5]);
    expect(interval(solver, vector(1, 0), 25)).toEqual(near(0, 2));
    expect(interval(solver, vector(0, 1), 25)).toEqual(near(1, 9));
  });

  it("lets either of two twin columns carry everything", () => {
    const solver = solverOf([[2, 2]], [10]);
    expect(interval(solver, vector(1, 0), 4)).toEqual(near(0, 6));
    expect(interval(solver, vector(1, 1), 4)).toEqual(near(4, 6));
  });

  it("finds no upper bound for a zero column, and still bounds the other", () => {
    const solver = solverOf([[1, 0]], [5]);
    expect(solver.minimise(vector(0, -1), 1)).toMatchObject({ status: "unbounded", value: -Infinity });
    expect(interval(solver, vector(1, 0), 1)).toEqual(near(4, 6));
  });

  it("finds no upper bound where two columns cancel", () => {
    expect(interval(solverOf([[1, -1]], [5]), vector(1, 0), 1)).toEqual([...near(4), Infinity]);
  });

  it("bounds all-zero data by the radius alone", () => {
    expect(interval(solverOf(IDENTITY, [0, 0]), vector(3, 4), 4)).toEqual(near(0, 10));
  });

  it("is empty where the radius does not reach the fit", () => {
    const bound = solverOf(IDENTITY, [-3, 5]).minimise(vector(1, 0), 8);
    expect(bound).toEqual({ status: "empty", value: Infinity });
  });
});

describe("general constraints", () => {
  it("give the least-squares interval where there are none", () => {
    // A straight line through x = −1, 0, 1: the slope is (y₃ − y₁) / 2, with variance 1/2, and s² = 2/3.
    const line = [-1, 0, 1].map((x) => [1, x]);
    const solver = new Solver(pose(line, [1, 2, 5], plainRows([], 2)));
    expect(solver.fit.chi2).toBeCloseTo(2 / 3, 9);
    expect(interval(solver, vector(0, 1), 2 / 3 + 4)).toEqual(near(2 - Math.SQRT2, 2 + Math.SQRT2));
  });

  it("leave unbounded both ways what the response does not determine", () => {
    const solver = new Solver(pose([[1, 1]], [5], plainRows([], 2)));
    expect(interval(solver, vector(1, 0), 1)).toEqual([-Infinity, Infinity]);
    expect(interval(solver, vector(1, 1), 1)).toEqual(near(4, 6));
  });

  it("set the bound themselves where they are the tighter", () => {
    const solver = new Solver(pose([[1]], [5], plainRows([[1], [-1]], 1, [5.5, -4.75])));
    expect(interval(solver, vector(1), 4)).toEqual(near(4.75, 5.5));
  });

  it.each([1e-38, 1, 1e12])("set the scale where the response is zero, in units of %d", (unit) => {
    const solver = new Solver(pose([[0]], [3], plainRows([[2], [-1]], 1, [14 * unit, -3 * unit])));
    expect(interval(solver, vector(1), 10).map((end) => end / unit)).toEqual(near(3, 7));
  });

  it("may hold an equality, which leaves no interior", () => {
    const equal = [1, -1].map((sign) => [sign, -sign]);
    const solver = new Solver(pose(IDENTITY, [4, 6], plainRows(equal, 2)));
    expect(solver.fit.chi2).toBeCloseTo(2, 7);
    expect(interval(solver, vector(1, 0), 4)).toEqual(near(4, 6));
  });

  it("that contradict each other have no fit and no bound", () => {
    const solver = new Solver(pose([[1]], [5], plainRows([[1], [-1]], 1, [1, -2])));
    expect(solver.fit).toEqual({ chi2: Infinity });
    expect(solver.minimise(vector(1), 100).status).toBe("empty");
  });
});

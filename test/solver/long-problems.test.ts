import { afterEach, describe, expect, it, vi } from "vitest";
import { slopeAssumption } from "../../src/analysis/model/assumptions/slope.js";
import { Binning } from "../../src/histogram/binning.js";
import { Matrix } from "../../src/numerics/matrix.js";
import { Random } from "../../src/numerics/random.js";
import { sparseRow } from "../../src/numerics/sparse.js";
import { dot, sum, tabulate } from "../../src/numerics/vector.js";
import { ActiveSet } from "../../src/solver/active-set/active-set.js";
import { Windows } from "../../src/solver/active-set/windows.js";
import { shapeConstraints, withRows } from "../../src/solver/shapes.js";
import { Solver } from "../../src/solver/solver.js";
import { activeSet, interiorPoint, interval, nonNegative, unitEdges, vector } from "./pose.js";

/** A falling spectrum under a Gaussian resolution of one reco bin, with unit noise. */
function smeared(m, n) {
  const random = new Random(m + n);
  const K = Matrix.tabulate(m, n, (i, j) => Math.exp(-0.5 * (i + 0.5 - ((j + 0.5) * m) / n) ** 2));
  const truth = tabulate(n, (j) => ((30 * m) / n) * Math.exp((-2 * j) / n));
  const h = tabulate(n, (j) => Number(j >= 0.4 * n && j < 0.6 * n));
  return { K, y: K.times(truth).map((mean) => mean + random.normal()), h };
}

function expectSame([lower, upper], expected) {
  const errors = [lower - expected[0], upper - expected[1]];
  expect(Math.max(...errors.map(Math.abs)) / (expected[1] - expected[0])).toBeLessThan(1e-6);
}

describe("with many fine bins", () => {
  it.each([
    [8, 300, []],
    [8, 300, ["decreasing"]],
    [9, 201, ["decreasing", "convex"]],
    [101, 400, []],
  ])("the two algorithms agree on %d × %d, with the shape %j", (m, n, shape) => {
    const { K, y, h } = smeared(m, n);
    const problem = { K, y, constraints: shapeConstraints(shape, unitEdges(n)) };
    const [first, second] = [activeSet, interiorPoint].map((algorithm) => new Solver(problem, [algorithm]));
    expectSame(interval(second, h, first.fit.chi2 + 4), interval(first, h, first.fit.chi2 + 4));
  });

  it("the active set gives the same ends whether or not the columns' order shows their band", () => {
    const [m, n] = [200, 601];
    const { K, y, h } = smeared(m, n);
    const endsWith = (place) => {
      const columns = Matrix.tabulate(m, n, (i, j) => K.at(i, place(j)));
      const solver = new Solver({ K: columns, y, constraints: nonNegative(n) }, [activeSet]);
      return interval(
        solver,
        tabulate(n, (j) => h[place(j)]),
        solver.fit.chi2 + 4,
      );
    };
    expectSame(
      endsWith((j) => j),
      endsWith((j) => (j * 97) % n),
    );
  });

  it("a slope limit lets the first bin hold the share of a geometric series", () => {
    // Only the total is measured, 100 ± 2, and the extreme spectra rise or fall as fast as allowed.
    const [n, ratioSlope] = [2000, 0.002];
    const ones = tabulate(n, () => 1);
    const constraints = slopeAssumption(
      ratioSlope,
      Binning.line("truth", vector(...unitEdges(n))),
      ones,
    ).impose(shapeConstraints([], unitEdges(n)));
    const solver = new Solver({ K: new Matrix(1, n, ones), y: vector(100), constraints });
    const series = (sign) => sum(tabulate(n, (j) => Math.exp(sign * ratioSlope * j)));
    const firstBin = tabulate(n, (j) => Number(j === 0));
    expectSame(interval(solver, firstBin, 4), [98 / series(1), 102 / series(-1)]);
  });

  it("a row over many bins caps their sum", () => {
    const { K, y, h } = smeared(8, 200);
    const free = new Solver({ K, y, constraints: nonNegative(200) });
    const [radiusSquared, cap] = [free.fit.chi2 + 4, dot(h, free.fit.point)];
    const capped = new Solver({ K, y, constraints: withRows(nonNegative(200), [sparseRow(h)], [cap]) });
    expectSame(interval(capped, h, radiusSquared), [free.minimise(h, radiusSquared).value, cap]);
  });
});

describe("a bound that is sought near its wide bin", () => {
  const [m, n] = [320, 725];
  const { K, y } = smeared(m, n);
  const sumOf = (from, to) => tabulate(n, (j) => Number(j >= from && j < to));
  const solverOf = (data, response = K) =>
    new Solver({ K: response, y: data, constraints: nonNegative(n) }, [activeSet]);
  afterEach(() => vi.restoreAllMocks());

  it.each([
    ["noisy data", y],
    ["data that are fitted exactly", K.times(tabulate(n, () => 1000))],
    ["data that are mostly noise", y.map((count, i) => count / 30 + Math.sin(i * i))],
    ["no data", new Float64Array(m)],
  ])("is that of the whole problem, for %s", (_, data) => {
    const solver = solverOf(data);
    const sums = [sumOf(0, 13), sumOf(350, 371), sumOf(n - 9, n)];
    const intervals = () => sums.map((h) => interval(solver, h, solver.fit.chi2 + 4));
    const overAll = vi.spyOn(ActiveSet.prototype, "overAll");
    const found = intervals();
    expect(overAll).not.toHaveBeenCalled();
    vi.spyOn(Windows.prototype, "minimise").mockReturnValue(undefined);
    intervals().forEach((expected, k) => expectSame(found[k], expected));
  });

  it("does not depend, in any bit, on what was solved before", () => {
    const [fresh, used] = [0, 1].map(() => solverOf(y));
    const radiusSquared = fresh.fit.chi2 + 4;
    const expected = fresh.minimise(sumOf(350, 371), radiusSquared);
    for (const h of [sumOf(0, n), sumOf(300, 351)]) interval(used, h, radiusSquared + 1);
    expect(used.minimise(sumOf(350, 371), radiusSquared)).toEqual(expected);
  });

  it("is infinite where the wide bin has the least share of a bin that is never seen", () => {
    const blind = Matrix.tabulate(m, n, (i, j) => (j === 360 ? 0 : K.at(i, j)));
    const solver = solverOf(y, blind);
    const h = sumOf(350, 371).with(360, 1e-20);
    expect(interval(solver, h, solver.fit.chi2 + 4)[1]).toBe(Infinity);
  });
});

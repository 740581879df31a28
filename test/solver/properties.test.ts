import { describe, expect, it } from "vitest";
import { Matrix } from "../../src/numerics/matrix.js";
import { dot, norm, tabulate } from "../../src/numerics/vector.js";
import { shapeConstraints } from "../../src/solver/shapes.js";
import { Solver } from "../../src/solver/solver.js";
import { activeSet, interiorPoint, interval, plainRows } from "./pose.js";
import { plainShapeRows, randomProblem, randomRows } from "./random-problem.js";

const Z_SQUARED = 3.84;

/** The seeds on which a property fails or throws, each with its quirks and what went wrong. */
function failures(count, fault) {
  return Array.from({ length: count }, (_, seed) => {
    const problem = randomProblem(seed);
    let found;
    try {
      found = fault(problem);
    } catch (error) {
      found = error.message;
    }
    return found ? [`seed ${seed} (${problem.quirks}): ${found}`] : [];
  }).flat();
}

const coneSolver = ({ K, y, shape, edges }) =>
  new Solver({ K, y, constraints: shapeConstraints(shape, edges) }, [activeSet]);

/** What a difference between two intervals is measured in: the width, or failing that the ends' own size. */
function scaleOf([lower, upper], unit) {
  const sizes = Number.isFinite(upper - lower) ? [upper - lower] : [lower, upper].filter(Number.isFinite);
  return Math.max(unit, ...sizes.map(Math.abs));
}

function disagreement(one, other, unit) {
  const allowed = 1e-6 * scaleOf(one, unit);
  return (
    one.some((end, k) => end !== other[k] && !(Math.abs(end - other[k]) <= allowed)) && `${one} ≠ ${other}`
  );
}

describe("on random problems", () => {
  it("every quirk comes up often", () => {
    const counts = {};
    for (let seed = 0; seed < 2000; seed++)
      for (const quirk of randomProblem(seed).quirks) counts[quirk] = (counts[quirk] ?? 0) + 1;
    expect(Object.keys(counts)).toHaveLength(10);
    expect(Math.min(...Object.values(counts))).toBeGreaterThan(100);
  });

  it("each algorithm proves its own answers, and the two agree", () => {
    const found = failures(2000, (problem) => {
      const { K, y, h, shape, edges, unit } = problem;
      const first = coneSolver(problem);
      const constraints = plainRows(plainShapeRows(shape, edges), K.columns);
      const second = new Solver({ K, y, constraints }, [interiorPoint]);
      if (!(Math.abs(first.fit.chi2 - second.fit.chi2) <= 1e-6 + 1e-10 * first.fit.chi2))
        return `s² is ${first.fit.chi2} and ${second.fit.chi2}`;
      const radiusSquared = first.fit.chi2 + Z_SQUARED;
      const need = problem.random.uniform() < 0.5 ? "value" : "dual point";
      return disagreement(interval(first, h, radiusSquared), interval(second, h, radiusSquared, need), unit);
    });
    expect(found).toEqual([]);
  });

  it.each([11825, 36467, 49770, 50047, 87903])(
    "the active set settles after a pivot that all but cancels the residual, with seed %d",
    (seed) => {
      const problem = randomProblem(seed);
      const { K, y, h, shape, edges, unit } = problem;
      const first = coneSolver(problem);
      const second = new Solver({ K, y, constraints: shapeConstraints(shape, edges) }, [interiorPoint]);
      const [one, other] = [first, second].map((solver) => interval(solver, h, first.fit.chi2 + Z_SQUARED));
      expect(disagreement(one, other, unit)).toBe(false);
    },
  );

  it("general rows give certified intervals that hold the fit", () => {
    const found = failures(1000, (problem) => {
      const { K, y, h, unit } = problem;
      const { rows, limits } = randomRows(problem);
      const solver = new Solver({ K, y, constraints: plainRows(rows, K.columns, limits) });
      if (!solver.fit.point) return "no fit, though the rows were drawn around a point";
      const ends = interval(solver, h, solver.fit.chi2 + Z_SQUARED);
      const [fitted, allowed] = [dot(h, solver.fit.point), 1e-6 * scaleOf(ends, unit)];
      return !(ends[0] - allowed <= fitted && fitted <= ends[1] + allowed) && `${fitted} is outside ${ends}`;
    });
    expect(found).toEqual([]);
  });

  it("OSB lies inside SSB wherever its radius is the smaller", () => {
    let compared = 0;
    const found = failures(2000, (problem) => {
      const solver = coneSolver(problem);
      const m = problem.K.rows;
      const [small, large] = [solver.fit.chi2 + Z_SQUARED, m + 2.4 * Math.sqrt(m) + 1];
      if (small >= large) return false;
      compared++;
      const [osb, ssb] = [small, large].map((radiusSquared) => interval(solver, problem.h, radiusSquared));
      const allowed = 1e-9 * scaleOf(osb, problem.unit);
      return !(ssb[0] <= osb[0] + allowed && osb[1] <= ssb[1] + allowed) && `${osb} is not in ${ssb}`;
    });
    expect(found).toEqual([]);
    expect(compared).toBeGreaterThan(500);
  });

  it("OSB without constraints is least squares", () => {
    const found = failures(500, ({ K, y, unit, random }) => {
      // For h = Kᵀw with w in K's range, the estimate is wᵀy and its error is ‖w‖.
      const w = K.times(tabulate(K.columns, () => unit * random.normal()));
      const solver = new Solver({ K, y, constraints: plainRows([], K.columns) });
      const expected = [-1, 1].map((sign) => dot(w, y) + sign * Math.sqrt(Z_SQUARED) * norm(w));
      return disagreement(expected, interval(solver, K.transposeTimes(w), solver.fit.chi2 + Z_SQUARED), 1e-3);
    });
    expect(found).toEqual([]);
  });

  it.each([
    ["active set", activeSet],
    ["interior-point method", interiorPoint],
  ])("no bit of the %s's bound depends on what was solved before", (_, algorithm) => {
    const other = randomProblem(-1);
    const found = failures(200, ({ K, y, h, shape, edges, random }) => {
      const problem = () => ({ K: new Matrix(K.rows, K.columns, K.data.slice()), y, constraints });
      const constraints = shapeConstraints(shape, edges);
      const [fresh, used] = [0, 1].map(() => new Solver(problem(), [algorithm]));
      const radiusSquared = fresh.fit.chi2 + Z_SQUARED;
      const expected = fresh.minimise(h, radiusSquared);
      const detour = tabulate(h.length, () => Math.round(random.normal()));
      interval(used, detour, radiusSquared + 1);
      interval(coneSolver(other), other.h, 1e9);
      expect(used.minimise(h, radiusSquared)).toEqual(expected);
    });
    expect(found).toEqual([]);
  });
});

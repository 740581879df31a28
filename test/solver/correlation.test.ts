import { describe, expect, it } from "vitest";
import { bandOf, whitenedSolver } from "../../src/intervals/model.js";
import { Noise } from "../../src/intervals/noise.js";
import { BandMatrix } from "../../src/numerics/band-matrix.js";
import { cholesky } from "../../src/numerics/decompositions.js";
import { Matrix } from "../../src/numerics/matrix.js";
import { Random } from "../../src/numerics/random.js";
import { dot, norm, plus, scaled, tabulate, times } from "../../src/numerics/vector.js";
import { algorithmsFor } from "../../src/solver/choice.js";
import { Solver } from "../../src/solver/solver.js";
import { activeSet, nonNegative, pathFollowing } from "./pose.js";

const [M, N] = [201, 403];
const K = BandMatrix.build(M, N, (column, j) =>
  column.forEach((_, i) => {
    const distance = i + 0.5 - ((j + 0.5) * M) / N;
    if (Math.abs(distance) < 5) column[i] = 0.39 * Math.exp(-0.5 * distance ** 2);
  }),
);
const model = { K, constraints: nonNegative(N) };
const means = K.times(tabulate(N, (j) => 3000 * 300 ** (-j / N)));
const h = tabulate(N, (j) => Number(j >= 120 && j < 170));
const random = new Random(5);
const y = means.map((mean) => random.poisson(mean));

const waves = (count, size) =>
  Array.from({ length: count }, (_, k) => means.map((mean, i) => size * mean * Math.cos((3 * k * i) / M)));
const NEIGHBOURS = Matrix.symmetric(
  M,
  (i, j) => ([0.4, 0.15, -0.05][i - j] ?? 0) * Math.sqrt(means[i] * means[j]),
);

/** The same problem with V written out, and whitened by its full triangle. */
function denseSolver({ covariance, shifts }) {
  const L = cholesky(
    Matrix.symmetric(M, (i, j) =>
      shifts.reduce(
        (total, shift) => total + shift[i] * shift[j],
        (i === j ? means[i] : 0) + (covariance?.at(i, j) ?? 0),
      ),
    ),
  );
  const whiten = (x) => {
    const white = x.slice();
    for (let i = 0; i < M; i++) {
      for (let j = 0; j < i; j++) white[i] -= L.at(i, j) * white[j];
      white[i] /= L.at(i, i);
    }
    return white;
  };
  const solver = new Solver({ ...model, K: K.copy().mapColumns(whiten), y: whiten(y) }, [activeSet]);
  return { solver, L };
}

function posed(noise) {
  const { factors, correlation } = bandOf(model, noise);
  return { ...model, K: K.withRowsScaled(factors), y: times(y, factors), correlation };
}

describe("noise that is kept as a band and a few vectors", () => {
  it.each([
    ["one shift", { shifts: waves(1, 0.05) }],
    ["five shifts and a band", { shifts: waves(5, 0.03), covariance: NEIGHBOURS }],
    ["a shift that is all but free", { shifts: [...waves(2, 0.03), means.map((_, i) => 1e5 * (i % 2))] }],
  ])("gives the fit, the bounds and the weights of the dense problem, with %s", (_, terms) => {
    const noise = new Noise(M, { variance: means, ...terms });
    const [banded, dense] = [new Solver(posed(noise), [pathFollowing]), denseSolver(terms)];
    expect(banded.fit.chi2).toBeCloseTo(dense.solver.fit.chi2, 5);
    for (const sum of [h, scaled(h, -1)]) {
      const [found, expected] = [banded, dense.solver].map((solver) =>
        solver.minimise(sum, dense.solver.fit.chi2 + 4),
      );
      expect(Math.abs(found.value - expected.value)).toBeLessThan(1e-6 * norm(expected.w));
      const whitened = dense.L.transposeTimes(noise.rawWeights(found.w));
      expect(norm(plus(whitened, expected.w, -1))).toBeLessThan(1e-4 * norm(expected.w));
    }
  });

  it("is filled in where path following proves nothing", () => {
    const terms = { shifts: waves(3, 0.05) };
    const problem = posed(new Noise(M, { variance: means, ...terms }));
    const solvers = [new Solver(problem, algorithmsFor(problem).slice(1)), denseSolver(terms).solver];
    const [found, expected] = solvers.map((solver) => solver.least(h, solver.fit.chi2 + 4));
    expect(found / expected).toBeCloseTo(1, 7);
  });

  it("is not left out by the certifier", () => {
    const problem = posed(new Noise(M, { variance: means, shifts: waves(3, 0.05) }));
    const careless = () => pathFollowing({ ...problem, correlation: undefined });
    expect(() => new Solver(problem, [careless]).least(h, 400)).toThrow(/No answer could be certified/);
  });

  it("has no end for a sum that the data cannot see", () => {
    const blind = BandMatrix.build(M, N, (column, j) => j !== 130 && column.set(K.column(j)));
    const noise = new Noise(M, { variance: means, shifts: waves(2, 0.05) });
    expect(whitenedSolver({ ...model, K: blind }, y, noise).least(scaled(h, -1), 400)).toBe(-Infinity);
  });

  it("is not claimed for a subtracted total, or for a covariance between distant bins", () => {
    const terms = { variance: means, shifts: waves(1, 0.05) };
    const distant = Matrix.symmetric(M, (i, j) => 0.01 * Math.sqrt(means[i] * means[j]));
    expect(
      bandOf(model, new Noise(M, terms, { subtracted: scaled(means, 0.1 / dot(means, means)) })),
    ).toBeUndefined();
    expect(bandOf(model, new Noise(M, terms, { covariance: distant }))).toBeUndefined();
  });
});

import { describe, expect, it } from "vitest";
import { BandMatrix } from "../../src/numerics/band-matrix.js";
import { DenseCholesky } from "../../src/numerics/dense-cholesky.js";
import { keptIfLasting, mapLasting, markLasting } from "../../src/numerics/lasting.js";
import { Matrix } from "../../src/numerics/matrix.js";
import { timesEach, transposeTimesEach } from "../../src/numerics/products.js";
import { Random } from "../../src/numerics/random.js";
import { largestMagnitude, plus, scaled, sum, tabulate } from "../../src/numerics/vector.js";

const random = new Random(3);
const vectors = (count, length) =>
  Array.from({ length: count }, () => tabulate(length, () => random.normal()));
const distance = (one, other) => largestMagnitude(plus(one, other, -1));

describe("products with many vectors", () => {
  it.each([
    [101, 331],
    [96, 320],
  ])("are the sums over the cells of a band of %i × %i", (m, n) => {
    const cell = (i, j) => (Math.abs(i - (j * m) / n) < 23 && (j < 40 || j > 79) ? Math.sin(i * i + j) : 0);
    const A = BandMatrix.of(Matrix.tabulate(m, n, cell));
    const [us, xs] = [vectors(19, m), vectors(3, n)];
    transposeTimesEach(A, us).forEach((product, k) =>
      expect(
        distance(
          product,
          tabulate(n, (j) => sum(us[k].map((u, i) => u * cell(i, j)))),
        ),
      ).toBeLessThan(1e-12),
    );
    timesEach(A, xs).forEach((product, k) => {
      expect(
        distance(
          product,
          tabulate(m, (i) => sum(xs[k].map((x, j) => x * cell(i, j)))),
        ),
      ).toBeLessThan(1e-12);
      expect(product).toEqual(timesEach(A, [xs[k]])[0]);
    });
  });
});

describe("the dense factor", () => {
  it("solves with the matrix and its ridge, also after another has taken its memory", () => {
    const matrix = Matrix.symmetric(7, (i, j) => 1 / (1 + i + j));
    const [[x], factor] = [vectors(1, 7), DenseCholesky.of(matrix, 0.1)];
    DenseCholesky.of(matrix, 5);
    expect(distance(factor.solve(plus(matrix.times(x), x, 0.1)), x)).toBeLessThan(1e-12);
  });

  it("does not exist for a matrix that is not positive definite", () => {
    for (const corner of [-1, 1, 4, NaN])
      expect(DenseCholesky.of(new Matrix(2, 2, Float64Array.of(1, 2, 2, corner)), 0)).toBeUndefined();
  });
});

describe("lasting vectors", () => {
  it("go through a step once, with their whole group", () => {
    const sizes = [];
    const totals = keptIfLasting((all) => (sizes.push(all.length), all.map((vector) => sum(vector))));
    const doubled = mapLasting((vector) => scaled(vector, 2));
    const [one, other] = markLasting([Float64Array.of(1, 2), Float64Array.of(3, 4)]);
    expect([other, one, other].map((vector) => totals(doubled([vector]))[0])).toEqual([14, 6, 14]);
    expect(sizes).toEqual([2]);
  });

  it("are the only ones of which anything is kept", () => {
    const [doubled, vector] = [mapLasting((own) => scaled(own, 2)), Float64Array.of(1)];
    doubled([vector]);
    expect(doubled([vector.fill(5)])).toEqual([Float64Array.of(10)]);
  });
});

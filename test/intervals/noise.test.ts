import { expect, it } from "vitest";
import { Noise } from "../../src/intervals/noise.js";
import { BandMatrix } from "../../src/numerics/band-matrix.js";
import { isNarrow } from "../../src/numerics/columns.js";
import { Matrix } from "../../src/numerics/matrix.js";
import { dot } from "../../src/numerics/vector.js";

it("keeps a response narrow where only neighbouring bins are correlated", () => {
  // Far from the ends, the inverse of a band (r, 1 + r², r) is (−r)^|i − j| / (1 − r²).
  const [size, r] = [400, 0.1];
  const covariance = Matrix.symmetric(size, (i, j) => [1 + r * r, r][Math.abs(i - j)] ?? 0);
  const K = BandMatrix.build(size, size, (column, j) => (column[j] = 1));
  const whitened = new Noise(size, { covariance }).whitenColumns(K);
  expect(isNarrow(whitened)).toBe(true);
  for (let apart = 0; apart < 30; apart++)
    expect(dot(whitened.column(200), whitened.column(200 + apart))).toBeCloseTo(
      (-r) ** apart / (1 - r * r),
      14,
    );
});

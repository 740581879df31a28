import { describe, expect, it } from "vitest";
import { CosineModes } from "../../src/histogram/cosine-modes.js";
import { pooledRatios, poolsOf } from "../../src/histogram/pooling.js";
import { roughnessOf, squaredDifferences } from "../../src/histogram/roughness.js";
import { binningOf, expectNear, filled, list, total, upTo, vector } from "../model/small-parts.js";

const line = (bins) => binningOf({ x: upTo(bins) });

describe("pools", () => {
  const pools = (values, errors, slack, binning = line(values.length)) =>
    poolsOf(binning, { values: vector(values), relativeErrors: vector(errors), slack }).map((pool) =>
      pool.toSorted((a, b) => a - b),
    );

  it("reach two bins to either side", () => {
    expect(pools(filled(6, 3), filled(6, 0))).toEqual(
      list(6, (i) => upTo(5).filter((k) => Math.abs(k - i) <= 2)),
    );
  });

  it("are diamonds on a grid, and stay within a block", () => {
    const binning = binningOf({ x: upTo(5), y: upTo(5) }, { x: upTo(2) });
    const found = pools(filled(27, 1), filled(27, 0.1), 1, binning);
    expect(found[12]).toEqual([2, 6, 7, 8, 10, 11, 12, 13, 14, 16, 17, 18, 22]);
    expect(found[25]).toEqual([25, 26]);
  });

  it.each([undefined, 1.5])("end at a step of four standard deviations beyond a slack of %s", (slack) => {
    const across = (sigmas) => pools([2, 2 * (slack ?? 1) * Math.exp(0.05 * sigmas)], [0.03, 0.04], slack);
    expect(across(3.99)).toEqual([
      [0, 1],
      [0, 1],
    ]);
    expect(across(4.01)).toEqual([[0], [1]]);
  });

  it("do not jump over a bin that differs", () => {
    expect(pools([1, 9, 1], filled(3, 0.1))).toEqual([[0], [1], [2]]);
  });

  it("grow until a bin says something", () => {
    const found = pools([0, 0, 0, 0, 5, 5], [...filled(4, Infinity), 0.1, 0.1]);
    expect(found[0]).toEqual([0, 1, 2, 3, 4]);
    expect(found[4]).toEqual([2, 3, 4, 5]);
    expect(pools(filled(5, 0), filled(5, Infinity))[0]).toEqual(upTo(4));
  });

  it("give the ratio of their sums", () => {
    expectNear(pooledRatios([[0, 1], [2]], vector([1, 5, 7]), vector([2, 1, 0])), [2, 0]);
  });
});

describe("roughness", () => {
  const alternating = (bins, size) => vector(list(bins, (i) => size * (-1) ** i));
  /** Third differences of ±1 are 8, and have 1 + 9 + 9 + 1 times a bin's variance. */
  const OF_ALTERNATING = 64 / 20 / 0.455;

  it("squares third differences over their variance", () => {
    const cubes = vector(list(5, (i) => i ** 3));
    expectNear(squaredDifferences(upTo(4), cubes, vector([1, 2, 3, 4, 5])), [36 / 50, 36 / 70]);
    expectNear(squaredDifferences([4, 0, 1, 2], cubes, filled(5, 1)), [59 ** 2 / 20]);
    expectNear(squaredDifferences(upTo(3), cubes, filled(5, 0)), [NaN]);
    expectNear(squaredDifferences([0, 1], cubes, filled(5, 1)), []);
  });

  it("is in units of the given variances, and the mean over the axes", () => {
    expectNear(roughnessOf(line(6), alternating(6, 3), filled(6, 2)), filled(6, 4.5 * OF_ALTERNATING));
    const grid = binningOf({ x: upTo(4), y: upTo(4) });
    expectNear(roughnessOf(grid, alternating(16, 1), filled(16, 1)), filled(16, OF_ALTERNATING / 2));
  });

  it("passes over a spike on a parabola", () => {
    const values = vector(list(20, (i) => i * i + (i === 9 ? 50 : 0)));
    expectNear(roughnessOf(line(20), values, filled(20, 1)), filled(20, 0));
  });

  it("is unknown on a short line, and where no difference can be taken", () => {
    expectNear(roughnessOf(line(3), alternating(3, 1), filled(3, 1)), filled(3, NaN));
    const values = alternating(20, 1).fill(NaN, 0, 12);
    const found = roughnessOf(line(20), values, filled(20, 1));
    expectNear(found, [...filled(7, NaN), ...filled(13, OF_ALTERNATING)]);
  });

  it.each([7, 24])("takes the median of the eleven nearest differences of %i bins", (bins) => {
    const values = list(bins, (i) => (1 + i) * Math.sin(i * i));
    const squares = list(
      bins - 3,
      (k) => (values[k + 3] - 3 * values[k + 2] + 3 * values[k + 1] - values[k]) ** 2 / 20,
    );
    const medians = squares.map((_, k) => {
      const nearest = [...squares.keys()].sort((a, b) => Math.abs(a - k) - Math.abs(b - k)).slice(0, 11);
      const sorted = nearest.map((other) => squares[other]).sort((a, b) => a - b);
      return bins === 7 ? (sorted[1] + sorted[2]) / 2 : sorted[5];
    });
    const expected = list(bins, (i) => {
      const own = medians.slice(Math.max(i - 3, 0), i + 1);
      return total(own) / own.length / 0.455;
    });
    expectNear(roughnessOf(line(bins), vector(values), filled(bins, 1)), expected);
  });
});

describe("cosine modes", () => {
  it("take a product of cosines to one mode of its own block, and back", () => {
    const cosines = new CosineModes(binningOf({ x: upTo(4), y: upTo(3) }, { x: upTo(2) }, {}));
    const wave = list(
      12,
      (k) => Math.cos((Math.PI * 3 * ((k % 4) + 0.5)) / 4) * Math.cos((Math.PI * ((k >> 2) + 0.5)) / 3),
    );
    const values = vector([...wave, 3, 1, 7]);
    const modes = [...list(12, (k) => (k === 7 ? Math.sqrt(3) : 0)), 4 / Math.SQRT2, 2 / Math.SQRT2, 7];
    expectNear(cosines.modesOf(values), modes);
    expectNear(cosines.valuesOf(vector(modes)), values);
  });
});

import { describe, expect, it } from "vitest";
import { innerMoments } from "../../src/analysis/model/columns/inner-moments.js";
import { placedLine, slopesAlong } from "../../src/analysis/model/columns/slopes.js";
import { BandMatrix } from "../../src/numerics/band-matrix.js";
import { expectClose, integral, list, vector } from "./nuisance-support.js";

const lineOf = (edges, bins = list(edges.length - 1)) => placedLine({ axis: { edges: vector(edges) }, bins });
const slopesOf = (line, spectrum, simulated) => slopesAlong(line, vector(spectrum), vector(simulated));

describe("the slope of truth / simulation", () => {
  it("is placed on the closed bins alone", () => {
    const { bins, centres, widths } = lineOf([-Infinity, -1, 1, 5, Infinity], [3, 5, 7, 9]);
    expect(bins).toEqual([5, 7]);
    expectClose(centres, [0, 3]);
    expectClose(widths, [2, 4]);
  });

  it.each([2, 3, 7, 24])("is exact for a straight ratio in %i uneven bins of a grid's line", (size) => {
    const edges = list(size + 1, (k) => k + k ** 2 / 10);
    const simulated = list(2 * size, (j) => 1000 / (1 + j));
    const centre = (k) => (edges[k] + edges[k + 1]) / 2;
    const spectrum = simulated.map((count, j) => (j % 2 ? count * (40 - 0.3 * centre(j >> 1)) : 7));
    const line = lineOf(
      edges,
      list(size, (k) => 2 * k + 1),
    );
    expectClose(slopesOf(line, spectrum, simulated), Array(size).fill(-0.3));
  });

  it.each([
    [3, 1],
    [11, 1],
    [12, 2],
    [19, 2],
    [20, 3],
  ])("of a parabola in %i bins is that at each bin, but for %i at each end", (size, reach) => {
    const parabola = list(size, (k) => (k + 0.5) ** 2);
    expectClose(
      slopesOf(lineOf(list(size + 1)), parabola, Array(size).fill(1)),
      list(size, (k) => 2 * Math.min(Math.max(k, reach), size - 1 - reach) + 1),
    );
  });

  it("is zero with one bin, and beside a simulation that is empty or negative", () => {
    expectClose(slopesOf(lineOf([0, 1]), [3], [2]), [0]);
    for (const simulated of [
      [0, 1, 1],
      [1, 1, 0],
      [-1, 1, 1],
      [1, 1, -1],
    ])
      expectClose(slopesOf(lineOf([0, 1, 2, 3]), [1, 2, 4], simulated), [0, 0, 0]);
  });
});

describe("the moments inside a fine bin", () => {
  const momentsOf = (rows, edges, simulated = rows[0].map(() => 1)) => {
    const moments = innerMoments(BandMatrix.fromRows(rows), [lineOf(edges)], vector(simulated));
    return rows.map((row, i) => row.map((_, j) => moments.at(i, j)));
  };

  it("are those of quadrature on the flanks of a normal resolution, far down a band", () => {
    const edges = list(161, (k) => k / 4);
    const seen = (i, x) => (Math.abs(x - i) < 3 ? Math.exp(-((x - i) ** 2) / 2) : 0);
    const mean = (f, j) => 4 * integral(f, edges[j], edges[j + 1], 40);
    const moments = momentsOf(
      list(40, (i) => list(160, (j) => mean((x) => seen(i, x), j))),
      edges,
    );
    for (const j of [115, 116, 123, 124])
      expectClose(
        moments[30][j],
        mean((x) => seen(30, x) * (x - (j + 0.5) / 4), j),
        0.04,
      );
  });

  it("take the central slope, limited to twice the lesser step, and none at a step or a peak", () => {
    // The centres are 1, 3.5 and 7, and the middle bin is 3 wide.
    const rows = [
      [0.1, 0.35, 0.7],
      [0.7, 0.45, 0.1],
      [0, 0.01, 0.7],
      [0.7, 0.01, 0],
      [0, 0, 0.7],
      [0.1, 0.5, 0.3],
      [0.5, 0.1, 0.3],
    ];
    expectClose(
      momentsOf(rows, [0, 2, 5, 9]),
      [0.1, -0.1, 0.02 / 3, -0.02 / 3, 0, 0, 0].map((slope) => [0, (slope * 9) / 12, 0]),
    );
  });

  it("are zero in an open bin, beside it, and beside an empty one", () => {
    const rows = [[0.1, 0.2, 0.3, 0.4, 0.5]];
    expectClose(momentsOf(rows, [0, 1, 2, 3, 4, Infinity]), [[0, 0.1 / 12, 0.1 / 12, 0, 0]]);
    expectClose(momentsOf(rows, list(6), [1, 1, 0, 1, 1]), [[0, 0, 0.1 / 12, 0, 0]]);
  });
});

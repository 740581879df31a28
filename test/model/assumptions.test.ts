import { describe, expect, it } from "vitest";
import { DividedTruth } from "../../src/analysis/inputs/response/divided-truth.js";
import { allowedBy } from "../../src/analysis/model/assumptions/assumption.js";
import { unknownsOf } from "../../src/analysis/model/assumptions/bend.js";
import {
  curvatureOver,
  lengthsFrom,
  ownWidths,
  scaleAlong,
} from "../../src/analysis/model/assumptions/curvature.js";
import { Points } from "../../src/analysis/model/assumptions/points.js";
import { probesOf } from "../../src/analysis/model/assumptions/probes.js";
import { shapeAssumption, signAssumption } from "../../src/analysis/model/assumptions/shape.js";
import { slopeAssumption } from "../../src/analysis/model/assumptions/slope.js";
import {
  binningOf,
  diagonal,
  expectNear,
  filled,
  list,
  simulationOf,
  times,
  total,
  upTo,
  vector,
} from "./small-parts.js";
import { perfect, problemFor } from "./small-problems.js";

const allows = ({ A, b }, spectrum) => A.times(vector(spectrum)).every((value, i) => value <= b[i] + 1e-12);
const verdicts = (allowed, ...spectra) => spectra.map((spectrum) => allows(allowed, spectrum));
const dense = (D) => D.toRows().map((row) => list(D.columns, (j) => row.find(([k]) => k === j)?.[1] ?? 0));
const constant = (W) => (_block, _axis, _across, centres) => centres.map(() => W);
const inside = (truth) => ({ truth, sides: [], outside: [] });
const ascending = (values) => Array.from(values).sort((a, b) => a - b);

describe("second differences along a line", () => {
  const lineOf = (edges, W, outside = [], openWidths = undefined) => {
    const points = new Points(vector(edges), outside, openWidths);
    return points.line(filled(edges.length - 1, W));
  };
  const squares = (places) => vector(places.map((x) => 5 - 2 * x + x * x));

  it("are W² r″ / 2, outward from the middle", () => {
    const { D, anchors, introduces, centres } = lineOf([0, 1, 3, 4, 8, 9, 11], 3);
    expectNear(D.times(squares([0.5, 2, 3.5, 6, 8.5, 10])), filled(4, 9));
    expectNear(
      [anchors, introduces, centres],
      [
        [2, 3],
        [4, 5, 1, 0],
        [3, 4, 2, 1],
      ],
    );
    expect(D.toRows().map((row) => row.map(([j]) => j))).toEqual([
      [2, 3, 4],
      [3, 4, 5],
      [1, 2, 3],
      [0, 1, 2],
    ]);
  });

  it("are none for one bin or two", () => {
    const above = [{ side: 1, distance: 1 }];
    const found = [lineOf([0, 1], 1), lineOf([0, 1, 2], 1), lineOf([0, 1], 1, above)];
    expect(found.map(({ D, anchors }) => [D.rows, anchors])).toEqual([
      [0, [0]],
      [0, [0, 1]],
      [0, [0, 1]],
    ]);
  });

  it("reach the events outside", () => {
    const outside = [
      { side: 0, distance: 2 },
      { side: 1, distance: 3 },
    ];
    const { D, introduces, centres } = lineOf([0, 1, 3, 7], 2, outside);
    expectNear(
      [D.times(squares([0.5, 2, 5, -2, 10])), introduces, centres],
      [
        [4, 4, 4],
        [2, 3, 4],
        [1, 0, 2],
      ],
    );
    expectNear(lineOf([0, 1], 2, outside).D.times(squares([0.5, -2, 4])), [4]);
    expectNear(lineOf([0, 1, 2], 2, outside).D.times(squares([0.5, 1.5, -2, 5])), [4, 4]);
  });

  it("let a point whose place is estimated be as far off the line as a wide bin's centre", () => {
    // That centre is 3 from the last bin's, which is 1 from the one before.
    const size = 25 / (3 * 4);
    expectNear(dense(lineOf([0, 1, 2], 5, [{ side: 1, distance: 1 }]).D), [times([1.5, -2.5, 1], size)]);
    expectNear(dense(lineOf([0, 1, 2, Infinity], 5, [], [undefined, 2]).D), [times([1.5, -2.5, 1], size)]);
  });

  it("do not depend on the direction of an axis of three bins with an open one", () => {
    expectNear(dense(lineOf([-Infinity, 0, 1, 2], 5, [], [2]).D), [times([1, -2.5, 1.5], 25 / 12)]);
  });

  it("do not depend on the direction of one bin with events on both sides", () => {
    const rowOf = (distances) =>
      dense(
        lineOf(
          [0, 1],
          5,
          distances.map((distance, side) => ({ side, distance })),
        ).D,
      )[0];
    const [centre, below, above] = rowOf([0.5, 4]);
    expectNear(rowOf([4, 0.5]), [centre, above, below]);
  });
});

describe("the length of a bend", () => {
  it("is the least of a wide bin's width plus its distance", () => {
    const truth = binningOf({ x: upTo(12) });
    const lengths = (edges) =>
      lengthsFrom(truth, scaleAlong(truth, edges))(0, 0, [0], vector([0, 1.5, 4, 10]));
    expectNear(lengths([1, 2, 10]), [2, 1, 3, 8]);
    expectNear(lengths([-Infinity, 5, Infinity]), filled(4, 12));
  });

  it("comes from the nearest slice", () => {
    const scale = [
      [
        { x: [0, 1], y: [0, 1] },
        { x: [1, 6], y: [0, 1] },
        { x: [2, 6], y: [1, 2] },
      ],
    ];
    const lengths = lengthsFrom(binningOf({ x: upTo(6), y: upTo(3) }), scale);
    expectNear(
      [0.5, 1.5, 2.5].map((y) => lengths(0, 0, [0.5, y], vector([0.5, 5.5]))),
      [
        [1, 5],
        [5.5, 4],
        [5.5, 4],
      ],
    );
  });
});

describe("curvature", () => {
  it("is taken along each axis of each block", () => {
    const truth = binningOf({ x: upTo(3), y: [0, 2, 4, 6] }, { z: upTo(3) });
    const lengths = (block, axis, across, centres) => centres.map(() => (block === 1 ? 5 : across[1 - axis]));
    const { D, centres, patches } = curvatureOver({ truth, sides: [0, 1], outside: [] }, lengths);
    const ratio = [
      ...list(9, (j) => ((j % 3) + 0.5) ** 2 + 10 * (2 * Math.floor(j / 3) + 1) ** 2),
      0,
      1,
      4,
      99,
      99,
    ];
    expectNear(
      [D.columns, D.times(vector(ratio)), centres],
      [14, [1, 9, 25, 2.5, 22.5, 62.5, 25], [1, 4, 7, 3, 4, 5, 10]],
    );
    expectNear(
      patches.map(({ unknowns, lines, firstRow }) => [unknowns, lines.map((line) => line.D.rows), firstRow]),
      [
        [upTo(8), [1, 1], 0],
        [[9, 10, 11], [1], 6],
        [[12], [], 7],
        [[13], [], 7],
      ],
    );
  });

  it("runs on into the flow cells of a grid, at the lengths of the bins beside them", () => {
    const truth = binningOf({ x: upTo(3), y: upTo(2) });
    for (const [side, y, across] of [
      [0, -3, 0.5],
      [1, 5, 1.5],
    ]) {
      const sides = [...truth.flowCells.keys()]
        .filter((k) => truth.flowCells[k][1] === 3 * side - 1)
        .slice(1, 4);
      const lengths = (_, axis, place, centres) => centres.map(() => (axis === 0 ? place[1] : 2));
      const { D, patches } = curvatureOver(
        { truth, sides, outside: [{ axis: 1, side, distance: 3 }] },
        lengths,
      );
      const ratio = list(9, (j) => ((j % 3) + 0.5) ** 2 + 10 * [0.5, 1.5, y][Math.floor(j / 3)] ** 2);
      expectNear(D.times(vector(ratio)), [0.25, 2.25, across ** 2, 40, 40, 40]);
      expectNear(
        patches.map(({ unknowns }) => unknowns),
        [upTo(8)],
      );
      for (const row of D.toRows()) expect(row.map(([j]) => j)).toEqual(ascending(row.map(([j]) => j)));
    }
  });

  it("is the plain second difference at the bins' own widths", () => {
    expectNear(dense(curvatureOver(inside(binningOf({ x: [0, 3, 6, 9] })), ownWidths).D), [[1, -2, 1]]);
    // The nearest centres are 1 and 2 away.
    const { D } = curvatureOver(inside(binningOf({ x: [0, 3, 4, 5, 10, 11, 14] })), ownWidths);
    expectNear(ascending(D.times(vector([1.5, 3.5, 4.5, 7.5, 10.5, 12.5].map((x) => x * x)))), [2, 2, 8, 18]);
  });

  it("is so at the ends, where events lie a bin's width beyond the centres", () => {
    const outside = [0, 1].map((side) => ({ side, distance: 0.5 }));
    const { D } = curvatureOver({ truth: binningOf({ x: upTo(2) }), sides: [0, 1], outside }, ownWidths);
    const allowed = (1 + Math.SQRT2) / 2;
    expectNear(
      dense(D),
      [
        [-2, 1, 1, 0],
        [1, -2, 0, 1],
      ].map((row) => times(row, 2 / (allowed * (allowed + 1)))),
    );
  });

  it("has its rows in the order of the unknowns, also through a corner", () => {
    const truth = binningOf({ x: upTo(2), y: upTo(2) });
    const outside = [0, 1].flatMap((axis) => [0, 1].map((side) => ({ axis, side, distance: 1 })));
    const rows = curvatureOver({ truth, sides: upTo(11), outside }, constant(1))
      .D.toRows()
      .map((row) => row.map(([j]) => j));
    expect(rows).toHaveLength(16);
    expect(rows).toEqual(rows.map(ascending));
  });

  it("sizes an open last bin where the first is closed", () => {
    const simulation = simulationOf([filled(3, 1)], filled(3, 1), binningOf({ x: [0, 1, 4, Infinity] }));
    expectNear(unknownsOf(simulation, vector([9, 6, 5])).openWidths(0, 0)[1], (2 * 5 * 3) / 6);
  });

  it("is so for one bin with events on both sides too", () => {
    const outside = [0, 1].map((side) => ({ side, distance: 2 }));
    const { D } = curvatureOver({ truth: binningOf({ x: [0, 2] }), sides: [0, 1], outside }, ownWidths);
    expectNear(dense(D), [times([-2, 1, 1], 4 / 9)]);
  });

  it("gives an open bin twice the width that holds its events at its neighbour's density", () => {
    const truth = binningOf({ x: [-Infinity, 0, 2, 5, Infinity], y: upTo(2) }, { x: upTo(2) });
    const { openWidths } = unknownsOf(
      simulationOf([filled(10, 1)], filled(10, 1), truth),
      vector([1, 3, 2, 7, 2, 5, 4, 8, 99, 99]),
    );
    expectNear([openWidths(0, 0), openWidths(0, 1)], [[(2 * 3 * 2) / 8, (2 * 15 * 3) / 6], []]);
    const { D } = curvatureOver(
      { ...inside(binningOf({ x: [0, 1, 2, Infinity] })), openWidths: () => [1, 6] },
      constant(2),
    );
    expectNear(D.times(vector([0.5, 1.5, 5].map((x) => x * x))), [4]);
  });
});

describe("probes of the bend", () => {
  /** Triangles of these half-widths and at these places, over bins of one width. */
  const triangles = (bins, step, peaks) =>
    peaks.flatMap(([reach, places]) =>
      places.map((peak) =>
        list(bins, (j) => step * Math.max(1 - Math.abs((j + 0.5) * step - peak) / reach, 0)),
      ),
    );
  const probes = (bins, step, most) =>
    probesOf(
      { steps: filled(bins, step), rows: list(bins, (bin) => ({ row: bin, bin, halves: [] })) },
      bins,
      most,
    );
  const every = (gap, count) => list(count, (k) => gap * (k + 1));

  it("are triangles over one, two and four wide bins to either side, and over the whole axis", () => {
    expectNear(
      probes(24, 0.5, 60),
      triangles(24, 0.5, [
        [1, every(1, 11)],
        [2, every(2, 5)],
        [4, [4, 8]],
        [6, [6]],
      ]),
    );
  });

  it("leave out those that reach two fifths of the axis", () => {
    expect([probes(10, 1, 60).length, probes(10, 1.01, 60).length]).toEqual([9 + 4 + 1, 9 + 4 + 2 + 1]);
  });

  it("are coarser where they would be too many", () => {
    expectNear(
      probes(24, 0.5, 8),
      triangles(24, 0.5, [
        [3, [3, 6, 9]],
        [6, [6]],
      ]),
    );
    const countOf = (truth) => curvatureOver(inside(truth), constant(1)).probes().length;
    expect(countOf(binningOf({ x: upTo(60) }))).toBe(29 + 14 + 7 + 1);
    expect(countOf(binningOf({ x: upTo(60) }, { y: upTo(60) }, { z: upTo(2) }))).toBe(2 * (14 + 7 + 3 + 1));
    const rows = [{ row: 0, bin: 0, halves: [0] }];
    expect(probesOf({ steps: filled(24, 0.5), rows }, 1, 24)).toHaveLength(3 * 4);
  });

  it("leave out the rows of the events outside", () => {
    const outside = [0, 1].map((side) => ({ side, distance: 1 }));
    expectNear(
      curvatureOver({ truth: binningOf({ x: upTo(3) }), sides: [0, 1], outside }, constant(2)).probes(),
      [[0.5, 0, 0]],
    );
  });

  /** The probes along x, over the rows along x. There is one row at each y. */
  const alongX = (ys, lengths = constant(4)) =>
    curvatureOver(inside(binningOf({ x: upTo(3), y: upTo(ys) })), lengths)
      .probes()
      .map((probe) => probe.slice(0, ys))
      .filter((probe) => total(probe) > 0);

  it("also take each half of another axis that has four bins", () => {
    expectNear(alongX(3), [filled(3, 0.25)]);
    expectNear(
      alongX(4),
      [
        [1, 1, 1, 1],
        [1, 1, 0, 0],
        [0, 0, 1, 1],
      ].map((window) => times(window, 0.25)),
    );
    expect(curvatureOver(inside(binningOf({ x: upTo(4) })), constant(4)).probes()).toHaveLength(1);
  });

  it("do not depend on the direction of another axis", () => {
    expectNear(
      alongX(5).slice(1),
      [
        [1, 1, 1, 0, 0],
        [0, 0, 1, 1, 1],
      ].map((window) => times(window, 0.25)),
    );
    const sliced = (lengths) =>
      alongX(2, (_, axis, [, y], centres) => centres.map(() => lengths[Math.floor(y)]));
    expectNear([sliced([2, 4]), sliced([4, 2])], [[[0.5, 0.5]], [[0.5, 0.5]]]);
  });
});

describe("a shape", () => {
  const shaped = (shape, truth, extra = 0, shapeByAxis = undefined) =>
    allowedBy([shapeAssumption({ shape, shapeByAxis }, truth)], truth.bins + extra);

  it("is of the density, and has generators along a whole axis", () => {
    const allowed = shaped(["decreasing"], binningOf({ x: [0, 1, 3] }), 1);
    expect(verdicts(allowed, [2, 3.9, 50], [2, 4.1, 0], [2, -1, 0], [2, 1, -1])).toEqual([
      true,
      false,
      false,
      false,
    ]);
    expect(allowed.cone).toBeDefined();
    expect(allows(shaped(["decreasing", "none"], binningOf({ x: [0, 1, 3] })), [2, -1])).toBe(true);
  });

  it("leaves open bins only their sign", () => {
    const truth = binningOf({ x: [-Infinity, 0, 1, 3, Infinity] });
    expect(verdicts(shaped(["decreasing"], truth), [0, 2, 3.9, 50], [0, 2, 4.1, 0], [-1, 2, 1, 0])).toEqual([
      true,
      false,
      false,
    ]);
    expect(allows(shaped(["decreasing", "none"], truth), [-1, 2, -1, -1])).toBe(true);
    expect(
      verdicts(shaped(["decreasing"], binningOf({ x: [-Infinity, 0, Infinity] })), [1, 2], [1, -2]),
    ).toEqual([true, false]);
  });

  it("holds along its own axis of a grid", () => {
    const allowed = shaped(["nonnegative"], binningOf({ x: upTo(2), y: upTo(2) }), 0, {
      y: ["increasing"],
      x: ["nonnegative"],
    });
    expect(verdicts(allowed, [5, 1, 6, 2], [5, 1, 4, 2], [5, 1, 6, 0])).toEqual([true, false, false]);
    expect(
      verdicts(shaped(["nonnegative"], binningOf({ x: upTo(2), y: upTo(2) })), [5, 1, 4, 2], [5, 1, 4, -2]),
    ).toEqual([true, false]);
  });

  it("leaves out the margins, which are non-negative whatever it says", () => {
    const { layout } = binningOf({ x: [-1, 0, 1, 2], y: [0, 1, 2] });
    const truth = new DividedTruth(
      layout,
      new Map([
        ["x", vector([0, 1, 2])],
        ["y", vector([0, 1])],
      ]),
    );
    const allowed = shaped(["none"], truth, 0, { x: ["decreasing"] });
    expect(
      verdicts(allowed, [0, -1, -2, 1, 2, 3], [0, 1, 2, 1, 1, 1], [-1, 2, 1, 1, 1, 1], [0, 2, 1, 1, 1, -1]),
    ).toEqual([true, false, false, false]);
    expect(shaped(["nonnegative"], truth).cone).toBeDefined();
  });

  it("is put into words, and can be cut down to its sign", () => {
    const [line, grid] = [binningOf({ x: upTo(2) }), binningOf({ x: upTo(2), y: upTo(2) })];
    expect(shapeAssumption({ shape: ["nonnegative", "convex"] }, line).words()).toBe(
      "the spectrum is non-negative and convex",
    );
    expect(shapeAssumption({ shape: ["none"], shapeByAxis: { y: ["none", "convex"] } }, grid).words()).toBe(
      "the spectrum is convex along y",
    );
    expect([["convex"], ["convex", "none"]].map((shape) => signAssumption(shape, line).words())).toEqual([
      "the spectrum is non-negative",
      "",
    ]);
  });
});

describe("a slope", () => {
  const sloped = (slope, truth, prior) =>
    allowedBy([slopeAssumption(slope, truth, vector(prior))], truth.bins);

  it("bounds the log of the ratio between centres, past bins without a prior", () => {
    const allowed = sloped(0.1, binningOf({ x: [-Infinity, 1, 2, 3, 6] }), [5, 10, 0, 30]);
    const changed = (change) => allows(allowed, [999, 20, 999, 60 * Math.exp(change)]);
    expect([-0.301, -0.299, 0.299, 0.301].map(changed)).toEqual([false, true, true, false]);
  });

  it("constrains nothing beyond a factor of e²⁵", () => {
    expect([25, 25.1].map((slope) => sloped(slope, binningOf({ x: upTo(2) }), [1, 1]).A.rows)).toEqual([
      2, 0,
    ]);
  });

  it("gives each fine bin the least of its steps", () => {
    const slope = slopeAssumption(
      { x: 0.1, y: 0.25 },
      binningOf({ x: [1, 2, 6, Infinity], y: [0, 1, Infinity] }),
      filled(6, 1),
    );
    expectNear(slope.steps(), [0.1, 0.25, 0.25, 0.1, 0.4, Infinity]);
    expect(slope.words()).toBe(
      "ln(truth / prior) changes by at most 0.1 per unit of x and 0.25 per unit of y",
    );
    expect(slopeAssumption(0.5, binningOf({ x: upTo(2) }), filled(2, 1)).words("GeV")).toContain(
      "0.5 per GeV",
    );
  });
});

describe("the assumptions of an analysis", () => {
  const constraints = { A: [[1, 0, 0]], b: [25] };
  const all = { shape: "decreasing", ratioSlope: 1, constraints, ratioBend: 0.1, bendScale: [0, 1, 2, 3] };

  it("all hold for the methods that take constraints", () => {
    const { assumptions, model } = perfect(3, { ...all, method: ["bias-aware", "po"] });
    expect(assumptions.map(({ key }) => key)).toEqual(["shape", "ratioSlope", "constraints", "ratioBend"]);
    expect(assumptions[2].words()).toBe("the fine bins meet 1 given constraint");
    // The middle may be a tenth of itself off the line.
    const spectra = [
      [24, 20, 19.9],
      [24, 20, 12.1],
      [24, 20, 11.9],
      [24, 19.9, 19.9],
      [26, 20, 14],
      [16, 20, 24],
    ];
    expect(verdicts(model.constraints, ...spectra)).toEqual([true, true, false, false, false, false]);
    expect(
      perfect(3, { method: "tikhonov", tau: 1, shape: "decreasing" }).assumptions.map((one) => one.words()),
    ).toEqual(["the spectrum is non-negative and decreasing"]);
  });

  it("are the sign and the bend alone for bias-aware", () => {
    expect(verdicts(perfect(3, all).model.constraints, [100, 500, 900], [-1, 20, 41])).toEqual([true, false]);
  });
});

describe("a bend", () => {
  const line = (options) =>
    perfect(8, { truthEdges: upTo(8), bins: [0, 4, 8], ratioBend: 0.1, ...options }).bend;
  const grid = (options) =>
    perfect(12, {
      truthEdges: { x: upTo(6), y: upTo(2) },
      bins: { x: [0, 2, 4], y: [0, 2] },
      ratioBend: 0.1,
      ...options,
    }).bend;
  const limitsOf = ({ bend: { centres, limits } }, bins) => bins.map((j) => limits[centres.indexOf(j)]);
  const parabola = (bins, period) => vector(list(bins, (j) => (j % period) ** 2));

  it("has the length of the wide bins, or of its own scale", () => {
    expectNear([line().scale, line().bend.D.times(parabola(8, 8))], [[0, 4, 8], filled(6, 16)]);
    expectNear(line({ bendScale: [0, 2, 4, 6, 8] }).bend.D.times(parabola(8, 8)), filled(6, 4));
    expectNear(line().bend.bins, [
      [1, 1, 1, 1, 0, 0, 0, 0],
      [0, 0, 0, 0, 1, 1, 1, 1],
    ]);
    expectNear(
      [grid().scale, ascending(grid().bend.D.times(parabola(12, 6)))],
      [[], [...filled(6, 4), 6.25, 6.25]],
    );
  });

  it("has a limit for each wide bin, which holds beyond the outer ones too", () => {
    expectNear(limitsOf(line(), [1, 6]), [0.1, 0.1]);
    expectNear(
      limitsOf(line({ bins: [2, 4, 6], bendScale: [0, 1, 8], ratioBend: [0.1, 0.2] }), [1, 2, 3, 4, 5, 6]),
      [0.1, 0.1, 0.1, 0.2, 0.2, 0.2],
    );
    expectNear(limitsOf(line({ bins: [2, 4, 6], ratioBend: [0.2, 0.1] }), [1, 6]), [0.2, 0.1]);
    expectNear(
      limitsOf(line({ bendScale: [0, 2, 4, 8], ratioBend: [0.1, 0.2, 0.3] }), [1, 2, 4]),
      [0.1, 0.2, 0.3],
    );
    expectNear(
      limitsOf(
        line({ bins: undefined, functionals: [filled(8, 1)], bendScale: [0, 2, 8], ratioBend: [0.1, 0.2] }),
        [1, 2],
      ),
      [0.1, 0.2],
    );
    expectNear(limitsOf(grid({ ratioBend: [0.3, 0.2] }), [1, 2, 3, 4]), [0.3, 0.2, 0.2, 0.3]);
  });

  it("has automatic bins for its scale where there are no wide bins", () => {
    expect(line({ bins: undefined, functionals: [filled(8, 1)] }).words()).toMatch(
      /over a bin of .* from 0 to 8/,
    );
  });

  it("refuses another number of limits", () => {
    const ratioBend = [0.1, 0.2, 0.3];
    expect(() => line({ ratioBend })).toThrow("ratioBend has 3 values for 2 wide bins");
    expect(() => grid({ ratioBend })).toThrow("ratioBend has 3 values for 2 wide bins");
    expect(() =>
      line({ ratioBend, bins: undefined, functionals: [filled(8, 1)], bendScale: [0, 4, 8] }),
    ).toThrow("3 values for 2 wide bins");
    expect(() => grid({ ratioBend, bins: undefined, functionals: [filled(12, 1)] })).toThrow(
      "ratioBend has 3 values",
    );
  });

  it("has a noisy reference only if that is a simulation whose noise is carried", () => {
    const isNoisy = (options) =>
      problemFor({
        response: diagonal([50, 50, 50]),
        generated: [60, 60, 60],
        bins: "all",
        ratioBend: 0.1,
        ...options,
      }).bend.bend.isNoisy;
    expect([{}, { prior: "flat" }, { simulationNoise: false }].map(isNoisy)).toEqual([true, false, false]);
  });

  it("is put into words", () => {
    expect(line().words()).toBe(
      "truth / a flat spectrum bends by at most 10% from a straight line over a wide bin to either side",
    );
    expect(line({ ratioBend: [0.2, 0.1], bendScale: [0, 2, 8] }).words()).toContain(
      "10% to 20%, by bin, from a straight line over a bin of 2 bins from 0 to 8",
    );
    expect(grid().words()).toContain("over a wide bin to either side, along each axis");
    expect(grid({ bins: { x: [0, 2, 4] } }).words()).toContain("bins of its scale");
  });
});

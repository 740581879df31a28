import { describe, expect, it } from "vitest";
import { ColumnShapes } from "../../src/analysis/model/columns/column-bias.js";
import { depthsBeyond, meanOfTail } from "../../src/analysis/model/columns/depths.js";
import { endColumnsOf } from "../../src/analysis/model/columns/ends.js";
import {
  dot,
  expectClose,
  integral,
  list,
  onGrids,
  scaled,
  simulationOf,
  tailMean,
  vector,
} from "./nuisance-support.js";

describe("the depths beyond an edge", () => {
  const depthsOf = (beyond, inside, distances, reach) =>
    depthsBeyond({ beyond: vector(beyond), inside: vector(inside), distances: vector(distances), reach });

  it("have the tail of a spectrum that falls as x⁻⁵", () => {
    const density = (x) => (1 + x / 4) ** -5;
    const [from, within] = [integral(density, 0, 1), integral(density, 1, 3)];
    const mean = integral((x) => x * density(x), 1, 3) / within;
    expectClose([meanOfTail(from, from + within), tailMean(from, from + within)], [mean, mean], 1e-6);
    expectClose([meanOfTail(0, 1), meanOfTail(1, 1)], [4 / 3, 0]);
  });

  it.each([-3, -0.5, 1.5])("are those of normal true values about %f, and then of the tail", (centre) => {
    const density = (x) => Math.exp(-(((x - centre) / 2) ** 2) / 2);
    const [inside, beyond] = [integral(density, -20, 0), integral(density, 0, 20)];
    const distances = integral((x) => -x * density(x), -20, 0);
    const normal = integral((x) => x * density(x), 0, 20) / beyond;
    const deep = (beyond / (beyond + inside)) ** 4;
    expectClose(depthsOf([beyond], [inside], [distances], 6), [(1 - deep) * normal + deep * 8], 1e-4);
  });

  it("follow the order of the reco bins outward, in either direction", () => {
    const parts = [
      [0, 0, 50, 0, 30, 20],
      [90, 10, 0, 0, 0, 0],
      [200, 5, 0, 0, 0, 0],
    ];
    const expected = scaled([0, 0, tailMean(0, 0.5), 0, tailMean(0.5, 0.8), tailMean(0.8, 1)], 3);
    expectClose(depthsOf(...parts, 3), expected);
    expectClose(depthsOf(...parts.map((part) => part.toReversed()), 3), expected.toReversed());
  });

  it("are the same in either direction down to the last traces of a computed response", () => {
    const beyond = list(14, (k) => (k > 0 ? Math.exp(-(k ** 2) / 3) : 0));
    const inside = list(14, (k) => Number(k === 0));
    const mirrored = depthsOf(beyond.toReversed(), inside.toReversed(), inside.toReversed(), 1);
    expectClose(mirrored.reverse(), depthsOf(beyond, inside, inside, 1));
  });

  it("go outward by the mean place, whatever the numbers of events", () => {
    const expected = [0, 0, tailMean(0, 0.5), tailMean(0.5, 1)];
    for (const size of [1e-3, 1e3])
      expectClose(depthsOf([0, 0, size, size], [1, 1, 0, 0], [1, 1, 0, 0], 1), expected);
  });
});

// Three closed bins with the centres 2, 5 and 8.5, and what lies above 10. Half of reco bin 2 is from there.
const EDGES = [1, 3, 7, 10];
const COLUMNS = [
  [200, 40, 0, 0],
  [30, 150, 10, 0],
  [0, 40, 20, 0],
  [0, 0, 30, 10],
];
const GENERATED = [400, 300, 120, 200];
// The last closed bin has 20 reconstructed events for each unit, so 40 reach 2. Of generated ones, 200 reach 5.
const depthsAt = (reach) => [
  0,
  0,
  ((15 / 16) * (10 * 5 + 20 * 1.5)) / 30 + (reach / 16) * tailMean(0, 0.75),
  reach * tailMean(0.75, 1),
];
const DEPTHS = depthsAt(2);
const DEPTH = 0.75 * DEPTHS[2] + 0.25 * DEPTHS[3];
const UNSEEN = (5 - 2) * (4 / 3);

const OPEN = { truth: { x: [...EDGES, Infinity] }, columns: COLUMNS, generated: GENERATED };
const MIRRORED = {
  truth: { x: scaled(OPEN.truth.x, -1).reverse() },
  columns: COLUMNS.map((column) => column.toReversed()).reverse(),
  generated: GENERATED.toReversed(),
};
const OVERFLOW = {
  truth: { x: EDGES },
  columns: COLUMNS.toSpliced(3, 0, []),
  generated: GENERATED.slice(0, 3),
};

describe("the columns beyond an end", () => {
  const endOf = (parts, side, axis = "x") => {
    const simulation = simulationOf(parts);
    return endColumnsOf(simulation, simulation.spectrum, axis, side);
  };
  const sizesOf = ({ depth, depths, unseenDepth }) => [depth, depths, unseenDepth];

  it("are an open bin, at either end", () => {
    const [high, low] = [endOf(OPEN, 1), endOf(MIRRORED, 0)];
    expect(high).toMatchObject({ axis: "x", side: 1, isOpenBin: true, columns: [{ column: 3, line: 0 }] });
    expect(low).toMatchObject({ side: 0, isOpenBin: true, columns: [{ column: 0, line: 0 }] });
    expectClose(sizesOf(high), [DEPTH, DEPTHS, UNSEEN]);
    expectClose(sizesOf(low), [DEPTH, DEPTHS.toReversed(), UNSEEN]);
    expect([endOf(OPEN, 0), endOf(MIRRORED, 1)]).toEqual([undefined, undefined]);
  });

  it("are the events from outside the axis, of which none are unseen", () => {
    const underflow = {
      truth: { x: MIRRORED.truth.x.slice(1) },
      columns: [...MIRRORED.columns.slice(1), MIRRORED.columns[0]],
      generated: MIRRORED.generated.slice(1),
    };
    for (const end of [endOf(OVERFLOW, 1), endOf(underflow, 0)]) {
      expect(end).toMatchObject({ isOpenBin: false, columns: [{ column: 3, line: 0 }] });
      expectClose(sizesOf(end), [DEPTH, end.side ? DEPTHS : DEPTHS.toReversed(), 0]);
    }
    expect([endOf(OVERFLOW, 0), endOf(underflow, 1)]).toEqual([undefined, undefined]);
  });

  it("reach no further than the axis is long", () => {
    expectClose(endOf({ ...OPEN, generated: GENERATED.with(3, 1e4) }, 1).unseenDepth, (9 - 2) * (4 / 3));
    for (const last of [0, -5]) {
      const columns = [COLUMNS[0], [30, 150, 0, 0], [0, last, 0, 0], COLUMNS[3]];
      expectClose(endOf({ ...OPEN, columns }, 1).depth, 9 * (4 / 3));
    }
  });

  it("pass over a reco bin that negative weights have emptied", () => {
    const columns = [...COLUMNS.slice(0, 2), [0, 65, -15, 10], [-10, 0, 50, 0]];
    expectClose(endOf({ ...OPEN, columns }, 1).depths, [0, 0, 2 * (4 / 3), 0]);
    expectClose(endOf({ ...OPEN, columns }, 1).depth, 2 * (4 / 3));
  });

  it("are none without a closed bin, or where nothing of them is reconstructed", () => {
    expect(endOf({ truth: { x: [-Infinity, 0, Infinity] }, columns: COLUMNS.slice(2) }, 1)).toBeUndefined();
    expect(endOf({ ...OPEN, columns: COLUMNS.slice(0, 3) }, 1)).toBeUndefined();
  });

  const cell = (reco, { x }) => COLUMNS[x]?.[reco.x] ?? 0;
  const generated = ({ x }) => GENERATED[x];
  const y = [0, 1, 2];

  it.each([
    ["first", (x) => ({ x, y }), (bin) => bin % 4, [3, 7]],
    ["second", (x) => ({ y, x }), (bin) => bin >> 1, [6, 7]],
  ])("are those of every line, along the %s axis of a grid", (_, axes, placeOf, columns) => {
    const diagonal = (reco, truth) => (reco.y === truth.y ? cell(reco, truth) : 0);
    const end = endOf(onGrids(axes(OPEN.truth.x), axes(list(5)), diagonal, generated), 1);
    expect(end.columns).toEqual(columns.map((column, line) => ({ column, line })));
    expectClose(sizesOf(end), [DEPTH, list(8, (bin) => DEPTHS[placeOf(bin)]), UNSEEN]);
  });

  it.each([
    ["an open bin", OPEN, 1, 3],
    ["a mirrored open bin", MIRRORED, 0, 0],
    ["an overflow", { ...OPEN, truth: OVERFLOW.truth }, 1, 3],
  ])("hold the corner beside %s, which does not tell the depths", (_, line, side, beyond) => {
    // Events come from above y too, and all of those into one reco bin.
    const leaking = (reco, { x, y: row }) =>
      line.columns[x] ? (row === 2 ? 50 * (reco.x === 1) : line.columns[x][reco.x] * (reco.y === row)) : 0;
    const parts = onGrids({ ...line.truth, y }, { x: list(5), y }, leaking, ({ x }) => line.generated[x]);
    const { sides, fineBins, migration } = simulationOf(parts);
    const { truth } = migration.axes;
    const end = endOf(parts, side);
    const placeOf = (j) => (j < fineBins ? truth.cellOf(j).indices : truth.flowCells[sides[j - fineBins]]);
    expect(end.columns.map(({ column, line }) => [...placeOf(column), line])).toEqual([
      [beyond, 0, 0],
      [beyond, 1, 1],
      [beyond, 2, 1],
    ]);
    expectClose(end.depth, DEPTH);
  });

  it("have one depth where no reco axis measures theirs", () => {
    const seen = (reco, truth) => (truth.y === 0 ? cell({ x: reco.y }, truth) : 0);
    const end = endOf(onGrids({ ...OPEN.truth, y: [0, 1] }, { y: list(5) }, seen, generated), 1);
    expectClose(sizesOf(end), [2, [2, 2, 2, 2], UNSEEN]);
  });

  it("leave out nodes that are closed or lack the axis, and give such a reco bin the mean depth", () => {
    const nodes = {
      truth: [{ x: [0, 50, 100] }, OPEN.truth, { x: [-Infinity, 0, Infinity] }, {}],
      reco: [{ x: list(5) }, {}],
      columns: [[5], [5], ...COLUMNS, [5], [5], [5], [5], [5]],
      generated: [9, 9, ...GENERATED, 9, 9, 9],
    };
    const end = endOf(nodes, 1);
    expect(end.columns).toEqual([
      { column: 5, line: 1 },
      { column: 7, line: 2 },
    ]);
    expectClose(sizesOf(end), [DEPTH, [...DEPTHS, DEPTH], UNSEEN]);
  });

  it("have no depth where they are seen only in a node that lacks the axis", () => {
    const columns = [...COLUMNS.slice(0, 3), [0, 0, 0, 0, 40]];
    expectClose(endOf({ ...OPEN, reco: [{ x: list(5) }, {}], columns }, 1).depths, [0, 0, 0, 0, 0]);
  });
});

describe("the bias from slopes inside the columns", () => {
  const shapesOf = (parts, axes = {}, prior = undefined) => {
    const simulation = simulationOf(parts);
    return new ColumnShapes(axes, simulation, simulation.K, { spectrum: prior });
  };
  const SLOPE = -0.05;
  const tilted = vector([2, 5, 8.5, 12].map((x, j) => GENERATED[j] * (1 + SLOPE * x)));
  // The middle bin is 4 wide. Its response is monotonic in two reco bins, where the lesser step limits the slope.
  const inner = scaled([-0.1, 0, 1 / 30, 0], 1.5 * (2 / 4) * (16 / 12) * SLOPE * 300);
  const unseen = scaled(COLUMNS[3], 3 * UNSEEN * SLOPE);
  const [weights, h] = [vector([1, -2, 0.5, 3]), vector([0, 0, 1, 0.1])];
  const misplaced = 0.5 * DEPTH * Math.abs(SLOPE * (dot(weights, COLUMNS[3]) - 0.1 * 200));

  it("is that of each cell's moment, and of where an open bin's events lie, with their margins", () => {
    const effects = shapesOf(OPEN).effectsAt(tilted);
    expectClose(effects.of(weights).inside, Math.abs(dot(weights, inner)));
    expectClose(effects.of(weights).ends, [Math.abs(dot(weights, unseen))]);
    expectClose(effects.of(weights, h).ends, [Math.abs(dot(weights, unseen)) + misplaced]);
  });

  it("takes the slope at its own end", () => {
    const edges = [-Infinity, 0, 1, 2, 3, 4, Infinity];
    const columns = list(6, (j) => list(6, (i) => 100 * (i === j)));
    const spectrum = vector([100, 100, 110, 120, 170, 100]);
    const { ends } = shapesOf({ truth: { x: edges }, columns })
      .effectsAt(spectrum)
      .of(vector([1, 0, 0, 0, 0, 1]), vector(Array(6).fill(0)));
    expectClose(ends, scaled([0.1, 0.3], 0.5 * (4 / 3) * 100));
  });

  it("is in the data the larger of the two", () => {
    const effects = shapesOf(OPEN).effectsAt(tilted);
    const whitening = (factors) => ({ whiten: (change) => change.map((value, i) => value * factors[i]) });
    expectClose(effects.inData(whitening([2, 1, 0, 0])), 2 * Math.abs(inner[0]));
    expectClose(effects.inData(whitening([1, 1, 1, 1])), Math.hypot(...unseen));
  });

  it("rests on the prior where there are only probabilities", () => {
    const columns = COLUMNS.map((column, j) => scaled(column, 1 / GENERATED[j]));
    const parts = { ...OPEN, columns, generated: [1, 1, 1, 1], hasEvents: false };
    const { inside, ends } = shapesOf(parts, {}, vector(GENERATED)).effectsAt(tilted).of(weights);
    expectClose([inside, ...ends], [dot(weights, inner), dot(weights, unseen)].map(Math.abs));
  });

  it("is none for a flattened truth", () => {
    expect(shapesOf(OPEN, { flattenedFrom: [] }).effectsAt(tilted).of(weights)).toEqual({
      inside: 0,
      ends: [],
    });
  });
});

import { describe, expect, it } from "vitest";
import { joiningWithin, NO_JOINING } from "../../src/analysis/inputs/response/joining.js";
import { Folding } from "../../src/analysis/model/folding.js";
import { continued, outsideOf, placesOf, ratiosOutside } from "../../src/analysis/model/outside.js";
import { recoBlocksOf } from "../../src/analysis/model/reco-blocks.js";
import { layersOf, ratiosNearOutside, Simulation } from "../../src/analysis/model/simulation.js";
import {
  binningOf,
  diagonal,
  expectNear,
  filled,
  list,
  migrationOf,
  simulationOf,
  upTo,
  vector,
} from "./small-parts.js";

const GRID = () => binningOf({ x: [0, 1, 2], y: [0, 2, 4, 6] });
const NODES = () => binningOf({ x: upTo(2) }, { y: upTo(4) }, {});
const sideAt = (truth, x, y) => truth.flowCells.findIndex(([a, b]) => a === x && b === y);
/** One reco bin sees half of what is generated, and these events from the flow cells at [x, y]. */
function gridWith(generated, outside, truth = GRID()) {
  const row = generated.map((count) => count / 2);
  for (const [x, y, events] of outside) row[truth.bins + sideAt(truth, x, y)] = events;
  return simulationOf([row], generated, truth);
}
/** Values over the unknowns outside a grid, by the place of their cell. */
const outsideAt = ({ sides, migration: { axes }, fineBins }, values, x, y) =>
  values[fineBins + sides.indexOf(sideAt(axes.truth, x, y))];

describe("a simulation", () => {
  it("divides its cells by what was generated, and those from outside by their own sum", () => {
    const simulation = simulationOf(
      [
        [30, 10, 0, 2],
        [20, 50, 0, 6],
      ],
      [100, 300],
    );
    expectNear(simulation.K.toRows(), [
      [0.3, 1 / 30, 0.25],
      [0.2, 1 / 6, 0.75],
    ]);
    expectNear(
      [simulation.spectrum, simulation.sides, simulation.meanEfficiency()],
      [[100, 300, 8], [1], 110 / 400],
    );
    expectNear(
      [0, 1, 2].map((j) => simulation.columnOf(j)),
      [0, 1, 3],
    );
    expectNear(simulation.ratiosTo(vector([200, 900, 4])), [2, 3, 0, 0.5]);
    expect(simulation.unsplit).toBe(simulation);
  });

  it("needs events in the reco range", () => {
    expect(() => simulationOf([[1, -1]], [5, 5])).toThrow("response has no events within the reco range");
  });

  it("gives its response before it was interpolated", () => {
    const migration = { ...migrationOf([[1, 2]], [5, 5]), unsplit: migrationOf([[3]], [10]) };
    expectNear(new Simulation(migration, NO_JOINING).unsplit.K.toRows(), [[0.3]]);
  });

  it("lends a bin without events its neighbour's response, unless their weights cancel", () => {
    const migration = migrationOf([[6, 0, -1, 2, 0, 0, 0]], [12, 0, -3, 4, -4, 0, -1]);
    const simulation = new Simulation(migration, joiningWithin(migration.axes.truth, [0, 0, 0, 1, 1, 2, 3]));
    expect(simulation.gaps).toEqual({ joined: [1, 2], blind: [4, 5, 6] });
    expectNear(
      [simulation.spectrum, simulation.K.toRows()[0]],
      [
        [3, 3, 3, 4, 0, 0, 0],
        [5 / 9, 5 / 9, 5 / 9, 0.5, 0, 0, 0],
      ],
    );
    expectNear(simulation.ratiosTo(vector([3, 6, 9, 2, 7, 7, 7])), [2, 2, 2, 0.5, 0, 0, 0, 0, 0]);
  });

  it("as a variation, counts the events from outside as the nominal does, and borrows what it lacks", () => {
    const nominal = simulationOf(
      [
        [50, 0, 10, 0],
        [0, 40, 0, 8],
      ],
      [100, 100],
    );
    const varied = (rows, generated, like = nominal) =>
      new Simulation(migrationOf(rows, generated), NO_JOINING, [0, 1], like);
    // It is twice as large, and lets in 10% more from below.
    const larger = varied(
      [
        [100, 0, 22, 0],
        [0, 80, 0, 0],
      ],
      [200, 200],
    );
    expectNear(
      [larger.spectrum, larger.K.toRows()],
      [
        [200, 200, 20, 0],
        [
          [0.5, 0, 1.1, 0],
          [0, 0.4, 0, 1],
        ],
      ],
    );
    const gapped = varied(
      [
        [100, 0, 22, 0],
        [0, 0, 0, 6],
      ],
      [200, 0],
    );
    expectNear(
      [gapped.spectrum, gapped.K.toRows()[1]],
      [
        [200, 0, 20, 6],
        [0, 0.4, 0, 1],
      ],
    );
  });

  it("as a variation, has no ratio for a side without events, and counts a side that the nominal lacks", () => {
    const nominal = simulationOf([[50, 0, 10]], [100, 100]);
    const like = new Simulation(nominal.migration, NO_JOINING, [0, 1]);
    expectNear(like.ratiosTo(vector([100, 100, 20, 7])), [1, 1, 2, 0]);
    expectNear(
      new Simulation(migrationOf([[50, 0, 10, 4]], [100, 100]), NO_JOINING, [0, 1], like).spectrum,
      [100, 100, 10, 4],
    );
  });

  it("has a ratio near each side, or else that of the totals", () => {
    const simulation = simulationOf(
      [
        [50, 10, 3, 0],
        [0, 40, 1, 0],
        [0, 0, 0, 5],
      ],
      [100, 100],
    );
    expectNear(ratiosNearOutside(vector([200, 400]), simulation), [(3 * 140 + 160) / (3 * 60 + 40), 3]);
  });

  it("takes whole layers around a grid for unknowns, and the corners between them", () => {
    const cellsOf = (outside) =>
      gridWith(
        list(6, () => 10),
        outside,
      ).sides.map((side) => GRID().flowCells[side]);
    expect(cellsOf([[2, 1, 5]])).toEqual([
      [2, 0],
      [2, 1],
      [2, 2],
    ]);
    expect(
      cellsOf([
        [2, 1, 5],
        [0, -1, 5],
      ]),
    ).toEqual([
      [0, -1],
      [1, -1],
      [2, -1],
      [2, 0],
      [2, 1],
      [2, 2],
    ]);
    expect(
      [
        [-1, 3],
        [2, 0],
        [0, -1],
      ].map(([x, y]) => layersOf(GRID(), sideAt(GRID(), x, y))),
    ).toEqual([[0, 3], [1], [2]]);
  });

  it("takes a flow bin of unknown place only if it is filled", () => {
    expect(simulationOf([[...filled(7, 1), 0, 3]], filled(7, 2), NODES()).sides).toEqual([1]);
    expect(simulationOf([[...filled(7, 1), 3, 0]], filled(7, 2), NODES()).sides).toEqual([0]);
    expect(layersOf(NODES(), 0)).toEqual([]);
  });
});

describe("folding", () => {
  // The third reco bin has fakes alone, and those of the last cancel its signal.
  const foldingOf = (model, fakes = [10, 0, 6, -10]) =>
    new Folding(
      simulationOf(
        [
          [40, 0],
          [0, 30],
          [0, 0],
          [0, 10],
        ],
        [100, 100],
        undefined,
        fakes,
      ),
      model,
      vector([1, 2, 3, 4]),
    );
  const spectrum = vector([200, 300]);

  it.each([
    ["local", [2, 3, 220 / 90, 220 / 90]],
    ["total", filled(4, 200 / 80)],
    ["fixed", filled(4, 1)],
  ])("scales fakes that are %s", (model, scales) => {
    const folding = foldingOf(model);
    const fakes = [10, 0, 6, -10].map((count, i) => count * scales[i]);
    expectNear([folding.fakeScales(spectrum), folding.fakesAt(spectrum)], [scales, fakes]);
    const matched = [80, 90, 0, 30];
    expectNear(
      folding.predict(spectrum),
      matched.map((count, i) => count + fakes[i] + i + 1),
    );
    expectNear(
      folding.signal(spectrum),
      matched.map((count, i) => count + (model === "fixed" ? 0 : fakes[i])),
    );
  });

  it("scales the response's rows where every reco bin has fakes", () => {
    const folding = new Folding(
      simulationOf([[40], [20]], [100], undefined, [10, 10]),
      "local",
      filled(2, 0),
    );
    expectNear(folding.K.toRows(), [[0.5], [0.3]]);
  });

  it("knows whether it has fakes", () => {
    expect([foldingOf("local").hasFakes, foldingOf("local", filled(4, 0)).hasFakes]).toEqual([true, false]);
  });
});

describe("the events from outside an axis", () => {
  const lineWith = (edges, generated, below, above) =>
    simulationOf(
      [[...generated.map((count) => count / 2), below, above]],
      generated,
      binningOf({ x: edges }),
    );

  it("are 0.85 times as far out as the nearest density would hold them, and one range at most", () => {
    const found = outsideOf(lineWith([1, 3, 4, 8, 9], [80, 10, 40, 0], 10, 15));
    expect(found.map(({ axis, side }) => [axis, side])).toEqual([
      [undefined, 0],
      [undefined, 1],
    ]);
    expectNear(
      found.map(({ distance }) => distance),
      [(0.85 * 10) / 20, (0.85 * 15) / 5],
    );
    expectNear(outsideOf(lineWith([1, 3], [2], 0, 100))[0].distance, 2);
    expectNear(outsideOf(simulationOf([[0, 5]], [2]))[0].distance, 0);
  });

  it("are those of a layer without its corners, on a grid", () => {
    const found = outsideOf(
      gridWith(
        [10, 20, 30, 40, 50, 60],
        [
          [2, 0, 4],
          [2, 2, 8],
          [1, -1, 3],
          [2, -1, 100],
        ],
      ),
    );
    expectNear(
      found.map(({ axis, side, distance }) => [axis, side, distance]),
      [
        [0, 1, (0.85 * 12) / 60],
        [1, 0, (0.85 * 3) / 7.5],
      ],
    );
  });

  const ratiosAt = (inside, reference, distance, edges = upTo(inside.length)) =>
    ratiosOutside(vector(inside), vector(reference), {
      truth: binningOf({ x: edges }),
      sides: [0, 1],
      outside: [0, 1].map((side) => ({ side, distance })),
    });

  it("carry on an exponential ratio, for three steps at most", () => {
    const inside = list(4, (j) => 2 ** (j + 0.5));
    expectNear(ratiosAt(inside, filled(4, 1), 2.4), [2 ** -2.4, 2 ** 6.4]);
    expectNear(ratiosAt(inside, filled(4, 1), 2.6), [2 ** -2.5, 2 ** 6.5]);
  });

  it("take the trend from the two outer tenths, each at its mean", () => {
    const reference = [1, 3, 1, 1, 9, 9, 9, 1, 1, 3, 1];
    const inside = [2, 6, 4, 4, 1, 1, 1, 1, 1, 9, 3];
    expectNear(ratiosAt(inside, reference, 0.5), [2 * 0.5 ** (1.75 / 1.75), 3 * 3 ** (1.75 / 1.75)]);
  });

  it("take it from single bins up to ten", () => {
    expectNear(ratiosAt([4, 2, ...filled(8, 1)], filled(10, 1), 0.5), [8, 1]);
  });

  it("keep the outer ratio where there is no trend, and else take that of the totals", () => {
    expectNear(ratiosAt([6], [2], 1), [3, 3]);
    expectNear(ratiosAt([6, 0, 4], [2, 1, 1], 1), [3, 4]);
    expectNear(ratiosAt([6, 5, 4], [2, 0, 1], 1), [3, 4]);
    expectNear(ratiosAt([0, 5, 4], [2, 1, 0], 1), [0, 3]);
    expectNear(ratiosAt([-1, 5, 4], [2, 1, 1], 0.5), [2, 3.2]);
  });

  it("have no trend through a ratio that changes sign", () => {
    expectNear(ratiosAt([6, -1, 4], [2, 1, 1], 9), [3, 4]);
  });

  it("go on from the last bin of a grid's axis", () => {
    const generated = [30, 30, 60, 60, 20, 20];
    const simulation = gridWith(generated, [[0, 3, 10]]);
    const inside = vector(generated.map((count, j) => count * 2 ** (2 * (j >> 1) + 1)));
    expectNear(outsideAt(simulation, continued(inside, simulation), 0, 3), 10 * 2 ** (6 + 0.85));
  });

  it("continue a spectrum, with a factor for each side", () => {
    const simulation = lineWith(upTo(2), [20, 20], 10, 5);
    const beyond = [10 * 2 ** -(0.5 + 0.85), 5 * 2 ** (1.5 + 0.425)];
    expectNear(continued(vector([20, 40]), simulation), [20, 40, ...beyond]);
    expectNear(continued(vector([20, 40]), simulation, [3, 7]), [20, 40, 3 * beyond[0], 7 * beyond[1]]);
  });

  it("continue a grid along each axis, from the bin beside them", () => {
    const simulation = gridWith(
      list(6, () => 20),
      [
        [2, 0, 3],
        [2, 1, 9],
        [0, -1, 4],
        [2, -1, 1],
      ],
    );
    const ratio = (x, y) => 2 ** x * 3 ** (y / 2);
    const inside = vector(list(6, (j) => 20 * ratio((j % 2) + 0.5, 2 * (j >> 1) + 1)));
    const [x, y] = [2 + (0.85 * 12) / 30, -(0.85 * 4) / 10];
    const found = continued(inside, simulation, [5, 7]);
    expectNear(outsideAt(simulation, found, 2, 1), 7 * 9 * ratio(x, 3));
    expectNear(outsideAt(simulation, found, 0, -1), 5 * 4 * ratio(0.5, y));
    // This corner is above one axis and below the other, in whichever order they come.
    expectNear(outsideAt(simulation, found, 2, -1), 5 * 7 * ratio(x, y));
  });

  it("have a side's factor once in a corner that is on that side of both axes", () => {
    const simulation = gridWith(
      list(6, () => 20),
      [[2, 3, 1]],
    );
    expectNear(outsideAt(simulation, continued(filled(6, 20), simulation, [5, 7]), 2, 3), 7);
  });

  it("follow the bins that share their reco bins where their place is not known", () => {
    const simulation = simulationOf(
      [
        [1, 0, 0, 0, 0, 0, 0, 3, 0],
        [0, 1, 1, 1, 1, 1, 1, 0, 4],
      ],
      filled(7, 2),
      NODES(),
    );
    expectNear(continued(vector([4, ...filled(6, 6)]), simulation, [5, 7]).slice(7), [3 * 2 * 5, 4 * 3 * 7]);
    const grid = simulationOf([[...filled(6, 1), ...filled(14, 0), 3, 4]], filled(6, 2), GRID());
    expectNear(continued(filled(6, 4), grid, [5, 7]).slice(6), [3 * 2 * 5, 4 * 2 * 7]);
  });

  it("have places half a bin beyond those of the bins", () => {
    expectNear(placesOf(lineWith([0, 1, 5], [4, 4], 1, 1)), [[-0.25, 0.25, -0.75, 0.75]]);
    const grid = gridWith(
      list(6, () => 2),
      [[0, 3, 1]],
    );
    expectNear(placesOf(grid), [list(8, (j) => (j % 2) / 2 - 0.25), list(8, (j) => ((j >> 1) - 1) / 3)]);
    const nodes = simulationOf([filled(8, 1)], filled(7, 2), NODES());
    expectNear(placesOf(nodes), [
      [-0.25, 0.25, ...filled(6, 0)],
      [0, 0, -0.375, -0.125, 0.125, 0.375, 0, 0],
    ]);
  });
});

describe("the blocks of the reco bins", () => {
  const blocksOf = (rows, truth = binningOf({ x: upTo(4) }), reco = binningOf({ u: upTo(rows.length) })) =>
    recoBlocksOf({ axes: { reco, truth }, migration: migrationOf(rows, filled(4, 1), truth) }).map(
      ({ axes }) => axes.map(({ name, edges }) => [name, ...edges].join(" ")).join(),
    );
  const stacked = [...diagonal(filled(4, 5)), ...diagonal(filled(4, 5))];

  it("are cut where their events come from more than half the truth axis apart", () => {
    expect(blocksOf(stacked)).toEqual(["u 0 1 2 3 4", "u 4 5 6 7 8"]);
    expect(blocksOf([[9], [0, 0, 9]])).toEqual(["u 0 1 2"]);
    expect(blocksOf([[9], [0, 0, 99, 1]])).toEqual(["u 0 1", "u 1 2"]);
  });

  it("are judged without the events from outside the axis", () => {
    expect(blocksOf([[1, 0, 0, 0, 99], [1]])).toEqual(["u 0 1 2"]);
    expect(blocksOf([[1], [0, 0, 0, 1, 99]])).toEqual(["u 0 1", "u 1 2"]);
  });

  it("are cut at a seam that has bins without events", () => {
    expect(blocksOf([[0, 0, 0, 9], [], [-1], [9], [0, 9]])).toEqual(["u 0 1", "u 1 2 3", "u 3 4 5"]);
    expect(blocksOf([[], [0, 0, 0, 9], [], [0, 0, 9], [-1]])).toEqual(["u 0 1 2 3 4 5"]);
  });

  it("stay as they are with several axes", () => {
    expect(blocksOf(stacked, binningOf({ x: upTo(2), y: upTo(2) }))).toEqual(["u 0 1 2 3 4 5 6 7 8"]);
    expect(blocksOf(stacked, undefined, binningOf({ u: upTo(4), v: upTo(2) }))).toEqual([
      "u 0 1 2 3 4,v 0 1 2",
    ]);
  });
});

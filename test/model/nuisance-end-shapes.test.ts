import { describe, expect, it } from "vitest";
import { ColumnShapes } from "../../src/analysis/model/columns/column-bias.js";
import { endShapesOf } from "../../src/analysis/model/nuisances/end-shapes.js";
import {
  covarianceOf,
  dot,
  expectClose,
  expectSpread,
  foldingOf,
  list,
  onGrids,
  scaled,
  solve,
  total,
  vector,
} from "./nuisance-support.js";

/** The depths are set by hand, so that the six ranges end at powers of two. */
function nuisancesOf(parts, depths, channel = {}) {
  const folding = foldingOf(parts);
  const { simulation, K } = folding;
  const shapes = new ColumnShapes({}, simulation, K, {});
  for (const end of shapes.ends) end.depths = vector(depths);
  return endShapesOf(shapes, folding, simulation.spectrum, channel);
}

const DEPTHS = [0, 0.5, 3, 32];
const BEYOND = [4, 40, 20, 16];
/** Closed bins of the widths 1, 2, 3 and so on, with 100 events each, and an open one. */
const lineOf = (closed, side = 1) => {
  const edges = [...list(closed + 1, (k) => (k * (k + 1)) / 2), Infinity];
  const columns = [...list(closed, () => [50, 30, 0, 0]), BEYOND];
  return {
    truth: { x: side ? edges : scaled(edges, -1).reverse() },
    columns: side ? columns : columns.reverse(),
    generated: Array(closed + 1).fill(100),
  };
};
const flat = (size, ratio = 1) => vector(Array(size).fill(100 * ratio));

/** What a slope does to the events beyond, as a whole and in each range of depth, with their total kept. */
function shiftsOf(slope, beyond = BEYOND, depths = DEPTHS, whole = beyond) {
  const ramps = [0.5, 1, 2, 4, 8, 16].map((from) =>
    depths.map((depth) => 0.7 * Math.min(Math.max(depth - from, 0), from)),
  );
  return [depths, ...ramps].map((profile) =>
    beyond.map((count, i) => slope * count * (profile[i] - dot(profile, whole) / total(whole))),
  );
}

/** What each reco bin's own doubt in its depth does, with the total kept. */
const ownShiftsOf = (slope) =>
  DEPTHS.map((depth, k) =>
    BEYOND.map(
      (count, i) => 0.3 * slope * BEYOND[k] * Math.max(depth - 0.5, 0) * ((i === k) - count / total(BEYOND)),
    ),
  );

describe("the slope beyond an end", () => {
  it.each([
    [5, 1, 5],
    [6, 1, 5 + 6],
    [6, 0, 5 + 6],
  ])("is at least 30%% over the outer fifth of %i bins, on side %i", (closed, side, length) => {
    const [nuisance] = nuisancesOf(lineOf(closed, side), DEPTHS);
    const [spectrum, slope] = [flat(closed + 1, 2), (2 * 0.3) / length];
    const { shifts, noise } = nuisance.at(spectrum);
    expectClose(shifts, shiftsOf(slope));
    expectSpread(noise.spreads[0], covarianceOf(ownShiftsOf(slope)));
    expectSpread(nuisance.expectedNoise(spectrum).spreads[0], covarianceOf(ownShiftsOf(slope)));
    expect(nuisance).toMatchObject({
      name: `slope in the open ${side ? "last" : "first"} bin`,
      isExact: false,
      multiplicative: true,
      isSigned: false,
      profiledIn: ["affine", "bounds"],
    });
  });

  it.each([0, 1])("is twice what the data show there, where that is more, on side %i", (side) => {
    // The third and the fifth bin are 8 apart.
    const spectrum = [900, 100, 180, 140, 100, 100];
    const [nuisance] = nuisancesOf(lineOf(5, side), DEPTHS);
    expectClose(nuisance.at(vector(side ? spectrum : spectrum.reverse())).shifts, shiftsOf((2 * 0.8) / 8));
  });

  it("moves nothing where nothing is expected, or where the last closed bin is not simulated", () => {
    const line = lineOf(5);
    const blind = { ...line, columns: line.columns.with(4, []), generated: line.generated.with(4, 0) };
    for (const [parts, spectrum] of [
      [line, flat(6, 0)],
      [blind, flat(6)],
    ]) {
      const { shifts, noise } = nuisancesOf(parts, DEPTHS)[0].at(spectrum);
      expectClose(shifts, shiftsOf(0));
      expectSpread(noise.spreads[0], covarianceOf(ownShiftsOf(0)));
    }
  });

  it("has no ranges with one depth, and no shift where all reco bins have it", () => {
    const shiftsAt = (depths) => nuisancesOf(lineOf(5), depths)[0].at(flat(6)).shifts;
    expectClose(shiftsAt([0, 2, 2, 2]), shiftsOf(0.06, BEYOND, [0, 2, 2, 2]).slice(0, 1));
    expect([shiftsAt([2, 2, 2, 2]), shiftsAt([0, 0, 0, 0])]).toEqual([[], []]);
  });

  it.each([
    ["first", (x, y) => ({ x, y })],
    ["second", (x, y) => ({ y, x })],
  ])("of the %s axis may change across the other", (_, axes) => {
    const { truth, columns } = lineOf(5);
    const cell = (reco, { x, y }) => (columns[x] && y === reco.y ? (1 + y) * columns[x][reco.x] : 0);
    const parts = onGrids(axes(truth.x, list(3)), { x: list(5), y: list(3) }, cell, () => 400);
    const [nuisance] = nuisancesOf(parts, [...DEPTHS, ...DEPTHS]);
    const rows = (lower, upper) => [...scaled(BEYOND, lower), ...scaled(BEYOND, 2 * upper)];
    const modes = [rows(1, 1), rows(-0.5, 0.5)];
    expect(nuisance.name).toBe("slope in the open last bin along x");
    expectClose(
      nuisance.at(flat(12, 4)).shifts,
      modes.flatMap((mode) => shiftsOf(0.06, mode, [...DEPTHS, ...DEPTHS], modes[0])),
    );
  });

  it("is named for the side from which events come, and passes over a node with no closed bin", () => {
    const line = lineOf(5);
    const outside = { truth: 5, columns: [...line.columns, BEYOND], generated: line.generated.slice(1) };
    expect(nuisancesOf(outside, DEPTHS).map(({ name }) => name)).toEqual([
      "slope below the axis",
      "slope above the axis",
    ]);
    const nodes = {
      truth: [line.truth, { x: [-Infinity, 0, Infinity] }],
      columns: [...line.columns, BEYOND, BEYOND],
      generated: Array(8).fill(100),
    };
    expectClose(nuisancesOf(nodes, DEPTHS)[0].at(flat(8)).shifts, shiftsOf(0.06));
  });

  describe("is left out below half a standard deviation of the data", () => {
    const line = lineOf(5);
    const simulated = list(4, (i) => total(line.columns.map((column) => column[i])));
    /** For data of `size` times the simulation, whose events have this weight. */
    const sigmasAt = (size, background, weight) => {
      const variances = simulated.map((count) => weight * Math.max(size * count + background, weight));
      const squares = shiftsOf(0.06 * size).flatMap((shift) => shift.map((d, i) => d ** 2 / variances[i]));
      return Math.sqrt(total(squares));
    };

    it.each([
      ["counts", 0, 1, (values) => ({ counts: { values } })],
      ["counts on a background", 300, 1, (values) => ({ counts: { values } })],
      ["weights", 0, 9, (values, squaredWeights) => ({ counts: { values, squaredWeights } })],
      ["a given variance", 30, 0.1, (values, variance) => ({ counts: { values }, noise: { variance } })],
    ])("for %s", (_, background, weight, channelOf) => {
      const kept = [0.495, 0.505].map((sigmas) => {
        const size = solve((one) => sigmasAt(one, background, weight), sigmas, 0, 100);
        const values = simulated.map((count) => size * count + background);
        const channel = channelOf(vector(values), vector(scaled(values, weight)));
        return nuisancesOf({ ...line, background: Array(4).fill(background) }, DEPTHS, channel).length;
      });
      expect(kept).toEqual([0, 1]);
    });

    it("and where the data show no signal", () => {
      const parts = { ...line, background: Array(4).fill(1e4) };
      for (const count of [0, 5e3])
        expect(nuisancesOf(parts, DEPTHS, { counts: { values: vector(Array(4).fill(count)) } })).toEqual([]);
    });
  });
});

import { describe, expect, it } from "vitest";
import { readInputs } from "../../src/analysis/inputs/inputs.js";
import { interpolationNuisance } from "../../src/analysis/model/nuisances/interpolation.js";
import { problemOf } from "../../src/analysis/model/problem.js";
import { Notes } from "../../src/notes.js";
import { covarianceOf, expectClose, foldingOf, list, scaled, vector } from "./nuisance-support.js";

const ROWS = [
  [60, 20, 0],
  [20, 60, 20],
  [0, 20, 60],
];
const BASE = { response: ROWS, truthAxis: "columns", truthEdges: [0, 1, 2, 3], bins: "all" };
const COUNTS = { ...BASE, generated: [100, 200, 100] };
// It predicts 160, 220 and 220 events.
const SPECTRUM = vector([200, 400, 300]);

const nuisancesOf = (options) => problemOf(readInputs(options, new Notes())).nuisances;
const namesOf = (options) => nuisancesOf(options).map(({ name }) => name);

describe("the list of nuisances", () => {
  it("holds each source once, with the systematics in the order given", () => {
    const varied = { response: ROWS.with(0, [62, 21, 0]) };
    const options = {
      ...COUNTS,
      reconstructed: [88, 110, 88],
      fakesUncertainty: 0.1,
      backgrounds: [{ name: "top", source: { values: [5, 5, 5], edges: [0, 1, 2, 3] }, uncertainty: 0.2 }],
      systematics: [
        { name: "flux", universes: [varied, varied] },
        { name: "table", covariance: covarianceOf([[1, 2, 3]]) },
        { name: "scale", up: varied },
      ],
    };
    expect(namesOf(options)).toEqual([
      "simulation statistics",
      "background statistics",
      "top",
      "fakes",
      "flux",
      "table",
      "scale",
    ]);
    expect(namesOf({ ...COUNTS, simulationNoise: false })).toEqual([]);
    expect(namesOf({ ...COUNTS, simulationNoise: false, interpolate: 2 })).toEqual(["interpolation"]);
  });
});

describe("the doubt in interpolation", () => {
  it("is half of what the shape inside each coarse bin changes", () => {
    const folding = foldingOf({
      columns: [[20, 0], [30, 30], [], [], [10, 0], [0, 10]],
      generated: [20, 60, 0, 0],
    });
    const nuisance = interpolationNuisance(folding, Int32Array.from([0, 0, 1, 1, 2, 3]));
    // As simulated, the first two would hold 40 and 120.
    expectClose(nuisance.at(vector([100, 60, 7, 9, 50, 5])).shifts, [scaled([60 - 30, -30], 0.5)]);
    expect(nuisance).toMatchObject({ isExact: false, multiplicative: true, isSigned: true, profiledIn: [] });
  });
});

describe("the errors of an efficiency", () => {
  const efficiency = { values: [0.8, 0.5], variances: [0.08 ** 2, 0.1 ** 2], edges: [0, 1, 3] };
  const sourceOf = (options) =>
    nuisancesOf({ ...BASE, efficiency, ...options }).find(({ name }) => name === "efficiency statistics");
  const SHIFTS = [scaled([120, 40, 0], 0.1), scaled([40, 120 + 37.5, 40 + 112.5], 0.2)];

  it("each scale the truth bins that they cover", () => {
    const nuisance = sourceOf({});
    expectClose(nuisance.at(SPECTRUM).shifts, SHIFTS);
    expect(nuisance).toMatchObject({
      isExact: false,
      multiplicative: true,
      isSigned: false,
      profiledIn: ["bounds"],
    });
  });

  it("scale their share of a merged bin", () => {
    const [first, second] = sourceOf({ fineBins: [0, 2, 3] }).at(vector([300, 0])).shifts;
    expectClose(
      [first, second],
      [scaled([80, 80, 20], (0.1 * 80) / 180), scaled([80, 80, 20], (0.2 * 100) / 180)],
    );
  });

  it("scale all the parts of an interpolated bin", () => {
    const { nuisances, simulation } = problemOf(
      readInputs({ ...BASE, efficiency, interpolate: 3 }, new Notes()),
    );
    expectClose(nuisances.at(-1).at(simulation.spectrum).shifts, [
      scaled([60, 20, 0], 0.1),
      scaled([20, 80, 80], 0.2),
    ]);
  });

  it("leave the events from outside the axis alone", () => {
    const { shifts } = sourceOf({ fineBins: [0, 1, 2] }).at(vector([200, 400, 1000]));
    expectClose(shifts, [SHIFTS[0], scaled([40, 120, 40], 0.2)]);
  });

  it("count if any bin has one, unless simulationNoise is off", () => {
    const withVariances = (variances) => sourceOf({ efficiency: { ...efficiency, variances } });
    expect(withVariances([0, 0.01])).toBeDefined();
    for (const none of [
      withVariances([0, 0]),
      withVariances(undefined),
      sourceOf({ simulationNoise: false }),
    ])
      expect(none).toBeUndefined();
  });
});

describe("a systematic that is a covariance", () => {
  const sourceOf = (systematic, options = {}) =>
    nuisancesOf({ ...COUNTS, systematics: [{ name: "table", ...systematic }], ...options }).at(-1);
  const PARTS = [
    [0.1, 0, 0.3],
    [0.2, 0, -0.1],
  ];
  const covariance = covarianceOf(PARTS);

  it("has as many shifts as its rank, which add up to it", () => {
    const nuisance = sourceOf({ covariance, group: "detector" });
    const { shifts } = nuisance.at(SPECTRUM);
    expect(shifts).toHaveLength(2);
    expectClose(covarianceOf(shifts), covariance);
    expect(nuisance).toMatchObject({
      group: "detector",
      isExact: true,
      multiplicative: false,
      isSigned: false,
      profiledIn: ["affine", "bounds"],
    });
    expect(nuisance.onSignal).toBeUndefined();
    expect(sourceOf({ covariance }, { profile: false }).profiledIn).toEqual([]);
    expect(sourceOf({ covariance, profile: false }, { profile: true }).profiledIn).toEqual([]);
    expectClose(sourceOf({ covariance: covarianceOf([[0, 0, 0]]) }).at(SPECTRUM).shifts, [[0, 0, 0]]);
  });

  it("scales with the prediction where it is relative", () => {
    const nuisance = sourceOf({ covariance, relative: true }, { backgrounds: [{ source: [40, 0, 80] }] });
    const timesEach = (counts) =>
      covarianceOf(PARTS.map((part) => part.map((share, i) => share * counts[i])));
    expectClose(covarianceOf(nuisance.at(SPECTRUM).shifts), timesEach([200, 220, 300]));
    expectClose(covarianceOf(nuisance.onSignal(SPECTRUM).shifts), timesEach([160, 220, 220]));
    expect(nuisance).toMatchObject({ isExact: false, multiplicative: true });
  });

  it("is regrouped with the reco bins, unless it is relative", () => {
    const options = { recoEdges: [0, 1, 2, 3], recoBins: [0, 2, 3], fineBins: [0, 2, 3] };
    const { shifts } = sourceOf({ covariance }, options).at(vector([1, 1]));
    expectClose(covarianceOf(shifts), covarianceOf(PARTS.map(([first, , last]) => [first, last])));
    expect(() => sourceOf({ covariance, relative: true }, options)).toThrow(/cannot be regrouped/);
  });

  /** The first two of its bins have this correlation, so that its least eigenvalue is 1 less that. */
  const shiftsWith = (correlation, size) => {
    const square = (entry) => list(size, (i) => list(size, (j) => entry(i, j)));
    const given = square((i, j) => 4 * (i === j ? 1 : i + j === 1 ? correlation : 0));
    const options = { response: list(size, (i) => ROWS[i % 3]), generated: [1e4, 1e4, 1e4] };
    return sourceOf({ covariance: given }, options).at(SPECTRUM).shifts;
  };

  it.each([
    [3, 0.02],
    [20, 0.02],
    [30, 0.03],
  ])("of %i bins may have an eigenvalue down to −%f, which is dropped", (size, limit) => {
    expect(shiftsWith(1 + 0.98 * limit, size)).toHaveLength(size - 1);
    expect(() => shiftsWith(1 + 1.02 * limit, size)).toThrow(/is not a covariance/);
  });

  it("drops an eigenvalue below 10⁻¹⁴ for each bin", () => {
    expect([2.5e-14, 3.5e-14].map((least) => shiftsWith(1 - least, 3).length)).toEqual([2, 3]);
  });
});

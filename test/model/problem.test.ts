import { describe, expect, it } from "vitest";
import { dataSizeOf, expectedSpectrum, scalePerEvent } from "../../src/analysis/model/data-size.js";
import { choosePrior } from "../../src/analysis/model/prior.js";
import { withSimulation } from "../../src/analysis/model/problem.js";
import { leftOutOfTotals, normalisedAxis } from "../../src/analysis/model/quantities.js";
import { labelsOf, markedBins, recoShares } from "../../src/analysis/model/wide-profiles.js";
import {
  binningOf,
  diagonal,
  expectNear,
  filled,
  list,
  simulationOf,
  times,
  upTo,
  vector,
} from "./small-parts.js";
import { perfect, problemFor } from "./small-problems.js";

/** Half of what is generated is seen, in its own bin. */
const simulated = (generated, options) =>
  problemFor({ response: diagonal(times(generated, 0.5)), generated, bins: "all", ...options });
const PLANE = { truthEdges: { x: [0, 1, 3], y: [0, 5, 15] }, bins: { x: "all", y: "all" } };
const plane = (options, generated = [20, 20, 20, 20]) => simulated(generated, { ...PLANE, ...options });
/** The same cells, which only `generated` knows to be a plane, taken by their numbers. */
const flattened = (options, [x, y] = [2, 2]) =>
  simulated([20, 20, 20, 20], {
    generated: { values: filled(4, 20), flattenedFrom: [{ bins: x }, { bins: y }] },
    bins: [0, 2, 4],
    fineBins: [0, 1, 2, 4],
    ...options,
  });
/** Two bins, and 10 events from below them. */
const FED = {
  response: {
    values: [
      [0, 0, 0, 0],
      [10, 20, 0, 0],
      [0, 0, 20, 0],
      [0, 0, 0, 0],
    ],
    xEdges: [0, 1, 2],
    yEdges: [0, 1, 2],
    flow: true,
  },
  truthAxis: "y",
  generated: [40, 40],
  bins: "all",
};

describe("the prior", () => {
  it("is the simulation, or flat where that has no events or is not wanted", () => {
    expect(simulated([20, 60]).prior).toEqual({ spectrum: vector([20, 60]), source: "simulation" });
    const flat = { spectrum: vector([1, 3]), source: "flat" };
    expect(simulated([20, 60], { prior: "flat", truthEdges: [0, 1, 4] }).prior).toEqual(flat);
    expect(perfect(2, { truthEdges: [0, 1, 4] }).prior).toEqual(flat);
  });

  it("takes an end bin of over 100 times the rest for an open one", () => {
    const flat = (edges) => {
      const truth = binningOf({ x: edges });
      const ones = filled(truth.bins, 1);
      return choosePrior({ prior: "flat", axes: { truth }, settings: {} }, simulationOf([ones], ones, truth))
        .spectrum;
    };
    expectNear(
      [flat([5, 6, 8, 308]), flat([5, 6, 8, 309])],
      [
        [1, 2, 300],
        [1, 2, 2],
      ],
    );
    expectNear(
      [flat([-295, 5, 6, 8]), flat([-296, 5, 6, 8])],
      [
        [300, 1, 2],
        [1, 1, 2],
      ],
    );
    expectNear([flat([0, 2, 999]), flat([0, 7])], [[2, 2], [7]]);
  });

  it("leaves the truth's edges as they are", () => {
    expectNear(perfect(2, { truthEdges: [0, 1, 999] }).inputs.axes.truth.edges, [0, 1, 999]);
  });

  it("has no negative bins, and must have a positive one", () => {
    expect(perfect(3, { prior: [4, -1, 0] }).prior).toEqual({
      spectrum: vector([4, 0, 0]),
      negative: [1],
      source: "given",
    });
    expect(() => perfect(2, { prior: [0, -1] })).toThrow("prior has no positive entry");
  });

  it("has events from outside in proportion, or by its trend where a bend reaches them", () => {
    expectNear(problemFor({ ...FED, prior: [80, 160] }).prior.spectrum, [80, 160, 30]);
    expectNear(
      problemFor({ ...FED, prior: [80, 160], ratioBend: 0.1 }).prior.spectrum[2],
      20 * 2 ** -(0.5 + 0.425),
    );
  });

  const sourceAt = (predicted, options) =>
    perfect(2, { prior: [predicted / 2, predicted / 2], ...options }).prior.source;
  /** On either side of a fifth of the signal less three errors, and of five times the signal plus three. */
  function expectLimits(signal, error, options) {
    const [low, high] = [(signal - 3 * error) / 5, 5 * (signal + 3 * error)];
    const sources = [0.999 * low, 1.001 * low, 0.999 * high, 1.001 * high].map((predicted) =>
      sourceAt(predicted, options),
    );
    expect(sources).toEqual(["rescaled", "given", "given", "rescaled"]);
  }

  it("is rescaled where it is five times off, beyond three errors", () => {
    expectLimits(100, 10, { data: [60, 40] });
    expectLimits(100, 20, { data: [60, 40], variance: [300, 100] });
    expectLimits(100, 5, { data: { values: [60, 40], variances: [15, 10] } });
    expectLimits(300, 25, { data: [250, 150], backgrounds: [{ source: [60, 40], uncertainty: 0.15 }] });
    expect(perfect(2, { prior: [1, 2], data: [60, 40] }).prior.mismatch).toEqual({ predicted: 3, seen: 100 });
  });

  it("is compared with the data less their fakes", () => {
    expectLimits(80, 8, {
      data: [60, 40],
      response: diagonal([40, 40]),
      responseKind: "counts",
      generated: [40, 40],
      reconstructed: [50, 50],
    });
  });

  it("keeps its size where no signal is seen, or none predicted", () => {
    expect(
      [
        [5, 4],
        [5, 5],
      ].map((data) => sourceAt(1e6, { data })),
    ).toEqual(["given", "rescaled"]);
    expect(
      perfect(2, {
        response: [
          [1, 0],
          [0, 0],
        ],
        prior: [0, 5],
        data: [100, 0],
      }).prior.source,
    ).toBe("given");
  });
});

describe("the size of the data", () => {
  const sizeOf = (problem, values, squaredWeights) => {
    const { background, toData, scale } = dataSizeOf(problem, {
      values: vector(values),
      squaredWeights: squaredWeights && vector(squaredWeights),
    });
    return [background, toData, scale];
  };

  it("is their total less backgrounds and fakes, over the prior's", () => {
    const problem = simulated([40, 40], {
      reconstructed: [30, 20],
      fakes: "total",
      backgrounds: [{ source: [5, 15] }],
    });
    expectNear(sizeOf(problem, [100, 70]), [[35, 15], 3, 3]);
    expectNear(sizeOf(problem, [1, 1]), [[5, 15], 1 / 40, 1 / 40]);
    expectNear(sizeOf(perfect(2, { prior: [10, 10] }), [30, 30]), [[0, 0], 3, 1]);
  });

  it("is at least one event, and the error of the backgrounds", () => {
    expectNear(
      sizeOf(perfect(2, { prior: [10, 10], backgrounds: [{ source: [9, 9] }] }), [8, 8], [32, 32])[1],
      4 / 20,
    );
    const backgrounds = [
      { source: [10, 20], uncertainty: 0.1 },
      { source: [20, 20], uncertainty: 0.1 },
    ];
    expectNear(sizeOf(perfect(2, { prior: [10, 10], backgrounds }), [31, 41])[1], 5 / 20);
    expectNear(
      sizeOf(
        perfect(2, {
          response: [
            [1, 0],
            [0, 0],
          ],
          prior: [0, 5],
        }),
        [9, 0],
      )[1],
      1,
    );
  });

  it("scales the expected spectrum, and anchors a grid at one event", () => {
    expectNear(
      [{ data: [50, 70] }, {}].map((options) => expectedSpectrum(simulated([20, 60], options))),
      [
        [60, 180],
        [20, 60],
      ],
    );
    expectNear(
      [{}, { prior: [7, 8] }].map((options) => scalePerEvent(simulated([20, 60], options))),
      [1 / 40, 1],
    );
    expectNear(scalePerEvent({ ...perfect(2), prior: { source: "flat", spectrum: filled(2, -1) } }), 1);
  });
});

describe("the quantities", () => {
  const partOf = ({ quantities }, key) => quantities.map((quantity) => quantity[key]);
  const line = (options) => perfect(3, { truthEdges: [0, 1, 3, 7], bins: [0, 1, 3], ...options });

  it("are divided by the width and the luminosity, and fractions by the width alone", () => {
    const factors = [
      {},
      { luminosity: 5 },
      { luminosity: 5, density: true },
      { luminosity: 5, density: true, normalize: true },
    ].map((options) => partOf(line(options), "factor"));
    expectNear(factors, [
      [1, 1],
      [0.2, 0.2],
      [0.2, 0.1],
      [1, 0.5],
    ]);
    expectNear(partOf(plane({ density: true }), "factor"), [1 / 5, 1 / 10, 1 / 10, 1 / 20]);
    expect(partOf(line(), "total")).toEqual([undefined, undefined]);
  });

  it("are fractions of the wide bins, or as functionals of all the fine bins", () => {
    expectNear(partOf(line({ normalize: true }), "total"), [
      [1, 1, 0],
      [1, 1, 0],
    ]);
    const problem = problemFor({
      ...FED,
      bins: undefined,
      functionals: [
        [2, 0],
        [3, 1],
      ],
      normalize: true,
    });
    expectNear(
      [partOf(problem, "h"), partOf(problem, "total")],
      [
        [
          [2, 0, 0],
          [3, 1, 0],
        ],
        [
          [1, 1, 0],
          [1, 1, 0],
        ],
      ],
    );
  });

  it("are fractions of their own slice, and densities along it", () => {
    const problem = plane({ normalize: "y", density: true });
    expectNear(partOf(problem, "total"), [
      [1, 0, 1, 0],
      [0, 1, 0, 1],
      [1, 0, 1, 0],
      [0, 1, 0, 1],
    ]);
    expectNear(partOf(problem, "factor"), [0.2, 0.2, 0.1, 0.1]);
    expect(normalisedAxis(plane({ normalize: "x", bins: { x: "all" } }).inputs)).toBeUndefined();
  });

  it("leave a bin of a plane with nothing simulated out of the others' total", () => {
    expectNear(partOf(plane({ normalize: true }, [20, 20, 20, 0]), "total"), [
      ...list(3, () => [1, 1, 1, 0]),
      [1, 1, 1, 1],
    ]);
    expect(leftOutOfTotals(plane({ bins: { x: [0, 3], y: "all" } }, [20, 0, 0, 0]).inputs)).toEqual([
      false,
      true,
    ]);
    expect(leftOutOfTotals(simulated([20, 0]).inputs)).toEqual([false, false]);
  });

  it("need whole slices along the axis of normalize", () => {
    expect(() => plane({ normalize: "x", bins: { y: "all" } })).toThrow(
      "not every wide bin has a range of it",
    );
    expect(() => plane({ normalize: "x", bins: [{ x: "all", y: [0, 5] }, { y: [5, 15] }] })).toThrow(
      "not every wide bin",
    );
    expect(() => plane({ normalize: "x", bins: undefined, functionals: [filled(4, 1)] })).toThrow(
      "not every wide bin",
    );
    const slices = [
      { x: [0, 1, 3], y: [0, 5] },
      { x: [0, 3], y: [5, 15] },
    ];
    expect(() => plane({ normalize: "y", bins: slices })).toThrow("make no slice");
    expectNear(partOf(plane({ normalize: "x", bins: slices }), "total"), [
      [1, 1, 0, 0],
      [1, 1, 0, 0],
      [0, 0, 1, 1],
    ]);
    expectNear(partOf(plane({ normalize: "x", bins: slices.toReversed() }), "total"), [
      [0, 0, 1, 1],
      [1, 1, 0, 0],
      [1, 1, 0, 0],
    ]);
  });

  it("make no slice of a row that another bin sums over", () => {
    expect(() => plane({ normalize: "x", bins: [{ x: [0, 1], y: "all" }, { x: [1, 3] }] })).toThrow(
      "make no slice",
    );
  });

  it("have no density in an open bin, or over flat bin numbers", () => {
    expect(() => line({ truthEdges: [0, 1, 3, Infinity], bins: "all", density: true })).toThrow(
      "is open, and so has no density",
    );
    expect(() => plane({ bins: [0, 3, 4], density: true })).toThrow("flat bin numbers would make density");
    expect(() => flattened({ density: true })).toThrow("The truth has 4 bins (x: 2 bins");
    expectNear(partOf(perfect(3, { bins: [0, 1, 3], density: true }), "factor"), [1, 0.5]);
  });
});

describe("the wide bins", () => {
  it("each have their share of a reco bin", () => {
    const problem = perfect(2, {
      response: [
        [0.5, 0.25],
        [0, 0.5],
      ],
    });
    expectNear(recoShares(problem, vector([30, 20])), [
      [0.75, 0],
      [0.25, 1],
    ]);
  });

  it("are marked, and not warned of, where nothing was generated", () => {
    const problem = simulated([20, 0, 20, 0], { truthEdges: upTo(4), bins: [0, 1, 2, 4] });
    expect(markedBins(problem).map(({ label, unsimulated }) => [label, unsimulated])).toEqual([
      ["0–1", undefined],
      ["1–2", true],
      ["2–4", undefined],
    ]);
    expect(labelsOf(problem, (k) => k > 0)).toEqual(["2–4"]);
  });
});

describe("inputs that make no model", () => {
  it("include noise for probabilities, and events where none were generated", () => {
    expect(() => perfect(2, { simulationNoise: true })).toThrow(
      "simulationNoise needs the simulation's size",
    );
    const withCell = (generated) => () =>
      problemFor({
        response: diagonal([500, 1]),
        generated: [1000, generated],
        responseKind: "counts",
        bins: "all",
      });
    expect(withCell(0)).toThrow("has events in fine bin 1–2, where generated has none");
    expect(withCell(-1)).not.toThrow();
  });

  it("include an efficiency above 1.5, unless the response is absolute", () => {
    const at = (cell, responseKind) => () =>
      problemFor({ response: diagonal([cell, cell]), generated: [100, 100], responseKind, bins: "all" });
    expect(at(150, "counts")).not.toThrow();
    expect(at(151, "counts")).toThrow("holds 1.51 times the events of generated");
    expect(() => perfect(2, { response: diagonal([3, 3]), responseKind: "absolute" })).not.toThrow();
  });

  it.each([
    { data: { values: [5, 5], variances: [2, 2] } },
    { data: [5, 5], covariance: diagonal([5, 5]) },
    { data: [5, -1], variance: [5, 5] },
  ])("include po-poisson for %j", (options) => {
    expect(() => perfect(2, { ...options, method: "po-poisson" })).toThrow(
      "po-poisson is for independent, unweighted counts",
    );
    expect(() => perfect(2, { ...options, method: "po" })).not.toThrow();
    expect(() => perfect(2, { data: [5, 0], method: "po-poisson" })).not.toThrow();
  });

  it.each([
    ["shape", ["none", "convex"]],
    ["ratioSlope", 1],
    ["ratioBend", 0.1],
  ])("include %s over the flat bin numbers of a plane", (key, value) => {
    expect(() => flattened({ [key]: value })).toThrow(
      `The truth has 2 × 2 bins, which fineBins takes as one row of numbered cells, with x running fastest, so ${key} would tie the end of each row to the start of the next. Give fineBins and bins for each axis, as {x: …, y: …}.`,
    );
    expect(() => flattened({ shape: "none" })).not.toThrow();
    expect(() => flattened({ [key]: value }, [4, 1])).not.toThrow();
  });
});

describe("a problem", () => {
  it("shares the chance to miss among simultaneous intervals, and clips unless told not to", () => {
    const { model } = perfect(4, { level: 0.9 });
    expectNear([model.alpha, model.level, model.fineBins], [0.1, 0.9, 4]);
    expectNear(perfect(4, { level: 0.9, simultaneous: true }).model.alpha, 0.025);
    expect([model.clip, perfect(2, { clip: false }).model.clip]).toEqual([true, false]);
  });

  it("has the curvature of its bend, or else a plain one, by which a grid is always smoothed", () => {
    const parabola = vector(list(6, (j) => (j % 3) ** 2));
    const grid = (options) =>
      perfect(6, { truthEdges: { x: upTo(3), y: upTo(2) }, bins: { x: [0, 3], y: "all" }, ...options });
    const bent = grid({ ratioBend: 0.1 });
    expectNear(
      [bent.curvature(), bent.model.smoothing(), grid().curvature()].map(({ D }) => D.times(parabola)),
      [
        [9, 9],
        [2, 2],
        [2, 2],
      ],
    );
    expect(perfect(3, { truthEdges: { x: upTo(3), y: [0, 1] } }).model.smoothing).toBeUndefined();
    const nodes = [2, 3].map((bins) => ({ axes: [{ name: "x", edges: upTo(bins) }] }));
    expectNear(
      perfect(5, { truthBinning: { nodes } })
        .model.smoothing()
        .D.times(vector([9, 9, 0, 1, 4])),
      [2],
    );
  });

  it("counts the noise of its truth only where the simulation is the bend's reference", () => {
    // A sum that estimates the first bin has the binomial noise of the efficiency, or else the Poisson noise of the cell.
    const variance = (options) => {
      const [spread] = simulated([100, 100], options).nuisances[0].at(vector([100, 100])).noise.spreads;
      return spread.diagonal()[0];
    };
    expectNear([{}, { ratioBend: 0.1, prior: "flat" }, { ratioBend: 0.1 }].map(variance), [25, 25, 50]);
  });

  const varied = (cell) => ({ response: diagonal([cell, 50]), generated: [100, 100] });
  const systematics = [
    { name: "a", up: varied(60) },
    { name: "b", universes: [varied(40), varied(60)] },
  ];

  it("with another simulation, keeps its systematics' shifts unless they are given anew", () => {
    const like = simulated([100, 100], { systematics, simulationNoise: false });
    const { migration } = problemFor({ ...varied(55), bins: "all" }).inputs;
    const shiftsOf = ({ nuisances }) =>
      nuisances.map((one) => one.at(vector([100, 100])).shifts.map(([first]) => first));
    const draws = [-10 / Math.SQRT2, 10 / Math.SQRT2];
    expectNear(withSimulation(like, migration).model.K.toRows(), diagonal([0.55, 0.5]));
    expectNear(shiftsOf(withSimulation(like, migration)), [[10], draws]);
    expectNear(shiftsOf(withSimulation(like, migration, like.inputs.variations)), [[5], draws]);
    const other = simulated([100, 100], { systematics: [{ name: "a", up: varied(70) }] }).inputs.variations;
    expectNear(shiftsOf(withSimulation(like, migration, other)), [[15], draws]);
  });

  it("interpolates another simulation as it did its own", () => {
    const options = { truthEdges: upTo(4), recoEdges: upTo(4), interpolate: 2 };
    const like = simulated(
      list(4, () => 100),
      options,
    );
    const { migration } = simulated(
      list(4, () => 300),
      { ...options, interpolate: undefined },
    ).inputs;
    expectNear(withSimulation(like, migration).prior.spectrum, filled(8, 150), 1e-6);
  });
});

import { describe, expect, it, vi } from "vitest";
import { adversarialAnsatz, coverage, SolverError, unfold } from "../../src/index.js";
import { Solver } from "../../src/solver/solver.js";
import * as adversarial from "../../src/study/adversarial.js";
import { resultOf, Study, tallyFor } from "../../src/study/coverage.js";
import { userStudy } from "../support/paper-cases.js";
import { codes, ends, expectClose, identity, refused, Z95 } from "../support/results.js";
import { evenly, falling, smearedGrid } from "../support/smeared-grid.js";

const direct = (truth) => ({ response: identity(truth.length), truthAxis: "columns", bins: "all", truth });
const expectNear = ({ coverageInterval }, bin, value, slack = 0.005) => {
  expect(coverageInterval[bin][0] - slack).toBeLessThan(value);
  expect(coverageInterval[bin][1] + slack).toBeGreaterThan(value);
};

describe("coverage", () => {
  it("finds the level and the width of least squares under correlated normal noise", () => {
    const { methods } = coverage({
      ...direct([50, 60]),
      bins: 1,
      noise: "gaussian",
      covariance: [
        [4, 3],
        [3, 9],
      ],
      method: "ls",
      level: "1sigma",
      toys: 5000,
    });
    expectNear(methods.ls, 0, 0.6827);
    expectClose(methods.ls.meanWidth, [2 * Math.sqrt(19)]);
    expect(methods.ls).toMatchObject({ guarantee: "exact", undercovers: [false] });
  });

  it("marks a bin that a wrong response biases by two standard deviations", () => {
    const trueResponse = [
      [0.8, 0],
      [0, 1],
    ];
    const { ls } = coverage({
      ...direct([100, 100]),
      trueResponse,
      noise: "gaussian",
      variance: [100, 100],
      method: "ls",
      toys: 4000,
    }).methods;
    // Φ(1.96 − 2) − Φ(−1.96 − 2)
    expectNear(ls, 0, 0.484);
    expect(ls.undercovers).toEqual([true, false]);
  });

  it("shows OSB undercovering on the counterexample of Batlle and others, where PO covers", () => {
    const truth = [...Array(11).fill(0), 1];
    const functionals = [[...Array(11).fill(1), -1]];
    const options = {
      response: identity(12),
      truthAxis: "columns",
      functionals,
      truth,
      prior: truth,
      variance: Array(12).fill(1),
    };
    const { osb, po } = coverage({ ...options, noise: "gaussian", toys: 3000 }).methods;
    expectNear(osb, 0, 0.54, 0.01);
    expect(po.undercovers).toEqual([false]);
  });

  it("does to each toy exactly what unfold does", () => {
    const options = {
      ...userStudy("jets", 60, 900),
      shape: ["decreasing", "convex"],
      method: ["po", "osb", "po-poisson"],
      simulationNoise: true,
    };
    const study = coverage({ ...options, samples: [options.data] });
    for (const method of options.method)
      expect(study.methods[method].meanWidth).toEqual(
        ends(unfold(options), method).map(([lower, upper]) => upper - lower),
      );
  });

  it("counts an empty interval as a miss of width zero, and an unbounded one as a hit", () => {
    const { ssb } = coverage({ ...direct([1]), variance: [1], samples: [[-9], [5]], method: "ssb" }).methods;
    expect(ssb).toMatchObject({ coverage: [0], empty: [1] });
    expectClose([ssb.meanWidth, ssb.meanWidthError], [Z95, Z95]);
    const blind = coverage({
      ...direct([5, 5]),
      response: [
        [1, 0],
        [0, 0],
      ],
      method: "osb",
      toys: 5,
    }).methods.osb;
    expect([blind.coverage[1], blind.meanWidth[1], blind.unbounded]).toEqual([1, Infinity, [0, 5]]);
  });

  it("gives the same numbers however the toys are split, and others for another seed", () => {
    const options = { ...userStudy("peaks", 40), toys: 30, redrawResponse: true };
    const tally = tallyFor(new Study(options).outline);
    for (const range of [
      [17, 30],
      [0, 1],
      [1, 17],
    ])
      tally.add(JSON.parse(JSON.stringify(new Study(options).run(...range))));
    expect(resultOf(new Study(options).outline, tally)).toEqual(coverage(options));
    expect(coverage({ ...options, seed: 2 }).methods.po.meanWidth).not.toEqual(
      coverage(options).methods.po.meanWidth,
    );
  });

  it("redraws a simulation of two axes, and covers only where its noise is allowed for", () => {
    const edges = { a: evenly(4, 3), b: evenly(4, 2) };
    const simulation = smearedGrid(falling, edges, edges);
    const study = {
      ...simulation,
      truthAxis: "columns",
      bins: "all",
      method: "ls",
      toys: 400,
      redrawResponse: true,
    };
    const [allowed, ignored] = [true, false].map(
      (simulationNoise) => coverage({ ...study, simulationNoise }).methods.ls,
    );
    for (let bin = 0; bin < 6; bin++) expectNear(allowed, bin, 0.95, 0.01);
    expect(ignored.undercovers).toContain(true);
  });

  it("names the seed and the index of a toy that fails", () => {
    const { least } = Solver.prototype;
    let bounds = 0;
    const spy = vi.spyOn(Solver.prototype, "least").mockImplementation(function (...given) {
      if (++bounds > 6) throw new SolverError("No certificate.");
      return least.apply(this, given);
    });
    expect(() => coverage({ ...direct([50]), method: "osb", seed: 7 })).toThrow(
      /Toy 3 of seed 7 .*No certificate/,
    );
    spy.mockRestore();
  });

  it("takes the prior for the truth, and warns of a truth that breaks the assumptions", () => {
    const result = coverage({
      ...direct([1, 1]),
      truth: undefined,
      prior: [30, 80],
      shape: "decreasing",
      toys: 2,
    });
    expect(result.bins.map(({ truth }) => truth)).toEqual([30, 80]);
    expect(codes(result)).toContain("truth-breaks-assumption");
  });

  it.each([
    [{ truth: undefined }, /no truth/],
    [{ truth: [1, -1] }, /is -1 in 1–2/],
    [{ noise: "gaussian" }, /Give variance or covariance/],
    [{ samples: [[1, 2, 3]] }, /row of samples has 3 bins/],
    [{ samples: [[1, 2]], toys: 5 }, /only 1 row/],
    [{ redrawResponse: true }, /simulation's size/],
    [{ adversarial: 5 }, /several truth bins in each/],
  ])("refuses %j", (keys, message) =>
    expect(refused(() => coverage({ ...direct([5, 5]), ...keys }))).toMatch(message),
  );
});

describe("the adversarial search", () => {
  const options = { ...userStudy("peaks", 320), fineBins: 40, method: "ls", adversarial: 60 };

  it("finds a simulation with which least squares undercovers on fresh toys, as it does not with the honest one", () => {
    const { coverage: judged, ansatz } = adversarialAnsatz(options);
    const worst = judged.indexOf(Math.min(...judged));
    const { truth, trueResponse } = options;
    const variance = trueResponse.map((row) => row.reduce((total, share, j) => total + share * truth[j], 0));
    const known = { ...options, variance };
    expect(ansatz.values).toHaveLength(320);
    expect(coverage(known).methods.ls.undercovers).toContain(true);
    expect(judged[worst]).toBeLessThan(0.93);
    expect(Math.min(...coverage({ ...known, adversarial: undefined }).methods.ls.coverage)).toBeGreaterThan(
      0.92,
    );
  });

  it("is not repeated by a study that is handed another's plan, whose toys are the same", () => {
    const few = { ...options, adversarial: 3 };
    const first = new Study(few);
    const plan = structuredClone({ outline: first.outline, ansatz: first.ansatz });
    const search = vi.spyOn(adversarial, "searchAnsatz");
    expect(new Study(few, plan).run(0, 20)).toEqual(first.run(0, 20));
    expect(search).not.toHaveBeenCalled();
    expect(new Study(few).ansatz).toEqual(first.ansatz);
    expect(search).toHaveBeenCalledOnce();
    search.mockRestore();
  });
});

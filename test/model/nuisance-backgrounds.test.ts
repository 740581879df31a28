import { describe, expect, it } from "vitest";
import { backgroundNuisances, expectedBackgroundOf } from "../../src/analysis/model/nuisances/backgrounds.js";
import { drawing, expectClose, foldingOf, inputsOf, scaled, solve, vector } from "./nuisance-support.js";

const placed = (values, variances = undefined, rest = {}) => ({
  values: vector(values),
  variances: variances && vector(variances),
  uncertainty: 0,
  ...rest,
});

describe("the background that a design expects", () => {
  const expectedOf = (parts, backgrounds, others = {}) => {
    const folding = foldingOf(parts);
    const { values, variances } = expectedBackgroundOf(
      inputsOf(folding, { backgrounds, ...others }),
      folding,
    );
    return [values, variances];
  };
  const [VALUES, VARIANCES] = [
    [12, 5, 7],
    [20, 10, 18],
  ];
  const BACKGROUNDS = [placed([10, 3, 5], VARIANCES), placed([2, 2, 2])];
  const SIGNAL = { columns: [[50, 30, 10]] };
  const sharedAs = (shares) => [scaled(shares, 24), scaled(shares, 48)];

  it("is shared out as the simulated signal is, with ten events more in each bin", () => {
    expectClose(expectedOf(SIGNAL, BACKGROUNDS), sharedAs(scaled([60, 40, 20], 1 / 120)));
    expectClose(
      expectedOf({ columns: [[50, 30, -10]], squares: [[100, 60, 20]] }, BACKGROUNDS),
      sharedAs(scaled([70, 50, 20], 1 / 140)),
    );
  });

  it("is shared out by the bins' widths where the response has no noise", () => {
    const parts = { ...SIGNAL, reco: { x: [0, 3, 4, 6] } };
    expectClose(
      expectedOf(parts, BACKGROUNDS, { table: { kind: "probabilities" } }),
      sharedAs(scaled([3, 1, 2], 1 / 6)),
    );
  });

  it("is as given without simulationNoise, and nothing without backgrounds", () => {
    expectClose(expectedOf(SIGNAL, BACKGROUNDS, { settings: { simulationNoise: false } }), [
      VALUES,
      VARIANCES,
    ]);
    expectClose(expectedOf(SIGNAL, []), sharedAs([0, 0, 0]));
  });

  it("keeps a step of four standard deviations, by the noise of both samples", () => {
    const sigmasAt = (high) => Math.log(high / 400) / Math.sqrt(2 / high + 2 / 400 + (2 * 190) / 200 ** 2);
    for (const sigmas of [3.98, 4.02]) {
      const values = [400, solve(sigmasAt, sigmas, 400, 1e4)];
      const mean = (values[0] + values[1]) / 2;
      const [found] = expectedOf({ columns: [[190, 190]] }, [placed(values, scaled(values, 2))]);
      expectClose(found, sigmas < 4 ? [mean, mean] : values);
    }
  });

  it("pools a bin that is empty or negative by chance, but not one that is empty for certain", () => {
    const found = (values, variances) => expectedOf({ columns: [[9, 9, 9]] }, [placed(values, variances)])[0];
    expectClose(found([4, -1, 3], [4, 1, 3]), [2, 2, 2]);
    expectClose(found([4, 2, 0], [4, 2, 0]), [2, 2, 2]);
    expectClose(found([4, 2, 0]), [3, 3, 0]);
  });
});

describe("the nuisances of backgrounds", () => {
  const nuisancesOf = (backgrounds, settings = {}) =>
    backgroundNuisances(inputsOf(foldingOf({ columns: [[1, 1]] }), { backgrounds, settings }), {
      variances: vector([6, 7]),
    });
  const [top, dijet] = [
    placed([10, 30], [4, 9], { name: "top", uncertainty: 0.2 }),
    placed([5, 5], undefined, { name: "dijet", uncertainty: 0.5, profile: false }),
  ];

  it("are their samples' noise, and each size that is uncertain", () => {
    const [statistics, first, second, ...others] = nuisancesOf([top, placed([1, 1]), dijet]);
    expect(others).toEqual([]);
    expect(statistics).toMatchObject({
      isExact: false,
      multiplicative: false,
      isSigned: false,
      profiledIn: [],
    });
    expect(statistics.at()).toEqual({ shifts: [], noise: { variance: vector([4, 9]) } });
    expectClose(statistics.expectedNoise().variance, [6, 7]);
    expectClose(statistics.draw()(drawing(2, -1)), [4, -3]);
    expect(first).toMatchObject({
      name: "top",
      isExact: true,
      multiplicative: false,
      isSigned: true,
      pulledAs: "background",
      profiledIn: ["affine", "bounds"],
    });
    expectClose([...first.at().shifts, first.shiftNoise()], [scaled([10, 30], 0.2), scaled([4, 9], 0.04)]);
    expect([second.profiledIn, second.shiftNoise]).toEqual([[], undefined]);
  });

  it("have no noise without variances, or without simulationNoise", () => {
    expect(nuisancesOf([dijet]).map(({ name }) => name)).toEqual(["dijet"]);
    const nuisances = nuisancesOf([top], { simulationNoise: false, profile: false });
    expect(nuisances.map(({ name, shiftNoise, profiledIn }) => [name, shiftNoise, profiledIn])).toEqual([
      ["top", undefined, []],
    ]);
  });
});

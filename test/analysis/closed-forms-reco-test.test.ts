import { expect, it } from "vitest";
import { unfold } from "../../src/index.js";

/** The prediction folds to 500 and 300, which are 1 and 2 standard deviations from the data. */
const recoTest = (data, keys) =>
  unfold({
    data,
    variance: [400, 225, 4, 4],
    response: [
      [0.5, 0],
      [0, 0.5],
      [0, 0],
      [0, 0],
    ],
    bins: "all",
    method: "ls",
    predictions: [{ name: "theory", source: [1000, 600] }],
    ...keys,
  }).predictions[0].reco;

it("gives no degree of freedom to a reco bin in which nothing is seen or expected", () => {
  const { chi2, degrees, pValue } = recoTest([520, 270, 0, 0]);
  expect(degrees).toBe(2);
  expect(chi2).toBeCloseTo(5, 9);
  expect(pValue).toBeCloseTo(Math.exp(-5 / 2), 9);
});

it("gives one to a bin that has only data, and to one that has only a background", () => {
  const { chi2, degrees, pValue } = recoTest([520, 270, 2, 0], { backgrounds: [{ source: [0, 0, 0, 4] }] });
  expect(degrees).toBe(4);
  expect(chi2).toBeCloseTo(10, 9);
  expect(pValue).toBeCloseTo((1 + 5) * Math.exp(-5), 9);
});

it("gives one to an empty bin that the signal reaches", () => {
  const { chi2, degrees } = recoTest([520, 270, 0, 0], {
    response: [
      [0.5, 0],
      [0, 0.5],
      [0.002, 0],
      [0, 0],
    ],
  });
  expect(degrees).toBe(3);
  expect(chi2).toBeCloseTo(6, 9);
});

import { describe, expect, it } from "vitest";
import { independenceOf, independenceOfHistograms } from "../../src/analysis/model/nuisances/independence.js";
import { binningOf, expectClose, list, scaled, simulationOf, vector } from "./nuisance-support.js";

const MEDIAN_CHI2 = 0.455;

describe("the independence of two simulations", () => {
  /** Two simulations whose probabilities have these means and these relative differences, column by column. */
  const pairOf = (means, difference, { generated = 1e4, weight = 1, ...rest } = {}) =>
    [0.5, -0.5].map((half) => {
      const columns = means.map((column, j) =>
        column.map((mean, i) => generated * mean * (1 + half * difference(j, i))),
      );
      const squares = columns.map((column) => scaled(column, weight));
      return simulationOf({ columns, squares, generated: means.map(() => generated), ...rest });
    });
  /** Of the relative difference of two binomial shares. */
  const varianceOf = (mean, events = 1e4) => (2 * (1 - mean)) / (mean * events);

  const MEANS = [0.05, 0.1, 0.15];
  const rowsOf = (count) => MEANS.map((mean) => Array(count).fill(mean));
  /** A slope, and a kink whose second difference is this share of what independent samples give. */
  const kinked = (independence, events = 1e4) => {
    const [before, at, after] = MEANS.map((mean) => varianceOf(mean, events));
    const kink = Math.sqrt(independence * MEDIAN_CHI2 * (before + 4 * at + after)) / 2;
    return (j) => 0.02 + 0.1 * j + (j === 1 ? kink : 0);
  };

  it.each([
    [0, 0],
    [0.3, 0.3],
    [0.69, 0.69],
    [0.71, 1],
    [5, 1],
  ])("is %f by the roughness of their ratio, and is taken as %f", (rough, expected) => {
    expectClose(independenceOf(...pairOf(rowsOf(6), kinked(rough))), expected);
  });

  it("counts weighted events by their effective number", () => {
    expectClose(independenceOf(...pairOf(rowsOf(6), kinked(0.3, 2500), { weight: 4 })), 0.3);
  });

  it("is nil with fewer than six triples, or with probabilities alone on either side", () => {
    expect(independenceOf(...pairOf(rowsOf(5), kinked(0.3)))).toBe(0);
    const [one] = pairOf(rowsOf(6), kinked(0.3));
    const [, other] = pairOf(rowsOf(6), kinked(0.3), { hasEvents: false });
    expect([independenceOf(one, other), independenceOf(other, one)]).toEqual([0, 0]);
  });

  it("counts a triple only where each cell has more than about two events", () => {
    // The sixth row is the only one that can be left out, and the median passes over it.
    const found = (first) => {
      const means = rowsOf(6).with(0, [...rowsOf(5)[0], first]);
      return independenceOf(...pairOf(means, kinked(0.3)));
    };
    expectClose([2.05e-4, 1.95e-4, 0, -0.01].map(found), [0.3, 0, 0, 0]);
  });

  it("does not depend on which of the two has an empty cell", () => {
    const pair = pairOf(rowsOf(6), (j, i) => (i === 5 && j === 1 ? 2 : kinked(0.3)(j)));
    expectClose([independenceOf(...pair), independenceOf(...pair.reverse())], [0.3, 0.3]);
  });

  const zigzag = (independence, mean) => (j) =>
    ((-1) ** j * Math.sqrt(independence * MEDIAN_CHI2 * 6 * varianceOf(mean))) / 4;
  const diagonal = (size, mean) => list(size, (j) => list(size, (i) => mean * (i === j)));

  it("follows the ridge of a diagonal response", () => {
    const found = (size) => independenceOf(...pairOf(diagonal(size, 0.8), zigzag(0.4, 0.8)));
    expectClose([found(8), found(7)], [0.4, 0]);
    expect(independenceOf(...pairOf(diagonal(8, 1), zigzag(0.4, 0.8)))).toBe(0);
  });

  it("passes over a step in one truth bin", () => {
    const stepped = (j) => zigzag(0.4, 0.8)(j) + (j === 0 ? 0.1 : 0);
    expectClose(independenceOf(...pairOf(diagonal(8, 0.8), stepped)), 0.4);
  });

  it("is read in the truth bins as they were before interpolation", () => {
    const split = pairOf(rowsOf(6), kinked(0.3)).map(({ migration }) => {
      const simulation = simulationOf({ columns: rowsOf(6) });
      simulation.migration.unsplit = migration;
      return simulation;
    });
    expectClose(independenceOf(...split), 0.3);
  });
});

describe("the independence of two histograms", () => {
  /** Their errors are 3% and 4%, so that a third difference of their ratio has the variance 20 × 0.05². */
  const found = (independence, bins, change = (values) => values) => {
    const zigzag = Math.sqrt(independence * MEDIAN_CHI2 * 20 * 0.05 ** 2) / 8;
    const values = list(bins, (i) => 1000 / (1 + i));
    const varied = change(values.map((value, i) => value * Math.exp(0.1 * i + zigzag * (-1) ** i)));
    const withErrors = (all, share) => ({
      values: vector(all),
      variances: vector(all.map((value) => (share * value) ** 2 || 1)),
    });
    return independenceOfHistograms(
      binningOf("reco", bins),
      withErrors(varied, 0.03),
      withErrors(values, 0.04),
    );
  };

  it("is the roughness of their ratio up to a quarter, and whole from there", () => {
    expectClose([found(0, 6), found(0.245, 6), found(0.255, 6), found(0.1, 4)], [0, 0.245, 1, 0.1]);
  });

  it("passes over empty and negative bins, and is unknown with fewer than four in a row", () => {
    for (const value of [0, -5]) {
      expectClose(
        found(0.1, 5, (values) => values.with(0, value)),
        0.1,
      );
      expect(found(0.1, 5, (values) => values.with(2, value))).toBeUndefined();
    }
    expect(found(0.1, 3)).toBeUndefined();
  });
});

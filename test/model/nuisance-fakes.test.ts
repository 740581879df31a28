import { describe, expect, it } from "vitest";
import { endFakesOf } from "../../src/analysis/model/nuisances/end-fakes.js";
import { fakeAssumptions, fakeNuisances } from "../../src/analysis/model/nuisances/fakes.js";
import { dot, expectClose, foldingOf, list, scaled, total, vector } from "./nuisance-support.js";

/** A sharp detector with these matched events, of 200 generated in each bin. */
const sharp = (fakes, { matched = fakes.map(() => 100), flows = [], ...rest } = {}) =>
  foldingOf({
    columns: [...matched.map((count, j) => matched.map((_, i) => count * (i === j))), ...flows],
    generated: matched.map(() => 200),
    fakes,
    ...rest,
  });
const padded = (start, size, rest = 0) => list(size, (i) => start[i] ?? rest);
const spectrumOf = (ratios) => vector(scaled(ratios, 200));
const wordsOf = (folding) => endFakesOf(folding).map(({ words }) => words);

describe("the size of the fakes", () => {
  it.each([
    ["local", [4, 3, 2], ["fakes", "fakes at the low end"], /in their reco bin/],
    ["total", [8, 2, 2], ["fakes"], /data's total/],
    ["fixed", [4, 1, 1], ["fakes"], /as simulated/],
  ])("is uncertain as they are expected, where they are %s", (fakeModel, shift, names, words) => {
    const folding = sharp([40, 10, 10], { fakeModel });
    const nuisances = fakeNuisances(folding, { fakesUncertainty: 0.1 });
    expect(nuisances.map(({ name }) => name)).toEqual(names);
    expectClose(nuisances[0].at(spectrumOf([1, 3, 2])).shifts, [shift]);
    expect(nuisances[0]).toMatchObject({
      isExact: fakeModel === "fixed",
      multiplicative: fakeModel !== "fixed",
      isSigned: true,
      profiledIn: ["affine", "bounds"],
    });
    expect(fakeNuisances(folding, {}).map(({ name }) => name)).toEqual(names.slice(1));
    expect(fakeAssumptions(folding)).toEqual([expect.stringMatching(words)]);
  });

  it("is no nuisance and no assumption without fakes", () => {
    const folding = sharp([0, 0, 0]);
    expect([fakeNuisances(folding, { fakesUncertainty: 0.1 }), fakeAssumptions(folding)]).toEqual([[], []]);
  });
});

describe.each([
  ["low", (values) => values],
  ["high", (values) => values.toReversed()],
])("the fakes at the %s end", (word, turned) => {
  const endOf = (fakes, matched = fakes.map(() => 100)) => {
    const ends = endFakesOf(sharp(turned(fakes), { matched: turned(matched) }));
    expect(ends.map(({ words }) => words)).toEqual([`the ${word} end`]);
    return ends[0];
  };
  // The usual share is a tenth. Of the excess, 90 outnumber the rest of their bin. The others lie one bin deep.
  const [FAKES, EXCESS, FELT] = [padded([210, 60, 30], 20, 10), padded([200, 50, 20], 20), [110, 50, 20]];
  const expectShift = (end, ratios, excess, change) =>
    expectClose(end.shiftAt(spectrumOf(turned(ratios))), turned(scaled(excess, change)));

  it("are off by the change of data / simulation from there to the whole", () => {
    const ratios = list(20, (i) => 1 + 0.1 * i);
    expectShift(endOf(FAKES), ratios, EXCESS, total(ratios) / 20 - dot(FELT, ratios) / 180);
  });

  it("or by 1.25 times that over four times their depth", () => {
    const ratios = padded([1, 1, 1, 1, 3, 2, 1.5], 20, 1);
    expectShift(endOf(FAKES), ratios, EXCESS, 1.25 * (dot(FELT, [3, 2, 1.5]) / 180 - 1));
  });

  it("have their depth from the first bin with signal, and move by at most half the axis", () => {
    const matched = padded([0, -20], 12, 100);
    const excess = padded([50, 30, 40], 12);
    const bump = (bin) => list(12, (i) => (i === bin ? 2 : 1));
    expectShift(endOf(padded([50, 30, 50], 12, 10), matched), bump(4), excess, 1.25);
    // These lie two bins deep.
    expectShift(endOf(padded([20, 10, 10, 20], 12, 10)), bump(6), padded([10, 0, 0, 10], 12), 1.25 / 2);
  });

  it("take no ratio from a bin without signal on the way in", () => {
    const end = endOf(padded([40, 20, 10, 0], 12, 10), padded([100, 100, 100, 0], 12, 100));
    expectShift(end, padded([1, 1, 1, 1, 2], 12, 1), padded([30, 10], 12), 1.25);
  });

  it("are wholly unknown where they outnumber the rest of their bin", () => {
    const [nuisance, spectrum] = [endOf(FAKES).nuisance(), spectrumOf(Array(20).fill(3))];
    const variance = turned(padded([(3 * 90) ** 2], 20));
    const { shifts, noise } = nuisance.at(spectrum);
    expectClose([shifts, noise.variance], [[padded([], 20)], variance]);
    expectClose(nuisance.expectedNoise(spectrum).variance, variance);
    expect(nuisance).toMatchObject({ isExact: false, multiplicative: true, isSigned: true, profiledIn: [] });
  });

  it("shift nothing where they meet no signal", () => {
    expectShift(endOf([50, 10, 10, 10], [0, 100, 100, 100]), [1, 2, 3, 4], [0, 0, 0, 0], 0);
  });
});

describe("the excess of fakes", () => {
  const excessOf = (...parts) => endFakesOf(sharp(...parts)).map(({ excess }) => excess);

  it("is over the median share of the bins that are mostly signal, or else of all", () => {
    expectClose(excessOf([101, 100, 99, 10, 20]), [[81, 80, 0, 0, 0]]);
    expectClose(excessOf([400, 300, 200, 150], { matched: [0, 100, 100, 100] }), [[400, 100, 0, 0]]);
    expectClose(excessOf([400, 300, 200, 150, 120]), [[200, 100, 0, 0, 0]]);
    expectClose(excessOf([30, -5, -5, -5]), [[30, 0, 0, 0]]);
    expectClose(excessOf([5, 5, 0, 10], { matched: [-10, -10, 100, 100] }), [
      [5, 5, 0, 0],
      [0, 0, 0, 5],
    ]);
  });

  it("counts from a millionth of the fakes, and not in the middle bin", () => {
    const ends = (extra) => wordsOf(sharp([10 + extra, 10, 10, 10, -10]));
    expect([ends(4.9e-5), ends(5.1e-5)]).toEqual([[], ["the low end"]]);
    expect(wordsOf(sharp([10, 10, 50, 10, 10]))).toEqual([]);
  });

  it("is left to the events from outside, where those are unknowns", () => {
    const [fakes, leak] = [
      [50, 10, 10, 10, 50],
      [0, 1, 0, 1, 0],
    ];
    expect(wordsOf(sharp(fakes))).toEqual(["the low end", "the high end"]);
    expect(wordsOf(sharp(fakes, { flows: [leak] }))).toEqual(["the high end"]);
    expect(wordsOf(sharp(fakes, { flows: [[], leak] }))).toEqual(["the low end"]);
  });

  const GRID = { x: list(4), y: list(6) };
  const inGrid = (extras) => list(15, (i) => 10 + (extras[i] ?? 0));

  it("goes to the nearest end of a grid, and is shared between two as near", () => {
    const square = { x: list(5), y: list(5) };
    const fakes = list(16, (i) => 10 + ({ 0: 8, 1: 4, 7: 2 }[i] ?? 0));
    const ends = endFakesOf(sharp(fakes, { truth: square, reco: square }));
    expect(ends.map(({ words }) => words)).toEqual([
      "the low end of x",
      "the high end of x",
      "the low end of y",
    ]);
    expectClose(
      ends.map(({ excess }) => excess),
      [padded([4], 16), padded([], 16).with(7, 2), padded([4, 4], 16)],
    );
    // Nearness is a share of the axis: a corner is 1 / 6 along x, and 1 / 10 along y. The next row is 3 / 10.
    const words = (bin) => wordsOf(sharp(inGrid({ [bin]: 5 }), { truth: GRID, reco: GRID }));
    expect([0, 3, 4].map(words)).toEqual([["the low end of y"], ["the low end of x"], ["the low end of y"]]);
  });

  it("knows which end of a grid is unfolded, and claims none where that is not known", () => {
    const fakes = inGrid({ 1: 5, 6: 5, 8: 5, 13: 5 });
    const words = (flow, reco = GRID) =>
      wordsOf(sharp(fakes, { truth: GRID, reco, flows: [...Array(flow).fill([]), padded([1], 15)] }));
    // The flow cells start with the five below y. The last two are those of a flattened histogram.
    expect(words(2)).toEqual(["the low end of x", "the high end of x", "the high end of y"]);
    expect(words(2, { x: GRID.x, z: GRID.y })).toHaveLength(4);
    expect(words(20)).toEqual([]);
  });

  it("is none in a node that lacks the axis", () => {
    expectClose(excessOf([50, 10, 10, 10, 50], { reco: [{ x: list(5) }, {}] }), [[40, 0, 0, 0, 0]]);
  });
});

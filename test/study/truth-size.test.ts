import { describe, expect, it } from "vitest";
import { coverage } from "../../src/index.js";
import { Random } from "../../src/numerics/random.js";
import { codes, expectClose, identity, refused } from "../support/results.js";

const bins = 12;
const flat = (count) => Array(bins).fill(count);
const base = {
  data: flat(150),
  backgrounds: [{ source: flat(50) }],
  response: identity(bins),
  bins: 3,
  method: "ls",
  toys: 2,
};

describe("a study's truth", () => {
  it("is scaled to the data's signal", () => {
    const study = coverage({ ...base, truth: flat(5000), scaleTruth: true });
    expectClose(
      study.bins.map(({ truth }) => truth),
      [400, 400, 400],
    );
    expect(codes(study)).not.toContain("truth-size");
  });

  it.each([5000, 10])("warns where %d is far from the data, unless that is meant", (count) => {
    expect(codes(coverage({ ...base, truth: flat(count) }))).toContain("truth-size");
    expect(codes(coverage({ ...base, truth: flat(count), scaleTruth: false }))).not.toContain("truth-size");
  });

  it("cannot be scaled without data", () => {
    refused(() => coverage({ ...base, data: undefined, truth: flat(5), scaleTruth: true }), /Give data/);
  });

  it("breaks an assumption by its shape, and not by its own noise", () => {
    const random = new Random(3);
    const breaks = (means) =>
      codes(
        coverage({
          ...base,
          ratioBend: 0.02,
          truth: means.map((mean) => random.poisson(mean)),
          scaleTruth: true,
        }),
      ).includes("truth-breaks-assumption");
    expect(breaks(flat(5000))).toBe(false);
    expect(breaks(flat(5000).with(6, 7000))).toBe(true);
  });

  it("does not break the bend by the simulation's noise", () => {
    const random = new Random(4);
    const generated = flat(5000).map((mean) => random.poisson(mean));
    const response = identity(bins).map((row, i) => row.map((cell) => cell * generated[i]));
    const breaks = (truth) =>
      codes(coverage({ ...base, response, generated, ratioBend: 0.02, truth, scaleTruth: true })).includes(
        "truth-breaks-assumption",
      );
    expect(breaks(flat(100.5))).toBe(false);
    expect(breaks(flat(100.5).with(6, 140))).toBe(true);
  });
});

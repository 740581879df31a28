import { describe, expect, it } from "vitest";
import { scenarios } from "../../bench/guarantees/scenarios.js";
import { coverage } from "../../src/index.js";
import * as spectra from "../../src/study/spectra.js";

// A small, seeded version of `npm run bench -- guarantees`.
const all = scenarios(spectra);
const run = (name, toys, keys = {}) => coverage({ ...all[name], toys, ...keys }).methods;
const ratios = (over, under) => over.meanWidth.map((width, k) => width / under.meanWidth[k]);

describe("PO", () => {
  it.each([
    "peaks, 10,000 events",
    "peaks, 100 events",
    "convex jets, 899,000 events",
    "convex jets, 900 events",
    "convex jets, small simulation",
    "convex jets, normalised",
    "convex jets, background and resolution varied",
  ])("holds on %s", (name) => expect(run(name, 120, { method: "po" }).po.undercovers).not.toContain(true));

  it("fails where the simulation's noise is ignored", () => {
    expect(
      Math.min(...run("convex jets, small simulation, its noise ignored", 120, { method: "po" }).po.coverage),
    ).toBeLessThan(0.7);
  });

  it.each(["peaks, simultaneous", "convex jets, simultaneous"])(
    "holds jointly and is shorter than SSB on %s",
    (name) => {
      const { po, ssb } = run(name, 100);
      expect(po.jointCoverageInterval[1]).toBeGreaterThan(0.95);
      expect(Math.max(...ratios(po, ssb))).toBeLessThan(1);
    },
  );

  it("holds with ratioSlope, at a fifth of the width", () => {
    const [{ po: free }, { po: sloped }] = [run("jets, non-negative", 30), run("jets, ratioSlope 0.005", 30)];
    expect(sloped.undercovers).not.toContain(true);
    expect(Math.min(...ratios(free, sloped))).toBeGreaterThan(5);
  });
});

it.each(["peaks, 10 events", "convex jets, 10 events", "spikes, 10 events", "spikes, 10,000 events"])(
  "po-poisson holds on %s",
  (name) => {
    expect(run(name, 100, { method: "po-poisson" })["po-poisson"].undercovers).not.toContain(true);
  },
);

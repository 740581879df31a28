import { describe, expect, it } from "vitest";
import { unfold } from "../../dist/index.js";
import { PROFILING_CASES, PROFILING_TARGETS } from "../nature/profiling.js";
import { chanceOfMisses, Tally } from "../nature/tally.js";

const TOYS = 60;

describe("with profile: true and every sample redrawn", () => {
  it.each(PROFILING_CASES)("$name covers, and is short", ({ experiment, width }) => {
    const repeated = (level, toys) =>
      new Tally(unfold, experiment, { seed: 3, method: "bias-aware", level, profile: true }).runTo(toys);
    expect(
      chanceOfMisses(Math.max(...repeated(0.95, TOYS).misses), TOYS, PROFILING_TARGETS.coverage),
    ).toBeGreaterThan(1e-3);
    const logs = repeated("1sigma", 12).relativeHalfWidths.flat().map(Math.log);
    const typical = Math.exp(logs.reduce((total, log) => total + log) / logs.length);
    expect(typical).toBeLessThan(1.1 * PROFILING_TARGETS.widthFactor * width);
  });
});

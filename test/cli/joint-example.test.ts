import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, it } from "vitest";
import { exampleFiles } from "../../src/formats/write/example.js";
import { unfold } from "../../src/index.js";
import { loadAnalysis } from "../../src/node/index.js";
import { writeFiles } from "../support/event-files.js";

it("the joint example gives its own truth, and a ratio without the luminosity", async () => {
  const folder = mkdtempSync(join(tmpdir(), "widebin-joint-"));
  writeFiles(folder, Object.fromEntries(exampleFiles("joint").map(({ name, content }) => [name, content])));
  const { measurements, derived, warnings } = unfold(await loadAnalysis(join(folder, "joint.yaml")));
  rmSync(folder, { recursive: true });
  expect(warnings).toEqual([]);
  const above = [40, 60, 90, 130, 200].map((pt) => 12_000 * Math.exp((25 - pt) / 60));
  measurements.leading.methods["bias-aware"].intervals.forEach(({ estimate, lower, upper }, k) =>
    expect(Math.abs(estimate - (above[k] - above[k + 1]))).toBeLessThan(upper - lower),
  );
  const { shifts } = derived.ratio.methods["bias-aware"];
  for (const move of shifts.find(({ name }) => name === "luminosity").values)
    expect(Math.abs(move)).toBeLessThan(0.001);
});

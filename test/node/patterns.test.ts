import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { unfold } from "../../src/index.js";
import { loadAnalysis } from "../../src/node/index.js";
import { estimates, expectClose } from "../support/results.js";

function analysisWith(data) {
  const folder = mkdtempSync(join(tmpdir(), "widebin-patterns-"));
  mkdirSync(join(folder, "runs"));
  writeFileSync(join(folder, "runs/a.csv"), "low,high,n\n0,1,100\n1,2,200\n");
  writeFileSync(join(folder, "runs/b.csv"), "low,high,n\n0,1,10\n1,2,20\n");
  writeFileSync(join(folder, "runs/other.txt"), "low,high,n\n0,1,10\n1,3,20\n");
  writeFileSync(join(folder, "runs/1.events"), "pt,w\n");
  writeFileSync(join(folder, "runs/2.events"), "pt,w\n0.5,1\n1.5,1\n1.5,1\n");
  const path = join(folder, "analysis.yaml");
  writeFileSync(path, `data: ${data}\nresponse: [[1, 0], [0, 1]]\nbins: all\nmethod: ls\n`);
  return path;
}

describe("a pattern of files", () => {
  it.each([
    ['"runs/*.csv:n"', [110, 220]],
    ['{sum: [{source: "runs/?.csv:n", scale: 2}, "runs/b.csv:n"]}', [230, 460]],
  ])("adds them in %s", async (data, expected) => {
    expectClose(estimates(unfold(await loadAnalysis(analysisWith(data))), "ls"), expected, 1e-9);
  });

  it.each(['{values: "runs/*.events:pt"}', '{from: "runs/*.events", values: pt}'])(
    "passes over a file with no events in %s",
    async (data) => {
      const options = await loadAnalysis(analysisWith(`${data}\nrecoEdges: [0, 1, 2]`));
      expectClose(estimates(unfold(options), "ls"), [1, 2], 1e-9);
    },
  );

  it("is refused where nothing matches, or the edges differ", async () => {
    await expect(loadAnalysis(analysisWith('"run/*.csv:n"'))).rejects.toThrow(/No file matches run\/\*\.csv/);
    await expect(loadAnalysis(analysisWith('"runs/[a-z]*:n"'))).rejects.toThrow(
      /other\.txt.*cannot be added/,
    );
  });
});

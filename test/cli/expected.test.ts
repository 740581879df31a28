import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { commandIn, scratchFolder } from "../support/cli.js";

const folder = scratchFolder();
const { succeed, json } = commandIn(folder);

it("needs no file of data, says so in every output, and gives a ratioBend that can be pasted", () => {
  succeed("example jets .");
  rmSync(join(folder, "jets-data.csv"));
  const unfold = "unfold jets-bend.yaml --expected --prediction jets-truth.csv";
  const files = ["svg", "html", "tex", "root", "yoda"].map((ending) => `e.${ending}`);
  const text = succeed(`${unfold} --hepdata hep --out e.csv --out ${files.join(" --out ")}`);
  const read = (name) => readFileSync(join(folder, name), "latin1");
  for (const output of [text, ...[...files, "hep/submission.yaml"].map(read)]) {
    expect(output).toContain("EXPECTED: from the simulation");
    expect(output).not.toContain("jets-data");
  }
  expect(read("e.csv")).toMatch(/,expected,[^]*,note,true,/);
  const list = /ratioBend: \[([^\]]+)\]/.exec(text)[1].replace(/\s/g, "");
  const { bend, predictions } = json(`${unfold} --ratio-bend ${list}`);
  predictions[0].bends.forEach((own, k) => expect(bend.assumed[k]).toBeGreaterThanOrEqual(2 * own));
});

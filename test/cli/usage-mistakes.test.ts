import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, it } from "vitest";
import { commandIn, scratchFolder } from "../support/cli.js";

const folder = scratchFolder();
const { succeed, json, refuse } = commandIn(folder);

beforeAll(() => void succeed("example jets ."));

it.each([
  ["unfold jets.yaml --bins 400 500", /Write --bins 400,500$/m],
  ["unfold --bins=400, 500, inf jets.yaml", /Write --bins 400,500,inf$/m],
  ["coverage --method po osb jets.yaml", /Write --method po,osb$/m],
  ["unfold jets.yaml --title My jets", /"jets".*quotes/],
  ["unfold jets.yaml --method po,bayes", /"bayes".*po,dagostini/],
  ["unfold jets.yaml --toys=5", /--toys is an option of widebin coverage/],
  ["coverage jets.yaml --toys 1000000000 --out a.yoda", /no measurement for YODA/],
  ["coverage jets.yaml --hepdata out", /--hepdata is an option of widebin unfold/],
  ["unfold jets.yaml --levle 0.9", /Did you mean --level/],
])("leads from %s to the fix", (line, advice) => expect(refuse(line)).toMatch(advice));

it("takes a file that is named like an entry of a list", () => {
  writeFileSync(join(folder, "500"), "data: [10, 20]\nresponse: [[90, 10], [10, 90]]\ntruthAxis: columns\n");
  expect(json("unfold --truth-edges 0,1,2 500").bins.at(-1).high).toBe(2);
});

it("says how to give events that were read as a histogram, and that works", () => {
  const values = Array.from({ length: 600 }, (_, k) => (k + 0.5) / 300);
  writeFileSync(join(folder, "events.txt"), values.join("\n"));
  const line = "unfold --response [[90,10],[10,90]] --truth-axis columns --reco-edges 0,1,2 --data".split(
    " ",
  );
  const [, fix] = /write --data '(.*?)'/.exec(refuse([...line, "events.txt"]));
  expect(json([...line, fix]).view.reco.data).toEqual([300, 300]);
});

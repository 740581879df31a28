import { linkSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { arithmeticValue } from "../../src/analysis/options/arithmetic.js";
import { analysisJsonSchema } from "../../src/formats/analysis-file/json-schema.js";
import { unfold } from "../../src/index.js";
import { loadAnalysis } from "../../src/node/load-analysis.js";
import { scratchFolder } from "../support/cli.js";
import { inputsOf, rootFile, treeOf, writeFiles } from "../support/event-files.js";
import { folder, th1 } from "../support/root-objects.js";

const home = scratchFolder();
const at = (name) => join(home, name);
const histogram = (values) => th1({ values, edges: [0, 1, 2] });
const job = (pt, sums) =>
  rootFile({
    Events: treeOf({ pt }),
    Runs: treeOf({ sumw: sums }),
    counter: histogram([1, 2, 3, 4]),
    h: histogram([0, 10, 20, 0]),
  });
const frame = (pt, sum) =>
  folder({ jets: treeOf({ pt }), other: treeOf({ sum: [sum] }), h: histogram([0, 1, 2, 0]) });
writeFiles(home, {
  "job1.root": job([0.5, 1.5], [3, 5]),
  "job2.root": job([1.5], [12]),
  "job3.root": job([], [20]),
  "job4.root": rootFile({}),
  "frames.root": rootFile({ DF_1: frame([0.5], 1), DF_22: frame([0.5, 1.5], 3), parent: frame([1.5], 9) }),
  "part1.csv": "pt,w\n0.5,1\n1.5,3\n",
  "part2.csv": "pt,w\n",
  "part3.csv": "",
  "part4.csv": '# no event passed\n""\n',
  "words.csv": "pt,w\na,b\n",
  "stray.csv": "Killed\n",
  "failed.root": "",
});
symlinkSync(at("part1.csv"), at("soft.csv"));
linkSync(at("part1.csv"), at("hard.csv"));
symlinkSync(at("frames.root"), at("frames-again.root"));

const RESPONSE = {
  response: [
    [1, 0],
    [0, 1],
  ],
  truthEdges: [0, 1, 2],
  recoEdges: [0, 1, 2],
  bins: "all",
  method: "ls",
};
const load = (keys) => loadAnalysis(undefined, { ...RESPONSE, data: [100, 100], ...keys });
const near = (values) => values.map((value) => expect.closeTo(value, 12));
const backgroundOf = (options) => Array.from(inputsOf(options).backgrounds[0].values);
const filled = async (source, keys) => backgroundOf(await load({ backgrounds: [{ source, ...keys }] }));
const events = (from) => ({ from, values: "pt" });

describe("scale", () => {
  it.each([
    ["831.76 * 41500", 34518040],
    ["8/4/2 - 3 - 1", -3],
    ["-2^2 + 2**3^2", 508],
    [" (1 + .5) * 2e-1 ", 0.3],
    ["10^-3", 0.001],
  ])("may be %s", (text, value) => expect(arithmeticValue(text)).toBeCloseTo(value, 6));

  it.each(["", "1,5", "2 3", "(1", "1)", "2 *", "x^0", "0x10", "5%", "-".repeat(2000) + "1"])(
    "may not be %.12s",
    (text) => expect(arithmeticValue(text)).toBeNaN(),
  );

  it("is worked out wherever it stands", async () => {
    expect(await filled(events({ source: at("part1.csv"), scale: "1/4" }), { scale: "2" })).toEqual([
      0.5, 0.5,
    ]);
    expect(await filled({ sum: [{ source: at("job1.root:h"), scale: "0.5 * 3" }] })).toEqual([15, 30]);
    const { predictions } = unfold(
      await load({ predictions: [{ source: [1, 2], scale: "10^2", divideBy: 4 }] }),
    );
    expect(predictions[0].values).toEqual([25, 50]);
  });

  const wrong = { source: "a.csv", scale: "lumi * 2" };
  it.each([
    { data: events([wrong]) },
    { data: events(wrong) },
    { events: { from: [wrong], truth: "x", reco: "x" } },
    { response: { sum: [wrong] } },
    { response: [wrong] },
    { data: { sum: ["b.csv", wrong] } },
    { generated: wrong },
    { prior: [wrong] },
    { backgrounds: [wrong] },
    { backgrounds: [{ source: events([wrong]) }] },
    { predictions: [wrong] },
    { systematics: [{ name: "s", universes: [{ response: wrong }] }] },
  ])("is named where it is wrong: %j", (keys) =>
    expect(load(keys)).rejects.toThrow(
      /scale (that )?is "lumi \* 2", but must be a (positive )?number, or arithmetic/,
    ),
  );
});

describe("divideBy", () => {
  it("sums a branch over all the files of a sample, those with no event too", async () => {
    const from = [{ source: at("job*.root:Events"), scale: 80, divideBy: "Runs/sumw" }, at("part1.csv")];
    expect(await filled(events(from))).toEqual([2 + 1, 4 + 1]);
  });

  it("sums a histogram with its flow bins, beside histograms and beside a background", async () => {
    const term = { source: at("job[12]*.root:h"), scale: 4, divideBy: "counter" };
    expect(await filled({ sum: [term, at("job3.root:h")] })).toEqual(near([4 + 10, 8 + 20]));
    expect(await filled(term.source, { divideBy: "Runs/sumw" })).toEqual(near([1, 2]));
    expect(await filled(events(at("part1.csv")), { divideBy: "w" })).toEqual([0.25, 0.25]);
  });

  it("counts a file once, however many of its folders are read", async () => {
    const from = { source: at("frames.root:DF_*/jets"), divideBy: "DF_*/other/sum" };
    expect(await filled(events(from))).toEqual([0.5, 0.25]);
  });

  it("may be in other files, which the result then names", async () => {
    const divideBy = at("job2.root:Runs/sumw");
    const options = await load({ backgrounds: [{ source: [24, 36], divideBy }] });
    expect(backgroundOf(options)).toEqual([2, 3]);
    expect(unfold(options).provenance).toMatchObject({
      analysis: { backgrounds: [{ divideBy }] },
      inputs: [{ source: divideBy }],
    });
  });

  it("is a number or an array in a program", () => {
    const source = { sum: [{ source: [10, 20], scale: 2, divideBy: [1, 3] }] };
    expect(backgroundOf({ ...RESPONSE, backgrounds: [{ source, divideBy: 5 }] })).toEqual([1, 2]);
  });

  it.each([
    [events({ source: at("job1.root:Events"), divideBy: "Runs/sumW" }), "from.divideBy: "],
    [events({ source: at("part1.csv"), divideBy: [1, -1] }), "sums to 0"],
    [{ source: [1, 2], divideBy: "counter" }, "its source is no file"],
  ])("refuses %j", (source, message) => expect(filled(source)).rejects.toThrow(message));
});

describe("a pattern of folders", () => {
  it("chains trees, joins branches and adds histograms", async () => {
    expect(await filled(events(at("frames.root:DF_*/jets")))).toEqual([2, 1]);
    expect(await filled(events(at("fram?s.root:DF_?/jets")))).toEqual([1, 0]);
    expect(await filled({ values: at("frames.root:*/jets/pt") })).toEqual([2, 2]);
    expect(await filled(at("frames.root:DF_*/h"))).toEqual([2, 4]);
  });

  it("says what there is where it matches nothing", () =>
    expect(filled(events(at("frames.root:TF_*/jets")))).rejects.toThrow('It holds "DF_1/jets"'));
});

it.each([
  ["part1.csv", "soft.csv"],
  ["hard.csv", "part*.csv"],
  ["job1.root:Events", "job1.root:/Events;1"],
  ["frames.root:DF_*/jets", "frames-again.root:DF_22/jets"],
  ["job4.root", "job4.root:Events"],
])("refuses %s beside %s", (one, other) =>
  expect(filled(events([at(one), `${home}/./${other}`]))).rejects.toThrow("so its events would count twice"),
);

it("refuses a pattern of histograms that matches a file and a link to it", () =>
  expect(filled(at("frames*.root:DF_1/h"))).rejects.toThrow("twice"));

describe("an empty file", () => {
  it("is passed over among others, and counted", async () => {
    const { reading, view } = unfold(await load({ data: events(at("part*.csv")) }));
    expect(view.reco.data).toEqual([1, 1]);
    expect(reading[0].text).toContain("in 4 files (3 empty)");
    expect(await filled({ values: at("part*.csv:pt"), weight: at("part*.csv:w") })).toEqual([1, 3]);
  });

  it.each([
    [["part3.csv", "part4.csv"], "has no entries"],
    [["part1.csv", "stray.csv"], 'no column "pt"'],
    [["part1.csv", "words.csv"], "has no rows of numbers"],
    [["part1.csv", "failed.root"], "is empty (0 bytes)"],
  ])("is not what %j have", (names, message) =>
    expect(filled(events(names.map(at)))).rejects.toThrow(message),
  );
});

it("takes yes and no for flags at any depth", async () => {
  const source = { values: [3, 3], edges: [0, 1, 2], flow: "no" };
  const wide = {
    recoEdges: [0, 1, 3],
    backgrounds: [{ source: { ...source, edges: [0, 1, 3] }, perWidth: "Yes", profile: "no" }],
  };
  expect(backgroundOf(await load(wide))).toEqual([3, 6]);
  expect(await filled({ sum: [{ source, perWidth: "no" }] })).toEqual([3, 3]);
  await expect(filled({ source, perWidth: "maybe" })).rejects.toThrow(
    'perWidth that is "maybe", but must be true or false',
  );
});

it("has the keys of samples in the JSON Schema", () => {
  const schema = JSON.stringify(analysisJsonSchema());
  for (const key of ["truthFrom", "matchBy", "divideBy"]) expect(schema).toContain(`"${key}":`);
});

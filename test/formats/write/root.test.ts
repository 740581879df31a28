import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { openFile as openWithJsroot } from "jsroot/io";
import { describe, expect, it } from "vitest";
import { toJson } from "../../../src/formats/write/json.js";
import { LAYOUTS } from "../../../src/formats/write/root/classes.js";
import { rootFile } from "../../../src/formats/write/root/file.js";
import { textObject } from "../../../src/formats/write/root/objects.js";
import { resultRoot } from "../../../src/formats/write/root/result.js";
import { unfold } from "../../../src/index.js";
import {
  gridResult,
  nodeResult,
  openResult,
  OWN_EDGES,
  threeAxesResult,
} from "../../support/axes-results.js";
import { bentResult, budgetResult } from "../../support/bias-aware-results.js";
import { commandIn, scratchFolder } from "../../support/cli.js";
import { readAs } from "../../support/reading.js";
import { blindResult, PLAIN, plainResult, plainStudy } from "../../support/small-results.js";

const opened = (bytes) => openWithJsroot(bytes.slice().buffer);
const decoded = (raw) => Buffer.from(raw, "latin1").toString();

/** Every object of a file by its path, as jsroot reads it. */
async function objectsOf(result) {
  const file = await opened(resultRoot(result));
  const objects = {};
  async function enter(folder, prefix) {
    for (const { fName, fClassName } of folder.fKeys) {
      if (fName === "StreamerInfo") continue;
      const object = await file.readObject(prefix + fName);
      if (fClassName === "TDirectory") await enter(object, `${prefix}${fName}/`);
      else objects[prefix + fName] = object;
    }
  }
  await enter(file, "");
  expect(decoded(objects.json.fString)).toBe(toJson(result));
  return objects;
}

/** The cells without the flow bins, with x running fastest. */
function inner({ _typename, fXaxis, fYaxis, fZaxis, ...members }, array = "fArray") {
  const axes = [fXaxis, fYaxis, fZaxis].slice(0, Number(_typename[2]));
  const isInner = (cell) =>
    axes.every(({ fNbins }) => {
      const bin = cell % (fNbins + 2);
      cell = Math.floor(cell / (fNbins + 2));
      return bin > 0 && bin <= fNbins;
    });
  return Array.from(members[array]).filter((_, cell) => isInner(cell));
}

/** A row for each bin of x. */
function matrixOf(histogram) {
  const [cells, rows] = [inner(histogram), histogram.fXaxis.fNbins];
  return Array.from({ length: rows }, (_, i) => cells.filter((_, cell) => cell % rows === i));
}

const labelsOf = ({ fLabels }) => fLabels.arr.map(({ fString }) => fString);
const estimatesOf = ({ intervals }) => intervals.map(({ estimate }) => estimate);
const SCALE = { systematics: [{ name: "jet scale", normalization: 0.05 }], ratioBend: 0.1 };

describe("a result as a ROOT file", () => {
  it.each([
    ["one axis", "TH1D", () => bentResult(SCALE)],
    [
      "fractions per width",
      "TH1D",
      () => bentResult({ ratioBend: 0.2, normalize: true, density: true, ...SCALE }),
    ],
    ["two axes", "TH2D", () => gridResult(SCALE)],
    ["three axes", "TH3D", () => threeAxesResult(SCALE)],
    ["slices with their own edges", "TH1D", () => gridResult({ ...SCALE, bins: OWN_EDGES })],
  ])("has the numbers of the JSON for %s", async (_, className, make) => {
    const result = make();
    const method = result.methods["bias-aware"];
    const { estimate, intervals, ...objects } = await objectsOf(result);
    expect([estimate._typename, intervals._typename]).toEqual([className, "TGraphAsymmErrors"]);
    expect(inner(estimate)).toEqual(estimatesOf(method));
    expect(inner(estimate, "fSumw2")).toEqual(method.covariance.map((row, k) => row[k]));
    method.intervals.forEach(({ lower, upper }, k) => {
      expect(intervals.fY[k] - intervals.fEYlow[k]).toBeCloseTo(lower, 9);
      expect(intervals.fY[k] + intervals.fEYhigh[k]).toBeCloseTo(upper, 9);
    });
    expect(matrixOf(objects.covariance)).toEqual(method.covariance);
    expect(matrixOf(objects.statistical_covariance)).toEqual(method.statisticalCovariance);
    expect(matrixOf(objects.kernel)).toEqual(method.kernel);
    expect(inner(objects.bias)).toEqual(method.bias);
    expect(inner(objects["shifts/jet_scale"])).toEqual(method.shifts[0].values);
    if (result.quantity.normalize) expect(inner(objects.total_kernel)).toEqual(result.fine.totalKernel);
  });

  it("has the edges and titles, in ROOT's own signs", async () => {
    const result = bentResult({
      title: "Z; jets",
      variable: "η",
      density: true,
      luminosity: 2,
      luminosityUnit: "fb^-1",
    });
    const { estimate, intervals } = await objectsOf(result);
    expect([...estimate.fXaxis.fXbins]).toEqual([0, 1, 3, 7]);
    expect(estimate.fYaxis.fTitle).toMatch(/d#sigma\/d#eta \[fb\]$/);
    expect(intervals.fTitle.split(";").slice(1)).toEqual(["#eta", estimate.fYaxis.fTitle]);
    expect([[...intervals.fX], [...intervals.fEXlow]]).toEqual([
      [0.5, 2, 5],
      [0.5, 1, 2],
    ]);
  });

  it("labels the bins that fill no grid, and gives each slice its own edges", async () => {
    const objects = await objectsOf(gridResult({ bins: OWN_EDGES, method: "ls" }));
    expect(labelsOf(objects.estimate.fXaxis)[3]).toMatch(/0-40.*1-3|1-3.*0-40/);
    expect([...objects["slices/slice_2"].fXaxis.fXbins]).toEqual([0, 40]);
    expect(inner(objects["slices/slice_2"])[0]).toBeCloseTo(400 + 500 + 600);
    expect(labelsOf((await objectsOf(nodeResult())).estimate.fXaxis)[2]).toBe("background");
  });

  it("labels categories", async () => {
    const result = plainResult({ truthEdges: [0, 1, 2, 3] });
    result.bins.forEach((bin, k) => (bin.categories = { x: ["ee", "eμ", "μμ"][k] }));
    expect(labelsOf((await objectsOf(result)).estimate.fXaxis)).toEqual(["ee", "e#mu", "#mu#mu"]);
  });

  it("puts an open bin in the overflow", async () => {
    const result = openResult();
    const { estimate } = await objectsOf(result);
    expect([...estimate.fXaxis.fXbins]).toEqual([0, 10, 20]);
    expect(estimate.fArray[3 + 4 * 2]).toBe(result.methods["bias-aware"].intervals[5].estimate);
    expect(estimate.fTitle).toContain("flow bin");
  });

  it("gives a method without a covariance no errors, and keeps infinite ends", async () => {
    const { estimate, intervals, ...others } = await objectsOf(blindResult());
    expect(Object.keys(others)).toEqual(["json"]);
    expect(inner(estimate, "fSumw2")).toEqual([0, 0, 0]);
    expect(estimate.fTitle).toMatch(/no errors.*no value, in 1 bin/);
    expect(intervals.fY[0] + intervals.fEYhigh[0]).toBeCloseTo(119.6, 1);
    expect(intervals.fEYhigh[2]).toBe(Infinity);
    expect(intervals.fMaximum).toBeGreaterThan(439);
    expect(intervals.fMaximum).toBeLessThan(Infinity);
  });

  it("keeps each method's objects together", async () => {
    const objects = await objectsOf(bentResult({ method: ["po", "bias-aware"] }));
    expect(objects).not.toHaveProperty("covariance");
    expect(objects).toHaveProperty("bias_aware/covariance");
  });

  it("gives every source a name of its own, and an unbounded bin no value", async () => {
    const result = budgetResult();
    result.methods["bias-aware"].errors[0].name = `a/b;1 ${"c".repeat(40000)}`;
    const objects = await objectsOf(result);
    expect([objects["shifts/scale"], objects["shifts/scale_2"]].map((one) => inner(one))).toEqual([
      [3, 6, 0],
      [-4, 0, 0],
    ]);
    expect(inner(objects[`errors/a_b_1_${"c".repeat(58)}`])).toEqual([12, 0, 0]);
    expect(inner(objects.estimate, "fSumw2")).toEqual([269, 436, 0]);
    expect(inner(objects["predictions/theory"])).toEqual([90, 410, 880]);
  });

  it("starts every title with an invalid warning", async () => {
    const warnings = [{ code: "poor-fit", severity: "invalid", message: "It does not fit." }];
    const objects = await objectsOf({ ...bentResult(SCALE), warnings });
    for (const [name, { fTitle }] of Object.entries(objects))
      if (name !== "json") expect(fTitle).toMatch(/^INVALID/);
  });

  it("has a folder for each spectrum, and their joint covariance", async () => {
    const { variance, method, ...keys } = PLAIN;
    const result = unfold({
      measurements: { json: { ...keys, variance }, b: { ...keys, data: [200, 300, 400] } },
      derived: [{ name: "b over a", value: "b / json" }],
      ...{ independent: true, method: ["bias-aware", method], ...SCALE },
    });
    const objects = await objectsOf(result);
    expect(matrixOf(objects.covariance)).toEqual(result.covariance);
    expect(labelsOf(objects.covariance.fYaxis)[3]).toBe("b: 0-1");
    expect(inner(objects["json_2/estimate"])).toEqual(
      estimatesOf(result.measurements.json.methods["bias-aware"]),
    );
    expect(inner(objects["b_over_a/estimate"])).toEqual(
      estimatesOf(result.derived["b over a"].methods["bias-aware"]),
    );
  });

  it("packs a long object in several blocks", async () => {
    const values = new Float64Array(1_100_000).fill(7, -1);
    const object = { className: "TGraph", members: { fNpoints: values.length, fX: values } };
    const file = await opened(
      rootFile([
        { name: "long", title: "", object },
        { name: "next", title: "", object: textObject("x") },
      ]),
    );
    expect((await file.readObject("long")).fX.at(-1)).toBe(7);
    expect((await file.readObject("next")).fString).toBe("x");
  });

  it("describes each class with the checksum that ROOT's rule gives its layout", () => {
    const mixed = (sum, ...numbers) => numbers.reduce((sofar, number) => (3 * sofar + number) % 2 ** 32, sum);
    const withText = (sum, text) => mixed(sum, ...Buffer.from(text));
    const ofArray = 1899622196;
    for (const [name, { version, checksum, bases, members }] of Object.entries(LAYOUTS)) {
      // A class of version 0 stores none of its members, though they count here.
      if (version === 0) continue;
      let sum = withText(0, name);
      for (const base of bases) sum = mixed(withText(sum, base), LAYOUTS[base]?.checksum ?? ofArray);
      for (const { name, type, length } of members)
        sum = withText(type.includes("::E") ? mixed(sum, 1) : sum, name + type + (length?.[0] ?? ""));
      expect(sum, name).toBe(checksum);
    }
  });

  it("is read by widebin as a histogram", async () => {
    const { edges, values } = await readAs(
      "result.root",
      resultRoot(plainResult({ method: "ls" })),
      "estimate",
    );
    expect([edges, values.map(Math.round)]).toEqual([
      [0, 1, 3, 7],
      [0, 100, 400, 900, 0],
    ]);
  });

  it("is refused for a study", async () => {
    const study = await plainStudy({ truth: PLAIN.data, toys: 2 });
    expect(() => resultRoot(study)).toThrow(/coverage study/);
  });

  const folder = scratchFolder();
  it("is written and read back by widebin show", () => {
    const { succeed, refuse } = commandIn(folder);
    writeFileSync(join(folder, "a.json"), toJson(bentResult({ title: "μμ" })));
    succeed("show a.json --out a.root");
    expect(JSON.parse(succeed("show a.root --json"))).toEqual(
      JSON.parse(readFileSync(join(folder, "a.json"), "utf8")),
    );
    writeFileSync(join(folder, "other.root"), rootFile([]));
    expect(refuse("show other.root")).toContain("holds no result");
  });
});

import { appendFileSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { commandIn, scratchFolder } from "../support/cli.js";
import { writeFiles } from "../support/event-files.js";
import { expectSameResult, tableOf } from "../support/filling.js";

const folder = scratchFolder();
const { succeed, json, refuse } = commandIn(folder);
const at = (path) => join(folder, path);
const { x, rx, w } = tableOf(1, 2000);
writeFiles(at("in"), {
  "sim.csv": `x,rx,w\n${x.map((_, k) => `${x[k]},${rx[k]},${w[k]}\n`).join("")}`,
  "data.csv": "low,high,value\n0,1,600\n1,2,400\n2,3,250\n3,4,150\n",
  "truth.csv": "low,high,value\n0,2,1200\n2,4,450\n",
  "a.yaml":
    "events: {from: sim.csv, truth: x, reco: rx, weight: w}\ndata: data.csv\nfineBins: [0, 2, 4]\nbins: all\n" +
    "truth: truth.csv\ntoys: 4\n",
});

describe("widebin fill", () => {
  it("refuses to replace what it did not write, and an analysis with no events", () => {
    writeFiles(at("taken"), { "histograms.npz": "mine" });
    expect(refuse("fill in/a.yaml --out taken")).toMatch(/histograms.npz is not as widebin fill wrote it/);
    writeFileSync(at("in/analysis.yaml"), readFileSync(at("in/a.yaml")));
    expect(refuse("fill in/analysis.yaml --out in")).toMatch(/is an input/);
    expect(refuse("fill --data 5,6 --response [[8,1],[1,8]] --out none")).toMatch(/no events to fill/);
  });

  it("writes a folder that needs no other file, with the options in it, and keeps an edit", () => {
    const [result, study] = ["unfold", "coverage"].map((use) => json(`${use} in/a.yaml --method ls`));
    succeed("fill in/a.yaml --out out --method ls");
    appendFileSync(at("out/analysis.yaml"), "# mine\n");
    expect(refuse("fill in/a.yaml --out out")).toMatch(/analysis.yaml is not as widebin fill wrote it/);
    rmSync(at("in"), { recursive: true });
    renameSync(at("out"), at("moved"));
    const filled = json("unfold moved/analysis.yaml");
    expectSameResult(filled, result);
    expect(filled.provenance.inputs).toEqual(expect.arrayContaining(result.provenance.inputs));
    expectSameResult(json("coverage moved/analysis.yaml"), study);
    expect(succeed("inspect moved/histograms.npz")).toMatch(/events\/migration +filled histogram +4 × 2/);
  });
});

import { describe, expect, it } from "vitest";
import { resultCsv } from "../../../src/formats/write/csv.js";
import { hepdataFiles } from "../../../src/formats/write/hepdata.js";
import { resultYoda } from "../../../src/formats/write/yoda.js";
import { unfold } from "../../../src/index.js";
import { layoutOf } from "../../../src/report/figures/common.js";
import { slicesOf } from "../../../src/report/figures/slices.js";
import { codes, identity } from "../../support/results.js";

const counts = (size) => identity(size).map((row) => row.map((cell) => 900 * cell));
const names = ["mumu", "ee", "emu"];
const line = {
  data: { values: [100, 200, 300], binLabels: names },
  response: { values: counts(3), xBinLabels: names, yBinLabels: names },
  truthAxis: "y",
  bins: "all",
  method: "ls",
};
const axes = [
  { name: "pt", bins: 2, edges: [10, 20, 40] },
  { name: "flavour", bins: 2, binLabels: ["c", "b"] },
];
const named = (level) => axes.map((axis) => ({ ...axis, name: `${axis.name}_${level}` }));
const grid = {
  data: { axes, values: [100, 200, 300, 400] },
  response: { axes: [...named("reco"), ...named("gen")], values: counts(4).flat() },
  bins: { pt: "all", flavour: "all" },
  method: "ls",
};
const hepdata = (result) =>
  hepdataFiles(result)
    .map(({ content }) => content)
    .join("\n");

describe("bins that are categories", () => {
  it("keep their names in the result, CSV, YODA, HEPData and figures", () => {
    const result = unfold(line);
    expect(result.bins.map(({ label }) => label)).toEqual(names);
    expect(resultCsv(result)).toMatch(/,category\n.*,mumu\n.*,ee\n.*,emu\n$/);
    expect(resultYoda(result)).toContain('BinLabels: "mumu; ee; emu"');
    expect(hepdata(result)).toMatch(/value: "?mumu/);
    expect(layoutOf(result).axis.ticks.map(({ label }) => label)).toEqual(names);
  });

  it("are joined in a wide bin", () => {
    expect(unfold({ ...line, bins: [0, 1, 3] }).bins.map(({ label }) => label)).toEqual(["mumu", "ee + emu"]);
  });

  it("keep their names beside another axis", () => {
    const result = unfold(grid);
    expect(result.bins[3]).toMatchObject({ label: "pt 20–40, flavour b", categories: { flavour: "b" } });
    expect(slicesOf(result).map(({ label }) => label)).toEqual(["flavour c", "flavour b"]);
    expect(resultCsv(result)).toMatch(/category:flavour\n/);
    expect(resultCsv(result)).not.toContain("node");
    expect(hepdata(result)).toMatch(/value: "?b"?\b/);
  });

  it("warn of smoothness along an order that is not one of numbers", () => {
    expect(codes(unfold({ ...line, ratioBend: 0.1 }))).toContain("flattened");
    expect(codes(unfold(line))).not.toContain("flattened");
    const jets = ["0", "1", "≥2"];
    const ordered = { data: [1, 2, 3], response: { ...line.response, xBinLabels: jets, yBinLabels: jets } };
    expect(codes(unfold({ ...line, ...ordered, ratioBend: 0.1 }))).not.toContain("flattened");
  });
});

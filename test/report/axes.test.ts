import { describe, expect, it } from "vitest";
import { parse } from "yaml";
import { readResult } from "../../src/formats/result.js";
import { resultCsv } from "../../src/formats/write/csv.js";
import { hepdataFiles } from "../../src/formats/write/hepdata.js";
import { toJson } from "../../src/formats/write/json.js";
import { resultLatex } from "../../src/formats/write/latex.js";
import { quantityName } from "../../src/formats/write/phrases.js";
import { mainTable } from "../../src/formats/write/tables.js";
import { resultText } from "../../src/formats/write/text.js";
import { figureOf } from "../../src/report/figures/figures.js";
import { UNFOLD_FIGURES } from "../../src/report/figures/names.js";
import { slicesOf } from "../../src/report/figures/slices.js";
import { svgOf } from "../../src/report/plot/figure.js";
import { reportOf } from "../../src/report/report.js";
import { gridResult, nodeResult, OWN_EDGES, openResult, threeAxesResult } from "../support/axes-results.js";

const hepTable = (result, file) => parse(hepdataFiles(result).find(({ name }) => name === file).content);
const stored = (result) => JSON.parse(toJson(result));

describe("slices", () => {
  it("run along the first axis of a grid, or the one that is normalised", () => {
    expect(slicesOf(gridResult())).toMatchObject([
      { label: "y 0–1", bins: [0, 1, 2], edges: [0, 10, 20, 40] },
      { label: "y 1–3", bins: [3, 4, 5] },
    ]);
    expect(slicesOf(gridResult({ normalize: "y" }))[1]).toMatchObject({
      label: "pt 10–20 GeV",
      bins: [1, 4],
      edges: [0, 1, 3],
    });
  });

  it("keep their own edges, and leave a bin without an axis alone", () => {
    expect(slicesOf(gridResult({ bins: OWN_EDGES })).map(({ edges }) => edges)).toEqual([
      [0, 10, 20, 40],
      [0, 40],
    ]);
    expect(slicesOf(nodeResult()).map(({ label, bins }) => [label, bins])).toEqual([
      ["", [0, 1]],
      ["background", [2]],
    ]);
  });
});

describe("tables of several axes", () => {
  it("have a column for each axis, and part the slices", () => {
    const { columns } = mainTable(gridResult());
    expect(columns.slice(0, 2).map(({ heading, cells }) => [heading[1], cells[4]])).toEqual([
      ["pt [GeV]", "10–20"],
      ["y", "1–3"],
    ]);
    expect(resultText(gridResult())).toMatch(/\n\n0–10 +1–3 +400/);
    expect(resultLatex(gridResult())).toContain("{llrrr}");
  });

  it("put the edges last in CSV", () => {
    const lines = resultCsv(gridResult()).split("\n");
    expect(lines[0]).toMatch(/^method,bin,low,high,lower,.*,low:pt,high:pt,low:y,high:y$/);
    expect(lines[5]).toMatch(/,10,20,1,3$/);
  });

  it("go on in further LaTeX floats between slices", () => {
    expect(resultLatex(threeAxesResult()).match(/\\begin\{table\}/g)).toHaveLength(2);
  });

  it("name an area, and a fraction of a slice", () => {
    expect(quantityName(gridResult({ density: true }))).toBe("Events per (GeV × unit of y)");
    expect(quantityName(gridResult({ density: true, normalize: "pt" }))).toBe(
      "Fraction of its slice per GeV",
    );
  });

  it("show an unsimulated bin as empty", () => {
    const result = gridResult();
    result.bins[5].unsimulated = true;
    expect(resultText(result)).toMatch(/20–40 +1–3 +\(empty\)\n/);
    expect(resultCsv(result)).toContain("po,6,,,,,,unsimulated");
    expect(hepTable(result, "interval-ends.yaml").dependent_variables[0].values[5]).toEqual({ value: "-" });
  });
});

describe("HEPData with several axes", () => {
  it("has a variable for each axis, in matrices too", () => {
    const result = gridResult({ ratioBend: 0.1 });
    const cell = (file, k) =>
      hepTable(result, file).independent_variables.map(({ values }) => Object.values(values[k]));
    expect(cell("spectrum.yaml", 4)).toEqual([
      [10, 20],
      [1, 3],
    ]);
    for (const file of ["covariance.yaml", "kernel.yaml"])
      expect(cell(file, 6 * 4 + 2)).toEqual([
        [10, 20],
        [1, 3],
        [20, 40],
        [0, 1],
      ]);
  });

  it("writes an open edge as a number", () => {
    expect(hepTable(openResult(), "spectrum.yaml").independent_variables[0].values[2]).toEqual({
      low: 20,
      high: Infinity,
    });
  });
});

describe("a stored result of several axes", () => {
  it("gets its infinite edges back", () => {
    const result = readResult(stored(openResult()));
    expect(result.bins[2].ranges.pt).toEqual([20, Infinity]);
    expect(result.fine.layout[0].axes[0].edges).toEqual([0, 10, 20, Infinity]);
  });

  it("is refused with a range along an unknown axis", () => {
    expect(() => readResult({ ...stored(gridResult()), axes: [] })).toThrow(/not among its axes/);
  });
});

describe("plots of several axes", () => {
  it("divide each slice by its own widths, over its ratio", () => {
    const { panels } = figureOf(gridResult());
    expect(panels.map(({ title }) => title)).toEqual(["y 0–1", undefined, "y 1–3", undefined]);
    [40, 50, 30].forEach((density, k) => expect(panels[2].marks[1].ys[k]).toBeCloseTo(density, 3));
  });

  it("write the relative width in each cell", () => {
    // 2 × 1.96 × √400 / 400
    expect(svgOf(figureOf(gridResult(), "relative-width"))).toContain(">20</text>");
  });

  it("mark the slices of a flattened axis", () => {
    const { x } = figureOf(gridResult(), "fit").panels[0];
    expect(x.label).toBe("Reconstructed y; within it pt 0–40 GeV");
    expect(x.dividers.map(({ value }) => value)).toEqual([2.5]);
    expect(x.ticks.map(({ label }) => label)).toEqual(["0", "1", "3"]);
  });

  it.each(UNFOLD_FIGURES)("draw %s with open bins", (name) => {
    const svg = svgOf(
      figureOf({ ...openResult(), pulls: [{ name: "scale", value: 0.5, error: 0.8 }] }, name),
    );
    expect(svg).not.toMatch(/NaN|Infinity|undefined/);
    if (name === "spectrum") expect(svg).toContain(">∞</text>");
  });

  it.each(["annotated", "publication"])(
    "cut no range and no unit from a long label, in the %s style",
    (style) => {
      const result = threeAxesResult({
        bins: { pt: [0, 20, 80], y: [0, 1, 3], m: [0, 5, 20] },
        variable: { pt: "Transverse momentum of the leading jet", y: "Rapidity of the pair", m: "Its mass" },
        unit: { pt: "GeV", m: "TeV" },
        figure: { style },
        density: true,
      });
      for (const name of ["spectrum", "sensitivity", "relative-width", "covariance"]) {
        const svg = svgOf(figureOf(result, name));
        expect(svg).not.toContain("…");
        expect(svg).toMatch(/20 TeV<\/text>|\[TeV\]/);
      }
    },
  );

  it("refuse a kernel over three axes, which the report leaves out", () => {
    const result = threeAxesResult();
    expect(() => figureOf(result, "kernel")).toThrow(/only over one axis or a grid of two/);
    expect(reportOf(result)).toContain("Width over estimate");
  });
});

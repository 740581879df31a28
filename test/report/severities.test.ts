import { readFileSync } from "node:fs";
import Papa from "papaparse";
import { describe, expect, it } from "vitest";
import { parse, parseAllDocuments } from "yaml";
import { readResult } from "../../src/formats/result.js";
import { resultCsv } from "../../src/formats/write/csv.js";
import { hepdataFiles } from "../../src/formats/write/hepdata.js";
import { resultLatex } from "../../src/formats/write/latex.js";
import { resultText } from "../../src/formats/write/text.js";
import { figureOf } from "../../src/report/figures/figures.js";
import { COVERAGE_FIGURES, UNFOLD_FIGURES } from "../../src/report/figures/names.js";
import { svgOf } from "../../src/report/plot/figure.js";
import { reportOf } from "../../src/report/report.js";
import { checkedShard, mergeShards } from "../../src/study/shards.js";
import { gridResult } from "../support/axes-results.js";
import { plainResult, plainStudy } from "../support/small-results.js";

const warnings = [
  { code: "poor-fit", severity: "invalid", message: "Nothing fits <b> 5%. Check it." },
  { code: "low-counts", severity: "caution", message: "Few events." },
  { code: "regrouped", severity: "note", message: "Bins were joined." },
];
const [result, study] = [plainResult(), plainStudy()].map((one) => ({ ...one, warnings }));
const rowsOf = (one) => Papa.parse(resultCsv(one).trim(), { header: true }).data;
const stored = (name) =>
  JSON.parse(readFileSync(new URL(`../compatibility/samples/0.1.0/${name}`, import.meta.url), "utf8"));

describe("an invalid warning", () => {
  it("heads the text and the report", () => {
    for (const one of [result, study]) {
      expect(resultText(one)).toMatch(/^INVALID: do not use.*\n.*Nothing fits/);
      expect(reportOf(one).split("<svg")[0]).toMatch(
        /INVALID.*Nothing fits &lt;b.*Caution: .*Few.*Note: .*Bins were/,
      );
    }
  });

  it("heads every plot", () => {
    const pulls = [{ name: "scale", value: 0.5, error: 0.8 }];
    const withBend = { ...plainResult({ ratioBend: 0.1, method: "bias-aware" }), warnings, pulls };
    const grid = { ...gridResult(), warnings };
    const figures = [
      ...UNFOLD_FIGURES.map((name) => figureOf(name === "relative-width" ? grid : withBend, name)),
      ...COVERAGE_FIGURES.map((name) => figureOf(study, name)),
    ];
    for (const svg of figures.map(svgOf)) {
      const texts = Array.from(svg.matchAll(/<text[^>]*>(.*?)<\/text>/g), ([, text]) => text);
      expect(texts.slice(0, 2)).toEqual([
        "INVALID: do not use these intervals.",
        "Nothing fits &lt;b&gt; 5%.",
      ]);
      expect(texts.slice(-2)).toEqual(["Caution: Few events.", "Note: Bins were joined."]);
    }
  });

  it("is typeset above the LaTeX table", () => {
    const [above, below] = resultLatex(result).replace(/^%.*/gm, "").split("\\begin{tabular}");
    expect(above).toMatch(/INVALID.*Nothing fits \\textless\{\}b\\textgreater\{\} 5\\%/);
    expect(below).toMatch(/Caution: Few[^]*Note: Bins/);
  });

  it("is in every CSV row, after the older columns", () => {
    const rows = rowsOf(result);
    expect(rows.map(({ severity }) => severity)).toEqual(["invalid", "invalid", "invalid"]);
    expect(Object.keys(rows[0]).slice(-3)).toEqual(["warnings", "severity", "nearlyEmpty"]);
  });

  it("is in every HEPData file", () => {
    const [submission, ...tables] = hepdataFiles(result).map(({ content }) => content);
    for (const entry of parseAllDocuments(submission))
      expect(entry.get("comment") ?? entry.get("description")).toMatch(/^INVALID.*Nothing fits/);
    for (const { qualifiers } of tables.flatMap((table) => parse(table).dependent_variables))
      expect(qualifiers[0].value).toMatch(/^INVALID.*Nothing fits/);
  });

  it("is nowhere if there are only cautions and notes", () => {
    const mild = { ...result, warnings: warnings.slice(1) };
    const outputs = [resultText(mild), reportOf(mild), resultLatex(mild), JSON.stringify(hepdataFiles(mild))];
    expect(outputs.join()).not.toContain("INVALID");
  });
});

it("marks a nearly empty interval in the tables and the plot", () => {
  const short = plainResult({ data: [-18, 400, 900] });
  expect(resultText(short).match(/\]!|^! nearly empty/gm)).toEqual(["]!", "! nearly empty"]);
  expect(rowsOf(short).map(({ nearlyEmpty }) => nearlyEmpty)).toEqual(["true", "false", "false"]);
  expect(svgOf(figureOf(short, "spectrum", { inPage: true }))).toContain("nearly empty");
  expect(hepdataFiles(short)[1].content).toContain("Nearly empty");
});

describe("a file without severities", () => {
  it("gets them from its codes, the gravest first", () => {
    const old = ["regrouped", "constructor", "poor-fit"].map((code) => ({ code, message: "" }));
    const opened = readResult({ ...stored("result.json"), warnings: old });
    expect(opened.warnings.map(({ code, severity }) => `${code} ${severity}`)).toEqual([
      "poor-fit invalid",
      "constructor caution",
      "regrouped note",
    ]);
  });

  it("merges, where it is a shard", () => {
    const shards = ["shard-0.json", "shard-1.json"].map((name) => ({
      name,
      shard: checkedShard(stored(name), name),
    }));
    expect(mergeShards(shards).warnings).toMatchObject([{ code: "few-fine-bins", severity: "caution" }]);
  });
});

import { describe, expect, it } from "vitest";
import { sourcesTable } from "../../../src/formats/write/budget-tables.js";
import { latexText } from "../../../src/formats/write/latex-text.js";
import { resultLatex } from "../../../src/formats/write/latex.js";
import { intervalText, roundedEstimate } from "../../../src/formats/write/rounding.js";
import { summaryOf } from "../../../src/formats/write/summary.js";
import { mainTable } from "../../../src/formats/write/tables.js";
import { resultText } from "../../../src/formats/write/text.js";
import { fitted } from "../../../src/formats/write/wrapping.js";
import { reportOf } from "../../../src/report/report.js";
import { threeAxesResult } from "../../support/axes-results.js";
import { bentResult, budgetResult } from "../../support/bias-aware-results.js";
import { PLAIN, plainResult } from "../../support/small-results.js";

const rowOf = ({ columns }, k) => columns.map(({ cells }) => cells[k]);
const percent = { percent: true };

describe("a table in percent", () => {
  it("has the half-width and the bias rounded up, under the level", () => {
    const table = mainTable(budgetResult(), percent);
    expect(table.columns[1].heading[0]).toBe("Bias-aware, 95% CL");
    // 45, 20, 6 and 5 of 400.
    expect(rowOf(table, 1)).toEqual(["1–3", "400 ± 12%", "5.0", "1.5", "1.3"]);
    expect(rowOf(table, 2)).toEqual(["3–7", "unbounded", "–", "–", "–"]);
  });

  it("adds a group's sources in quadrature", () => {
    const result = budgetResult();
    result.methods["bias-aware"].shifts[1].group = "jets";
    expect(rowOf(sourcesTable(result, percent), 0)).toEqual(["0–1", "±12", "±5.0"]);
  });

  it("leads from the best fit to each end, but not from zero", () => {
    const table = mainTable(plainResult({ data: [0, 400, 900] }), percent);
    expect(rowOf(table, 0)).toEqual(["0–1", "0", expect.stringMatching(/^\[0, 19\.6\]$/)]);
    expect(rowOf(table, 2)).toEqual(["3–7", "900", "-6.6% +6.6%"]);
  });
});

it("gives an estimate and its error one exponent", () => {
  const [cell] = mainTable(bentResult({ luminosity: 1e10 })).columns[1].cells.slice(-1);
  expect(cell).toMatch(/^\(9\.0\d* ± +0\.\d+\)e-8$/);
  expect(intervalText({ lower: 3.8e-7, upper: 4.2e-7, estimate: 4e-7 })).toBe("[3.80, 4.20]e-7");
});

it("takes the arithmetic's noise for no width", () => {
  expect(roundedEstimate({ estimate: 1, halfWidth: 2.5e-11 }).halfWidth).toBe("0");
  expect(intervalText({ lower: 1 - 1.5e-11, upper: 1, estimate: 1 })).toBe("[1.00000, 1.00000]");
});

describe("LaTeX", () => {
  it("has tables of the systematics and of χ²", () => {
    const [, , sources, tests] = resultLatex(budgetResult(), percent).split("\\begin{tabular}");
    expect(sources).toContain("{0--1} & \\ensuremath{\\pm}12 & +3.0 & \\ensuremath{-}4.0 \\\\");
    expect(tests).toContain("{theory} & 0.7 / 2 & 0.7 \\\\");
  });

  it("is plain ASCII on one line, whatever was typed", () =>
    expect(latexText("η ≠ 0\nfb⁻¹ ü 中\n")).toBe(
      '\\ensuremath{\\eta} \\ensuremath{\\neq} 0 fb\\textsuperscript{\\ensuremath{-}1} \\"{u} \\mbox{[U+4E2D]}',
    ));
});

it("gives each channel its own line of the summary", () => {
  const { data, variance, response, ...common } = PLAIN;
  const channels = ["ee", "mumu"].map((name, k) => ({
    name,
    data: data.map((n) => n + k),
    variance,
    response,
  }));
  const lines = summaryOf(
    plainResult({ ...common, data: undefined, variance: undefined, response: undefined, channels }),
  );
  const at = lines.findIndex(({ topic }) => topic === "Data");
  expect(lines.slice(at, at + 2)).toEqual([
    { topic: "Data", channel: "ee", text: expect.stringMatching(/^1400 events/) },
    { topic: "", channel: "mumu", text: expect.stringMatching(/^1403 events/) },
  ]);
});

it("lists a report's parts, each with its link", () => {
  const html = reportOf(bentResult());
  const links = Array.from(html.matchAll(/<a href="#([\w-]+)">([^<]+)</g));
  expect(links.map(([, , name]) => name)).toEqual(expect.arrayContaining(["Intervals", "Kernel", "Inputs"]));
  for (const [, id, name] of links.slice(1)) expect(html).toContain(`id="${id}"><section><h2>${name}</h2>`);
});

describe("text for a narrow terminal", () => {
  const wordsOf = (text) => new Set(text.split(/[\s─]+/));

  it.each([80, 64])("keeps every word and number whole within %i columns", (width) => {
    const result = threeAxesResult({
      title: "A title that goes on ".repeat(6),
      systematics: Array.from({ length: 40 }, (_, k) => ({
        name: `Jet energy scale, effective nuisance parameter of the in-situ calibration ${k}`,
        normalization: 0.001 * (k + 1),
      })),
      predictions: ["Powheg+Pythia8 (A14)", "MadGraph5_aMC@NLO+Herwig7", "Sherpa 2.2.11"].map((name) => ({
        name,
        source: Array.from({ length: 36 }, (_, k) => 101 * (k + 1)),
      })),
    });
    for (const options of [{ diagnostics: true }, percent]) {
      const text = resultText(result, { ...options, width });
      expect(text.split("\n").filter((line) => line.length > width)).toEqual([]);
      expect(wordsOf(text)).toEqual(wordsOf(resultText(result, { ...options, width: 1000 })));
    }
  });

  it("folds a command so that it still runs", () =>
    expect(fitted("  widebin show result.json --text 'a b c d' --out a.pdf", 40)).toBe(
      "  widebin show result.json --text \\\n    'a b c d' --out a.pdf",
    ));
});

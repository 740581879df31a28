import { describe, expect, it } from "vitest";
import { resultLatex } from "../../../src/formats/write/latex.js";
import { runsOf } from "../../../src/formats/write/tlatex.js";
import { blindResult, plainResult, plainStudy } from "../../support/small-results.js";

describe("a result as a LaTeX table", () => {
  it("has a row for each bin, rounded outward, and says what the intervals are", () => {
    const text = resultLatex(blindResult());
    expect(text).toContain("{0--1} & 100 & [80, 120] \\\\");
    expect(text).toContain("[0, \\ensuremath{\\infty}]");
    expect(text).toMatch(
      /\\caption\{Events: 95\\% intervals, one bin at a time\. Assumed: the spectrum is non-negative/,
    );
    expect(text).toMatch(/^% Warning \(note\): There is no upper bound/m);
  });

  it("writes powers of ten, and ROOT's labels", () => {
    const text = resultLatex(plainResult({ luminosity: 1e40, variable: "p_{T}^{#mu}" }));
    expect(text).toContain("& 4.00\\ensuremath{\\times}10\\textsuperscript{\\ensuremath{-}38} &");
    expect(text).toContain("p\\textsubscript{T}\\textsuperscript{\\ensuremath{\\mu}}");
  });

  it("has as many cells in each row of a study as it has columns", () => {
    const text = resultLatex(plainStudy({ variable: "a & b" }));
    expect(text).toContain("{lrrr}");
    const rows = text.split("\n").filter((line) => line.endsWith("\\\\"));
    expect(rows.map((row) => row.split(/(?<!\\)&/).length)).toEqual([4, 4, 4, 4, 4, 4]);
  });

  it("goes on in further floats where it is too long or too wide for a page", () => {
    const data = Array.from({ length: 50 }, (_, k) => 1e6 + k);
    const response = data.map((_, i) => data.map((_, j) => Number(i === j)));
    const floatsOf = (method) =>
      resultLatex(plainResult({ data, response, variance: data, prior: data, truthEdges: undefined, method }))
        .split("\\begin{tabular}")
        .slice(1)
        .map((float) => float.match(/\{\d+--\d+\} &/g).length);
    expect(floatsOf("po")).toEqual([24, 24, 2]);
    expect(floatsOf(["po", "osb", "ssb", "ls"])).toEqual([24, 24, 2, 24, 24, 2]);
  });

  it("keeps a title as text", () => {
    expect(resultLatex(plainResult({ title: "\\input{a} $x_1$ 5% & #1 ~ ^^M <b>\n}" }))).toContain(
      "\\caption{\\textbackslash{}input\\{a\\} \\$x\\_1\\$ 5\\% \\& \\#1 \\textasciitilde{} " +
        "\\textasciicircum{}\\textasciicircum{}M \\textless{}b\\textgreater{} \\}. ",
    );
  });
});

describe("a label in ROOT's TLatex", () => {
  it("has its scripts and symbols read", () => {
    expect(runsOf("#Delta#eta_{jj} #it{m}^{2}")).toEqual([
      { text: "Δη", level: 0 },
      { text: "jj", level: -1 },
      { text: " m", level: 0 },
      { text: "2", level: 1 },
    ]);
  });

  it.each(["Lepton_pT_Reco", "run #2", "#frac{a}", "#top", "#unknown{a}", "x_{", "$p_{T}$", "\\alpha_{s}"])(
    "leaves %s as it is",
    (text) => {
      expect(runsOf(text)).toEqual([{ text, level: 0 }]);
    },
  );
});

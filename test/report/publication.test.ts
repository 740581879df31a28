import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { hepdataFiles } from "../../src/formats/write/hepdata.js";
import { resultLatex } from "../../src/formats/write/latex.js";
import { runsOf } from "../../src/formats/write/tlatex.js";
import { resultYoda } from "../../src/formats/write/yoda.js";
import { figureOf } from "../../src/report/figures/figures.js";
import { svgOf } from "../../src/report/plot/figure.js";
import { gridResult } from "../support/axes-results.js";
import { commandIn, scratchFolder } from "../support/cli.js";
import { expectClose, Z95 } from "../support/results.js";
import { AWKWARD_TEXTS, blindResult, PLAIN, plainResult } from "../support/small-results.js";

const figure = { style: "publication" };
const inFemtobarns = { luminosity: 2, luminosityUnit: "fb^-1", variable: "p_{T}", unit: "GeV" };
const markOf = (panel, label) => panel.marks.find((mark) => mark?.label?.startsWith(label));
const yLabelOf = (result) => figureOf(result).panels[0].y.label;

describe("the publication style", () => {
  it("keeps only an invalid warning", () => {
    const warned = (severity) => ({
      ...plainResult({ figure, title: "Heading" }),
      warnings: [{ code: "poor-prior", severity, message: "Beware." }],
    });
    expect(svgOf(figureOf(warned("caution")))).not.toMatch(/Beware|Heading|Assumed/);
    expect(svgOf(figureOf(warned("invalid")))).toMatch(/INVALID.*Beware/);
  });

  it("draws the data's own noise inside the total, at the same level", () => {
    const systematics = [{ name: "luminosity", normalization: 0.1 }];
    const [top] = figureOf(plainResult({ figure, method: "bias-aware", ratioBend: 1e6, systematics })).panels;
    const densities = (sign) => [100 + sign * 10 * Z95, 200 + sign * 10 * Z95, 225 + sign * 7.5 * Z95];
    expectClose(markOf(top, "Statistical (95% CL)").ys, [...densities(-1), ...densities(1)], 1e-3);
    expect(markOf(top, "Total (95% CL)").ys[5]).toBeGreaterThan(225 + 15 * Z95);
  });

  it("divides a prediction by the data", () => {
    const result = { ...plainResult({ figure }), predictions: [{ name: "NLO", values: [50, 600, 900] }] };
    expectClose(markOf(figureOf(result).panels[1], "NLO").ys, [0.5, 0.5, 1.5, 1.5, 1, 1], 1e-6);
  });

  it("names the quantity", () => {
    expect(yLabelOf(plainResult({ figure, ...inFemtobarns }))).toBe("dσ/dp_{T} [fb/GeV]");
    expect(yLabelOf(plainResult({ figure, ...inFemtobarns, normalize: true }))).toBe("1/σ dσ/dp_{T} [1/GeV]");
    expect(yLabelOf(plainResult({ figure: { ...figure, yLabel: "Mine" } }))).toBe("Mine");
    const grid = { figure, luminosity: 2, luminosityUnit: "1/pb" };
    expect(yLabelOf(gridResult({ ...grid, density: true }))).toBe("d²σ/dp_{T} dy [pb/GeV]");
    expect(yLabelOf(gridResult(grid))).toBe("dσ/dp_{T} [pb/GeV]");
  });

  it("gives slices one scale", () => {
    const [first, , second] = figureOf(gridResult({ figure })).panels;
    expect([first.title, second.title]).toEqual(["0 < y < 1", "1 < y < 3"]);
    expect(second.y.domain).toEqual(first.y.domain);
  });

  it("leaves room above the highest slice, however flat that is", () => {
    const data = [1e6, 1e6, 2e6, 1e4, 100, 20];
    const { y } = figureOf(gridResult({ figure, data, prior: data })).panels[0];
    // The highest density is 1e5, and the axis spans five decades.
    expect(y.log).toBe(true);
    expect(y.domain[1]).toBeGreaterThan(1.5e5);
  });

  it("keeps its labels as text", () => {
    const [text] = AWKWARD_TEXTS;
    const svg = svgOf(
      figureOf(blindResult({ figure: { ...figure, label: text, conditions: text, yLabel: text } })),
    );
    expect(svg).toContain("&lt;/title");
    expect(svg).not.toMatch(/<img|NaN/);
  });
});

describe.each(["annotated", "publication"])("the %s spectrum", (style) => {
  it("says when its curve is scaled to the data", () => {
    const drawn = (prior) => svgOf(figureOf(plainResult({ figure: { style }, prior })));
    expect(drawn([2, 4, 4.5])).toContain("scaled to the data");
    expect(drawn(PLAIN.prior)).not.toContain("scaled to the data");
  });

  it("draws a further method across its bins, unless it is for a paper", () => {
    const [top] = figureOf(plainResult({ figure: { style }, method: ["po", "osb"] })).panels;
    expect(markOf(top, "OSB")?.xs).toEqual(style === "annotated" ? [0, 1, 3, 1, 3, 7] : undefined);
  });

  it("marks a prediction that is off the axis, and keeps its name apart from the data's", () => {
    const drawn = (values) =>
      svgOf(figureOf({ ...plainResult({ figure: { style } }), predictions: [{ name: "Data", values }] }));
    expect(drawn([100, 400, 900])).not.toContain("off-axis");
    expect(drawn([100, 4000, 900]).match(/off-axis/g)).toHaveLength(1);
    expect(drawn([100, 400, 900])).toContain("Data (prediction)");
  });

  it("does not fill an unbounded interval", () => {
    const svg = svgOf(figureOf(blindResult({ figure: { style } })));
    expect(svg).toContain('class="unbounded"');
    expect(svg).not.toMatch(/ -100000H/);
  });
});

describe("luminosityUnit", () => {
  it("gives the other outputs a cross section", () => {
    const result = plainResult({ ...inFemtobarns, density: true });
    const { content } = hepdataFiles(result).find(({ name }) => name === "spectrum.yaml");
    expect(content).toMatch(/units"?: "?fb\/GeV/);
    expect(resultYoda(result)).toContain("dσ/dp_{T} [fb/GeV]");
    expect(resultLatex(result)).toContain("d\\ensuremath{\\sigma}/dp\\textsubscript{T} [fb/GeV]");
  });

  it("must be an inverse cross section, of a luminosity", () => {
    expect(() => plainResult({ luminosity: 2, luminosityUnit: "fb" })).toThrow(/such as fb\^-1/);
    expect(() => plainResult({ luminosityUnit: "fb^-1" })).toThrow(/without luminosity/);
  });
});

it("typesets roots, bars and arrows", () => {
  const title = "#sqrt{s} t#bar{t} #rightarrow #bar{#nu}";
  expect(runsOf(title)).toEqual([{ text: "√s\u0305 tt\u0304 → ν\u0304", level: 0 }]);
  expect(resultLatex(plainResult({ title }))).toContain(
    "\\ensuremath{\\sqrt{\\mbox{s}}} t\\ensuremath{\\overline{\\mbox{t}}} \\ensuremath{\\rightarrow}",
  );
});

describe("a PDF", () => {
  const folder = scratchFolder();

  it("is restyled from a stored result, and embeds every font", () => {
    const stored = plainResult({ figure: { label: "CMS Preliminary", conditions: "#sqrt{s} = 13 TeV" } });
    writeFileSync(join(folder, "result.json"), JSON.stringify(stored));
    const shown = commandIn(folder).json("show result.json --figure publication --out plot.pdf");
    expect(shown.figure).toEqual({ ...stored.figure, ...figure });
    const pdf = readFileSync(join(folder, "plot.pdf"), "latin1");
    expect(pdf).toMatch(/^%PDF-/);
    expect(pdf.match(/\/FontFile2/g)).toHaveLength(3);
    expect(pdf).not.toContain("Helvetica");
  });
});

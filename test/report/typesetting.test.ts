import { createRequire } from "node:module";
import PDFDocument from "pdfkit";
import { describe, expect, it } from "vitest";
import { latexText } from "../../src/formats/write/latex-text.js";
import { SYMBOLS } from "../../src/formats/write/tlatex-symbols.js";
import { partsOf } from "../../src/formats/write/tlatex.js";
import { sourceOf } from "../../src/report/markup.js";
import { typeset } from "../../src/report/page.js";
import { advanceOf, isInArimo } from "../../src/report/plot/metrics.js";
import { textAt, widthOf } from "../../src/report/plot/text.js";
import { formulaOf } from "../../src/report/plot/typesetting.js";

const laidOut = (text) => formulaOf(partsOf(text), { size: 100 });

describe("the widths of characters", () => {
  it("are Helvetica's, by Adobe's tables", () => {
    expect(widthOf("Wi0 m", 1000)).toBeCloseTo(944 + 222 + 556 + 278 + 833, 6);
  });

  it("are those of the font that draws each symbol", () => {
    const { resolve } = createRequire(import.meta.url);
    const document = new PDFDocument({ font: "" }).fontSize(1);
    const arimo = resolve("@expo-google-fonts/arimo/400Regular/Arimo_400Regular.ttf");
    const dejavu = resolve("dejavu-fonts-ttf/ttf/DejaVuSansCondensed.ttf");
    for (const character of [...SYMBOLS.values(), ..."é−…²"]) {
      const { _font } = document.font(isInArimo(character) ? arimo : dejavu);
      expect(_font.font.hasGlyphForCodePoint(character.codePointAt(0)), character).toBe(true);
      expect(advanceOf(character), character).toBeCloseTo(document.widthOfString(character), 2);
    }
  });
});

describe("TLatex", () => {
  it.each([
    [
      "p_{T}^{jet_{1}}",
      "p\\textsubscript{T}\\textsuperscript{jet\\textsubscript{1}}",
      "p<sub>T</sub><sup>jet<sub>1</sub></sup>",
    ],
    ["#frac{1}{a+b}", "\\ensuremath{\\frac{\\mbox{1}}{\\mbox{a+b}}}", "1/(a+b)"],
    ["Z#toX", "Z\\ensuremath{\\rightarrow}X", "Z→X"],
    ["#tilde{g}", "\\ensuremath{\\widetilde{\\mbox{g}}}", "g\u0303"],
    ["#LTN#GT", "\\ensuremath{\\langle}N\\ensuremath{\\rangle}", "⟨N⟩"],
    ["#font[72]{A}#left(&#right)", "\\textbf{\\textit{A}}(\\&)", "A(&amp;)"],
  ])("%s is typeset in LaTeX, in HTML and in a plot", (label, latex, html) => {
    expect([latexText(label), sourceOf(typeset(label))]).toEqual([latex, html]);
    expect(sourceOf(textAt(0, 0, label, 14))).not.toMatch(/[#{}]/);
  });

  it("stacks a subscript and a superscript, and shrinks a script within one", () => {
    const [p, T, jet, one] = laidOut("p_{T}^{jet_{1}}").pieces;
    expect([T.x, jet.x, one.x]).toEqual([p.width, p.width, p.width + jet.width]);
    expect([T.y > 0, jet.y < one.y, one.y < 0, one.size < jet.size]).toEqual([true, true, true, true]);
  });

  it("centres both parts of a fraction on its bar", () => {
    const { pieces, strokes, width } = laidOut("#frac{1}{mmm}");
    for (const piece of pieces) expect(piece.x + piece.width / 2).toBeCloseTo(width / 2);
    const [[[, bar]]] = strokes;
    expect([pieces[0].y < bar, bar < pieces[1].y - 0.72 * pieces[1].size]).toEqual([true, true]);
  });

  it("takes braces that are nested without end", () => {
    expect(widthOf(`${"x^{".repeat(500)}${"}".repeat(500)}`, 10)).toBeGreaterThan(0);
  });
});

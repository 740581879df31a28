import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { figureOf } from "../../src/report/figures/figures.js";
import { svgOf } from "../../src/report/plot/figure.js";
import { reportOf } from "../../src/report/report.js";
import { describeInBrowser, misplacedTexts } from "../support/browser.js";
import { commandIn, scratchFolder } from "../support/cli.js";
import { AWKWARD_TEXTS, BLIND, blindResult, plainResult } from "../support/small-results.js";

const folder = scratchFolder();
const widebin = commandIn(folder);
const read = (name) => readFileSync(join(folder, name));
const written = (name, content) => {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
};

beforeAll(() => {
  for (const name of ["jets", "peaks"]) {
    widebin.succeed(`example ${name}`);
    widebin.succeed(`unfold ${name}.yaml --out ${name}.html`);
  }
  widebin.succeed("coverage jets.yaml --toys 40 --method po,dagostini --out study.html");
  written("blind.json", JSON.stringify(BLIND));
});

describe("--out", () => {
  it("writes the same files from a stored result as from the analysis", () => {
    const endings = ["svg", "html", "csv", "tex"];
    const outs = (name) => endings.map((ending) => `--out ${name}.${ending}`).join(" ");
    widebin.succeed(`unfold blind.json --out stored.json ${outs("first")}`);
    widebin.succeed(`show stored.json ${outs("again")}`);
    for (const ending of endings)
      expect(String(read(`again.${ending}`))).toBe(String(read(`first.${ending}`)));
  });

  it("draws the plot that is asked for, as SVG and as a PNG three times its size, with its text", () => {
    widebin.succeed("unfold blind.json --plot response --title A --out a.svg --out a.png");
    widebin.succeed("unfold blind.json --plot response --title B --out b.png");
    const [svg, png] = [String(read("a.svg")), read("a.png")];
    expect(svg).toContain("Wide edges");
    const [, width, height] = /viewBox="0 0 (\d+) (\d+)"/.exec(svg);
    expect([png.toString("latin1", 1, 4), png.readUInt32BE(16), png.readUInt32BE(20)]).toEqual([
      "PNG",
      3 * width,
      3 * height,
    ]);
    expect(png.equals(read("b.png"))).toBe(false);
  });

  it("refuses a plot that is not known, or has no picture to go in", () => {
    expect(widebin.refuse("unfold blind.json --plot residuals --out x.svg")).toMatch(
      /spectrum, response, fit/,
    );
    expect(widebin.refuse("unfold blind.json --plot fit")).toMatch(/Add --out fit.svg/);
  });
});

describeInBrowser("the report", (visit) => {
  it("has the plots, the table, the warnings, the guarantee and the checksums, with no script", async () => {
    const page = await visit(join(folder, "peaks.html"), { javaScriptEnabled: false });
    expect(await page.locator("svg.plot:visible").count()).toBe(5);
    expect(await page.locator("table").first().locator("tbody tr").count()).toBe(10);
    expect(await page.locator("script").count()).toBe(0);
    const text = await page.innerText("body");
    expect(text).toContain("Caution: Fewer than 10 events");
    expect(text).toContain("in at least 95% of the repeats");
    expect(text).toContain(createHash("sha256").update(read("peaks-data.csv")).digest("hex"));
  });

  it("says which method of a study falls short", async () => {
    const page = await visit(join(folder, "study.html"));
    expect(await page.locator("dl").first().innerText()).toMatch(
      /PO \(prior-optimised\)\s+No shortfall.*D'Agostini\s+Falls short/s,
    );
  });

  it.each([1280, 360])("has no text that overlaps or is cut off, on a screen of %i pixels", async (width) => {
    const long = "A label that goes on and on, WITH WIDE LETTERS, ".repeat(4);
    written(
      "long.html",
      reportOf(blindResult({ title: long, variable: long, unit: long, luminosity: 1e40 })),
    );
    for (const name of ["jets", "peaks", "study", "long"]) {
      const page = await visit(join(folder, `${name}.html`), { viewport: { width, height: 900 } });
      expect(await misplacedTexts(page)).toEqual([]);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
    }
  });

  it("keeps titles and labels as text, as does a plot on its own", async () => {
    for (const text of AWKWARD_TEXTS) {
      const backgrounds = [{ name: text, source: [1, 1, 1], uncertainty: 0.1 }];
      const result = plainResult({ title: text, variable: text, backgrounds });
      const report = await visit(written("awkward.html", reportOf(result)));
      expect([await report.title(), await report.textContent("h1"), await report.textContent("th")]).toEqual([
        text,
        text,
        text,
      ]);
      expect(await report.locator("img, script").count()).toBe(0);
      const plot = await visit(written("awkward.svg", svgOf(figureOf(result))));
      expect(await plot.evaluate(() => document.querySelector("svg:root > text").textContent)).toBe(text);
    }
  });
});

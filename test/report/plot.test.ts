import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { sourceOf, tag } from "../../src/report/markup.js";
import { scaleOf } from "../../src/report/plot/axis.js";
import { draw, svgOf } from "../../src/report/plot/figure.js";
import { heatMap } from "../../src/report/plot/heat-map.js";
import { boxes } from "../../src/report/plot/boxes.js";
import { line, points } from "../../src/report/plot/marks.js";
import { labelLines, linesOf } from "../../src/report/plot/text.js";

const labels = (axis) => scaleOf(axis, [], [0, 400], 80).ticks.flatMap(({ label }) => label ?? []);
const panel = (marks, y = {}) => ({ x: {}, y, marks });

describe("an axis", () => {
  it("has round ticks, with true minus signs", () => {
    expect(labels({ domain: [-0.5, 2] })).toEqual(["−0.5", "0", "0.5", "1.0", "1.5", "2.0"]);
  });

  it("has powers of ten where it is logarithmic, or its numbers are long", () => {
    expect(labels({ log: true, domain: [0.05, 2000] })).toEqual(["10^{−1}", "1", "10", "10^{2}", "10^{3}"]);
    expect(labels({ domain: [0, 2.4e-38] }).slice(0, 3)).toEqual(["0", "0.5×10^{−38}", "1.0×10^{−38}"]);
  });

  it("has two labels at least, however narrow or wide it is", () => {
    const size = fc.double({ min: -40, max: 40, noNaN: true });
    const span = fc.double({ min: -5, max: 1.5, noNaN: true });
    fc.assert(
      fc.property(size, span, fc.boolean(), (power, width, log) => {
        const found = labels({ log, domain: [10 ** power, 10 ** (power + 10 ** width)] });
        expect(new Set(found).size).toBe(found.length);
        expect(found.length).toBeGreaterThan(1);
      }),
      { seed: 1, numRuns: 1000 },
    );
  });

  it("draws a very wide bin five times as long as the median one, and marks that", () => {
    const scale = scaleOf({ edges: [0, 1, 2, 3, 1000] }, [], [0, 80], 10);
    expect([0, 1, 3, 1000].map(scale.at)).toEqual([0, 10, 30, 80]);
    expect(scale.breaks).toHaveLength(1);
  });
});

describe("a figure", () => {
  it("lays its panels out in a grid, with none on another", () => {
    const one = panel([line({ x: [0, 1], y: [0, 1] })]);
    const [a, b, c, d] = draw({ columns: 2, panels: [one, one, one, { ...one, joined: true }] }).frames;
    expect([a.top, a.left, b.right]).toEqual([b.top, c.left, d.right]);
    expect(a.right).toBeLessThan(b.left);
    expect(a.bottom).toBeLessThan(c.top);
  });

  it("tells an infinite end from one that is off the axis", () => {
    const bars = boxes({ from: [0, 1, 2], to: [1, 2, 3], low: [1, 1, 1], high: [2, 50, Infinity] });
    const svg = svgOf({ panels: [panel([bars], { domain: [0, 3] })] });
    expect(svg.match(/class="(off-axis|unbounded)"/g)).toEqual(['class="off-axis"', 'class="unbounded"']);
  });

  it("writes only finite coordinates, whatever the values", () => {
    const values = fc.array(fc.constantFrom(NaN, Infinity, -Infinity, 0, -3, 7, 1e-38, 1e90), {
      minLength: 3,
      maxLength: 3,
    });
    fc.assert(
      fc.property(values, values, fc.boolean(), (low, high, log) => {
        const x = [0, 1, 2];
        const marks = [
          line({ x, y: low }),
          points({ x, y: low, low, high }),
          boxes({ from: x, to: [1, 2, 3], low, high }),
          heatMap({ xEdges: [0, 1, 2, 3], yEdges: [1, 2], values: [high], log }),
        ];
        for (const mark of marks)
          expect(svgOf({ panels: [panel([mark], { log })] })).not.toMatch(/NaN|Infinity/);
      }),
      { seed: 1, numRuns: 200 },
    );
  });
});

describe("a long label", () => {
  it("breaks between its conditions, before its unit, and never inside a command", () => {
    expect(labelLines("100 < p_{T} < 200 GeV, 0.8 < |y| < 1.6", 150).lines).toEqual([
      "100 < p_{T} < 200 GeV,",
      "0.8 < |y| < 1.6",
    ]);
    expect(labelLines("Cross section [fb/(GeV TeV)]", 125).lines).toEqual([
      "Cross section",
      "[fb/(GeV TeV)]",
    ]);
    expect(linesOf("root #sqrt{a + b_{c}}", 10, 50)).toEqual(["root", "#sqrt{a + b_{c}}"]);
  });
});

describe("markup", () => {
  it("escapes text and attributes, and spells out what XML cannot hold", () => {
    expect(sourceOf(tag("p", { title: '"<' }, "a & <b>\x00", tag("br")))).toBe(
      '<p title="&quot;&lt;">a &amp; &lt;b&gt;\\u0000<br></p>',
    );
  });
});

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { axisOver } from "../../src/report/figures/edges-axis.js";
import { figureOf } from "../../src/report/figures/figures.js";
import { scaleOf } from "../../src/report/plot/axis.js";
import { draw, svgOf } from "../../src/report/plot/figure.js";
import { withInsets } from "../../src/report/plot/insets.js";
import { steps } from "../../src/report/plot/marks.js";
import { frameOf } from "../../src/report/plot/panel.js";
import { gridResult } from "../support/axes-results.js";
import { commandIn, scratchFolder } from "../support/cli.js";
import { expectClose, Z95 } from "../support/results.js";
import { plainResult } from "../support/small-results.js";

const style = "publication";
const markOf = (panel, label) => panel.marks.findLast((mark) => mark?.label?.startsWith(label));
const labelsOn = (axis) => scaleOf(axis, [], [0, 400], 80).ticks.flatMap(({ label }) => label ?? []);

describe("the x axis", () => {
  it.each([
    [[400, 450, 500, 560, 630], false],
    [[20, 40, 80, 160, 320], true],
    [[0, 1, 2, 5, 10, 50, 200], true],
    [[0, 0.5, 1, 2.5], false],
    [[-1, 1, 2, 5, 10, 50, 200], false],
  ])("over %j is logarithmic: %s", (edges, log) => {
    expect(!!axisOver(edges, "x").log).toBe(log);
  });

  it("gives no number to where it cuts off the first bin, and marks an open one", () => {
    expect(labelsOn(axisOver([0, 2, 4, 10, 30], "x"))[0]).toBe("2");
    expect(labelsOn(axisOver([0, 1, 2, 5, 20, Infinity], "x"))).toEqual(["1", "2", "5", "20", "∞"]);
  });

  it("still divides a bin that it cuts off by its whole width", () => {
    const [top] = figureOf(plainResult({ figure: { style, logX: true } })).panels;
    expect(top.x.log).toBe(true);
    expectClose(markOf(top, "Data").ys, [100, 200, 225], 1e-4);
  });

  it("cannot be made logarithmic below zero", () => {
    const result = plainResult({ truthEdges: [-1, 1, 3, 7], figure: { logX: true } });
    expect(() => figureOf(result)).toThrow(/start at -1. Give --no-log-x/);
  });
});

describe("a range", () => {
  const arrows = (figure) =>
    svgOf(figureOf(plainResult({ figure: { style, ...figure } }))).match(/off-axis/g)?.length ?? 0;

  it("marks what it hides", () => {
    expect(arrows({ yRange: [0, 300], ratioRange: [0, 3] })).toBe(0);
    // Both ends of the first interval, which is 100 ± 20; and the prior's 2 and 0.5 times the data.
    expect(arrows({ yRange: [121, 300], ratioRange: [0, 3] })).toBe(2 + 1);
    expect(arrows({ yRange: [0, 300], ratioRange: [0.7, 1.3] })).toBe(2);
  });

  it("has three numbers at least, however short its panel", () => {
    const { ticks } = scaleOf({ domain: [0.51, 1.49] }, [], [80, 0], 48);
    expect(ticks.filter(({ label }) => label).length).toBeGreaterThan(2);
  });
});

describe("a legend inside a panel", () => {
  const box = { left: 0, right: 300, top: 0, bottom: 300 };
  const legend = { width: 250, height: 87, draw: () => undefined };
  const flat = (y) => ({
    x: {},
    y,
    marks: [0.1, 0.5, 0.9].map((top) => steps({ edges: [0, 1], values: [top] })),
  });

  it("lengthens the axis until it hides nothing, unless the range is the user's", () => {
    const [free, fixed] = [flat({ domain: [0, 1] }), flat({ domain: [0, 1], isFixed: true })];
    const { y } = frameOf(withInsets(free, frameOf(free, box), undefined, [legend]), box);
    expect(y.at(0.9)).toBeGreaterThan(100);
    expect(y.at(0)).toBe(300);
    expect(withInsets(fixed, frameOf(fixed, box), undefined, [legend])).toBeUndefined();
  });
});

it("gives eight predictions eight colours and eight dashes, and keeps a chosen colour to itself", () => {
  const predictions = [..."ABCDEFGH"].map((name, k) => ({
    name,
    values: [1, 2, 3],
    ...(k === 5 && { color: "#d55e00" }),
  }));
  const [top] = figureOf({ ...plainResult({ figure: { style } }), predictions }).panels;
  const keys = predictions.map(({ name }) => top.marks.find(({ label }) => label === name).key(0, 0).source);
  const distinct = (pattern) => new Set(keys.map((key) => pattern.exec(key)?.[1])).size;
  expect([distinct(/stroke="(.*?)"/), distinct(/dasharray="(.*?)"/)]).toEqual([8, 8]);
  expect(keys[5]).toContain("#d55e00");
});

it("overlays slices, each by the power of ten that its legend gives", () => {
  const { panels, legend } = figureOf(gridResult({ figure: { style, slices: "overlaid" } }));
  // The second slice is up to 4 times the first, and the first must end up 3 times above it.
  expect(legend.slice(0, 2)).toEqual(["0 < y < 1 (×10^{2})", "1 < y < 3"]);
  expectClose(markOf(panels[0], "0 < y").ys, [1000, 2000, 1500], 1e-3);
  expectClose(markOf(panels[0], "1 < y").ys, [40, 50, 30], 1e-3);
});

describe("the plot of uncertainties", () => {
  const panelFor = (systematics) =>
    figureOf(plainResult({ method: "bias-aware", ratioBend: 1e6, systematics }), "uncertainties").panels[0];
  const lineOf = (panel, label) => markOf(panel, label).ys.filter((_, k) => k % 2 === 0);

  it("adds a group in quadrature, in percent of the estimate", () => {
    const panel = panelFor(
      [0.03, 0.04].map((normalization, k) => ({ name: `s${k}`, group: "Scale", normalization })),
    );
    const statistical = [10, 5, 10 / 3];
    expectClose(lineOf(panel, "Scale"), [5, 5, 5], 0.02);
    expectClose(lineOf(panel, "Statistical"), statistical, 1e-3);
    expectClose(
      markOf(panel, "Total (95% CL)").ys.slice(3),
      statistical.map((error) => Z95 * Math.hypot(error, 5)),
      0.02,
    );
  });

  it("shows the largest of 40 sources, and the others as one", () => {
    const panel = panelFor(
      Array.from({ length: 40 }, (_, k) => ({ name: `s${k}`, normalization: k === 30 ? 0.01 : 0.001 })),
    );
    expectClose(lineOf(panel, "s30"), [1, 1, 1], 0.01);
    expectClose(lineOf(panel, "34 others"), Array(3).fill(0.1 * Math.sqrt(34)), 0.01);
  });

  it("needs bias-aware", () => {
    expect(() => figureOf(plainResult(), "uncertainties")).toThrow(/Unfold with a ratioBend/);
  });
});

describe("the options of a figure", () => {
  const folder = scratchFolder();
  const widebin = commandIn(folder);

  it("set its keys, which the JSON keeps", () => {
    writeFileSync(
      join(folder, "result.json"),
      JSON.stringify(plainResult({ figure: { label: "Internal" } })),
    );
    const { figure } = widebin.json(
      "show result.json --out a.svg --experiment ATLAS --size 6in,500 --text one --text two --log-x --y-range=-5,400 --ratio-range 0,3",
    );
    expect(figure).toEqual({
      ...{ label: "Internal", experiment: "ATLAS", size: ["6in", 500], text: ["one", "two"] },
      ...{ logX: true, yRange: [-5, 400], ratioRange: [0, 3] },
    });
    const svg = readFileSync(join(folder, "a.svg"), "utf8");
    expect(svg).toContain('viewBox="0 0 576 500"');
    expect(svg).toMatch(/font-weight="bold" font-style="italic">ATLAS<.*>Internal<.*>one<.*>two</);
  });

  it("are refused where they cannot be met", () => {
    expect(() => plainResult({ figure: { yRange: [2, 1] } })).toThrow(/the first is the smaller/);
    expect(() => plainResult({ figure: { size: [8, 6] } })).toThrow(/12cm/);
    expect(() => draw(figureOf(gridResult({ figure: { size: [600, 240] } })))).toThrow(/larger size/);
  });
});

import { describe, expect, it } from "vitest";
import { figureOf } from "../../src/report/figures/figures.js";
import { UNFOLD_FIGURES } from "../../src/report/figures/names.js";
import { svgOf } from "../../src/report/plot/figure.js";
import { expectClose, Z95 } from "../support/results.js";
import { blindResult, plainResult, plainStudy } from "../support/small-results.js";

/** What the mark with this label puts on the y axis of a panel. */
const drawn = (panel, label) => panel.marks.find((mark) => mark?.label?.startsWith(label)).ys;
const ENDS = [100 - 10 * Z95, 400 - 20 * Z95, 900 - 30 * Z95, 100 + 10 * Z95, 400 + 20 * Z95, 900 + 30 * Z95];
const divided = (divisors) => ENDS.map((end, k) => end / divisors[k % 3]);

describe("the spectrum", () => {
  it.each([false, true])("is divided by the bins' widths once, with density %s", (density) => {
    const [top, ratio] = figureOf(plainResult({ density, unit: "GeV" })).panels;
    expectClose(drawn(top, "PO"), divided([1, 2, 4]));
    expectClose(drawn(top, "Prior"), [200, 200, 200, 200, 112.5, 112.5]);
    expectClose(drawn(ratio, "PO"), divided([200, 400, 450]));
    expect([top.y.label, ratio.y.label]).toEqual(["Events per GeV", "Ratio to prior"]);
  });

  it("leaves functionals as they are", () => {
    const [top] = figureOf(plainResult({ bins: undefined, functionals: [[0, 1, 0]] })).panels;
    expectClose(drawn(top, "PO"), [ENDS[1], ENDS[4]]);
  });

  it("has a log axis where it falls steeply, unless asked otherwise", () => {
    const steep = plainResult({ data: [1e6, 1e4, 900] });
    const isLog = (result, log) => figureOf(result, "spectrum", { log }).panels[0].y.log ?? false;
    expect([isLog(steep), isLog(steep, false), isLog(plainResult()), isLog(plainResult(), true)]).toEqual([
      true,
      false,
      false,
      true,
    ]);
  });

  it("carries the level, the method, the assumptions and the warnings", () => {
    const svg = svgOf(figureOf(blindResult({ level: 0.9, simultaneous: true })));
    for (const words of [
      "90% intervals, for all bins at once",
      "PO (exact)",
      "non-negative",
      "no upper bound",
    ])
      expect(svg).toContain(words);
    expect(svg).toContain('class="unbounded"');
  });

  it("says where an interval is empty", () => {
    expect(svgOf(figureOf(plainResult({ shape: "decreasing", data: [1, 400, 9000] })))).toContain(
      "no spectrum fits",
    );
  });
});

describe("the other figures", () => {
  it("show pulls as the data less the fit, over the error", () => {
    const [, pulls] = figureOf(plainResult({ data: [-20, 400, 900] }), "fit").panels;
    expectClose(pulls.marks[0].ys.slice(3), [-2, 0, 0]);
  });

  it("show the response with truth across, and the wide edges on it", () => {
    const [{ marks }] = figureOf(blindResult({ bins: [0, 3, 7] }), "response").panels;
    expect([marks[0].xs, marks[0].ys]).toEqual([
      [0, 1, 3, 7],
      [0, 1, 2],
    ]);
    expect(marks.slice(1).map(({ xs }) => xs[0])).toEqual([0, 3, 7]);
  });

  it("show what share of a width a source adds", () => {
    // An error of 7.5 beside the data's 10 makes 12.5, of which it adds a fifth.
    const result = plainResult({ backgrounds: [{ name: "top", source: [15, 0, 0], uncertainty: 0.5 }] });
    expectClose(drawn(figureOf(result, "breakdown").panels[1], "top"), [20, 0, 0], 1e-6);
  });

  it("show a study's coverage over its widths", () => {
    const study = plainStudy({
      samples: [
        [200, 400, 450],
        [100, 400, 450],
      ],
      toys: undefined,
    });
    const [top, bottom] = figureOf(study).panels;
    expect(drawn(top, "PO").slice(0, 3)).toEqual([0.5, 1, 1]);
    expectClose(drawn(bottom, "PO"), [20 * Z95, 40 * Z95, 60 * Z95]);
  });

  it.each([
    ["no counts", { data: [0, 0, 0], prior: "flat" }],
    ["one bin", { bins: 1, normalize: true }],
    ["empty intervals", { shape: "decreasing", data: [1, 400, 9000] }],
    ["constraints that contradict each other", { constraints: { A: [[1, 0, 0]], b: [-1] } }],
    [
      "every method",
      { method: ["minimax", "ls", "po", "osb", "ssb", "po-poisson", "tikhonov", "dagostini"] },
    ],
  ])("can all be drawn with %s", (_, options) => {
    const method = [options.method ?? "po", "bias-aware"].flat();
    const [plain, withBend] = [options, { ...options, ratioBend: 0.1, method }].map(plainResult);
    const figures = [
      ...["spectrum", "response", "fit", "widths", "breakdown"].map((name) => figureOf(plain, name)),
      ...UNFOLD_FIGURES.filter((name) => !["relative-width", "pulls"].includes(name)).map((name) =>
        figureOf(withBend, name),
      ),
      ...[plain, withBend].map((result) => figureOf({ ...result, figure: { style: "publication" } })),
    ];
    for (const figure of figures) expect(svgOf(figure)).not.toMatch(/NaN|Infinity|undefined/);
  });

  it("are refused, with the way out, where the result lacks what they show", () => {
    expect(() => figureOf(plainStudy(), "fit")).toThrow(/Its plots are coverage and widths/);
    expect(() => figureOf(plainResult({ diagnostics: false }), "breakdown")).toThrow(/with diagnostics/);
    expect(() => figureOf(plainResult({ method: "minimax" }), "spectrum")).toThrow(/plot widths/);
  });
});

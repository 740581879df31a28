import { describe, expect, it } from "vitest";
import { figureOf } from "../../src/report/figures/figures.js";
import { svgOf } from "../../src/report/plot/figure.js";
import { expectClose, refused, Z95 } from "../support/results.js";
import { AWKWARD_TEXTS, blindResult, plainResult } from "../support/small-results.js";

const markOf = (panel, label) => panel.marks.find((mark) => mark?.label?.startsWith(label));
const twice = (values) => values.flatMap((value) => [value, value]);
/** With so loose a bend, and no smearing, the estimates are the counts. */
const loose = (options) => plainResult({ method: "bias-aware", ratioBend: 1e6, ...options });
const bent = (options) => plainResult({ method: "bias-aware", ratioBend: "10%", ...options });
const predicting = (result, ...predictions) => ({
  ...result,
  predictions: predictions.map((one) => ({ values: [50, 600, 900], bend: null, ...one })),
});

describe("predictions in the spectrum", () => {
  it("are divided by the bins' widths, and by the prior", () => {
    const [top, ratio] = figureOf(predicting(plainResult(), { name: "NLO" })).panels;
    expectClose(markOf(top, "NLO").ys, twice([50, 300, 225]));
    expectClose(markOf(ratio, "NLO").ys, twice([0.25, 1.5, 2]));
  });

  it("do not flatten the ratio where they are far off", () => {
    const [, ratio] = figureOf(predicting(plainResult(), { name: "pb", values: [1e6, 1e6, 1e6] })).panels;
    expect(ratio.y.domain[1]).toBeLessThan(5);
  });

  it.each(["spectrum", "sensitivity"])("keep their names as text in the %s", (name) => {
    const svg = svgOf(figureOf(predicting(bent(), { name: AWKWARD_TEXTS[0], bend: 0.2 }), name));
    expect(svg).toContain("&lt;img");
    expect(svg).not.toContain("<img");
  });
});

describe("the sensitivity plot", () => {
  it("has each bin's interval at each bend", () => {
    const { ys } = markOf(figureOf(loose(), "sensitivity").panels[1], "Bias-aware");
    const ends = [400 - 20 * Z95, 400 + 20 * Z95];
    expectClose(
      ys,
      ends.flatMap((end) => new Array(ys.length / 2).fill(end)),
      1e-4,
    );
  });

  it("marks the assumed bend, the data's bound and each prediction's own", () => {
    const result = predicting(bent(), { name: "A", bend: 0.25 }, { name: "B", bend: 7 }, { name: "C" });
    const [panel] = figureOf({ ...result, bend: { ...result.bend, atLeast: 0.04 } }, "sensitivity").panels;
    expectClose(
      ["Assumed", "Rejected", "A:"].map((label) => markOf(panel, label).xs[1]),
      [10, 4, 25],
    );
    expect(markOf(panel, "B:").label).toContain("off the axis");
    expect(markOf(panel, "C")).toBeUndefined();
  });

  it("goes by the largest of a bend for each bin", () => {
    const [panel] = figureOf(bent({ ratioBend: [0.1, 0.3, 0.2] }), "sensitivity").panels;
    expect(panel.x.label).toMatch(/^Largest/);
    expectClose(markOf(panel, "Assumed").xs, [30, 30]);
  });
});

describe("the other figures of a bias-aware result", () => {
  it("show correlations, as a shared background gives them", () => {
    // It adds 300 to the variances 100 and 400, and to their covariance: 300 / √(400 × 700) = 0.567.
    const size = 2 * Math.sqrt(300);
    const backgrounds = [{ name: "top", source: [size, size, 0], uncertainty: 0.5 }];
    const figure = figureOf(loose({ backgrounds, method: ["po", "bias-aware", "ls"] }), "covariance");
    expect(figure.panels.map(({ title }) => title.split(" (")[0])).toEqual(["Bias-aware", "Least squares"]);
    expect(svgOf(figure).match(/>0\.57</g)).toHaveLength(4);
  });

  it("show the kernel of a perfect detector as the ideal one", () => {
    const { panels } = figureOf(loose({ density: true, luminosity: 5 }), "kernel");
    for (const label of ["Kernel", "Ideal"])
      expectClose(markOf(panels[1], label).ys, twice([0, 0.1, 0]), 1e-4);
  });

  it("tick a kernel at the wide edges, where a very wide bin is drawn shorter", () => {
    const data = [100, 100, 100, 100];
    const response = data.map((_, i) => data.map((_, j) => Number(i === j)));
    const fine = { data, variance: data, prior: data, response, truthEdges: [0, 1, 2, 3, 1000] };
    const { x } = figureOf(bent({ ...fine, bins: [0, 2, 1000] }), "kernel").panels[0];
    expect([x.edges, x.ticks]).toEqual([fine.truthEdges, [0, 2, 1000]]);
  });

  it("split the half-width, in percent of the estimate", () => {
    const panel = figureOf(loose(), "breakdown").panels.at(-1);
    const errors = twice([10, 5, 10 / 3]);
    expectClose(markOf(panel, "Statistical").ys, errors, 1e-4);
    expectClose(
      markOf(panel, "Half-width").ys,
      errors.map((error) => Z95 * error),
      1e-4,
    );
  });

  it("can be drawn with unbounded bins, and for functionals", () => {
    const seesOneBin = { data: [100], variance: [100], response: [[1, 0, 0]] };
    const unbounded = blindResult({ ...seesOneBin, ratioBend: 0.1, method: "bias-aware" });
    expect(svgOf(figureOf(unbounded, "kernel"))).toContain(">unbounded<");
    for (const result of [unbounded, bent({ bins: undefined, functionals: [[0, 1, -1]] })])
      for (const name of ["spectrum", "widths", "breakdown", "sensitivity", "covariance", "kernel"])
        expect(svgOf(figureOf(result, name))).not.toMatch(/NaN|Infinity|undefined/);
  });

  it.each([
    ["sensitivity", {}, /with ratioBend/],
    ["sensitivity", { ratioBend: 0.1, diagnostics: false }, /with diagnostics/],
    ["covariance", {}, /ls, tikhonov or dagostini/],
    ["kernel", { ratioBend: 0.1 }, /bias-aware/],
  ])("refuse %s for PO with %o, and give the way out", (name, options, wayOut) =>
    expect(refused(() => figureOf(plainResult(options), name))).toMatch(wayOut),
  );
});

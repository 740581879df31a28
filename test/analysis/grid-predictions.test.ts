import { describe, expect, it } from "vitest";
import { compare, unfold } from "../../src/index.js";
import { expectClose, refused } from "../support/results.js";
import { cellsOf, evenly, eventsIn, falling, smearedGrid, total } from "../support/smeared-grid.js";

const fine = { a: evenly(4, 12), b: evenly(3, 9) };
const wide = { a: evenly(4, 4), b: evenly(3, 3) };
const simulation = smearedGrid(falling, fine, { a: evenly(4, 8), b: evenly(3, 6) });
const centres = cellsOf(fine).map(({ a, b }) => [total(a) / 2, total(b) / 2]);
const truthWith = (ratio) => simulation.generated.map((events, j) => events * ratio(...centres[j]));
const sumsIn = (truth, cells) =>
  cells.map(({ a, b = [0, 3] }) =>
    total(
      truth.filter((_, j) => [a, b].every(([low, high], k) => centres[j][k] > low && centres[j][k] < high)),
    ),
  );
const run = (truth, keys) =>
  unfold({
    ...simulation,
    data: simulation.response.map((row) =>
      total(row.map((cell, j) => (cell * truth[j]) / simulation.generated[j])),
    ),
    bins: wide,
    ratioBend: 0.1,
    diagnostics: false,
    ...keys,
  });
const tested = (truth, source, keys = {}) =>
  run(truth, { ...keys, predictions: [{ source }] }).predictions[0];
const histogram = (values, { a, b }) => ({
  values: a.slice(1).map((_, k) => b.slice(1).map((_, l) => values[l * (a.length - 1) + k])),
  xEdges: a,
  yEdges: b,
});
const tilted = truthWith((a, b) => 1 + 0.1 * a - 0.05 * b);
const bent = truthWith((a, b) => 1 + 0.2 * (b - 1.5) ** 2);

describe("predictions on a grid", () => {
  it.each([
    ["a list of the fine bins", bent, bent],
    ["a histogram of the fine bins", bent, histogram(bent, fine)],
    ["a list of the wide bins", tilted, sumsIn(tilted, cellsOf(wide))],
    ["a histogram of the wide bins", tilted, histogram(sumsIn(tilted, cellsOf(wide)), wide)],
    ["an array of the wide bins", tilted, histogram(sumsIn(tilted, cellsOf(wide)), wide).values],
  ])("fit their own noiseless data, as %s", (_, truth, source) => {
    const prediction = tested(truth, source);
    expectClose(prediction.values, sumsIn(truth, cellsOf(wide)), 1e-9);
    expect([prediction.degrees, prediction.reco.degrees]).toEqual([12, 48]);
    expect(prediction.chi2 + prediction.reco.chi2).toBeLessThan(1e-4);
  });

  it("rejects another truth, and compare agrees with unfold", () => {
    const own = tested(bent, tilted);
    expect(own.pValue).toBeLessThan(1e-9);
    const stored = JSON.parse(JSON.stringify(run(bent, {})));
    expectClose([compare(stored, [{ source: tilted }]).predictions[0].chi2], [own.chi2], 1e-9);
  });

  it("leave an unsimulated corner out of their total, as the fractions do", () => {
    const isSimulated = centres.map(([a, b]) => a < 3 || b < 2);
    const emptied = (row) => row.map((events, j) => (isSimulated[j] ? events : 0));
    const keys = { response: simulation.response.map(emptied), generated: emptied(simulation.generated) };
    const { values } = tested(emptied(tilted), tilted, { ...keys, normalize: true });
    const sums = sumsIn(tilted, cellsOf(wide)).slice(0, -1);
    expectClose(
      values.slice(0, -1),
      sums.map((events) => events / total(sums)),
      1e-9,
    );
  });

  it("takes slices with their own edges", () => {
    const bins = [
      { b: [0, 1], a: [0, 1, 2, 4] },
      { b: [1, 3], a: [0, 2, 4] },
    ];
    const sums = sumsIn(tilted, bins.flatMap(cellsOf));
    for (const source of [tilted, sums]) {
      const prediction = tested(tilted, source, { bins });
      expectClose(prediction.values, sums, 1e-9);
      expect(prediction.chi2).toBeLessThan(1e-4);
    }
  });

  it("takes a projection as a histogram of one axis", () => {
    const truth = truthWith((a) => 1 + 0.1 * a);
    const values = sumsIn(truth, cellsOf({ a: wide.a, b: [0, 3] }));
    const prediction = tested(truth, { values, edges: wide.a }, { bins: { a: wide.a } });
    expectClose(prediction.values, values, 1e-9);
    expect(prediction.chi2 + prediction.reco.chi2).toBeLessThan(1e-4);
  });

  it("takes densities by area, and notices events in their place", () => {
    const keys = { density: true, bins: { a: [0, 2, 4], b: [0, 1, 3] } };
    const prediction = tested(
      tilted,
      tilted.map((events) => 9 * events),
      keys,
    );
    expectClose(
      prediction.values,
      sumsIn(tilted, cellsOf(keys.bins)).map((sum, k) => sum / (k < 2 ? 2 : 4)),
      1e-9,
    );
    expect(prediction.chi2).toBeLessThan(1e-4);
    const { warnings } = run(tilted, { ...keys, predictions: [{ source: tilted }] });
    expect(warnings.find(({ code }) => code === "prediction-mismatch").message).toMatch(
      /divide it by the areas/,
    );
  });

  it("frees the total of each slice that is normalised on its own", () => {
    const rescaled = bent.map((events, j) => events * [1, 7, 0.01][Math.floor(centres[j][1])]);
    const prediction = tested(bent, rescaled, { normalize: "a" });
    const sums = sumsIn(bent, cellsOf(wide));
    expectClose(
      prediction.values,
      sums.map((sum, k) => sum / total(sums.slice(k & ~3, (k & ~3) + 4))),
      1e-9,
    );
    expect([prediction.degrees, prediction.reco.degrees]).toEqual([9, 45]);
    expect(prediction.chi2 + prediction.reco.chi2).toBeLessThan(1e-4);
  });

  it("measures the bend along each axis, and names the axis", () => {
    const { predictions, warnings } = run(tilted, { predictions: [{ source: bent }] });
    expectClose([predictions[0].bend], [0.2], 1e-6);
    expect(warnings.find(({ code }) => code === "prediction-bends").message).toMatch(/along b at/);
    const coarse = tested(tilted, sumsIn(bent, cellsOf(wide)));
    expect(coarse.coarseBend).toBe(true);
    expect(Math.abs(coarse.bend - 0.2)).toBeLessThan(0.04);
    expect(tested(tilted, tilted).bend).toBe(0);
  });

  it("follows its trend into the events outside the fine bins", () => {
    const inner = { a: evenly(3, 9), b: evenly(2, 6) };
    const keys = { fineBins: inner, bins: { a: 3, b: 2 } };
    expect(tested(tilted, histogram(tilted, fine), keys).chi2).toBeLessThan(0.5);
  });

  it("names the axis whose edge it lacks", () => {
    const edges = { a: wide.a, b: [0, 1, 3] };
    expect(() => tested(tilted, histogram(sumsIn(tilted, cellsOf(edges)), edges))).toThrow(/edge 2 along b/);
    expect(() => tested(tilted, [1, 2, 3])).toThrow(/3 values and no edges/);
  });

  it("takes open bins, and leaves an unsimulated one out of the test", () => {
    const edges = { a: [...evenly(3, 9), Infinity], b: fine.b };
    const cornerless = (a, b) => (a > 3 && b > 2 ? 0 : falling(a, b));
    const open = smearedGrid(cornerless, edges, simulation.recoEdges);
    const bins = { a: [0, 1, 2, 3, Infinity], b: wide.b };
    const sources = [open.generated, eventsIn(cellsOf(bins), cornerless)];
    const result = unfold({
      ...open,
      bins,
      ratioBend: 0.1,
      predictions: sources.map((source) => ({ source })),
    });
    for (const { values, chi2, degrees, bend } of result.predictions) {
      expectClose(values, sources[1], 1e-9);
      expect(degrees).toBe(11);
      expect(chi2 + bend).toBeLessThan(1e-4);
    }
  });
});

it("refuses fractions along an axis across which the edges change", () => {
  const bins = [
    { b: [0, 1], a: [0, 1, 2, 4] },
    { b: [1, 3], a: [0, 2, 4] },
  ];
  refused(() => run(tilted, { bins, normalize: "b" }), /different edges across it/);
});

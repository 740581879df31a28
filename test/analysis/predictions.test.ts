import { describe, expect, it } from "vitest";
import { predictionsTable } from "../../src/formats/write/predictions-table.js";
import { compare, unfold } from "../../src/index.js";
import { Random } from "../../src/numerics/random.js";
import {
  centres,
  edgesOf,
  fineEdges,
  folded,
  probabilities,
  simulated,
  smearedAnalysis,
  total,
  truth,
  wideSums,
} from "../support/smeared-spectrum.js";

const analysis = { ...smearedAnalysis, data: folded(truth) };
const predicting = (source, options = {}) => unfold({ ...analysis, ...options, predictions: [{ source }] });
const tested = (source, options = {}) => predicting(source, options).predictions[0];
const messages = (result, code) =>
  result.warnings.filter((one) => one.code === code).map((one) => one.message);
const close = (values) => values.map((value) => expect.closeTo(value, 6));
const withRatio = (ratio) => centres.map((x, j) => simulated[j] * ratio(x));

describe("with a perfect detector", () => {
  const perfect = {
    data: [110, 190, 330],
    variance: [100, 400, 900],
    response: [
      [1, 0, 0],
      [0, 1, 0],
      [0, 0, 1],
    ],
    responseKind: "probabilities",
    generated: [100, 200, 300],
    bins: "all",
    predictions: [{ source: [100, 200, 300] }],
  };

  it.each([
    ["ls", { method: "ls" }],
    ["bias-aware", { ratioBend: 0.1 }],
    ["reco", { method: "po" }],
  ])("χ² is the sum of the squared pulls, by %s", (testedWith, options) => {
    const test = { chi2: expect.closeTo(1 + 0.25 + 1, 6), degrees: 3, pValue: expect.closeTo(0.522167, 5) };
    expect(unfold({ ...perfect, ...options }).predictions).toMatchObject([
      { name: "prediction 1", values: [100, 200, 300], ...test, testedWith, reco: test },
    ]);
  });

  it("fractions lose a degree, and at reco level the total is fitted", () => {
    const [one] = unfold({ ...perfect, method: "ls", normalize: true }).predictions;
    // In errors the prediction is (10, 10, 10), and the data are (11, 9.5, 11).
    expect(one).toMatchObject({
      values: close([1 / 6, 1 / 3, 1 / 2]),
      degrees: 2,
      reco: { chi2: expect.closeTo(1.5, 6), degrees: 2 },
    });
  });

  it("a stored PO result shows the values, and says how to get a test", () => {
    const { fine, ...old } = unfold({ ...perfect, method: "po" });
    expect(fine).toBeDefined();
    const result = compare(old, perfect.predictions);
    expect(result.predictions).toEqual([
      { name: "prediction 1", values: [100, 200, 300], chi2: null, degrees: null, pValue: null, bend: null },
    ]);
    const { columns, notes } = predictionsTable(result);
    expect(columns[2].cells.map(Number)).toEqual([100, 200, 300]);
    expect(notes.join()).toContain("unfold again with --ratio-bend");
  });
});

describe("a prediction", () => {
  it("that is the truth has no χ² on data without noise, however it bends", () => {
    const wavy = withRatio((x) => 1 + 0.5 * Math.sin(3 * x));
    const one = tested(wavy, { data: folded(wavy) });
    expect([one.chi2, one.reco.chi2, one.degrees, one.reco.degrees]).toEqual(close([0, 0, 6, 12]));
  });

  it("is never rejected more strongly after unfolding than before", () => {
    const { chi2, reco } = tested(withRatio((x) => 1.1 + 0.03 * x));
    expect(chi2).toBeGreaterThan(20);
    expect(chi2).toBeLessThanOrEqual(reco.chi2);
  });

  it("is the same in other units, and in finer bins that reach further", () => {
    const plain = tested(simulated);
    const values = [...simulated.flatMap((events) => [0.4 * events, 0.6 * events]), 99].map(
      (events) => events / 0.125 / 50,
    );
    const other = tested({ values, edges: [...edgesOf(48), 7] }, { density: true, luminosity: 50 });
    expect(other.values).toEqual(close(wideSums(simulated).map((events) => events / 50)));
    expect(other.chi2 / plain.chi2).toBeCloseTo(1, 6);
    expect(other.spread).toBeUndefined();
  });

  it("in the wide bins is spread exactly where its ratio is straight", () => {
    const straight = withRatio((x) => 0.7 + 0.2 * x);
    const result = predicting(wideSums(straight), { data: folded(straight) });
    expect(result.predictions[0]).toMatchObject({
      spread: true,
      values: close(wideSums(straight)),
      chi2: expect.closeTo(0, 6),
      bend: expect.closeTo(0, 6),
    });
    expect(messages(result, "prediction-spread")).toHaveLength(1);
  });

  it.each([false, true])("may say whether it is per width, with density %s", (density) => {
    const perBin = { values: truth, edges: fineEdges };
    const perWidth = { values: truth.map((events) => 4 * events), edges: fineEdges };
    const half = { source: perWidth, perWidth: true, scale: 0.5 };
    const predictions = [
      { source: perWidth, perWidth: true },
      { source: { sum: [half, half] } },
      { source: perBin, perWidth: false },
    ];
    const result = unfold({ ...analysis, density, predictions });
    for (const one of [...result.predictions, ...compare(result, predictions).predictions])
      expect(one).toMatchObject({ values: close(wideSums(truth)), chi2: expect.closeTo(0, 6) });
  });

  it("of fractions has the same χ² at any scale, beside a noisy simulation", () => {
    const keys = {
      response: probabilities.map((row) => row.map((chance, j) => chance * simulated[j])),
      responseKind: "counts",
    };
    const shape = wideSums(withRatio((x) => 1 + 0.03 * x));
    const [small, large] = [1e-6, 1e3].map(
      (scale) =>
        tested(
          shape.map((events) => scale * events),
          { ...keys, normalize: true },
        ).reco,
    );
    expect(large.chi2).toBeCloseTo(small.chi2, 6);
    expect(large.chi2).toBeGreaterThan(1);
  });

  it("leaves the events beyond its range to be fitted at reco level", () => {
    const one = tested({ values: truth.slice(2), edges: fineEdges.slice(2) }, { bins: [0.5, 2, 4, 6] });
    expect(one.reco).toMatchObject({ chi2: expect.closeTo(0, 6), degrees: 10 });
  });

  it("is carried on to the events from outside the axis", () => {
    const options = {
      response: {
        values: probabilities.map((row) => row.map((chance, j) => 100 * chance * simulated[j])),
        xEdges: analysis.recoEdges,
        yEdges: fineEdges,
      },
      responseKind: "counts",
      truthAxis: "y",
      generated: simulated.map((events) => 100 * events),
      fineBins: fineEdges.slice(4),
      bins: [1, 2, 4, 6],
      data: folded(withRatio(() => 1.3)),
    };
    const result = predicting(withRatio(() => 1.3).slice(4), options);
    expect(result.fine.outside).toHaveLength(1);
    expect(result.predictions[0]).toMatchObject({ chi2: expect.closeTo(0, 6), reco: { degrees: 11 } });
  });

  it.each([false, true])("has values in functionals, with normalize %s", (normalize) => {
    const functionals = [centres, centres.map((x) => x * x)];
    const moments = functionals.map(
      (row) => total(row.map((weight, j) => weight * truth[j])) / (normalize ? total(truth) : 1),
    );
    expect(tested(truth, { bins: undefined, functionals, normalize })).toMatchObject({
      values: close(moments),
      chi2: expect.closeTo(0, 6),
      degrees: 2,
    });
  });

  it.each([{}, { normalize: true }, { method: "ls", ratioBend: undefined, bins: "all", fineBins: 6 }])(
    "gets the same numbers from compare, with %o",
    (options) => {
      const predictions = [
        { source: { values: simulated, edges: fineEdges }, scale: 1.2 },
        { name: "wide", source: wideSums(truth) },
      ];
      const stored = JSON.parse(JSON.stringify(unfold({ ...analysis, ...options })));
      const direct = unfold({ ...analysis, ...options, predictions }).predictions;
      expect(direct[0].chi2).toBeGreaterThan(0);
      expect(compare(stored, predictions).predictions).toEqual(
        direct.map((one) => ({ ...one, reco: undefined })),
      );
    },
  );

  it.each([
    [[1, 2, 3], /3 values and no edges/],
    [{ values: [1, 2], edges: [0, 3, 6] }, /lacks the result's edges 1, 2, 4 and 5/],
    [wideSums(truth).map(() => 0), /no positive total/],
  ])("that fits no bins, or is empty, is refused", (source, message) => {
    expect(() => tested(source)).toThrow(message);
  });

  it.each([
    [{ density: true }, /divide it by the widths/],
    [{ luminosity: 50 }, /divide it by the luminosity \(scale: 0.02\)/],
    [{ density: true, luminosity: 50 }, /widths of its bins and divide it by the luminosity/],
  ])("in events is caught where the result has %o", (options, cure) => {
    expect(messages(predicting(truth, options), "prediction-mismatch")).toEqual([
      expect.stringMatching(cure),
    ]);
  });

  it("that is merely wrong draws no warning", () => {
    expect(predicting(withRatio(() => 0.7)).warnings).toEqual(unfold(analysis).warnings);
  });
});

describe("a prediction's own bend", () => {
  // r″ W² / 2r is 0.3 / r, and the centres nearest to 3 are an eighth from it.
  const parabola = withRatio((x) => 1 + 0.3 * (x - 3) ** 2);

  it("is exact in fine bins, and warns above the assumed one", () => {
    const result = predicting(parabola);
    expect(result.predictions[0].bend).toBeCloseTo(0.3 / (1 + 0.3 / 64), 9);
    expect(messages(result, "prediction-bends")).toEqual([expect.stringContaining("29.9%")]);
    expect(
      messages(predicting(parabola, { ratioBend: [0.2, 0.3, 0.3, 0.3, 0.3, 0.2] }), "prediction-bends"),
    ).toEqual([]);
  });

  it("comes from the wide bins where it is noisy", () => {
    const random = new Random(3);
    const sample = (means) => means.map((mean) => random.poisson(mean));
    // The parabola's mean over the bins beside its minimum is 1.1.
    expect(tested(sample(parabola))).toMatchObject({ coarseBend: true, bend: expect.closeTo(0.3 / 1.1, 1) });
    const straight = predicting(sample(simulated));
    expect(straight.predictions[0].bend).toBeLessThan(0.06);
    expect(messages(straight, "prediction-bends")).toEqual([]);
  });
});

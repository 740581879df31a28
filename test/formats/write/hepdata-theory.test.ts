import { describe, expect, it } from "vitest";
import { hepdataFiles } from "../../../src/formats/write/hepdata.js";
import { measurementsHepdata } from "../../../src/formats/write/hepdata/measurements.js";
import { compare, unfold } from "../../../src/index.js";
import { byCells } from "../../nature/cells.js";
import { channelExperiment } from "../../nature/channels.js";
import { experiment } from "../../nature/experiment.js";
import { expectedWideTruth } from "../../nature/quadrature.js";
import { randomStream } from "../../nature/random.js";
import { crossed, evenEdges, makeSample, makeWorld } from "../../nature/world.js";
import { chiSquareOf, covarianceAt, recordOf, tablesIn } from "../../support/hepdata-reader.js";
import { normalisationFits } from "../../support/normalisation-toys.js";
import { blindResult, plainResult } from "../../support/small-results.js";

const widthsOf = (edges) => edges.slice(1).map((high, j) => high - edges[j]);
const ACROSS = { truthEdges: [0, 0.5, 1, 2, 3], recoEdges: [0, 1, 2, 3] };

/** Events reach beyond every axis, the simulation is a sample, and two systematics scale with the signal. */
function analysis({ hasTwoAxes = false, seed = 1, ...keys }) {
  const across = makeWorld({ range: [-1, 4], density: (y) => 1 - y / 8, resolution: () => 0.2 });
  const world = (slope) =>
    makeWorld({
      range: [-1, 7],
      density: (x) => 2e4 * Math.exp(-x / 3 + slope * x),
      efficiency: () => 0.8,
      resolution: () => 0.3,
      ...(hasTwoAxes && { across }),
    });
  const axes = {
    truthEdges: evenEdges(0, 6, 12),
    recoEdges: evenEdges(0, 6, 8),
    ...(hasTwoAxes && { across: ACROSS }),
  };
  const setup = {
    ...{ nature: world(0.05), simulated: world(0), sample: makeSample({ size: 5 }), axes, form: "flow" },
    ...{ bins: [0, 1, 2, 4, 6], binsAcross: [0, 1, 3] },
    systematics: [{ kind: "scale", size: () => 0.03 }],
  };
  const options = experiment(setup, byCells).draw(randomStream(seed));
  const systematics = [...options.systematics, { name: "luminosity", normalization: 0.05 }];
  return {
    options: { ...options, systematics, ratioBend: 0.1, diagnostics: false, ...keys },
    events: expectedWideTruth(world(0.03), axes, axes.truthEdges, ACROSS.truthEdges),
    sizes: crossed(widthsOf(axes.truthEdges), hasTwoAxes ? widthsOf(ACROSS.truthEdges) : [1]),
  };
}

function expectSameTest(result, theory, source = theory) {
  const record = recordOf(hepdataFiles(result));
  const [{ chi2, degrees, testedWith, values }] = compare(result, [{ source }]).predictions;
  const own = chiSquareOf(record, testedWith === "ls" ? values : record.expected(theory));
  expect(own.degrees).toBe(degrees);
  expect(own.chi2 / chi2).toBeCloseTo(1, 6);
}

describe("a reader of the HEPData files alone", () => {
  it.each([
    ["events", {}],
    ["a cross section", { luminosity: 5.1, luminosityUnit: "fb^-1" }],
    ["values per width", { luminosity: 5.1, luminosityUnit: "fb^-1", density: true }],
    ["fractions per width", { normalize: true, density: true }],
    ["two axes", { hasTwoAxes: true, luminosity: 2, density: true }],
    ["fractions of two axes", { hasTwoAxes: true, normalize: true }],
    ["fractions of each slice", { hasTwoAxes: true, normalize: "x", density: true }],
    ["fractions of one slice", { hasTwoAxes: true, normalize: "x", bins: { x: [0, 2, 4, 6], y: [0, 1] } }],
  ])("gets the χ² of compare for %s", (_, keys) => {
    const { options, events, sizes } = analysis(keys);
    const result = unfold(options);
    const { outside, multiplicative, kernelCovariance } = result.fine;
    expect([outside[0], multiplicative, kernelCovariance]).not.toContain(undefined);
    const theory = events.map((content) => content / (keys.luminosity ?? 1));
    expectSameTest(result, theory, keys.density ? theory.map((content, j) => content / sizes[j]) : theory);
  });

  it("gets it for channels", () => {
    const result = unfold(channelExperiment(3, { size: 2000 }).options);
    const { prior, edges } = result.fine;
    expectSameTest(
      result,
      widthsOf(edges).map((_, j) => prior[j] * (0.85 + 0.02 * j)),
    );
  });

  it("gets it for least squares, and without a bin that is unbounded", () => {
    const systematics = [{ name: "flux", normalization: 0.1 }];
    expectSameTest(plainResult({ method: "ls", systematics }), [130.5, 380, 950]);
    expectSameTest(
      blindResult({ method: "bias-aware", ratioBend: [0.1, 1e9, 1e9], systematics }),
      [130.5, 380, 950],
    );
  });

  it("is told the luminosity, and how to fit", () => {
    const table = tablesIn(
      hepdataFiles(unfold(analysis({ luminosity: 5.1, luminosityUnit: "fb^-1" }).options)),
    );
    expect(table("Kernel").dependent[0].qualifiers).toContainEqual({
      name: "Luminosity",
      value: 5.1,
      units: "fb^-1",
    });
    expect(table("Covariance").description).toContain('"Covariance for a theory"');
    expect(table("Covariance for a theory").description).toMatch(/luminosity, 5\.1 fb\^-1.*hold C fixed/);
  });

  it("sizes what two measurements share at the theory", () => {
    const measurement = (data) => ({
      data,
      response: [
        [1, 0],
        [0, 1],
      ],
      prior: [1, 1],
      bins: "all",
    });
    const files = measurementsHepdata(
      unfold({
        measurements: { a: measurement([1e4, 2e4]), b: measurement([3e4, 4e4]) },
        ...{ independent: true, ratioBend: 0.1, systematics: [{ name: "flux", normalization: 0.1 }] },
      }),
    );
    const [a, b] = [
      [recordOf(files, "a: "), [1e3, 3e3]],
      [recordOf(files, "b: "), [5e3, 7e3]],
    ];
    const between = covarianceAt(tablesIn(files)("Covariance of a and b"), a, b);
    between.forEach((row, k) =>
      row.forEach((entry, l) => expect(entry / a[1][k] / b[1][l]).toBeCloseTo(0.01, 5)),
    );
  });

  it("fits a normalisation that covers, where the covariance at the data gives a low one", () => {
    // The middles of ten slices of a normal distribution that are equally likely.
    const pulls = [0.126, 0.385, 0.674, 1.036, 1.645].flatMap((pull) => [-pull, pull]);
    const fits = normalisationFits({ bins: 20, uncertainty: 0.1, pulls });
    fits.forEach(({ factor, pull }, toy) => {
      expect(Math.abs(factor - 1 - 0.1 * pulls[toy])).toBeLessThan(0.005);
      expect(Math.abs(pull - pulls[toy])).toBeLessThan(0.05);
    });
    expect(fits.reduce((sum, { plain }) => sum + plain.factor / fits.length, 0)).toBeLessThan(0.95);
  });
});

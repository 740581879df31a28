import { describe, it } from "vitest";
import { PoissonFit } from "../../src/analysis/inference/poisson-fit.js";
import { Pulls } from "../../src/analysis/inference/pulls.js";
import { SmoothFit } from "../../src/analysis/inference/smooth-fit.js";
import { Matrix } from "../../src/numerics/matrix.js";
import { diagonal, expectNear, filled, list, times, total, vector } from "../model/small-parts.js";

const fold = (rows, spectrum) => rows.map((row) => total(row.map((cell, j) => cell * spectrum[j])));
const back = (rows, values) => rows[0].map((_, j) => total(rows.map((row, i) => row[j] * values[i])));
const BLURRED = [
  [0.45, 0.35],
  [0.35, 0.4],
];

describe("the Poisson fit", () => {
  const means = (rows, y, background = filled(y.length, 0)) =>
    new PoissonFit(Matrix.fromRows(rows)).means(vector(y), vector(background));

  /** Sixty steps of expectation maximisation from a flat spectrum with this signal. */
  function sixtySteps(rows, y, background, signal) {
    const efficiency = back(rows, filled(y.length, 1));
    const meansOf = (spectrum) => fold(rows, spectrum).map((mean, i) => mean + background[i]);
    let spectrum = efficiency.map(() => signal / total(efficiency));
    for (let step = 0; step < 60; step++) {
      const factors = back(
        rows,
        meansOf(spectrum).map((mean, i) => y[i] / mean),
      );
      spectrum = spectrum.map((count, j) => (count * factors[j]) / efficiency[j]);
    }
    return meansOf(spectrum);
  }

  it("shares the total of one truth bin among its reco bins", () => {
    expectNear(
      means(
        [
          [0.1, 0],
          [0.3, 0],
        ],
        [30, 10],
      ),
      [10, 30],
    );
    expectNear(means([[0.25], [0.25]], [1000, 0]), [500, 500]);
  });

  it("takes sixty steps from the signal's total, or from 1% of the data", () => {
    expectNear(means(BLURRED, [900, 700], [100, 50]), sixtySteps(BLURRED, [900, 700], [100, 50], 1450));
    expectNear(means(BLURRED, [900, 700], [880, 730]), sixtySteps(BLURRED, [900, 700], [880, 730], 16));
  });

  it("takes negative counts, backgrounds and cells for zero", () => {
    expectNear(means([[0.5], [0.5], [-0.2]], [40, -10, 3], [-5, 0, 0]), [20, 20, 3]);
  });

  it("gives a bin that nothing reaches its count or its background", () => {
    expectNear(means([[1], [0], [0]], [10, 7, 2], [0, 4, 4]), [10, 7, 4]);
  });

  it("trusts a count five standard deviations above a mean that is mostly background", () => {
    const rows = [[0.5], [0.5]];
    // With equal backgrounds, both means are the mean of the counts.
    expectNear(means(rows, [10000, 9002], [5000, 5000]), [9501, 9501]);
    expectNear(means(rows, [10000, 8998], [5000, 5000]), [10000, 9499]);
    expectNear(means(rows, [10000, 6000], [4010, 4010]), [10000, 8000]);
    expectNear(means(rows, [10000, 6000], [3990, 3990]), [8000, 8000]);
  });

  it("is not disturbed by another fit in between", () => {
    const [one, other] = [
      [[0.1], [0.3]],
      [[0.4], [0.1]],
    ].map((rows) => new PoissonFit(Matrix.fromRows(rows)));
    const found = [one, other, one, one].map((fit) => fit.means(vector([30, 10]), filled(2, 0)));
    expectNear(found, [
      [10, 30],
      [32, 8],
      [10, 30],
      [10, 30],
    ]);
  });
});

describe("the smooth fit", () => {
  const fit = (rows, prior, signal, variance, enough = 0) =>
    new SmoothFit(Matrix.fromRows(rows), vector(prior), []).of(
      vector(signal),
      vector(variance),
      { backgrounds: [], variations: [] },
      enough,
    );
  const identity = (size) => diagonal(filled(size, 1));

  /** The spectrum and its χ² after each multiplicative step from a flat start. */
  function path(rows, signal, variance, steps) {
    const weighted = (values) =>
      back(
        rows,
        values.map((value, i) => value / variance[i]),
      );
    let spectrum = [1, 1].map(() => total(signal) / total(rows.flat()));
    return list(steps + 1, () => {
      const [now, folded] = [spectrum, fold(rows, spectrum)];
      spectrum = now.map((count, j) => (count * weighted(signal)[j]) / weighted(folded)[j]);
      return { spectrum: now, chi2: total(folded.map((mean, i) => (signal[i] - mean) ** 2 / variance[i])) };
    });
  }

  it("starts at the prior with the signal's total, and fills its empty bins with its least", () => {
    expectNear(fit(identity(4), [0, 3, 2, -1], [30, 20, 20, 20], filled(4, 1), Infinity), [20, 30, 20, 20]);
    expectNear(fit(identity(2), [0, 0], [30, 10], [1, 1], Infinity), [20, 20]);
  });

  it("starts at the error of the total where there is no signal, and at zero where nothing is seen", () => {
    expectNear(fit(identity(2), [1, 4], [-3, 1], [9, 16], Infinity), [1, 4]);
    expectNear(fit([[0], [0]], [1], [3, 1], [1, 1]), [0]);
  });

  it("is weighted least squares, and leaves an unseen bin at its start", () => {
    expectNear(
      fit(
        [
          [1, 0],
          [1, 0],
          [-1, 0],
        ],
        [1, 2],
        [10, 40, 0],
        [1, 4, 1],
      ),
      [16, 50],
    );
  });

  it.each([0, -1])("halves a bin whose signal is %i", (signal) => {
    // One step takes χ² from about 5,000 to about 600.
    expectNear(fit(identity(2), [1, 1], [100 - signal, signal], [1, 1], 1000), [100 - signal, 25]);
  });

  it("stops at a χ² that is enough", () => {
    expectNear(fit(identity(2), [1, 1], [12, 8], [1, 1], 8.01), [10, 10]);
    expectNear(fit(identity(2), [1, 1], [12, 8], [1, 1], 7.99), [12, 8]);
  });

  it("stops at a step that gains less than 0.05", () => {
    const [rows, signal] = [
      [
        [0.8, 0.2],
        [0.2, 0.8],
      ],
      [510, 490],
    ];
    const [start, first, second] = path(rows, signal, [1, 1], 2);
    const balance = (start.chi2 - first.chi2 - 1e-3 * first.chi2) / 0.05;
    expectNear(fit(rows, [1, 1], signal, filled(2, 1.01 * balance)), first.spectrum);
    expectNear(fit(rows, [1, 1], signal, filled(2, 0.99 * balance)), second.spectrum);
  });

  it("stops at a step that gains less than a thousandth of χ²", () => {
    const [rows, signal] = [
      [
        [0.8, 0.2],
        [0.2, 0.8],
        [0, 0],
      ],
      [700, 300, 1],
    ];
    const [start, first, second] = path(rows, signal, [1, 1, 1], 2);
    const balance = 1e-3 / (start.chi2 - first.chi2);
    expectNear(fit(rows, [1, 1], signal, [1, 1, 0.99 * balance]), first.spectrum);
    expectNear(fit(rows, [1, 1], signal, [1, 1, 1.01 * balance]), second.spectrum);
  });

  it("takes 200 steps at most", () => {
    const [signal, variance] = [fold(BLURRED, [1500, 500]), [1e-6, 1e-6]];
    expectNear(fit(BLURRED, [1, 1], signal, variance), path(BLURRED, signal, variance, 200)[200].spectrum);
  });
});

describe("pulls", () => {
  // Orthogonal to each other and to every parabola. Their squares sum to 264 and 616.
  const CUBIC = vector([-7, 5, 7, 3, -3, -7, -5, 7]);
  const QUARTIC = [7, -13, -3, 9, 9, -3, -13, 7];
  /** Five degrees of freedom, and three standard deviations. */
  const LIMIT = 5 + 3 * Math.sqrt(10);
  const signalOf = (pull, misfit = 0, level = 200) =>
    CUBIC.map((shift, i) => level + pull * shift + misfit * QUARTIC[i]);

  function pullOf(signal, kind = "backgrounds", shift = CUBIC) {
    const n = signal.length;
    const places = [vector(list(n, (i) => (i + 0.5) / n - 0.5))];
    const pulls = new Pulls(Matrix.fromRows(diagonal(filled(n, 0.5))), filled(n, 100), places);
    const left = pulls.removedFrom(signal, filled(n, 4), {
      backgrounds: [],
      variations: [],
      [kind]: [shift],
    });
    return (signal[1] - left[1]) / shift[1];
  }

  it.each(["backgrounds", "variations"])("of %s are fitted beside a tilt and a bend", (kind) => {
    const signal = signalOf(2).map((value, i) => value + 30 * i - 2 * i * i);
    expectNear(pullOf(signal, kind), (2 * 264) / 268, 1e-6);
  });

  it("of a background and a variation are fitted together", () => {
    const pulls = new Pulls(Matrix.fromRows(diagonal(filled(8, 1))), filled(8, 1), []);
    const left = pulls.removedFrom(signalOf(1, 2), filled(8, 1), {
      backgrounds: [CUBIC],
      variations: [vector(QUARTIC)],
    });
    expectNear(left, signalOf(1 / 265, 2 / 617), 1e-6);
  });

  it("are three at most", () => {
    expectNear(
      [3.03, 3.06, -3.5].map((pull) => pullOf(signalOf(pull))),
      [(3.03 * 264) / 268, 3, -3],
      1e-6,
    );
  });

  it("need three degrees of freedom", () => {
    const withBins = (shift) =>
      pullOf(
        vector(shift).map((value) => 200 + value),
        "backgrounds",
        vector(shift),
      );
    expectNear(withBins([-5, 7, 4, -4, -7, 5]), 180 / 184, 1e-6);
    expectNear(withBins([-1, 2, 0, -2, 1]), 0);
  });

  const MISFITS = [0, 0.01, 0.02, 0.04, 0.1, 0.25, 0.6];
  it.each(MISFITS)("allow the prior a misfit of %f only until χ² is too large", (misfit) => {
    const varianceAt = (share) => 4 + (200 * share) ** 2;
    const pullAt = (share) => (share === undefined ? 0 : 264 / (264 + varianceAt(share)));
    const balance = Math.sqrt(((LIMIT - pullAt(misfit)) * varianceAt(misfit)) / 616);
    const next = MISFITS[MISFITS.indexOf(misfit) + 1];
    expectNear(pullOf(signalOf(1, 0.995 * balance)), pullAt(misfit), 1e-6);
    expectNear(pullOf(signalOf(1, 1.005 * balance)), pullAt(next), 1e-6);
    expectNear(pullOf(signalOf(1, 0.9 * balance), "variations"), misfit > 0.04 ? 0 : pullAt(misfit), 1e-6);
  });

  it("allow no misfit to a signal that is negative", () => {
    expectNear(pullOf(signalOf(1, 1, -200)), 0);
    expectNear(pullOf(signalOf(1, 0, -200)), 264 / 268, 1e-6);
  });

  it("are left out where the prior predicts nothing", () => {
    const pulls = new Pulls(new Matrix(8, 1), vector([1]), []);
    expectNear(pulls.removedFrom(CUBIC, filled(8, 1), { backgrounds: [CUBIC], variations: [] }), CUBIC);
  });

  it("are fitted along an axis of two bins, where a bend is no new shape", () => {
    const K = Matrix.fromRows(list(8, (i) => (i < 4 ? [0.25, 0] : [0, 0.25])));
    const shift = vector(list(8, (i) => 3 * (-1) ** i));
    const pulls = new Pulls(K, vector([64, 64]), [vector([-0.25, 0.25])]);
    const left = pulls.removedFrom(
      shift.map((value) => 16 + value),
      filled(8, 1),
      { backgrounds: [shift], variations: [] },
    );
    expectNear(
      left,
      times(shift, 1 / 73).map((value) => 16 + value),
      1e-6,
    );
  });
});

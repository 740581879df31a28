import { describe, expect, it } from "vitest";
import {
  designTerms,
  expectedCounts,
  expectedDataNoise,
} from "../../src/analysis/inference/design-covariance.js";
import { DesignGrid } from "../../src/analysis/inference/design-grid.js";
import { Profiler } from "../../src/analysis/inference/profiling.js";
import { Sizing } from "../../src/analysis/inference/sizing.js";
import {
  binningOf,
  diagonal,
  expectNear,
  filled,
  list,
  nuisanceOf,
  times,
  total,
  upTo,
  vector,
} from "../model/small-parts.js";
import { perfect, problemFor } from "../model/small-problems.js";

describe("a grid of designs", () => {
  const gridOf = (kept = 8) => new DesignGrid(3, 2, kept, (scale, weights) => ({ scale, weights }));
  const ones = vector([1, 1]);

  it("rounds the scale and the weights", () => {
    const { scale, weights } = gridOf().nearest(3 * 2.3, vector([1, 0.45, 1.2]));
    expectNear([scale, weights], [6, [1, 0.5, Math.SQRT2]]);
  });

  it("mixes the designs on either side, in the log of the scale", () => {
    const around = (scale) =>
      gridOf()
        .around(scale, ones)
        .map(({ design, share }) => [design.scale, share]);
    expectNear(around(3 * 2 ** 1.1), [
      [6, 0.8],
      [6 * Math.SQRT2, 0.2],
    ]);
    expectNear(around(12), [[12, 1]]);
  });

  it("shares a design only at the same step and weights, and forgets the oldest", () => {
    const grid = gridOf(2);
    const first = grid.nearest(3, ones);
    expectNear(grid.nearest(3, vector([1, 2])).weights, [1, 2]);
    expect(grid.nearest(3.1, ones)).toBe(first);
    expectNear(grid.nearest(6, ones).scale, 6);
    expect(grid.nearest(3, ones)).not.toBe(first);
  });
});

describe("profiling", () => {
  const N = 16;
  /** Of length 1. An even mode has no straight part. */
  const mode = (k) => vector(list(N, (i) => Math.sqrt(2 / N) * Math.cos((Math.PI * k * (i + 0.5)) / N)));
  const sum = (...parts) => vector(list(parts[0].length, (i) => total(parts.map((part) => part[i]))));
  const profilerOf = ({
    bins = N,
    counts = 400,
    signal = counts,
    ofSamples = 0,
    ofResponse = ofSamples,
    variance = filled(bins, 100),
    problem = perfect(bins),
  } = {}) =>
    new Profiler(problem, {
      spectrum: filled(bins, counts),
      counts: filled(bins, counts),
      signal: filled(bins, signal),
      variance,
      ofSamples: vector(list(bins, (i) => ofSamples[i] ?? ofSamples)),
      ofResponse: vector(list(bins, (i) => ofResponse[i] ?? ofResponse)),
    });
  const noisy = (shifts, noise) => nuisanceOf({ shifts }, { shiftNoise: () => noise });

  it("keeps a shift whole where nothing is noisy", () => {
    const [shift, asymmetry] = [times(mode(9), 1e-3), mode(3)];
    const { shifts, variance } = profilerOf().termsOf(nuisanceOf({ shifts: [shift], asymmetry }));
    expectNear([shifts, variance], [[shift, asymmetry], filled(N, 0)]);
  });

  it("keeps the straight part, and the modes above six times their noise", () => {
    const straight = vector(list(N, (i) => 0.1 - 0.02 * i));
    const shift = sum(straight, times(mode(2), -12.1), times(mode(4), 11.9));
    const { shifts, variance } = profilerOf().termsOf(noisy([shift, times(mode(6), 5)], filled(N, 4)));
    expectNear(shifts, [sum(straight, times(mode(2), -12.1)), filled(N, 0)]);
    expectNear(variance, filled(N, 8));
  });

  it("takes straight to mean a straight ratio to the prior", () => {
    const prior = list(N, (i) => 100 + 50 * (i % 3));
    const shift = vector(prior.map((count, i) => count * 0.001 * (i - 4)));
    const profiler = profilerOf({ problem: perfect(N, { prior }), variance: vector(prior) });
    expectNear(profiler.termsOf(noisy([shift], filled(N, 1e4))).shifts, [shift]);
  });

  it("adds the noise of all the parts of a combined shift", () => {
    const real = (size) => profilerOf().realPartOf(times(mode(2), size), noisy([], filled(N, 1)), 4);
    expectNear([real(11.9), real(12.1)], [filled(N, 0), times(mode(2), 12.1)]);
  });

  it("has one level of noise in each block, relative to the variance", () => {
    const problem = { ...perfect(8), reco: binningOf({ x: upTo(4) }, { x: upTo(4) }) };
    // Each block has its second mode alone, of size 20. Their noises are 2 and 4.
    const shift = times([1, -1, -1, 1, 1, -1, -1, 1], 10);
    const { shifts, variance } = profilerOf({ bins: 8, problem }).termsOf(
      noisy([shift], vector([16, 0, 0, 0, 16, 16, 16, 16])),
    );
    expectNear(
      [shifts[0], variance],
      [
        [10, -10, -10, 10, 0, 0, 0, 0],
        [4, 4, 4, 4, 16, 16, 16, 16],
      ],
    );
  });

  it("judges the mean of a block by that block's own noise", () => {
    const problem = { ...perfect(6), reco: binningOf({ x: upTo(2) }, { x: upTo(2) }, { x: upTo(2) }) };
    const { shifts } = profilerOf({ bins: 6, problem }).termsOf(
      noisy([vector([5, 5, -10, -10, 5, 5])], vector([99, 99, 1, 1, 99, 99])),
    );
    expectNear(shifts, [[0, 0, -10, -10, 0, 0]]);
  });

  const noiseOf = (shift, options) =>
    profilerOf({ ofSamples: 25, ...options }).termsOf(nuisanceOf({ shifts: [vector(shift)] })).variance;

  it("gives a shift its share of the samples' noise, and at most all", () => {
    expectNear(noiseOf(filled(N, -80)), filled(N, 1));
    expectNear(noiseOf(filled(N, 800), { ofResponse: 0 }), filled(N, 25));
    expectNear(noiseOf(filled(N, 2), { counts: 0, ofResponse: 0 }), filled(N, 1));
    expectNear(noiseOf(filled(3, 80), { bins: 3, ofSamples: [75, 0, 0] }), filled(3, 1));
  });

  it("sizes that share by the straight part where that is larger", () => {
    const parabola = list(N, (i) => (i - 7.5) ** 2);
    const shares = parabola.map((value) => Math.max(value, total(parabola) / N) / 400);
    expectNear(noiseOf(parabola), filled(N, (25 * total(shares.map((share) => share ** 2))) / N));
  });

  it.each([
    [40, 9, 9 / 16],
    [2, 9, 100],
    [0, 0, 25 / 1600],
  ])(
    "gives a straight part the noise of a response with %d events and a variance of %d",
    (signal, ofResponse, noise) => {
      const profiler = profilerOf({ ofSamples: 25, signal, ofResponse });
      expectNear(profiler.termsOf(nuisanceOf({ shifts: [filled(N, 10)] })).variance, filled(N, noise));
    },
  );

  it("sees noise in a shift's roughness, up to that of two samples", () => {
    const zigzag = (size) => list(N, (i) => size * (-1) ** i);
    expectNear(noiseOf(zigzag(2)), filled(N, (4 * 64) / 20 / 0.455));
    expectNear(noiseOf(zigzag(3)), filled(N, 50));
  });

  it("needs five draws for each direction", () => {
    const tooFew = (draws) =>
      profilerOf({ bins: draws[0].length }).hasTooFewDraws(nuisanceOf({ shifts: draws.map(vector) }));
    const along = (count, directions, bins) =>
      list(count, (k) => list(bins, (i) => (i === k % directions ? 1e3 : 0)));
    expect([4, 5].map((count) => tooFew(along(count, 1, N)))).toEqual([true, false]);
    expect([9, 10].map((count) => tooFew(along(count, 2, 3)))).toEqual([true, false]);
    expect([9, 10].map((count) => tooFew(along(count, 2, 2)))).toEqual([true, false]);
    // One draw of χ² = x spans x / (1 + x) directions.
    expect([0.249, 0.251].map((chi2) => tooFew([times(mode(1), 10 * Math.sqrt(chi2))]))).toEqual([
      false,
      true,
    ]);
  });

  it("leaves out too few draws only where they must be enough", () => {
    const termsOf = (size, needsEnoughDraws) =>
      profilerOf().termsOf(nuisanceOf({ shifts: [times(mode(1), size)] }, { needsEnoughDraws }));
    expect(termsOf(100, true)).toEqual({});
    expectNear([termsOf(100, false).shifts, termsOf(1, true).shifts], [[times(mode(1), 100)], [mode(1)]]);
  });

  it("works in one bin", () => {
    expectNear(profilerOf({ bins: 1 }).termsOf(noisy([vector([3])], vector([50]))).shifts, [[3]]);
  });
});

describe("the design covariance", () => {
  it("expects the pooled background, and the noise of those counts", () => {
    const problem = {
      ...perfect(2, { response: diagonal([0.5, 0.5]), backgrounds: [{ source: [1, 9] }] }),
      expectedBackground: { values: vector([4, 6]) },
    };
    expectNear(expectedCounts(problem, vector([20, 40])), [14, 26]);
    expectNear(expectedDataNoise(problem, vector([20, 40]), vector([2, 3])).variance, [28, 78]);
    expectNear(
      expectedDataNoise(perfect(2, { variance: [7, 8] }), vector([20, 40]), vector([1, 1])).variance,
      [7, 8],
    );
  });

  const nuisances = [
    nuisanceOf({}, { kind: "sample", expectedNoise: () => ({ variance: vector([25, 100]) }) }),
    nuisanceOf({}, { kind: "sample" }),
    nuisanceOf({}, { expectedNoise: () => ({ variance: vector([7, 7]) }) }),
    nuisanceOf({ shifts: [vector([80, 80])] }, { profiledIn: ["bounds"] }),
  ];
  const variances = (kind, withSamples) =>
    designTerms(
      perfect(2),
      nuisances,
      kind,
      vector([400, 400]),
      { variance: vector([75, 100]) },
      withSamples,
    ).map(({ variance }) => variance);

  it("holds expected noise, with or without that of the samples", () => {
    expectNear(variances("affine"), [
      [25, 100],
      [7, 7],
    ]);
    expectNear(variances("affine", false), [[7, 7]]);
  });

  it("profiles against the noise of the data and the samples", () => {
    // A fifth of the signal has 1 / 25 of the samples' variance: 1 in 100, and 4 in 200.
    expectNear(variances("bounds")[2], [0.015 * 100, 0.015 * 200]);
  });
});

// One truth bin feeds eight reco bins alike, so that the fit is eight times a weighted mean.
const ONES = filled(8, 1);
const SIGNAL = vector([130, 95, 101, 99, 104, 92, 100, 97]);
const VARIANCE = vector([50, 100, 100, 100, 100, 100, 100, 200]);
const SHIFT = vector([12, 0, 0, 0, 0, 0, 0, 0]);
const SIMULATED = { response: list(8, () => [50]), generated: [400], bins: "all" };

const fitted = (signal, variance) =>
  (8 * total(signal.map((value, i) => value / variance[i]))) / total(variance.map((value) => 1 / value));
/** To fit a pull is to add δδᵀ to the covariance. */
const withPull = (size) =>
  fitted(
    SIGNAL,
    VARIANCE.map((value, i) => value + (i === 0 ? size ** 2 : 0)),
  );

const sizingWith = (parts, options = { prior: [800] }) =>
  new Sizing({ ...problemFor({ ...SIMULATED, simulationNoise: false, ...options }), ...parts });
const sized = (nuisances, toData = 1, signal = SIGNAL) =>
  sizingWith({ nuisances }).spectrumOf(signal, VARIANCE, toData, ONES)[0];
const pulled = (shifts, keys) => nuisanceOf({ shifts }, { pulledAs: "systematic", ...keys });

describe("the spectrum that sizes the errors", () => {
  it("is a weighted fit, with the pulls of the nuisances that allow one", () => {
    expectNear(
      sized([nuisanceOf({ shifts: [SHIFT] }), pulled([]), pulled([filled(8, 0)])]),
      fitted(SIGNAL, VARIANCE),
    );
    expectNear(sized([pulled([SHIFT])], 1.1), withPull(12));
    expectNear(sized([pulled([SHIFT], { pulledAs: "background" })]), withPull(12));
  });

  it("pulls a background, and no systematic, where the prior fits badly", () => {
    const signal = vector([130, 135, 65, 135, 65, 135, 65, 100]);
    expectNear(sized([pulled([SHIFT])], 1, signal), fitted(signal, VARIANCE));
    // These data are described once the prior may miss by a quarter.
    const loose = VARIANCE.map((value, i) => value + (total(signal) / 8 / 4) ** 2 + SHIFT[i] ** 2);
    const removed = ((130 - fitted(signal, loose) / 8) * 144) / loose[0];
    expectNear(
      sized([pulled([SHIFT], { pulledAs: "background" })], 1, signal),
      fitted(signal.with(0, 130 - removed), VARIANCE),
    );
  });

  it("takes parallel shifts for one", () => {
    expectNear(
      sized([pulled([filled(8, 0), times(SHIFT, 0.6), times(SHIFT, -0.8), filled(8, 0)])]),
      withPull(12),
    );
  });

  it("takes shifts for one where 99% of their length lies along the longest", () => {
    const beside = (share) => vector([0, 12 * Math.sqrt(1 / share ** 2 - 1), 0, 0, 0, 0, 0, 0]);
    expectNear(sized([pulled([beside(0.9905), SHIFT])]), withPull(12));
    expectNear(sized([pulled([beside(0.9895), SHIFT])]), fitted(SIGNAL, VARIANCE));
  });

  const scaling = (shift, keys) =>
    pulled([], {
      multiplicative: true,
      at: ([events]) => ({ shifts: [times(shift, events / 800)] }),
      ...keys,
    });

  it("sizes a shift that scales with the signal at the data's total", () => {
    expectNear(sized([scaling(SHIFT)], 2.2), withPull(12 * 2.2));
  });

  it("adds the square of a shift that may be noise to the variance", () => {
    const shift = vector([12, -6, -6, 0, 0, 0, 0, 0]);
    const found = sized([scaling(shift, { shiftNoise: () => filled(8, 1e4) })], 2.2);
    expectNear(
      found,
      fitted(
        SIGNAL,
        VARIANCE.map((value, i) => value + (2.2 * shift[i]) ** 2),
      ),
    );
  });

  it("works out the shifts twice for each doubling, and keeps eight sets", () => {
    const asked = [];
    const at = ([events]) => (asked.push(events), { shifts: [] });
    const sizing = sizingWith({ nuisances: [pulled([], { at })] });
    const steps = [0, 1, 2, 3, 4, 5, 6, 7, 8];
    for (const step of [0.49, 0.51, ...steps.slice(2), 1, 0])
      sizing.spectrumOf(SIGNAL, VARIANCE, 2 ** (step / 2), ONES);
    expectNear(
      asked,
      [...steps, 0].map((step) => 800 * 2 ** (step / 2)),
    );
  });

  it("allows for the slopes beyond the ends", () => {
    const sizing = sizingWith({ endShapes: [nuisanceOf({ shifts: [SHIFT] })] });
    expectNear(sizing.spectrumOf(SIGNAL, VARIANCE, 3, ONES), [withPull(36)]);
  });

  it("allows for the noise of a simulation that is the reference, and stops at a χ² of one for each bin", () => {
    const sizing = sizingWith({}, { ratioBend: 0.1, simulationNoise: true, reconstructed: filled(8, 50) });
    const variance = VARIANCE.map((value) => value + 4 * 50);
    const withChi2 = (chi2) => {
      const size = Math.sqrt(chi2 / (1 / variance[0] + 1 / variance[7]));
      return vector([100 + size, 100, 100, 100, 100, 100, 100, 100 - size]);
    };
    expectNear(sizing.spectrumOf(withChi2(7.9), VARIANCE, 2, ONES), [800]);
    expectNear(sizing.spectrumOf(withChi2(8.1), VARIANCE, 2, ONES), [fitted(withChi2(8.1), variance)]);
  });
});

import { describe, expect, it } from "vitest";
import { Allowances, relativeSizes } from "../../src/analysis/inference/allowances.js";
import { analysisOf, premisesOf } from "../../src/analysis/inference/analysis.js";
import {
  countingVariance,
  dataNoise,
  exceedsPoisson,
  splitAtPoisson,
} from "../../src/analysis/inference/data-noise.js";
import { givenNoiseInDesign, isNoiseFromData } from "../../src/analysis/inference/given-noise.js";
import { Observer } from "../../src/analysis/inference/observer.js";
import {
  covarianceWith,
  diagonal,
  expectNear,
  filled,
  list,
  nuisanceOf,
  times,
  vector,
  writtenOut,
} from "../model/small-parts.js";
import { perfect, problemFor } from "../model/small-problems.js";

describe("the data's noise", () => {
  const [values, weights] = [vector([9, 0, 0, 0]), vector([2, 2, 2, 2])];
  const means = () => vector([7, 0, 0, 0]);

  it("is as given, or the squared weights, or the fitted means, and at least one event's", () => {
    expectNear(
      dataNoise({ variance: vector([1, 0, 0, 0]) }, { values }, weights, means).variance,
      [1, 0, 0, 0],
    );
    expectNear(
      dataNoise(undefined, { values, squaredWeights: vector([18, 5, 3, 0]) }, weights, means).variance,
      [18, 5, 4, 4],
    );
    expectNear(dataNoise(undefined, { values }, weights, means).variance, [7, 4, 4, 4]);
  });

  it("is that of the expected events where those are fewer than one", () => {
    expectNear(
      dataNoise(undefined, { values }, weights, means, vector([9, 9, 0.5, -1])).variance,
      [7, 4, 1, 0],
    );
  });

  it("is expected to be the weight times the mean", () => {
    expectNear(countingVariance(vector([3, 3]), vector([10, 1])), [30, 9]);
  });

  it("splits into a Poisson part and the rest", () => {
    const variance = vector([10, 4]);
    expect(splitAtPoisson({ variance })).toEqual([{ role: "counting", variance }]);
    expect(splitAtPoisson({ variance }, vector([7, 6]))).toEqual([
      { role: "counting", variance: vector([7, 4]) },
      { variance: vector([3, 0]) },
    ]);
  });

  it("exceeds Poisson beyond four standard deviations in all, or five in one bin", () => {
    const exceeds = (variance, counts) =>
      exceedsPoisson({ variance: vector(variance) }, { values: vector(counts) });
    expect([exceeds([50, 50], [30, 29]), exceeds([50, 50], [30, 28.9])]).toEqual([false, true]);
    expect([exceeds([100, 100], [49, 150]), exceeds([100, 100], [48.9, 150])]).toEqual([false, true]);
    expect([exceedsPoisson(undefined, { values }), exceedsPoisson({}, { values })]).toEqual([false, false]);
  });
});

describe("a given variance", () => {
  const follows = (data, variance, options) =>
    isNoiseFromData(perfect(variance.length, { data, variance, ...options }));
  const zigzag = (level, size) => list(8, (i) => level * Math.exp(size * (-1) ** i));
  /** The size of a zigzag in the log at which its third differences are 0.3 of those of this relative variance. */
  const balance = (relativeVariance) => (0.3 * Math.sqrt(20 * relativeVariance)) / 8;

  it("follows the data if it equals their counts, to single precision", () => {
    expect(isNoiseFromData(perfect(2, { data: [10, 20] }))).toBe(false);
    expect(follows([10, 0, 20], [10, 1, 20 * (1 + 0.9e-6)])).toBe(true);
    expect(follows([10, 0, 20], [10, 1, 20 * (1 + 1.1e-6)])).toBe(false);
    expect(follows([10, 20.5], [10, 20.5])).toBe(false);
  });

  it("is harmless where Σ 1 / events is below 0.04", () => {
    expect([follows([49, 50], [49, 50]), follows([51, 50], [51, 50])]).toEqual([true, false]);
    expect(follows([51, 50, 0], [51, 50, 1])).toBe(false);
  });

  it.each([
    ["counts", 100, 100, 1 / 100],
    ["events of weight 0.1", 10, 1, 1 / 100],
    ["counts less a background", 20, 100, 1 / 100],
    ["counts less too large a background", -20, 100, 1 / 100],
    ["less than an event", 0.25, 0.5, 1],
  ])("follows %s if it has 0.3 of their roughness", (_, content, level, relativeVariance) => {
    const at = (factor) => follows(filled(8, content), zigzag(level, factor * balance(relativeVariance)));
    expect([at(0.97), at(1.03)]).toEqual([false, true]);
  });

  it("is steadier where a bin has more variance than its share", () => {
    // Half the bins are too full to matter, and make the typical weight 0.5. The others then hold 400 events each.
    const at = (bins) => {
      const variance = list(2 * bins, (i) => (i < bins ? 100 * (1 + 0.1 * (-1) ** i) : 5e6));
      return follows(
        list(2 * bins, (i) => (i < bins ? 20 : 1e7)),
        variance,
      );
    };
    expect([at(15), at(17)]).toEqual([false, true]);
  });

  it("does not follow the data if it is as rough as the expected counts or the bins' widths", () => {
    const variance = zigzag(100, 0.3);
    expect(follows(filled(8, 100), variance)).toBe(true);
    expect(follows(filled(8, 100), variance, { prior: variance })).toBe(false);
    const recoEdges = list(9, (k) => variance.slice(0, k).reduce((a, b) => a + b, 0));
    expect(follows(filled(8, 100), variance, { recoEdges, prior: filled(8, 100) })).toBe(false);
  });

  it("is judged by the expected counts where there are no data", () => {
    const at = (size) => follows(undefined, zigzag(100, size), { prior: filled(8, 100) });
    expect([at(0.97 * balance(0.01)), at(1.03 * balance(0.01))]).toEqual([false, true]);
  });

  it("weighs each difference by its two middle bins, and passes over those with nothing expected", () => {
    // The last bin expects nothing. That leaves the differences of bins 0 to 3, which is zero, and of bins 1 to 4.
    const relative = [1 / 400, 1 / 1000, 1 / 100, 1 / 25, 1 / 50];
    const stakes = [relative[1] + relative[2], relative[2] + relative[3]];
    const variance = relative[1] + 9 * relative[2] + 9 * relative[3] + relative[4];
    const step = 0.3 * Math.sqrt((variance * (stakes[0] + stakes[1])) / stakes[1]);
    const at = (factor) => {
      const prior = [...relative.map((value) => 1 / value), 0];
      const given = [...prior.slice(0, 4), prior[4] * Math.exp(factor * step), 1];
      return follows(
        given.map((value) => value * (1 - 1e-4)),
        given,
        { prior },
      );
    };
    expect([at(0.97), at(1.03)]).toEqual([false, true]);
  });

  it("enters a design as it is, or else as the expected counts times a typical weight", () => {
    const inDesign = (options) => {
      const problem = perfect(8, options);
      return givenNoiseInDesign(problem, problem.inputs.noise, filled(8, 6));
    };
    const data = zigzag(10, 0.2);
    expectNear(inDesign({ data, variance: filled(8, 5) }).variance, filled(8, 5));
    expectNear(inDesign({ data, variance: times(data, 0.5) }).variance, filled(8, 3));
    const correlated = (variances) =>
      list(8, (i) => list(8, (j) => 0.3 ** Math.abs(i - j) * Math.sqrt(variances[i] * variances[j])));
    expectNear(
      inDesign({ data, covariance: correlated(times(data, 0.5)) }).covariance.toRows(),
      correlated(filled(8, 3)),
    );
    // Without data, the middle bin's pool holds three high variances and two low ones.
    const { variance } = inDesign({ prior: filled(8, 10), variance: data });
    expectNear(variance[2], (6 * (3 * data[0] + 2 * data[1])) / 50);
  });
});

describe("the premises of a guarantee", () => {
  const counts = { values: vector([1000, 2000]) };
  const known = { data: [1000, 2000], variance: [1000, 2000] };
  const premises = (options, nuisances = [], areWhole = true) =>
    premisesOf({ ...perfect(2, options), nuisances }, counts, areWhole);
  const withFakes = (fakes) =>
    premisesOf(
      problemFor({
        ...known,
        response: diagonal([50, 50]),
        generated: [60, 60],
        reconstructed: [55, 55],
        bins: "all",
        simulationNoise: false,
        fakes,
      }),
      counts,
      true,
    );

  it("hold for a known variance, whole counts and a given prior", () => {
    expect(premises({ ...known, prior: [900, 1900] })).toEqual({
      knownNoise: true,
      guessedResponse: false,
      fixedPrior: true,
      plainCounts: true,
    });
    expect(premises({}, [], false)).toEqual({
      knownNoise: false,
      guessedResponse: false,
      fixedPrior: false,
      plainCounts: false,
    });
  });

  it("fail for a variance from the data, or one above Poisson", () => {
    expect(premises({ data: [10, 20], variance: [10, 20] }).knownNoise).toBe(false);
    expect(premises({ ...known, variance: [3000, 6000] }).plainCounts).toBe(false);
  });

  it("allow only exact nuisances and fixed fakes", () => {
    const [exact, estimated] = [nuisanceOf({}), nuisanceOf({}, { isExact: false })];
    expect(premises(known, [exact])).toMatchObject({ knownNoise: true, plainCounts: false });
    expect(premises(known, [exact, estimated]).knownNoise).toBe(false);
    expect(withFakes("fixed")).toMatchObject({ knownNoise: true, plainCounts: true });
    expect(withFakes("local")).toMatchObject({ knownNoise: false, plainCounts: false });
  });

  it("mark an interpolated response", () => {
    const problem = perfect(2);
    const interpolated = { ...problem, inputs: { ...problem.inputs, interpolation: {} } };
    expect(premisesOf(interpolated, counts, true).guessedResponse).toBe(true);
  });
});

const Z = 1.959963984540054;
const onSignal = (shifts, asymmetry) =>
  nuisanceOf(
    {},
    { onSignal: () => ({ shifts: shifts.map(vector), asymmetry: asymmetry && vector(asymmetry) }) },
  );
const shiftsOf = (problem, nuisances, spectrum, effects = []) =>
  new Allowances(problem, nuisances).at(() => vector(spectrum), effects).flatMap(({ shifts }) => shifts);
/** What takes z σ up to a / (1 − a). */
const needed = (fall, carried) => Math.sqrt((fall / (1 - fall) / Z) ** 2 - carried);

describe("the allowance for a lopsided systematic", () => {
  const effects = [{ shifts: [vector([9, 9])] }, { shifts: [], asymmetry: vector([1, -2]) }];

  it("brings its offset to 0.85 z", () => {
    const terms = new Allowances(perfect(2, { level: 0.95 }), []).at(() => vector([1, 1]), effects);
    expect(terms.map(({ role }) => role)).toEqual(["allowance"]);
    expectNear(terms[0].shifts, [times([1, -2], Math.sqrt((0.85 * Z) ** 2 - 1))]);
  });

  it("is not needed below z = 1 / 0.85, which is a level of 76.06%", () => {
    const terms = (level) => new Allowances(perfect(2, { level }), []).at(() => vector([1, 1]), effects);
    expect([terms(0.76).length, terms(0.762).length]).toEqual([0, 1]);
  });
});

describe("the allowance for a large systematic", () => {
  const two = (options) => perfect(2, { level: 0.95, prior: [100, 100], ...options });
  const atFall = (fall) => shiftsOf(two(), [onSignal([[(100 * fall) / Z, 0]])], [50, 70]);

  it("sets in between falls of 20% and 25%", () => {
    expect(atFall(0.199)).toEqual([]);
    expectNear(atFall(0.21), [[50 * Math.sqrt(0.2) * needed(0.21, (0.21 / Z) ** 2), 0]]);
    expectNear(atFall(0.26), [[50 * needed(0.26, (0.26 / Z) ** 2), 0]]);
  });

  it("allows for a fall of half at most", () => {
    expectNear(atFall(0.49), [[50 * needed(0.49, (0.49 / Z) ** 2), 0]]);
    expectNear(atFall(0.6), [[50 * needed(0.5, (0.6 / Z) ** 2), 0]]);
    expect(atFall(1.1)).toEqual([]);
  });

  it("counts what the offset already carries", () => {
    const found = shiftsOf(two(), [onSignal([[15, 0]], [-5, 0])], [50, 70]);
    expectNear(found, [[50 * needed(0.2 * Z, 0.15 ** 2 + (0.85 * Z * 0.05) ** 2), 0]]);
  });

  it("is blended in a reco bin by the shares of the wide bins", () => {
    const problem = perfect(3, {
      level: 0.95,
      prior: [100, 100, 100],
      response: [
        [0.5, 0, 0],
        [0.25, 0.25, 0.25],
        [0, 0.5, 0],
      ],
      truthEdges: [0, 1, 2, 3],
      bins: [0, 1, 2],
    });
    // The first wide bin has all of 50 events and a third of 75.
    const size = needed(0.2 * Z, 0.04);
    expectNear(shiftsOf(problem, [onSignal([[15, 0, 0]])], [40, 40, 40]), [[20 * size, (30 * size) / 2, 0]]);
  });
});

describe("the relative sizes of systematics", () => {
  it("add in quadrature, with each source's fall on its lower side", () => {
    const nuisances = [
      onSignal(
        [
          [3, 0],
          [4, 0],
        ],
        [-1, 0],
      ),
      onSignal([[12, 0]]),
      onSignal([[1, 0]], [2, 0]),
      onSignal([], [50, 0]),
      nuisanceOf({}),
    ];
    const sizes = relativeSizes(perfect(2, { prior: [200, 0] }), nuisances);
    expectNear(
      sizes.map(({ shift, asymmetry, fall }) => [shift, asymmetry, fall]),
      [times([25 + 144 + 1, 1 + 4, 36 + 144].map(Math.sqrt), 1 / 200), [0, 0, 0]],
    );
    expect(relativeSizes(perfect(2), [nuisanceOf({})])).toEqual([]);
  });
});

const observed = (problem, values, nuisances) =>
  new Observer(problem, nuisances).observe({ values: vector(values) });
const expectNoise = (noise, expected) => expectNear(writtenOut(noise, expected.length), expected, 1e-7);
/** It expects the same in both reco bins. */
const flat = (options) => perfect(2, { level: 0.95, ...options });

describe("a data set without nuisances", () => {
  it("has its fitted means as errors, and the expected ones in its designs", () => {
    const { observer } = analysisOf(flat({ backgrounds: [{ source: [10, 20] }], simulationNoise: false }));
    const { data, smooth } = observer.observe({ values: vector([110, 176]) });
    expectNear(
      [data.y, data.background, data.prior, smooth()],
      [
        [110, 176],
        [10, 20],
        [128, 128],
        [100, 156],
      ],
    );
    const affine = data.affine();
    for (const noise of [data.noise, data.weighting(), affine.noise, affine.statistical])
      expectNoise(noise, diagonal([110, 176]));
    expectNoise(data.noise.beyondCounting(), diagonal([0, 0]));
    expectNear(affine.spectrum, [100, 156]);
    for (const design of [affine.design, data.designs()[0].design]) {
      expectNear(
        [design.prior, design.background],
        [
          [128, 128],
          [10, 20],
        ],
      );
      expectNoise(design.noise, diagonal([138, 148]));
    }
  });

  it("has four designs of bias-aware for each doubling of its events, and 128 of the bounds", () => {
    const designOf = (step) =>
      observed(flat({ truthEdges: [0, 3, 6] }), filled(2, 64 * 2 ** (step / 4))).data.affine().design;
    expectNear([designOf(0.49).prior[0], designOf(0.51).prior[0]], [64, 64 * 2 ** 0.25]);
    const designs = observed(
      flat({ truthEdges: [0, 3, 6] }),
      filled(2, 48 * 2 ** (0.25 / 128)),
    ).data.designs();
    expectNear(
      designs.map(({ design, share }) => [design.prior[0], share]),
      [
        [48, 0.75],
        [48 * 2 ** (1 / 128), 0.25],
      ],
    );
  });

  it("keeps a given prior for the bounds, and takes it to the data's total for bias-aware", () => {
    const problem = flat({ prior: [30, 70] });
    const { data } = observed(problem, [100, 100]);
    expect(data.prior).toBe(problem.prior.spectrum);
    expectNear(
      [data.designs()[0].design.prior, data.affine().design.prior],
      [
        [30, 70],
        [60, 140],
      ],
    );
  });

  it("gives an empty bin one event's variance, but in bias-aware only what it expects", () => {
    const { data } = observed(flat({ prior: [99.75, 0.25] }), [100, 0]);
    expectNoise(data.noise, diagonal([100, 1]));
    expectNoise(data.affine().noise, diagonal([100, 0.25]));
  });

  it("has its squared weights as errors, and their typical weight in its designs", () => {
    const { data } = new Observer(flat()).observe({
      values: vector([120, 136]),
      squaredWeights: vector([250, 262]),
    });
    expectNoise(data.noise, diagonal([250, 262]));
    expectNoise(data.affine().design.noise, diagonal([256, 256]));
  });

  it("shares a known noise with its designs and with other data", () => {
    const observer = new Observer(flat({ variance: [9000, 8000] }));
    const [one, other] = [8500, 8600].map((count) => observer.observe({ values: filled(2, count) }).data);
    expectNoise(one.noise, diagonal([9000, 8000]));
    expect(other.noise).toBe(one.noise);
    expect(one.designs()[0].design.noise).toBe(one.noise);
  });

  it("keeps a variance that follows the data out of its designs", () => {
    const { data } = observed(flat({ data: [12, 20], variance: [12, 20] }), [12, 20]);
    expectNoise(data.noise, diagonal([12, 20]));
    expectNoise(data.affine().design.noise, diagonal([16, 16]));
  });

  it("tells po-poisson what a given variance has beyond the counts", () => {
    const beyond = (variance) => {
      const { data } = observed(flat({ variance, method: "po-poisson" }), [1000, 1048]);
      return [data.noise, data.designs()[0].design.noise, data.affine().design.noise].map((noise) =>
        writtenOut(noise.beyondCounting(), 2),
      );
    };
    expectNear(
      beyond([3000, 3000]),
      [
        [2000, 1952],
        [1976, 1976],
        [0, 0],
      ].map(diagonal),
    );
    expectNear(
      beyond([1050, 1050]),
      [
        [0, 0],
        [0, 0],
        [0, 0],
      ].map(diagonal),
    );
  });

  it("carries the noise of fakes that follow its total", () => {
    const withFakes = (reconstructed) =>
      problemFor({
        response: diagonal([50, 50]),
        generated: [50, 50],
        reconstructed,
        bins: "all",
        simulationNoise: false,
        fakes: "total",
        variance: [1000, 2000],
      });
    // A fifth of the total is taken from the first bin.
    const { data } = observed(withFakes([75, 50]), [1000, 2000]);
    expectNoise(data.noise, [
      [0.64 * 1000 + 0.04 * 2000, -0.2 * 2000],
      [-0.2 * 2000, 2000],
    ]);
    expectNoise(data.weighting(), diagonal([1000, 2000]));
    // With fakes in both bins, their total keeps the share that is signal.
    const both = observed(withFakes([75, 50.5]), [1000, 2000]).data;
    expectNear(both.noise.varianceOf(filled(2, 1)), 3000 * (100 / 125.5) ** 2);
  });

  it("adds the biases inside the columns and at the ends", () => {
    const columnShapes = {
      effectsAt: (spectrum) => ({ of: (u, h) => ({ inside: spectrum[0], ends: [u[0], h[0]] }) }),
    };
    const { data } = observed({ ...flat(), columnShapes }, [100, 156]);
    expectNear(data.affine().columnBias(vector([20]), vector([3])), 123);
  });

  it.each([
    ["bias-aware", 8, 2, (data) => data.affine().design],
    ["the bounds", 256, 2, (data) => data.designs()[0].design],
    ["a large response", Math.ceil(1e7 / (300 * 600)) + 2, 300, (data) => data.designs()[0].design],
  ])("keeps the designs of %s for %i sizes", (_, kept, bins, designOf) => {
    const observer = new Observer(perfect(bins));
    const at = (step) => designOf(observer.observe({ values: filled(bins, 2 ** step) }).data);
    const first = at(1);
    for (let step = 2; step <= kept; step++) at(step);
    expect(at(1)).toBe(first);
    at(kept + 1);
    expect(at(1)).not.toBe(first);
  });
});

describe("a data set with nuisances", () => {
  const [shift, asymmetry, variance] = [vector([3, 4]), vector([1, -2]), vector([5, 6])];

  it("has them whole in its errors, with the allowance apart", () => {
    const { data } = observed(
      flat({ variance: [900, 800] }),
      [900, 800],
      [nuisanceOf({ shifts: [shift], asymmetry, noise: { variance } })],
    );
    for (const noise of [data.noise, data.affine().noise]) {
      expectNoise(noise, covarianceWith([905, 806], shift, times(asymmetry, 0.85 * Z)));
      expectNoise(noise.withoutAllowances(), covarianceWith([905, 806], shift, asymmetry));
    }
    expectNoise(data.affine().statistical, diagonal([900, 800]));
  });

  it("sizes them at the fit in its errors, and at the prior in the designs that profile them", () => {
    const scaling = nuisanceOf(
      {},
      { at: (spectrum) => ({ shifts: [times(spectrum, 0.1)] }), profiledIn: ["bounds"] },
    );
    const { data } = observed(flat(), [100, 156], [scaling]);
    expectNoise(data.noise, covarianceWith([100, 156], [10, 15.6]));
    expectNoise(data.weighting(), covarianceWith([100, 156], [10, 15.6]));
    expectNoise(data.designs()[0].design.noise, covarianceWith([128, 128], [12.8, 12.8]));
    expectNoise(data.affine().design.noise, diagonal([128, 128]));
  });

  it("weights least squares by the samples' expected noise, unless the variance is given", () => {
    const sample = nuisanceOf(
      { noise: { variance } },
      { kind: "sample", expectedNoise: () => ({ variance: filled(2, 7) }) },
    );
    expectNoise(observed(flat(), [100, 156], [sample]).data.weighting(), diagonal([107, 163]));
    expectNoise(
      observed(flat({ variance: [900, 800] }), [900, 800], [sample]).data.weighting(),
      diagonal([900, 800]),
    );
  });

  it("lists a signed shift, its asymmetry and its noise as parts of their own", () => {
    const spread = { among: () => (one, other) => (one === other ? 9 : 0) };
    const signed = (name, effect, keys) =>
      nuisanceOf({ shifts: [shift], ...effect }, { name, isSigned: true, ...keys });
    const parts = observed(
      flat(),
      [100, 156],
      [
        nuisanceOf({ shifts: [shift], asymmetry }, { name: "a", group: "g" }),
        signed("b", { asymmetry, noise: { variance: vector([0, 6]) } }, { multiplicative: true }),
        signed("c", {}),
        signed("d", { noise: { variance: filled(2, 0), spreads: [] } }),
        signed("e", { noise: { spreads: [spread] } }),
      ],
    )
      .data.affine()
      .parts();
    const none = diagonal([0, 0]);
    expect(parts.map((part) => ({ ...part, noise: writtenOut(part.noise, 2) }))).toStrictEqual([
      { name: "a", group: "g", multiplicative: false, noise: covarianceWith([0, 0], shift, asymmetry) },
      { name: "b", multiplicative: true, noise: none, shift },
      { name: "b, asymmetry", multiplicative: true, noise: none, shift: asymmetry },
      { name: "b, noise", multiplicative: true, noise: diagonal([0, 6]) },
      ...["c", "d", "e"].map((name) => ({ name, multiplicative: false, noise: none, shift })),
      { name: "e, noise", multiplicative: false, noise: diagonal([9, 9]) },
    ]);
  });
});

import { describe, expect, it } from "vitest";
import { errorTermsOf } from "../../src/analysis/model/nuisances/nuisance.js";
import { histogramNoiseBetween } from "../../src/analysis/model/nuisances/sides.js";
import { universeNuisance } from "../../src/analysis/model/nuisances/universes.js";
import { VariationNuisance } from "../../src/analysis/model/nuisances/variation.js";
import {
  drawing,
  expectClose,
  foldingOf,
  inputsOf,
  list,
  migrationOf,
  scaled,
  solve,
  total,
  vector,
} from "./nuisance-support.js";

const background = (values, variances = undefined) => ({
  values: vector(values),
  variances: variances && vector(variances),
});
const withBackground = (values, variances = undefined) => ({ backgrounds: [background(values, variances)] });

/** A nominal analysis, with its backgrounds in both its folding and its inputs. */
function setUp(parts, others = {}) {
  const nominal = foldingOf({ ...parts, background: others.backgrounds?.[0].values });
  return [nominal, inputsOf(nominal, others), nominal.simulation.spectrum];
}
const variationOf = (varied, ...analysis) => new VariationNuisance(varied, ...setUp(...analysis));
const universesOf = (universes, ...analysis) => universeNuisance(universes, ...setUp(...analysis));

// One truth bin and two reco bins. SPECTRUM predicts 500 and 300 events, on 100 and 100.
const responseOf = (...column) => ({ columns: [column], generated: [100] });
const SMALL = [responseOf(50, 30), withBackground([100, 100])];
const SPECTRUM = vector([1000]);
const withResponse = (...column) => ({ migration: migrationOf(responseOf(...column)) });

// One reco bin, which sees about half of each of eight truth bins of 10⁴ events.
const sharesOf = (change, zigzag) => list(8, (j) => 0.5 + change + zigzag * (-1) ** j);
const sampleOf = (shares) => ({
  columns: shares.map((share) => [1e4 * share]),
  generated: Array(8).fill(1e4),
});
const withSample = (shares) => ({ migration: migrationOf(sampleOf(shares)) });
const FLAT = sharesOf(0, 0);
const sized = (size) => vector(Array(8).fill(1e4 * size));
/** The binomial variance of the reco bin, at the simulation's size. */
const binomial = (...samples) => total(samples.flat().map((share) => 1e4 * share * (1 - share)));
/** The zigzag whose second difference is this share of what two independent samples give. */
const zigzagFor = (independence) => Math.sqrt((independence * 0.455 * 6 * 2 * 0.25) / 1e4) / 4;

describe("a systematic with sides", () => {
  it("shifts by half of up less down, and is offset by their mean", () => {
    const varied = { name: "jes", group: "jets", up: withResponse(56, 27), down: withResponse(48, 33) };
    varied.up.backgrounds = [background([110, 100])];
    const nuisance = variationOf(varied, ...SMALL);
    expect(nuisance).toMatchObject({ name: "jes", group: "jets", isSigned: true });
    const { shifts, variance, spreads } = errorTermsOf(nuisance.at(SPECTRUM));
    const [shift, offset] = [
      [45, -30],
      [25, 0],
    ];
    expectClose([shifts, variance, spreads], [[shift, offset], [0, 0], []]);
    expectClose(errorTermsOf(nuisance.onSignal(SPECTRUM)).shifts, [
      [40, -30],
      [20, 0],
    ]);
    expectClose(nuisance.draw(SPECTRUM)(drawing(2)), [140, -60]);
    expectClose(nuisance.draw(SPECTRUM)(drawing(-1)), [-20, 30]);
    expect(nuisance.noiseChi2(SPECTRUM)).toBe(0);
  });

  it.each([
    ["a response", withResponse(56, 27), [60, -30], [[60, -30]]],
    ["a factor", { factor: 1.1 }, [60, 40], [[50, 30]]],
    ["a background", withBackground([110, 80]), [10, -20], []],
    ["data", { counts: { values: vector([620, 395]) } }, [-20, 5], []],
  ])("shifts by up less nominal, for %s", (_, up, shift, onSignal) => {
    const nuisance = variationOf({ up }, SMALL[0], { ...SMALL[1], counts: { values: vector([600, 400]) } });
    expectClose(errorTermsOf(nuisance.at(SPECTRUM)).shifts, [shift]);
    expectClose(nuisance.draw(SPECTRUM)(drawing(-2)), scaled(shift, -2));
    expectClose(nuisance.onSignal(SPECTRUM).shifts, onSignal);
    const multiplicative = onSignal.length > 0;
    expect(nuisance).toMatchObject({
      multiplicative,
      isExact: !multiplicative,
      profiledIn: multiplicative ? ["bounds"] : ["affine", "bounds"],
    });
  });

  it("scales with the signal where only its lower side does", () => {
    const varied = { up: withBackground([110, 80]), down: withResponse(48, 33) };
    expect(variationOf(varied, ...SMALL).multiplicative).toBe(true);
  });

  it.each([
    [true, false, ["affine", "bounds"]],
    [false, true, []],
    [undefined, true, ["affine", "bounds"]],
    [undefined, false, []],
    [undefined, undefined, ["bounds"]],
  ])(
    "is profiled by its own key %s before the analysis's %s, as universes are",
    (profile, common, designs) => {
      const [up, analysis] = [withResponse(56, 27), [SMALL[0], { settings: { profile: common } }]];
      expect(variationOf({ profile, up }, ...analysis).profiledIn).toEqual(designs);
      expect(universesOf({ profile, sides: [up] }, ...analysis)).toMatchObject({
        profiledIn: designs,
        needsEnoughDraws: designs.length === 1,
      });
    },
  );

  describe("is lopsided", () => {
    const isLopsided = (shift, offset, spectrum = SPECTRUM, level = 100, others = {}) => {
      const [up, down] = [1, -1].map((sign) => withBackground([level, level + offset + sign * shift]));
      const analysis = { ...withBackground([level, level]), ...others };
      return variationOf({ up, down }, SMALL[0], analysis).at(spectrum).asymmetry !== undefined;
    };

    it("from 15% of the shift", () => {
      expect([14.9, 15.1, -15.1].map((offset) => isLopsided(-100, offset))).toEqual([false, true, true]);
    });

    it("from 0.3 standard deviations of the data, which are at least one event", () => {
      expect([5.9, 6.1].map((offset) => isLopsided(1, offset))).toEqual([false, true]);
      expect([0.29, 0.31].map((offset) => isLopsided(1, offset, vector([0]), 0))).toEqual([false, true]);
    });

    it.each([1e-4, 50])("from as many of data whose events weigh %f", (weight) => {
      const [values, variance] = [weight, weight ** 2].map((unit) => vector(scaled([600, 400], unit)));
      for (const others of [
        { counts: { values, squaredWeights: variance } },
        { counts: { values }, noise: { variance } },
      ]) {
        const found = (offset) =>
          isLopsided(weight, offset * weight, vector([1000 * weight]), 100 * weight, others);
        expect([5.9, 6.1].map(found)).toEqual([false, true]);
      }
    });

    it("as for plain counts where the data are empty", () => {
      const others = { counts: { values: vector([0, 0]) }, noise: { variance: vector([4, 4]) } };
      expect([5.9, 6.1].map((offset) => isLopsided(1, offset, SPECTRUM, 100, others))).toEqual([false, true]);
    });

    it.each([4, 18])("beyond what the noise of its backgrounds in %i bins could give", (bins) => {
      // Each sample has the variance 100 in each bin but a last, empty one. The offset is taken to have 150.
      const sample = (value) => withBackground([...list(bins, value), 0], [...Array(bins).fill(100), 0]);
      const limit = 1.5 * bins + 4 * Math.sqrt(2 * bins);
      const found = [0.99, 1.01].map((share) => {
        const offset = Math.sqrt((share * limit * 150) / bins);
        const [up, down] = [1, -1].map((sign) => sample((i) => 1000 + offset + sign * 30 * (-1) ** i));
        const analysis = [responseOf(...Array(bins + 1).fill(1)), sample(() => 1000)];
        const nuisance = variationOf({ up, down }, ...analysis);
        const variance = [...Array(bins).fill(50), 0];
        const { asymmetry, noise } = nuisance.at(SPECTRUM);
        expectClose([noise.variance, nuisance.shiftNoise(SPECTRUM)], [variance, variance]);
        return asymmetry !== undefined;
      });
      expect(found).toEqual([false, true]);
    });

    it("beyond what the noise of its simulations could give", () => {
      const sidesAt = (change) => [sharesOf(change, 0.02), sharesOf(change, -0.02)];
      const chi2At = (change) => {
        const [up, down] = sidesAt(change);
        return (8e4 * change) ** 2 / (binomial(up, down) / 4 + binomial(up, FLAT) / 2);
      };
      const found = [0.99, 1.01].map((share) => {
        const change = solve(chi2At, share * (1.5 + 4 * Math.SQRT2), 0, 0.1);
        const [up, down] = sidesAt(change).map(withSample);
        const nuisance = variationOf({ up, down }, sampleOf(FLAT));
        return [nuisance.at(sized(1)), nuisance.onSignal(sized(1))].map(({ asymmetry }) =>
          Boolean(asymmetry),
        );
      });
      expect(found).toEqual([
        [false, false],
        [true, true],
      ]);
    });
  });

  describe("has the noise of its simulations", () => {
    const inError = (nuisance, size) =>
      total(nuisance.at(sized(size)).noise.spreads.map((spread) => spread.diagonal()[0]));

    it.each([
      ["one independent side", sharesOf(0, 0.02), undefined, 1, 1],
      ["two independent sides", sharesOf(0, 0.02), sharesOf(0, -0.02), 1, 1 / 4],
      [
        "half the events shared",
        sharesOf(0, zigzagFor(0.5) / 2),
        sharesOf(0, -zigzagFor(0.5) / 2),
        0.5,
        1 / 4,
      ],
    ])("with %s, once that adds a χ² of a half", (_, up, down, independence, share) => {
      const nuisance = variationOf({ up: withSample(up), down: down && withSample(down) }, sampleOf(FLAT));
      const variance = share * independence * binomial(up, down ?? FLAT);
      expectClose(nuisance.shiftNoise(sized(3)), [9 * variance]);
      expectClose(nuisance.noiseChi2(sized(3)), (9 * variance) / 12e4);
      const size = (0.5 * 4e4) / variance;
      expect(inError(nuisance, 0.99 * size)).toBe(0);
      expectClose(inError(nuisance, 1.01 * size), independence * variance * (1.01 * size) ** 2);
    });

    it("which grows as the square of the spectrum, beside an empty reco bin too", () => {
      const [shares, widened] = [
        sharesOf(0, 0.02),
        (all) => ({ ...sampleOf(all), columns: all.map((share) => [1e4 * share, 0]) }),
      ];
      const nuisance = variationOf({ up: { migration: migrationOf(widened(shares)) } }, widened(FLAT));
      expectClose(nuisance.shiftNoise(sized(3)), [9 * binomial(shares, FLAT), 0]);
    });

    it("unless that is turned off", () => {
      const others = { settings: { simulationNoise: false } };
      const nuisance = variationOf({ up: withSample(sharesOf(0, 0.02)) }, sampleOf(FLAT), others);
      expectClose([nuisance.shiftNoise(sized(100)), inError(nuisance, 100)], [[0], 0]);
    });
  });
});

describe("the noise between the histograms of two sides", () => {
  const between = (bins, others, ...sides) => {
    const { unshared, atMost } = histogramNoiseBetween(
      inputsOf(foldingOf(responseOf(...Array(bins).fill(1))), others),
      ...sides,
    );
    return [unshared, atMost];
  };
  const [LEVEL, ROUGH] = [Array(4).fill(100), [130, 70, 130, 70]];
  const NONE = [0, 0, 0, 0];

  it("is that of both samples where they are independent, whichever side has one", () => {
    const [nominal, side] = [withBackground(LEVEL, [1, 2, 3, 4]), withBackground(ROUGH, LEVEL)];
    const both = [101, 102, 103, 104];
    expectClose(between(4, nominal, side), [both, both]);
    expectClose(between(4, nominal, {}, side), [both, both]);
    expectClose(between(4, { ...nominal, settings: { simulationNoise: false } }, side), [NONE, NONE]);
  });

  it("leaves out a background that both have, but not one that differs in some bins", () => {
    const [kept, other] = [background([5, 6, 7, 8], LEVEL), background([100, 70, 130, 70], LEVEL)];
    const nominal = { backgrounds: [kept, background(LEVEL, LEVEL)] };
    expectClose(between(4, nominal, { backgrounds: [other, kept] }), [scaled(LEVEL, 2), scaled(LEVEL, 2)]);
  });

  it("is at most the scaled noise of the same events, where the ratio is smooth", () => {
    const scaledBy = (factor) => withBackground(scaled(LEVEL, factor), scaled(LEVEL, factor ** 2));
    // The difference is a fifth of the sum. For a factor of 10 it would exceed the noise of both.
    expectClose(between(4, scaledBy(1), scaledBy(1.5)), [NONE, Array(4).fill((325 * 2) / 25)]);
    expectClose(between(4, scaledBy(1), scaledBy(10)), [NONE, Array(4).fill(10100)]);
  });

  it("may be all or none where there are too few bins to tell, and adds that of the data", () => {
    const nominal = { ...withBackground([9, 9], [1, 2]), counts: { values: vector([50, -10]) } };
    const counts = { values: vector([55, 20]), squaredWeights: vector([70, 30]) };
    const none = [0, 0];
    expectClose(between(2, nominal, { counts }), [none, [120, 40]]);
    expectClose(between(2, nominal, withBackground([8, 8], [3, 3]), { counts }), [none, [124, 45]]);
  });
});

describe("universes", () => {
  it("each shift by their difference over the root of their number, and are drawn together", () => {
    const sides = [withResponse(56, 27), withBackground([110, 80]), withResponse(48, 33), {}];
    const nuisance = universesOf({ name: "flux", group: "beam", sides }, ...SMALL);
    const shifts = [
      [30, -15],
      [5, -10],
      [-10, 15],
      [0, 0],
    ];
    expectClose(nuisance.at(SPECTRUM).shifts, shifts);
    expectClose(nuisance.onSignal(SPECTRUM).shifts, shifts.with(1, [0, 0]));
    expectClose(nuisance.draw(SPECTRUM)(drawing(1, 2, -1, 5)), [50, -50]);
    expect(nuisance).toMatchObject({
      name: "flux",
      group: "beam",
      isExact: false,
      multiplicative: true,
      isSigned: false,
    });
    expect(universesOf({ sides: [sides[1]] }, ...SMALL).multiplicative).toBe(false);
  });

  it("share out the noise of the first", () => {
    const shares = sharesOf(0, 0.02);
    const sides = [{ ...withSample(shares), ...withBackground([12], [700]) }, {}];
    const nuisance = universesOf({ sides }, sampleOf(FLAT), withBackground([10], [300]));
    expectClose(nuisance.shiftNoise(sized(3)), [(9 * binomial(shares, FLAT) + 1000) / 2]);
  });
});

import { describe, expect, it } from "vitest";
import { experimentOf, FEATURES, featuresOf } from "./experiment.js";
import {
  addedShift,
  atLevel,
  gapOfEnds,
  gapOfMatrices,
  gapOfValues,
  inForms,
  relativeShift,
  withImpliedErrors,
  written,
} from "./properties.js";

/** Between them, these have most pairs of features. To find the cause of a failure, give `experimentOf` fewer. */
const SEEDS = [2, 4, 45, 64, 66, 544, 717, 1868, 1919, 2784];

/** In half-widths or standard deviations. The first is for rounding, and the second for PO's solver. */
const TOLERANCE = { linear: 1e-6, po: 1e-4 };

/** Puts off the work until a test asks for it, and does it once. */
function once(work) {
  let done;
  return () => (done ??= work());
}

const experiments = new Map();

/** Each seed's experiment that has what the property needs, less the features with which it makes no sense. */
function casesOf({ seeds = SEEDS, needs = () => true, without = [] } = {}) {
  return seeds.flatMap((seed) => {
    const features = featuresOf(seed).filter((name) => !without.includes(name));
    const title = `seed ${seed} (${features.join(", ")})`;
    if (!experiments.has(title))
      experiments.set(
        title,
        once(() => experimentOf(seed, features)),
      );
    return needs(features) ? [[title, experiments.get(title)]] : [];
  });
}

/** The sources that the library names itself, such as the fakes at one end, are held by the covariance alone. */
const isGiven = ({ name }) => name in FEATURES;

function expectSameEffects(found, expected, isCompared) {
  for (const key of ["shifts", "errors"]) {
    const namesOf = (result) =>
      result[key]
        .filter(isCompared)
        .map(({ name }) => name)
        .sort();
    expect(namesOf(found), key).toEqual(namesOf(expected));
    for (const name of namesOf(expected)) {
      const gap = gapOfValues(
        found,
        expected,
        (result) => result[key].find((one) => one.name === name).values,
      );
      expect(gap, `${key} of ${name}`).toBeLessThan(TOLERANCE.linear);
    }
  }
}

function itHolds(property, cases, isCompared = () => true) {
  describe.each(cases)("%s", (_, experiment) => {
    const results = once(() => property(experiment()));

    it("bias-aware", () => {
      const [found, expected] = results();
      expect(gapOfEnds(found.intervals, expected.intervals), "ends").toBeLessThan(TOLERANCE.linear);
      expect(
        gapOfValues(found, expected, ({ bias }) => bias),
        "bias",
      ).toBeLessThan(TOLERANCE.linear);
      for (const key of ["covariance", "statisticalCovariance"])
        expect(gapOfMatrices(found, expected, key), key).toBeLessThan(TOLERANCE.linear);
      expectSameEffects(found, expected, isCompared);
    });

    it("PO", () => {
      const [found, expected] = results();
      expect(gapOfEnds(found.po, expected.po), "ends").toBeLessThan(TOLERANCE.po);
    });
  });
}

const hasTwoAxes = (features) => features.includes("twoAxes");
const isUnbounded = (features) => features.includes("flow") || features.includes("openBin");

it("has every feature with one axis, and with two", () => {
  const others = Object.keys(FEATURES).filter((name) => name !== "twoAxes");
  for (const twoAxes of [false, true])
    expect(
      SEEDS.map(featuresOf)
        .filter((one) => hasTwoAxes(one) === twoAxes)
        .flat(),
    ).toEqual(expect.arrayContaining(others));
});

describe("the order of the axes", () => itHolds(written({ swapped: true }), casesOf({ needs: hasTwoAxes })));

describe("a mirrored axis", () => itHolds(written({ mirrored: "x" }), casesOf(), isGiven));

describe("the unit of an axis", () => itHolds(written({ unit: 1000 }), casesOf()));

describe("a common factor on the simulation's weights", () =>
  itHolds(written({ weightFactor: 0.0037 }), casesOf()));

describe("the order of the systematics", () => {
  const systematics = Object.keys(FEATURES).slice(Object.keys(FEATURES).indexOf("normalization"));
  const needs = (features) => features.filter((name) => systematics.includes(name)).length > 1;
  itHolds(written({ reversed: true }), casesOf({ needs }));
});

describe("probabilities with the errors of the counts", () =>
  itHolds(written({ response: "probabilities" }), casesOf({ without: ["efficiency"] })));

describe("bare probabilities beside weighted generated events", () =>
  itHolds(
    withImpliedErrors,
    casesOf({
      needs: (features) => features.includes("weightedSimulation"),
      without: ["efficiency", "negativeWeights"],
    }),
  ));

describe("events within closed bins", () =>
  itHolds(written({ response: "events" }), casesOf({ without: ["interpolate", "flow", "openBin"] })));

describe("events in open bins or outside the axes", () =>
  itHolds(written({ response: "events" }), casesOf({ needs: isUnbounded, without: ["interpolate"] })));

describe.each([
  ["an added shift", addedShift, []],
  // A side would leave backgrounds and a given efficiency as they are, and be interpolated on its own.
  ["a relative shift", relativeShift, ["background", "variedBackground", "efficiency", "interpolate"]],
])("%s against the same as up", (_, shiftOf, without) => {
  describe.each([
    [true, "at the top", [4, 2784]],
    [true, "on it alone", [544, 1868]],
    [false, "at the top", [717]],
    [false, "on it alone", [2, 45]],
  ])("with profile %s %s", (profile, place, seeds) => {
    const against = inForms(shiftOf, profile, place === "at the top");
    describe.each(["covariance", "universes"])("as %s", (form) =>
      itHolds(against(form), casesOf({ seeds, without }), isGiven),
    );
  });
});

describe("the level", () =>
  it.each(casesOf())("%s", (_, experiment) => {
    const [found, expected] = atLevel("1sigma")(experiment());
    expect(gapOfMatrices(found, expected, "covariance"), "covariance").toBeLessThan(TOLERANCE.linear);
    expectSameEffects(found, expected, () => true);
  }));

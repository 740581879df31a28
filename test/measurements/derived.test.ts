import { describe, expect, it } from "vitest";
import { unfold } from "../../src/index.js";
import { randomStream } from "../nature/random.js";
import { derivedStudy } from "../nature/spectra-study.js";
import { observed, simulated, WIDE_EDGES } from "../nature/spectra.js";
import { expectClose } from "../support/results.js";
import { endsOf, fieller, plain, Z } from "./square.js";

const derive = (value, keys = {}, [a, b] = [plain([400, 90]), plain([100, 50])]) =>
  unfold({ measurements: { a, b }, independent: true, derived: [{ name: "d", value }], ...keys }).derived.d;
const scaledBy = (normalization, name = "luminosity") => ({ systematics: [{ name, normalization }] });

describe("a derived spectrum", () => {
  it.each([
    ["a / b", fieller(400, 100, 400, 100)],
    ["a / b / 5", fieller(80, 100, 16, 100)],
    ["1 - a / b", fieller(-300, 100, 500, 100, 100)],
    ["(a - b) / (a + b)", fieller(300, 500, 500, 500, 300)],
    ["a / (a + b) - b / (a + b)", fieller(300, 500, 500, 500, 300)],
    ["a / -b", fieller(400, -100, 400, 100)],
    ["2 * a - b / 2 + 7", [757 - Z * Math.sqrt(1625), 757 + Z * Math.sqrt(1625)]],
  ])("%s has its closed form", (value, ends) => expectClose(endsOf(derive(value)), ends, 1e-7));

  it("is unbounded where the denominator may be zero", () => {
    const result = derive("a / (b - 45)");
    expect(result.methods.ls.intervals.map(({ status }) => status)).toEqual(["ok", "unbounded"]);
    expect(result.warnings.map(({ code }) => code)).toContain("unbounded");
  });

  it.each(["a / b", "(a - b) / (a + b)"])("cancels a shared luminosity of any size in %s", (value) => {
    for (const size of [0.02, 0.2])
      expectClose(endsOf(derive(value, scaledBy(size))), endsOf(derive(value)), 1e-6);
  });

  it("adds a shared luminosity linearly in a sum, and others in quadrature", () => {
    const apart = [plain([400, 90], scaledBy(0.05, "one")), plain([100, 50], scaledBy(0.05, "other"))];
    const varianceOf = ({ methods }) => methods.ls.covariance[0][0];
    // A systematic is sized at a smooth fit, which is near the data.
    expect(varianceOf(derive("a + b", scaledBy(0.05))) / (500 + 25 ** 2)).toBeCloseTo(1, 1);
    expect(varianceOf(derive("a + b", {}, apart)) / (500 + 20 ** 2 + 5 ** 2)).toBeCloseTo(1, 1);
  });

  it("reaches the truth after a large systematic of either measurement alone", () => {
    const [exact, uncertain] = [plain([1e8, 1e8]), plain([1e8, 1e8], scaledBy(0.2))];
    expect(endsOf(derive("a / b", {}, [uncertain, exact]))[1]).toBeGreaterThan(0.999 / (1 - 0.2 * Z));
    const [lower, upper] = endsOf(derive("a / b", {}, [exact, uncertain]));
    expect(lower).toBeLessThan(1.001 * (1 - 0.2 * Z));
    expect(upper).toBeGreaterThan(1 + 0.2 * Z);
  });

  describe("under a bend", () => {
    const [[ofPlus], [ofMinus]] = [1, 2].map((seed) => simulated(randomStream(seed), 1e5));
    const { plus, minus } = observed(randomStream(3), 2e4);
    const varied = (factor) => ({ response: ofPlus.response.map((row) => row.map((n) => n * factor)) });
    const lopsided = { name: "efficiency", up: varied(1.2), down: varied(0.95) };
    const { measurements, derived } = unfold({
      measurements: {
        plus: { ...ofPlus, ...plus, systematics: [lopsided] },
        minus: { ...ofMinus, ...minus },
      },
      independent: true,
      bins: WIDE_EDGES,
      ratioBend: 0.2,
      density: true,
      ...scaledBy(0.15),
      derived: [
        { name: "same", value: "plus" },
        { name: "ratio", value: "plus / minus" },
      ],
    });
    const [p, m, r] = [measurements.plus, measurements.minus, derived.ratio].map(
      ({ methods }) => methods["bias-aware"],
    );

    it("gives a measurement back, with its allowances", () => {
      for (let k = 0; k < 5; k++) expectClose(endsOf(derived.same, k), endsOf(measurements.plus, k), 1e-9);
    });

    it("adds the bounds on the bias", () => {
      const relative = (one, k) => one.bias[k] / one.intervals[k].estimate;
      for (let k = 0; k < 5; k++) expect(relative(r, k)).toBeCloseTo(relative(p, k) + relative(m, k), 10);
    });

    it("lists sources that add up to its covariance", () => {
      const listed = [...r.shifts, ...r.errors].reduce((total, { values }) => total + values[2] ** 2, 0);
      expect((listed + r.statisticalCovariance[2][2]) / r.covariance[2][2]).toBeCloseTo(1, 8);
      expect(r.shifts.map(({ name }) => name)).toEqual(["luminosity", "efficiency", "efficiency, asymmetry"]);
    });
  });

  it("covers, in toys that are made event by event", () => {
    for (const shares of Object.values(
      derivedStudy(unfold, { toys: 80, events: 3000, simulatedEvents: 3e5 }),
    ))
      expect(shares.reduce((a, b) => a + b) / 5).toBeGreaterThan(0.91);
  }, 120_000);

  it.each([
    ["a / c", /c is unknown.*The names are a and b/],
    ["a * b", /neither a sum nor a ratio/],
    ["a / b + a", /neither a sum nor a ratio/],
    ["sqrt(a)", /neither a sum nor a ratio/],
    ["-a^2", /neither a sum nor a ratio/],
    ["a / (b - b)", /divides by zero/],
    ["a - a", /constant/],
    ["a +", /derived d is "a \+"/],
  ])("refuses %s", (value, message) => expect(() => derive(value)).toThrow(message));

  it("refuses other bins, other quantities, and a name that reads as a number", () => {
    const beside = (b) => () => derive("a / b", {}, [plain([4, 9], { truthEdges: [0, 1, 2] }), b]);
    expect(beside(plain([1, 2, 3]))).toThrow(/bins of a and b differ: they have 2 and 3/);
    expect(beside(plain([1, 2], { truthEdges: [0, 1, 3] }))).toThrow(/bin 2 is 1–2 and 1–3/);
    expect(beside(plain([1, 2], { truthEdges: [0, 1, 2], density: true }))).toThrow(/differ in density/);
    const byYear = { measurements: { 2017: plain([400, 90]), 2018: plain([100, 50]) } };
    expect(() => derive("2018 / `2017`", byYear)).toThrow(/2018 is both a name and arithmetic/);
    expect(derive("`2018` / `2017`", byYear).methods.ls.intervals[0].estimate).toBeCloseTo(0.25, 10);
  });
});

import { describe, expect, it } from "vitest";
import { Expressions } from "../../../src/formats/events/expression.js";

const COLUMNS = {
  pt: [10, 20, -999],
  eta: [-3, 0.5, NaN],
  "met/met.phi": [1, 2, 3],
  "p T [GeV]": [4, 5, 6],
  word: [2 ** 40 + 4, 4, 1],
  jets: [[5, 7], [], [9]],
  tags: [[1, 0], [], [1]],
  muons: [[1], [2], [3]],
};
const column = (entries) => ({
  values: Float64Array.from(entries.flat()),
  counts: Array.isArray(entries[0]) ? Uint32Array.from(entries, (one) => one.length) : undefined,
});
const chunk = {
  entries: 3,
  first: 100,
  columns: new Map(Object.entries(COLUMNS).map(([name, entries]) => [name, column(entries)])),
};
const evaluate = (text, missing) =>
  Array.from(new Expressions(Object.keys(COLUMNS), "a.root:t").compile("key", text, missing)(chunk).values);
const thrice = (value) => [value, value, value];

describe("an expression", () => {
  it.each([
    ["1 + 2 * 3 - 7 / 2", thrice(3.5)],
    ["2 * 3^2", thrice(18)],
    ["-2^2", thrice(-4)],
    ["(-2)^2", thrice(4)],
    ["2^3^2", thrice(512)],
    ["2**-1 + 1000. / 1e3", thrice(1.5)],
    ["TMath::Sqrt(16) + std::pow(2, 3) + TMath::Max(1, 2)", thrice(14)],
    ["TMath::Sign(3, -1) * cos(TMath::Pi())", thrice(3)],
    ["abs(eta) < 2.5", [0, 1, NaN]],
    ["!(abs(eta) < 2.5)", [1, 0, NaN]],
    ["eta > 0 || pt < 0", [0, 1, 1]],
    ["eta > 0 && pt > 0", [0, 1, 0]],
    ["pt > 15 ? pt : 0", [0, 20, 0]],
    ["met.phi + `p T [GeV]`", [5, 7, 9]],
    ["p T [GeV]", [4, 5, 6]],
    ["word & (1 << 40)", [2 ** 40, 0, 0]],
    ["jets * pt", [50, 70, -8991]],
    ["jets[1]", [7, NaN, NaN]],
    ["Alt$(jets[1], 0)", [7, 0, 0]],
    ["jets[int(tags)]", [7, 5, NaN]],
    ["Sum$(jets * tags) + 100 * Length$(jets)", [205, 0, 109]],
    ["Max$(jets)", [7, NaN, 9]],
  ])("%s", (text, expected) => expect(evaluate(text)).toEqual(expected));

  it("takes a missing value for absent before it is scaled, but not in a test", () => {
    expect(evaluate("pt / 10", -999)).toEqual([1, 2, NaN]);
    expect(evaluate("pt == -999 ? 0 : pt", -999)).toEqual([10, 20, 0]);
    expect(evaluate("pt > 15 ? pt : -1", -1)).toEqual([NaN, 20, NaN]);
  });

  it.each([
    [
      "2 * etaa",
      'key, "2 * etaa" at character 5, in a.root:t: there is no column "etaa". Did you mean "eta"?',
    ],
    ["sqr(pt)", "there is no function sqr. Did you mean"],
    ["pow(pt)", "pow takes 2 arguments"],
    ["pt = 3", "Compare with =="],
    ["pt > 1 and eta < 2", "write &&"],
    ["1 < pt < 2", "a < x && x < b"],
    ["(pt + 1", "unclosed ("],
    ["pt[0]", "no vector"],
    ["jets + muons", "in entry 100, vectors of 2 and 1 elements"],
    ["constructor.constructor('1')", "there is no function"],
    ["", "not one expression"],
  ])("refuses %s", (text, message) => expect(() => evaluate(text)).toThrow(message));
});

import { expect, it } from "vitest";
import { Expressions } from "../../../src/formats/events/expression.js";

it.each([
  ["GenJet_pt[Jet_genJetIdx] / 1000", [["GenJet_pt", "Jet_genJetIdx"]]],
  ["(a * b)[ match[pt > 30] ]", [["(a * b)", "match[pt > 30]"]]],
  [
    "abs(a[i[j]])",
    [
      ["a", "i[j]"],
      ["i", "j"],
    ],
  ],
  ["a[0] + a[1:3] + a[(b > 1) & !c]", []],
  ["pt [GeV]", []],
])("%s picks by %j", (text, expected) => {
  const picks = new Expressions(["pt [GeV]"], "t").picks("key", text);
  expect(picks.map(({ vector, index }) => [vector, index])).toEqual(expected);
});

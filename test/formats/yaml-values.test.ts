import { describe, expect, it } from "vitest";
import { checkedKeys } from "../../src/formats/analysis-file/keys.js";
import { parseYaml } from "../../src/formats/analysis-file/parse.js";
import { refused } from "../support/results.js";

describe("a ! that YAML would drop", () => {
  it.each([
    "selection: ! forward",
    "selection: !forward && ok",
    "selection: !(forward)",
    "data: {selection: ! forward}",
    "cuts:\n  - ! forward",
    "cuts: [! forward]",
    "selection:\n  ! forward",
    "selection: !! forward",
    "selection: !!forward",
    "! forward",
  ])("is refused in %j", (text) => refused(() => parseYaml(text, "a.yaml"), /line \d.*in quotes/));

  it("stays where it is quoted or inside the text", () => {
    expect(parseYaml("a: '! x'\nb: y && !x\nc: !!str 1", "a.yaml")).toEqual({
      a: "! x",
      b: "y && !x",
      c: "1",
    });
  });
});

describe("a histogram that is written out", () => {
  it.each([".inf", "inf"])("may have the edge %s, at any depth", (open) => {
    const histogram = `{values: [1, 2], edges: [0, 1, ${open}]}`;
    const text = `{generated: ${histogram}, backgrounds: [{source: ${histogram}}]}`;
    const { generated, backgrounds } = checkedKeys(parseYaml(text, "a.yaml"), "a.yaml");
    expect([generated.edges[2], backgrounds[0].source.edges[2]]).toEqual([Infinity, Infinity]);
  });
});

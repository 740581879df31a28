import { describe, expect, it } from "vitest";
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

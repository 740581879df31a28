import { describe, expect, it } from "vitest";
import { hepdataFiles } from "../../../src/formats/write/hepdata.js";
import { resultYoda } from "../../../src/formats/write/yoda.js";
import { unfold } from "../../../src/index.js";
import { identity } from "../../support/results.js";

const published = (keys) => {
  const result = unfold({ data: [400, 900], response: identity(2), bins: "all", ratioBend: 0.1, ...keys });
  return [resultYoda(result), ...hepdataFiles(result).map(({ content }) => content)].join("\n");
};

describe("the data's part of the error", () => {
  it("is called statistical only where it cannot hold systematics", () => {
    const named = /"stat"|label: stat|Statistical/;
    expect(published({})).toMatch(named);
    expect(
      published({
        covariance: [
          [800, 300],
          [300, 1500],
        ],
      }),
    ).not.toMatch(named);
  });
});

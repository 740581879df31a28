import Papa from "papaparse";
import { describe, expect, it } from "vitest";
import { resultCsv } from "../../../src/formats/write/csv.js";
import { blindResult, plainResult, plainStudy } from "../../support/small-results.js";

const rowsOf = (result) => Papa.parse(resultCsv(result).trim(), { header: true, delimiter: "," }).data;

describe("a result as CSV", () => {
  it("has a row for each method and bin, with every digit", () => {
    const rows = rowsOf(plainResult({ method: ["po", "ls"] }));
    expect(rows.map(({ method, bin }) => `${method} ${bin}`)).toEqual([
      "po 1",
      "po 2",
      "po 3",
      "ls 1",
      "ls 2",
      "ls 3",
    ]);
    expect(rows[1]).toMatchObject({ low: "1", high: "3", status: "ok", level: "0.95", quantity: "Events" });
    expect(Number(rows[1].upper)).toBeCloseTo(400 + 20 * 1.959963984540054, 9);
  });

  it("tells an infinite end from a missing one, and leaves negative numbers as numbers", () => {
    const rows = rowsOf(blindResult({ shape: "none", truthEdges: [-2, 1, 3, 7] }));
    expect(rows[2]).toMatchObject({ lower: "-Inf", upper: "Inf", status: "unbounded" });
    expect(rows[0].low).toBe("-2");
    const [empty] = rowsOf(plainResult({ shape: "decreasing", data: [1, 400, 9000] }));
    expect(empty).toMatchObject({ lower: "", upper: "", status: "empty" });
  });

  it("gives minimax its own columns", () => {
    const rows = rowsOf(plainResult({ method: ["po", "minimax"] }));
    expect([rows[0].widthAtMost, rows[3].lower]).toEqual(["", ""]);
    expect(Number(rows[3].widthAtMost)).toBeCloseTo(2 * 10 * 1.959964, 3);
  });

  it("gives a study's truth, coverage and width", () => {
    const [row] = rowsOf(
      plainStudy({
        samples: [
          [200, 400, 450],
          [100, 400, 450],
        ],
        toys: undefined,
      }),
    );
    expect(row).toMatchObject({ truth: "200", coverage: "0.5", toys: "2" });
    expect(Number(row.meanWidth)).toBeCloseTo(2 * 10 * 1.959964, 3);
  });

  it.each(["=1+1", "+1", "-1+A1", "@SUM(A1)", ' =A1, "b"'])(
    "keeps a spreadsheet from running %s",
    (variable) => {
      expect(rowsOf(plainResult({ variable }))[0].variable).toBe(`'${variable}`);
    },
  );

  it("lets no label start a cell or a row of its own", () => {
    const text = resultCsv(plainResult({ variable: "a;=1\n=2" }));
    expect(text.trim().split("\n")).toHaveLength(4);
    expect(text).toContain('"a;=1\\u000a=2"');
  });
});

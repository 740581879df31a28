import { describe, expect, it } from "vitest";
import { resultYoda } from "../../../src/formats/write/yoda.js";
import { unfold } from "../../../src/index.js";
import { budgetResult } from "../../support/bias-aware-results.js";
import { readAs } from "../../support/reading.js";

const written = async (options) =>
  resultYoda(
    await unfold({
      data: [100, 400],
      response: [
        [0.5, 0],
        [0, 0.5],
      ],
      bins: "all",
      method: "ls",
      level: 0.6826894921370859,
      ...options,
    }),
  );
const rowsOf = (text) =>
  text
    .split("\n")
    .filter((line) => line.includes("\t") && !line.startsWith("#"))
    .map((line) => line.split("\t").map(Number));

const annotation = (text, key) => JSON.parse(new RegExp(`^${key}: (.*)$`, "m").exec(text)[1]);

/** What YODA 2's covarianceMatrix() builds. It takes each error without its sign. */
function byYodaRule(text) {
  const labels = annotation(text, "ErrorLabels");
  const rows = rowsOf(text).filter(([value]) => !Number.isNaN(value));
  const size = (row, s) => (Math.abs(row[1 + 2 * s]) + Math.abs(row[2 + 2 * s])) / 2;
  return rows.map((one, i) =>
    rows.map((other, j) =>
      labels.reduce(
        (sum, label, s) => sum + (i !== j && /^stat|^uncor/i.test(label) ? 0 : size(one, s) * size(other, s)),
        0,
      ),
    ),
  );
}

describe("a result as YODA", () => {
  it("is an estimate between two empty flow bins, with errors to the ends of each interval", async () => {
    const text = await written({ truthEdges: [0, 1, 3] });
    expect(text).toMatch(/^BEGIN YODA_ESTIMATE1D_V3 \/REF\/.*\nIsRef: 1\n/);
    expect(text).toContain("Edges(A1): [0e+0, 1e+0, 3e+0]");
    const rows = rowsOf(text);
    expect(rows.map(([value]) => Math.round(value))).toEqual([NaN, 200, 800, NaN]);
    expect(rows[2][1] / -40).toBeCloseTo(1, 1);
    expect(rows[2][2] / 40).toBeCloseTo(1, 1);
    expect(await readAs("a.yoda", text)).toMatchObject({ edges: [0, 1, 3] });
  });

  it("puts an open bin in the overflow", async () => {
    const text = await written({ truthEdges: [0, 1, Infinity] });
    expect(rowsOf(text).map(([value]) => Math.round(value))).toEqual([NaN, 200, 800]);
  });

  it("gives YODA's rule the variances and the shifts of one sign, and no bias", () => {
    const text = resultYoda(budgetResult());
    expect(byYodaRule(text)).toEqual([
      [269, 18],
      [18, 436],
    ]);
    expect(annotation(text, "BiasBound")).toEqual([2, 5, 0]);
  });

  it("says that the rule misses the other correlations, and holds the true covariance", () => {
    const result = budgetResult();
    const method = result.methods["bias-aware"];
    method.shifts[0].values[1] = -6;
    method.covariance[0][1] = method.covariance[1][0] = -18;
    const text = resultYoda(result);
    expect(byYodaRule(text)).toEqual([
      [269, 0],
      [0, 436],
    ]);
    expect(annotation(text, "Correlations")).toMatch(/cannot be built from these errors/);
    expect(annotation(text, "Covariance")).toEqual([
      [269, -18, 0],
      [-18, 436, 0],
      [0, 0, 0],
    ]);
  });

  it("gives an interval as a total, and says where there is no covariance", async () => {
    const text = await written({ method: "po" });
    expect(annotation(text, "ErrorLabels")).toEqual([""]);
    expect(annotation(text, "Correlations")).toMatch(/has no covariance/);
    expect(text).not.toMatch(/^Covariance:/m);
  });

  it("keeps a title as text", async () => {
    const text = await written({ title: "a\nEND YODA_ESTIMATE1D_V3" });
    expect(text.match(/END /g)).toHaveLength(1);
  });
});

import { describe, expect, it } from "vitest";
import { unfold } from "../../src/index.js";
import { identity } from "../support/results.js";

// Precise data with no smearing fit exactly if their own bend is allowed in every bin, and badly if it is not in one.

const [ALONG, ACROSS, CURVATURE] = [12, 6, 0.002];
const upTo = (last) => Array.from({ length: last + 1 }, (_, k) => k);
const edges = { x: upTo(ALONG), y: upTo(ACROSS) };
const centres = upTo(ALONG * ACROSS - 1).map((cell) => [
  (cell % ALONG) + 0.5,
  Math.floor(cell / ALONG) + 0.5,
]);

/** A parabola along x, and straight along y. */
const ratioAt = (x, y) => 1 + CURVATURE * y * x ** 2;

/** The largest |r″| W² / 2r in a wide bin. The outermost fine bins have no second difference. */
function trueBend([xLow, xHigh], [yLow, yHigh]) {
  const inside = centres.filter(
    ([x, y]) => x > Math.max(xLow, 1) && x < Math.min(xHigh, ALONG - 1) && y > yLow && y < yHigh,
  );
  return Math.max(...inside.map(([x, y]) => (CURVATURE * y * (xHigh - xLow) ** 2) / ratioAt(x, y)));
}

const boxesOf = (slices) => slices.flatMap(({ x, y }) => x.slice(1).map((high, k) => [[x[k], high], y]));

describe.each([
  [
    "a grid",
    { x: [0, 6, 12], y: [0, 3, 6] },
    [
      { x: [0, 6, 12], y: [0, 3] },
      { x: [0, 6, 12], y: [3, 6] },
    ],
  ],
  [
    "slices of different widths",
    undefined,
    [
      { x: [0, 6, 12], y: [0, 3] },
      { x: [0, 3, 6, 9, 12], y: [3, 6] },
    ],
  ],
])("a bend for each bin of %s", (_, grid, slices) => {
  const bends = boxesOf(slices).map(([x, y]) => trueBend(x, y));
  const chi2With = (ratioBend) =>
    unfold({
      data: centres.map(([x, y]) => 1e11 * ratioAt(x, y)),
      response: identity(centres.length),
      prior: centres.map(() => 1e11),
      truthEdges: edges,
      recoEdges: edges,
      bins: grid ?? slices,
      ratioBend,
      diagnostics: false,
    }).fit.chi2;

  it("allows a truth that bends a little less in each", () =>
    expect(chi2With(bends.map((bend) => 1.02 * bend))).toBeLessThan(1e-3));

  it.each(Array.from(bends.keys()))("does not allow one that bends more in bin %d alone", (bin) =>
    expect(chi2With(bends.map((bend, k) => (k === bin ? 0.9 : 1.02) * bend))).toBeGreaterThan(10),
  );
});

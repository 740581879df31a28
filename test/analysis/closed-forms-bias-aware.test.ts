import erfc from "@stdlib/math-base-special-erfc";
import { describe, expect, it } from "vitest";
import { unfold } from "../../src/index.js";
import { expectClose, identity } from "../support/results.js";
import { seeded } from "../support/seeded.js";

const [FINE, IN_WIDE, BEND] = [16, 4, 0.1];
const fine = Array.from({ length: FINE }, (_, j) => j);
const bins = [0, 4, 8, 12, 16];
/** For each wide bin, 1 in its fine bins. */
const members = [0, 1, 2, 3].map((k) => fine.map((j) => Number(Math.floor(j / IN_WIDE) === k)));

const sum = (list) => list.reduce((total, value) => total + value, 0);
const normalBelow = (z) => erfc(-z / Math.SQRT2) / 2;

const prior = fine.map((j) => 20000 * Math.exp(-j / 10));
/** The efficiency dips in the middle, so that even the total is estimated with a bias. */
const response = fine.map((i) =>
  fine.map((j) => 0.12 * (1.1 + Math.cos(j / 2.5)) * Math.exp(-(((i - j) / 1.8) ** 2) / 2) * 0.8),
);
const folded = (ratioAt) => response.map((row) => sum(row.map((share, j) => share * prior[j] * ratioAt(j))));
const analysis = {
  response,
  responseKind: "probabilities",
  prior,
  bins,
  ratioBend: BEND,
  diagnostics: false,
};
const biasAware = (ratioAt, keys) =>
  unfold({ ...analysis, data: folded(ratioAt), ...keys }).methods["bias-aware"];

/**
 * The most that Σ missed × prior × r can be. Beyond a straight line, r is a sum of kinks, and the bend allows the one
 * at fine bin k to change its slope by 2δr / W².
 */
function largestBias(missed, ratioAt) {
  const ofKink = (k) => sum(fine.map((j) => missed[j] * prior[j] * Math.max(j - k, 0)));
  return sum(fine.slice(1, -1).map((k) => (Math.abs(ofKink(k)) * 2 * BEND * ratioAt(k)) / IN_WIDE ** 2));
}

describe("the half-width", () => {
  it.each([
    [false, 0.1],
    [true, 0.1 / 4],
  ])("with simultaneous %s is exceeded with probability %d at the worst bias", (simultaneous, alpha) => {
    const { intervals, covariance, bias } = biasAware(() => 1, { level: 0.9, simultaneous });
    const missing = intervals.map(({ lower, upper }, k) => {
      const [half, sigma] = [(upper - lower) / 2, Math.sqrt(covariance[k][k])];
      return normalBelow((bias[k] - half) / sigma) + normalBelow((-bias[k] - half) / sigma);
    });
    expectClose(missing, [alpha, alpha, alpha, alpha], 1e-6);
  });
});

describe("the bound on the bias", () => {
  it("allows each part of the spectrum a bend in proportion to the ratio there", () => {
    // With so few events, the slope inside the fine bins adds nothing.
    const ratioAt = (j) => 0.1 * (0.5 + 0.12 * j);
    const { bias, kernel } = biasAware(ratioAt, { prior: prior.map((count) => 0.1 * count) });
    members.forEach((h, k) => {
      const missed = fine.map((j) => h[j] - kernel[k][j]);
      // The ratio is that of a fit, which stops a little short of the data.
      expect(bias[k] / largestBias(missed, ratioAt), `bin ${k}`).toBeCloseTo(1, 1);
    });
  });

  it("of a fraction has that of the total in it", () => {
    const { bias, kernel } = biasAware(() => 1, { normalize: true });
    const total = sum(prior);
    const missedOfTotal = fine.map((j) => 1 / total - sum(kernel.map((row) => row[j])));
    const expected = members.map((h, k) => {
      const fraction = sum(fine.map((j) => h[j] * prior[j])) / total;
      const missed = fine.map((j) => h[j] / total - kernel[k][j] - fraction * missedOfTotal[j]);
      return largestBias(missed, () => 1);
    });
    expectClose(bias, expected, 1e-6);
  });
});

describe("the least bend that the data show", () => {
  it("is above zero in at most 5% of the experiments with a straight ratio", () => {
    const random = seeded(11);
    const normal = () => Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random());
    // Many wide bins give noise many places in which to look like a bend.
    const [toys, means] = [80, new Array(48).fill(1e4)];
    const keys = { response: identity(means.length), prior: means, bins: 16 };
    const bends = Array.from({ length: toys }, () => {
      const data = means.map((mean) => Math.round(mean + Math.sqrt(mean) * normal()));
      return unfold({ ...analysis, ...keys, data }).bend.atLeast;
    });
    expect(bends.filter((bend) => bend > 0).length).toBeLessThan(
      0.05 * toys + 2.5 * Math.sqrt(0.05 * 0.95 * toys),
    );
  });

  it("is most of a true bend that the data resolve, and no more than all of it", () => {
    // r″ / r is the same everywhere.
    const rate = Math.acosh(1 + BEND / IN_WIDE ** 2);
    const { bend } = unfold({ ...analysis, data: folded((j) => 3 * Math.cosh(rate * (j - 7))) });
    expect(bend.atLeast).toBeGreaterThan(0.7 * BEND);
    expect(bend.atLeast).toBeLessThan(BEND);
  });
});

describe("the covariance", () => {
  it("has the noise of the simulation that the bend refers to, event by event", () => {
    const [ratio, efficiency] = [3, 0.75];
    const generated = fine.map((j) => 4 * (150 - 5 * j));
    const seen = generated.map((count) => efficiency * count);
    const { covariance, statisticalCovariance, kernel } = unfold({
      data: seen.map((count) => ratio * count),
      response: fine.map((i) => fine.map((j) => (i === j ? seen[j] : 0))),
      generated,
      bins,
      ratioBend: 0.01,
    }).methods["bias-aware"];
    // An event adds its weight to an estimate if it is seen, and 1 to the truth of its own wide bin.
    const ofSeen = (k, j) => ratio * (kernel[k][j] / efficiency - members[k][j]);
    const ofMissed = (k, j) => -ratio * members[k][j];
    const entry = (k, l) =>
      sum(
        fine.map(
          (j) =>
            seen[j] * ofSeen(k, j) * ofSeen(l, j) +
            (generated[j] - seen[j]) * ofMissed(k, j) * ofMissed(l, j),
        ),
      );
    expectClose(
      covariance.map((row, k) => row.map((value, l) => value - statisticalCovariance[k][l])),
      members.map((_, k) => members.map((_, l) => entry(k, l))),
      1e-6,
    );
  });
});

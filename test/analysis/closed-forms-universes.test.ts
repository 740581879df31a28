import { describe, it } from "vitest";
import { unfold } from "../../src/index.js";
import { ends, expectClose, Z95 } from "../support/results.js";

// One truth bin is seen equally in eight reco bins. A universe changes the efficiency of one of those by ±5%.

const [RECO, SHARE, TRUTH, CHANGE] = [8, 0.1, 1e6, 0.05];
const COUNT = SHARE * TRUTH;
const reco = Array.from({ length: RECO }, (_, i) => i);

/** The universes take turns among the first reco bins, and so span as many directions. */
function halfWidth(method, count, directions) {
  const universes = Array.from({ length: count }, (_, u) => ({
    response: reco.map((i) => [SHARE * (1 + (i === u % directions ? (-1) ** u * CHANGE : 0))]),
  }));
  const result = unfold({
    data: reco.map(() => COUNT),
    variance: reco.map(() => COUNT),
    response: reco.map(() => [SHARE]),
    prior: [TRUTH],
    bins: "all",
    systematics: [{ name: "flux", universes }],
    method,
    ...(method === "bias-aware" && { ratioBend: 0.1 }),
  });
  const [[lower, upper]] = ends(result, method);
  expectClose((lower + upper) / 2, TRUTH, 1e-6);
  return (upper - lower) / 2;
}

/** The reco bins stay independent, and each gets the mean of its squared shifts. */
const variancesOf = (count, directions) =>
  reco.map(
    (i) =>
      COUNT + (i < directions ? (Math.ceil((count - i) / directions) / count) * (CHANGE * COUNT) ** 2 : 0),
  );
const sum = (list) => list.reduce((total, value) => total + value);
const ofPlainMean = (variances) => (Z95 * Math.sqrt(sum(variances))) / (RECO * SHARE);
const ofWeightedMean = (variances) =>
  Z95 / (SHARE * Math.sqrt(sum(variances.map((variance) => 1 / variance))));

describe("by default, universes", () => {
  it.each([
    [3, 3],
    [4, 1],
    [14, 3],
  ])("do not steer PO where %d span %d directions", (count, directions) =>
    expectClose(halfWidth("po", count, directions), ofPlainMean(variancesOf(count, directions)), 1e-4),
  );

  it.each([
    [5, 1],
    [15, 3],
    [40, 2],
  ])("steer PO where %d span %d directions", (count, directions) =>
    expectClose(halfWidth("po", count, directions), ofWeightedMean(variancesOf(count, directions)), 1e-4),
  );

  it.each([
    [3, 3],
    [40, 2],
  ])("do not steer bias-aware where %d span %d directions", (count, directions) =>
    expectClose(
      halfWidth("bias-aware", count, directions),
      ofPlainMean(variancesOf(count, directions)),
      1e-6,
    ),
  );
});

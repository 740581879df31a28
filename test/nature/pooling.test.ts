// The benchmark's pooled pulls, on estimators whose faults are known.
import { describe, expect, it } from "vitest";
import { judgeNoiseFree } from "../../bench/realistic/noise-free.js";
import { poolsOf } from "../../bench/realistic/pooling.js";
import { pullsOf } from "../../bench/realistic/pulls.js";
import { makeSample } from "./world.js";

const BINS = 6;
const [MEAN, SIGMA] = [10_000, 100];

/** The kinds of bin whose pools fail, where `offset(pull, bin)` sigmas are added to each count to estimate its mean. */
function failingKinds(offset, bias = 0) {
  const truth = Array(BINS).fill(MEAN);
  const unfold = ({ data }) => ({
    warnings: [],
    methods: {
      "bias-aware": {
        intervals: data.map((count, bin) => ({
          status: "ok",
          estimate: count + SIGMA * offset((count - MEAN) / SIGMA, bin),
        })),
        covariance: truth.map(() => truth.map(() => SIGMA ** 2)),
        bias: truth.map(() => bias * SIGMA),
      },
    },
  });
  const outcomes = Array.from({ length: 10 }, (_, seed) => {
    const analysis = {
      seed,
      features: [],
      setup: { bins: Array(BINS + 1), sample: makeSample() },
      keysFor: () => ({}),
      experiment: {
        truth,
        noiseFree: () => ({ data: truth }),
        draw: (random) => ({ data: truth.map(random.poisson) }),
      },
    };
    const outcome = judgeNoiseFree(unfold, analysis, "bias-aware");
    return { ...outcome, pulls: pullsOf(unfold, outcome, 8) };
  });
  return poolsOf(outcomes)[0].pools.flatMap(([kind, pool]) => (pool?.fails ? [kind] : []));
}

describe("pooled pulls", () => {
  it("find a bias that only noise brings out, in a single bin", () => {
    expect(failingKinds((pull, bin) => (bin === BINS - 1 ? -0.3 * pull ** 2 : 0))).toEqual(["Last"]);
  });

  it("pass a bias that the result allows for, and no more", () => {
    expect(failingKinds(() => 0.8, 1)).toEqual([]);
    expect(failingKinds(() => 0.8, 0.5)).toContain("All bins");
  });

  it("do not let an unused allowance excuse a bias from noise", () => {
    expect(failingKinds((pull) => 0.3 * pull ** 2, 1)).toContain("All bins");
  });
});

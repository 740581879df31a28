import { lazy, memoised } from "../../memoised.js";
import { addColumn, type Columns } from "../../numerics/columns.js";
import { markLasting } from "../../numerics/lasting.js";
import { Matrix } from "../../numerics/matrix.js";
import { transposeTimesEach } from "../../numerics/products.js";
import { dot, norm, sum, times } from "../../numerics/vector.js";
import { reportPhase } from "../../progress.js";
import type { Design } from "../model.js";
import { Antiderivative } from "./antiderivative.js";
import type { Bend } from "./bend.js";
import { type BiasClaim, certifiedLeftovers } from "./certificate.js";
import { type Wanted, WeightSolver, whereDefined } from "./weights.js";

/** Where the search for t starts, its step, and how many steps it may take. The best t is mostly 0.01 to 0.1. */
const [USUAL_T, T_STEP, MOST_T_STEPS] = [0.03, 3, 6];
/** The bins by which t is chosen, where there are more. */
const MOST_JUDGED = 16;

export interface AffineEstimator extends BiasClaim {
  leftover: number;
}

/** The estimators of one design. They are linear in h, so that the estimates of bins add up. */
export class AffineRule {
  private readonly antiderivative: Antiderivative;
  private readonly solver: WeightSolver;
  private readonly t = lazy(() => this.chooseT());
  /** What is prepared for the bins, which are solved together. */
  private readonly wanted = lazy(() => this.prepare(this.bend.bins));
  private readonly tuned = new Map<number, (h: Float64Array) => AffineEstimator | undefined>();

  constructor(
    private readonly K: Columns,
    private readonly bend: Bend,
    /** Its prior is the bend's reference, at about the size of the data. */
    readonly design: Design,
  ) {
    reportPhase("Preparing bias-aware");
    this.antiderivative = antiderivativeOf(bend);
    const [whitened, columns] = [new Matrix(K.rows, K.columns), design.noise.whitenedOnce(K)];
    for (let j = 0; j < K.columns; j++) addColumn(whitened.data, columns, j, design.prior[j], j * K.rows);
    this.solver = new WeightSolver(whitened, this.antiderivative);
  }

  /** The estimators that suit a multiple of the assumed bend. */
  tunedFor(multiple: number): (h: Float64Array) => AffineEstimator | undefined {
    if (!this.tuned.has(multiple)) {
      const solve = this.solver.at(this.t() / multiple ** 2, multiple !== 1);
      const estimators = (
        hs: readonly Float64Array[],
        wanted: (Wanted | undefined)[],
      ): (AffineEstimator | undefined)[] =>
        whereDefined(this.claims(hs, wanted, solve), (claims) => this.certified(claims));
      const { bins } = this.bend;
      const ofBins = new Map(estimators(bins, this.wanted()).map((estimator, k) => [bins[k], estimator]));
      this.tuned.set(
        multiple,
        memoised((h: Float64Array) =>
          ofBins.has(h) ? ofBins.get(h) : estimators([h], this.prepare([h]))[0],
        ),
      );
    }
    return this.tuned.get(multiple)!;
  }

  /** For each a, weights that are blind to straight ratios and see about aᵀr. They suit a multiple of the assumed bend. */
  probing(as: readonly Float64Array[], multiple: number): BiasClaim[] {
    const nothing = new Float64Array(this.K.columns);
    const claims = this.claims(
      as.map(() => nothing),
      this.solver.prepare(as),
      this.solver.at(USUAL_T / multiple ** 2, true),
    );
    // Where the data see nothing of a probe, its weights are rounding.
    return claims.flatMap((claim, k) =>
      claim && norm(this.bend.D.transposeTimes(claim.multipliers)) > 1e-7 * norm(as[k]) ? claim : [],
    );
  }

  certified(claims: readonly BiasClaim[]): AffineEstimator[] {
    const { K, bend, design } = this;
    const sizes = claims.map(
      ({ weights, h, multipliers }) =>
        Math.sqrt(design.noise.varianceOf(weights, h)) + biasOf(multipliers, bend.limits),
    );
    return certifiedLeftovers(claims, K, design.prior, bend.D, sizes).map((leftover, k) => ({
      ...claims[k],
      leftover,
    }));
  }

  /** The spectrum whose sums the estimates are. */
  fit(signal: Float64Array): Float64Array {
    return times(this.design.prior, this.solver.fit(this.design.noise.whiten(signal), this.t()));
  }

  /** A quantity of which nothing is expected has no ratio, and so no estimate. */
  private prepare(hs: readonly Float64Array[]): (Wanted | undefined)[] {
    const as = hs
      .map((h) => times(this.design.prior, h))
      .map((a) => (a.some((value) => value !== 0) ? a : undefined));
    return whereDefined(as, (found) => this.solver.prepare(found));
  }

  private claims(
    hs: readonly Float64Array[],
    wanted: readonly (Wanted | undefined)[],
    solve: (wanted: Wanted) => Float64Array,
  ): (BiasClaim | undefined)[] {
    const { K, bend, design } = this;
    const missed = new Float64Array(K.columns);
    const solved = wanted.map((one, k) => one && { h: hs[k], weights: design.noise.rawWeights(solve(one)) });
    return whereDefined(solved, (found) =>
      transposeTimesEach(K, markLasting(found.map(({ weights }) => weights))).map((kernel, k) => {
        const { h, weights } = found[k];
        for (let j = 0; j < kernel.length; j++) missed[j] = design.prior[j] * (h[j] - kernel[j]);
        const multipliers = this.antiderivative.multipliers(missed);
        for (let i = 0; i < multipliers.length; i++) multipliers[i] /= bend.limits[i];
        return { h, weights, multipliers };
      }),
    );
  }

  /** The t with the least Σ ln(σ² + b²): downhill in steps, and then to the vertex of a parabola. */
  private chooseT(): number {
    const { bins, limits } = this.bend;
    // By their contents, so that the choice does not depend on the order of the axes.
    const contents = bins.map((h) => dot(h, this.design.prior));
    const ranked = Array.from(bins.keys()).sort((one, other) => contents[other] - contents[one]);
    const every = Math.ceil(bins.length / MOST_JUDGED);
    const judged = ranked.filter((_, k) => k % every === every >> 1);
    const costAt = (step: number): number => {
      reportPhase("Balancing variance and bias");
      const estimators = this.claims(
        judged.map((k) => bins[k]),
        judged.map((k) => this.wanted()[k]),
        this.solver.at(USUAL_T * T_STEP ** step, true),
      );
      const errors = estimators.map((one) =>
        one ? this.design.noise.varianceOf(one.weights, one.h) + biasOf(one.multipliers, limits) ** 2 : 0,
      );
      return sum(errors.filter((error) => error > 0).map(Math.log));
    };
    let [step, below, here, above] = [0, costAt(-1), costAt(0), costAt(1)];
    const isClear = (lower: number): boolean => lower < here - 1e-3 * judged.length;
    while (Math.abs(step) < MOST_T_STEPS && isClear(Math.min(below, above)))
      if (below < above) [below, here, above] = [costAt(--step - 1), below, here];
      else [below, here, above] = [here, above, costAt(++step + 1)];
    const curvature = below - 2 * here + above;
    const vertex = curvature > 1e-6 ? (below - above) / (2 * curvature) : 0;
    return USUAL_T * T_STEP ** (step + Math.min(Math.max(vertex, -0.5), 0.5));
  }
}

const lastAntiderivatives = new WeakMap<
  Bend["D"],
  { limits: Float64Array; antiderivative: Antiderivative }
>();

/** Of the rows over their limits. All designs share it, and so do simulations that share D. */
function antiderivativeOf({ D, limits, patches }: Bend): Antiderivative {
  if (!lastAntiderivatives.get(D)?.limits.every((limit, k) => limit === limits[k])) {
    const antiderivative = new Antiderivative(D.withRowsScaled(limits.map((limit) => 1 / limit)), {
      patches,
    });
    lastAntiderivatives.set(D, { limits, antiderivative });
  }
  return lastAntiderivatives.get(D)!.antiderivative;
}

/** The most that gᵀDr can be, where each entry of Dr is within its allowance. */
export function biasOf(multipliers: Float64Array, allowances: Float64Array): number {
  let total = 0;
  for (let i = 0; i < multipliers.length; i++) total += Math.abs(multipliers[i]) * allowances[i];
  return total;
}

import type { NoiseTerms } from "../../intervals/noise.js";
import { normalCritical } from "../../numerics/distributions.js";
import { dot, norm, over, plus, scaled, times } from "../../numerics/vector.js";
import type { Effect, Nuisance } from "../model/nuisances/nuisance.js";
import type { Problem } from "../model/problem.js";
import { recoShares } from "../model/wide-profiles.js";

/** At the critical value z, a normal shift of this many times z offsets covers the longer side of a lopsided systematic. */
const LOPSIDED_REACH = 0.85;
/** Up to the first fall, what the upper end loses the lower end gains. From the second, all that is lost is made up. */
const [SMALL_FALL, FULL_FALL] = [0.2, 0.25];
/** Beyond this share, the signal could all but vanish and no upper end would hold. A check warns of that. */
export const LARGEST_FALL = 0.5;

/** What an interval with the critical value z multiplies an asymmetry by. */
export const offsetFactorAt = (z: number): number => Math.max(1, LOPSIDED_REACH * z);

/** What an interval needs at its level besides the error covariance, because some systematics are not normal. */
export class Allowances {
  private readonly z: number;
  private readonly offsetFactor: number;
  /** For each reco bin, the share of its signal that large systematics need besides their own size. */
  private readonly secondOrder?: Float64Array;

  constructor(
    private readonly problem: Problem,
    nuisances: readonly Nuisance[],
  ) {
    this.z = normalCritical(problem.model.alpha / 2);
    this.offsetFactor = offsetFactorAt(this.z);
    const sizes = relativeSizes(problem, nuisances).map((size) => this.secondOrderOf(size));
    if (!sizes.some((size) => size > 0)) return;
    const shares = recoShares(problem, problem.prior.spectrum);
    const blend = (factors: number[]): Float64Array =>
      shares.reduce<Float64Array>(
        (total, own, k) => plus(total, own, factors[k]),
        new Float64Array(problem.reco.bins),
      );
    this.secondOrder = over(blend(sizes), blend(sizes.map(() => 1)));
  }

  /** `effects` are those of the nuisances at this spectrum. */
  at(spectrum: () => Float64Array, effects: readonly Effect[]): NoiseTerms[] {
    const more = Math.sqrt(this.offsetFactor ** 2 - 1);
    const shifts = effects.flatMap(({ asymmetry }) =>
      asymmetry && more > 0 ? [scaled(asymmetry, more)] : [],
    );
    if (this.secondOrder) shifts.push(times(this.secondOrder, this.problem.model.K.times(spectrum())));
    return shifts.length > 0 ? [{ role: "allowance", shifts }] : [];
  }

  /**
   * A systematic in proportion to the signal is sized at the estimate, so a pull that lowers the estimate also shrinks
   * its own error. To reach the truth after a fall by the share a, the upper end must lie a / (1 − a) above the estimate.
   */
  private secondOrderOf({ shift, asymmetry, fall: oneSigma }: RelativeSize): number {
    const fall = Math.min(this.z * oneSigma, LARGEST_FALL);
    const share = Math.min((fall - SMALL_FALL) / (FULL_FALL - SMALL_FALL), 1);
    const carried = shift ** 2 + (this.offsetFactor * asymmetry) ** 2;
    return share > 0 ? Math.sqrt(share * Math.max((fall / (1 - fall) / this.z) ** 2 - carried, 0)) : 0;
  }
}

/** What the systematics together do to a wide bin's signal, as shares of it. `fall` is on their lower side. */
export type RelativeSize = Record<"shift" | "asymmetry" | "fall", number>;

export function relativeSizes(problem: Problem, nuisances: readonly Nuisance[]): RelativeSize[] {
  const { spectrum } = problem.prior;
  const effects = nuisances
    .flatMap((nuisance) => nuisance.onSignal?.(spectrum) ?? [])
    .filter(({ shifts }) => shifts.length > 0);
  if (effects.length === 0) return [];
  const signal = problem.model.K.times(spectrum);
  return recoShares(problem, spectrum).map((shares) => {
    const squares = { shift: 0, asymmetry: 0, fall: 0 };
    for (const { shifts, asymmetry } of effects) {
      const size = norm(Float64Array.from(shifts, (shift) => dot(shares, shift)));
      const offset = asymmetry ? dot(shares, asymmetry) : 0;
      squares.shift += size ** 2;
      squares.asymmetry += offset ** 2;
      squares.fall += Math.max(size - offset, 0) ** 2;
    }
    const share = (square: number): number => Math.sqrt(square) / dot(shares, signal) || 0;
    return { shift: share(squares.shift), asymmetry: share(squares.asymmetry), fall: share(squares.fall) };
  });
}

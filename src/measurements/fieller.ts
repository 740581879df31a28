import { offsetFactorAt } from "../analysis/inference/allowances.js";
import type { Rational, Sum } from "../expressions/rational.js";
import { foldedHalfWidth } from "../intervals/methods/bias-aware.js";
import { normalCritical } from "../numerics/distributions.js";
import { sum } from "../numerics/vector.js";
import type { Joint } from "./covariance.js";

/** One bin of a derived spectrum. */
export interface DerivedBin {
  lower: number;
  upper: number;
  /** NaN where there is none. */
  estimate: number;
  /** The derivatives by each measurement's estimate. Undefined where the interval is unbounded. */
  slopes?: number[];
}

/** The measurements that a formula has. */
export function usedBy({ numerator, denominator }: Rational): number[] {
  return [...numerator.keys()].slice(0, -1).filter((m) => numerator[m] !== 0 || denominator?.[m]);
}

/**
 * Fieller's interval for N / D: all the θ for which the interval of N − θD holds zero. That is a sum of measurements, whose
 * bias bounds add. Where the interval of D holds zero, neither end is finite.
 */
export function derivedBin(joint: Joint, formula: Rational, bin: number): DerivedBin {
  const { all } = joint;
  const used = usedBy(formula);
  const valueOf = (factors: Sum): number =>
    sum(used.map((m) => factors[m] * all[m].values[bin])) + factors.at(-1)!;
  const { numerator, denominator = [...all.map(() => 0), 1] } = formula;
  const [above, below] = [valueOf(numerator), valueOf(denominator)];
  const estimate = above / below;
  const unbounded = { lower: -Infinity, upper: Infinity, estimate };
  if (!Number.isFinite(estimate)) return unbounded;

  const isScaleFree = numerator.at(-1) === 0 && denominator.at(-1) === 0;
  const halfWidthOf = halfWidths(joint, used, bin, isScaleFree);
  const factorsAt = (theta: number): number[] => all.map((_, m) => numerator[m] - theta * denominator[m]);
  if (!(Math.abs(below) > halfWidthOf(denominator))) return unbounded;
  const stride = halfWidthOf(factorsAt(estimate)) / Math.abs(below);
  if (!Number.isFinite(stride)) return unbounded;

  const holds = (theta: number): boolean => Math.abs(above - theta * below) <= halfWidthOf(factorsAt(theta));
  const [lower, upper] = [-stride, stride].map((step) =>
    formula.denominator && step !== 0 ? endOf(holds, estimate, step) : estimate + step,
  );
  if (!Number.isFinite(upper - lower)) return unbounded;
  return { lower, upper, estimate, slopes: factorsAt(estimate).map((factor) => factor / below) };
}

/** Gives a value that is excluded, so that its error is outward. */
function endOf(holds: (theta: number) => boolean, start: number, step: number): number {
  let [inside, outside] = [0, step];
  while (holds(start + outside) && Number.isFinite(outside)) [inside, outside] = [outside, 2 * outside];
  for (let halving = 0; halving < 40; halving++) {
    const middle = (inside + outside) / 2;
    if (holds(start + middle)) inside = middle;
    else outside = middle;
  }
  return start + outside;
}

/** The half-width of a sum of the measurements in one bin, as a function of its factors. */
function halfWidths(
  { all, starts, sources, covariance }: Joint,
  used: readonly number[],
  bin: number,
  isScaleFree: boolean,
): (factors: Sum) => number {
  const { alpha } = all[used[0]].analysis.model;
  const lopsided = offsetFactorAt(normalCritical(alpha / 2)) ** 2 - 1;
  const values = used.map((m) => all[m].values[bin]);
  const atLevel = used.map((a) => used.map((b) => covariance[starts[a] + bin][starts[b] + bin]));
  const scaling = used.map(() => used.map(() => 0));
  const ownScaling = used.map(() => 0);
  // What is left of each measurement's own allowance is that for the size of its systematics.
  const forSize = used.map((m) => all[m].varianceAtLevel[bin] - all[m].covariance[bin][bin]);
  const add = (matrix: number[][], move: readonly number[], factor: number): void =>
    move.forEach((one, a) => move.forEach((other, b) => (matrix[a][b] += factor * one * other)));

  for (const { members } of sources) {
    const moves = used.map((m) => members.find(({ measurement }) => measurement === m)?.moves);
    const first = moves.find(Boolean);
    if (!first) continue;
    const scales = moves.every((one) => !one || one.nuisance.multiplicative);
    const take = (move: number[], allowance: number): void => {
      const left = scales && isScaleFree ? withoutCommonFactor(move, values) : move;
      add(atLevel, move, -1);
      add(atLevel, left, 1 + allowance);
      move.forEach((one, a) => (forSize[a] -= allowance * one ** 2));
      const own = (list: number[]): number[] =>
        list.map((one, a) => (moves[a]?.nuisance.multiplicative ? one : 0));
      add(scaling, own(left), 1);
      own(move).forEach((one, a) => (ownScaling[a] += one ** 2));
    };
    first.shifts.forEach((_, part) =>
      take(
        moves.map((one) => one?.shifts[part][bin] ?? 0),
        0,
      ),
    );
    if (moves.some((one) => one?.asymmetry))
      take(
        moves.map((one) => one?.asymmetry?.[bin] ?? 0),
        lopsided,
      );
  }

  return (factors) => {
    const form = (matrix: number[][]): number =>
      sum(used.flatMap((m, a) => used.map((n, b) => factors[m] * factors[n] * matrix[a][b])));
    const linearly = (squares: readonly number[]): number =>
      sum(used.map((m, a) => Math.abs(factors[m]) * Math.sqrt(Math.max(squares[a], 0)))) ** 2;
    // The allowance for large systematics shrinks as far as those cancel.
    const allowance = linearly(forSize) * (form(scaling) / linearly(ownScaling) || 0);
    const bias = sum(used.map((m) => Math.abs(factors[m]) * all[m].bias[bin]));
    return foldedHalfWidth(Math.sqrt(Math.max(form(atLevel) + allowance, 0)), bias, alpha);
  };
}

/** A factor on all the measurements leaves their ratio as it is, at every θ. Sized at the estimates, it would do so at only one. */
function withoutCommonFactor(move: readonly number[], values: readonly number[]): number[] {
  const shares = move.map((one, a) => one / values[a] || 0);
  const common = Math.min(Math.max(0, Math.min(...shares)), Math.max(...shares));
  return move.map((one, a) => one - (Number.isFinite(common) ? common : 0) * values[a]);
}

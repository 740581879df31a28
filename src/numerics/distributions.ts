import erfc from "@stdlib/math-base-special-erfc";
import gammainc from "@stdlib/math-base-special-gammainc";
import betaQuantile from "@stdlib/stats-base-dists-beta-quantile";
import chiSquareInverse from "@stdlib/stats-base-dists-chisquare-quantile";
import normalInverse from "@stdlib/stats-base-dists-normal-quantile";

/** The probability that a standard normal variable exceeds z. */
export function normalTail(z: number): number {
  return erfc(z / Math.SQRT2) / 2;
}

/** The z that a standard normal variable exceeds with the given probability. */
export function normalCritical(tail: number): number {
  return -normalInverse(tail, 0, 1);
}

export function chiSquareQuantile(probability: number, degrees: number): number {
  return chiSquareInverse(probability, degrees);
}

export function chiSquareTail(value: number, degrees: number): number {
  return value <= 0 ? 1 : gammainc(value / 2, degrees / 2, true, true);
}

/** The Clopper–Pearson interval for a binomial proportion. */
export function clopperPearson(successes: number, trials: number, level = 0.95): [number, number] {
  const tail = (1 - level) / 2;
  return [
    successes === 0 ? 0 : betaQuantile(tail, successes, trials - successes + 1),
    successes === trials ? 1 : betaQuantile(1 - tail, successes + 1, trials - successes),
  ];
}

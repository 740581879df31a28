import { Matrix } from "../numerics/matrix.js";
import { plus, scaled } from "../numerics/vector.js";
import type { Noise } from "./noise.js";
import type { Quantity } from "./quantity.js";

/** An estimate, with its derivatives by the data. */
export interface Linearised {
  estimate: number;
  weights: Float64Array;
  /** What it is meant to estimate, where its claim rests on the bend: see `Noise.varianceOf`. */
  h?: Float64Array;
}

/**
 * The multiples of h and of the total whose sum a quantity is, to first order about the estimate.
 * Undefined for a fraction of a total that is not positive.
 */
export function expansionOf<Part extends Linearised>(
  { h, total, factor }: Quantity,
  estimatorOf: (h: Float64Array) => Part | undefined,
):
  | { estimate: number; combined(field: (part: Part) => Float64Array): Float64Array; parts: [number, Part][] }
  | undefined {
  const [own, whole] = [estimatorOf(h), total && estimatorOf(total)];
  if (!own || (total && !(whole && whole.estimate > 0))) return undefined;
  const scale = factor / (whole?.estimate ?? 1);
  const parts: [number, Part][] = [[scale, own]];
  if (whole) parts.push([(-scale * own.estimate) / whole.estimate, whole]);
  return {
    estimate: scale * own.estimate,
    parts,
    combined: (field) => {
      const part = scale === 1 ? field(own) : scaled(field(own), scale);
      return whole ? plus(part, field(whole), parts[1][0]) : part;
    },
  };
}

/** The variance of an expansion. It is taken from the parts, since their weights are the same for many data sets. */
export function varianceOfParts(noise: Noise, parts: readonly [number, Linearised][]): number {
  const [a, own] = parts[0];
  if (parts.length === 1) return a * a * noise.varianceOf(own.weights, own.h);
  const [b, whole] = parts[1];
  const entry = noise.among([own.weights, whole.weights], [own.h, whole.h]);
  return Math.max(a * a * entry(0, 0) + 2 * a * b * entry(0, 1) + b * b * entry(1, 1), 0);
}

/** The covariance of several estimates. One that does not exist has the variance `missing`, and no correlation. */
export function covarianceOf(
  noise: Noise,
  estimates: readonly (Omit<Linearised, "estimate"> | undefined)[],
  missing: number,
): number[][] {
  const found = estimates.filter((one) => one !== undefined);
  const entry = noise.among(
    found.map(({ weights }) => weights),
    found.map(({ h }) => h),
  );
  const places = estimates.map((one) => (one ? found.indexOf(one) : -1));
  return Matrix.symmetric(estimates.length, (k, l) =>
    places[k] >= 0 && places[l] >= 0 ? entry(places[k], places[l]) : k === l ? missing : 0,
  ).toRows();
}

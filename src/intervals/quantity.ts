import { memoised } from "../memoised.js";
import { dot, scaled } from "../numerics/vector.js";

/** θ = factor × hᵀλ, or factor × hᵀλ / gᵀλ where there is a total g. The factor is positive. */
export interface Quantity {
  h: Float64Array;
  total?: Float64Array;
  factor: number;
}

export function valueOf({ h, total, factor }: Quantity, spectrum: Float64Array): number {
  return (factor * dot(h, spectrum)) / (total ? dot(total, spectrum) : 1);
}

/** Stable identities for −h, since the methods keep their rules by identity. */
export const negated = memoised((h: Float64Array) => scaled(h, -1));

import { dot, plus } from "../../../numerics/vector.js";
import type { Spread } from "./spread.js";

/** What one standard deviation of a prediction's band does to some quantities: half of up less down. */
export function shiftOf(
  { band }: Spread,
  quantities: (events: Float64Array) => ArrayLike<number>,
): Float64Array | undefined {
  if (!band) return undefined;
  const [up, down] = band.map(quantities);
  return Float64Array.from(up, (value, k) => (value - down[k]) / 2);
}

/**
 * Turns a whitening for the covariance C into one for C + s sᵀ. With w the whitened s, that multiplies by
 * (1 + w wᵀ)^(−1/2) = 1 − w wᵀ / (r (r + 1)), where r² = 1 + wᵀw. Directions that were left out stay out.
 */
export function withShift<Vector>(
  whiten: (vector: Vector) => Float64Array,
  shift: Vector | undefined,
): (vector: Vector) => Float64Array {
  if (shift === undefined) return whiten;
  const w = whiten(shift);
  const r = Math.sqrt(1 + dot(w, w));
  return (vector) => {
    const whitened = whiten(vector);
    return plus(whitened, w, -dot(w, whitened) / (r * (r + 1)));
  };
}

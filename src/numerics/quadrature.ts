import { addAt, largestMagnitude, plus } from "./vector.js";

const ORDER = 10;
const TOLERANCE = 1e-12;
/** Enough to pin a step or a kink down to rounding. */
const DEEPEST = 40;
/** A noisy integrand never converges, and must not be halved for ever. */
const MOST_SPLITS = 2000;

/** Gauss–Legendre nodes and weights on [−1, 1], by Newton's method on the Legendre polynomial. */
const RULE = Array.from({ length: ORDER }, (_, k) => {
  let [x, slope] = [Math.cos((Math.PI * (k + 0.75)) / (ORDER + 0.5)), 0];
  for (let step = 0; step < 8; step++) {
    let [value, previous] = [x, 1];
    for (let n = 2; n <= ORDER; n++)
      [value, previous] = [((2 * n - 1) * x * value - (n - 1) * previous) / n, value];
    slope = (ORDER * (x * value - previous)) / (x * x - 1);
    x -= value / slope;
  }
  return { x, weight: 2 / ((1 - x * x) * slope * slope) };
});

/** The integral of a vector-valued function, halving the range until it is exact relative to its largest entry. */
export function integrate(integrand: (x: number) => Float64Array, low: number, high: number): Float64Array {
  const panel = (from: number, to: number): Float64Array => {
    let total: Float64Array | undefined;
    for (const { x, weight } of RULE) {
      const values = integrand((from + to) / 2 + (x * (to - from)) / 2);
      addAt(
        (total ??= new Float64Array(values.length)),
        0,
        values,
        0,
        values.length,
        (weight * (to - from)) / 2,
      );
    }
    return total!;
  };
  let [size, splits] = [0, 0];
  const refine = (from: number, to: number, coarse: Float64Array, depth: number): Float64Array => {
    const middle = (from + to) / 2;
    const [left, right] = [panel(from, middle), panel(middle, to)];
    const fine = plus(left, right);
    size = Math.max(size, largestMagnitude(fine));
    const isRough = largestMagnitude(plus(fine, coarse, -1)) > TOLERANCE * size;
    if (!isRough || depth === DEEPEST || ++splits > MOST_SPLITS) return fine;
    return plus(refine(from, middle, left, depth + 1), refine(middle, to, right, depth + 1));
  };
  return refine(low, high, panel(low, high), 0);
}

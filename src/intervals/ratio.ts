import { plus } from "../numerics/vector.js";

const TOLERANCE = 1e-10;
const MAX_STEPS = 200;

/**
 * The lower end for θ = hᵀλ / gᵀλ: the least θ₀ for which the interval of (h − θ₀g)ᵀλ reaches down to zero.
 * The search keeps a value that the data exclude and returns it, so that its error is outward.
 * `floor` is a value that θ is known not to go below.
 */
export function lowerRatio(
  ends: Record<"lower" | "estimate", (h: Float64Array) => number>,
  h: Float64Array,
  g: Float64Array,
  floor: number,
): number {
  // Positive where the data put θ above θ₀.
  const at = (theta: number): Point => ({ theta, excess: ends.lower(plus(h, g, -theta)) });
  const guess = ends.estimate(h) / ends.estimate(g);
  const start = Number.isFinite(guess) ? Math.max(guess, floor) : Math.max(0, floor);
  const stride = Math.abs(start) / 4 || 0.01;

  let inside = at(start);
  if (inside.excess === Infinity) return Infinity;
  let outside = inside;
  for (let step = stride; inside.excess > 0; step *= 4) {
    if (step > 1e9 * stride) return Infinity;
    [outside, inside] = [inside, at(start + step)];
  }
  for (let step = stride; !(outside.excess > 0); step *= 4) {
    if (outside.theta <= floor || step > 1e9 * stride) return floor;
    [inside, outside] = [outside, at(Math.max(floor, start - step))];
  }
  return closeIn(at, outside, inside);
}

interface Point {
  theta: number;
  excess: number;
}

/** The Illinois variant of false position, with bisection where an end is infinite or flat. */
function closeIn(at: (theta: number) => Point, outside: Point, inside: Point): number {
  const tolerance = TOLERANCE * (inside.theta - outside.theta);
  const negligible = TOLERANCE * outside.excess;
  for (let step = 0, lastSide = 0; step < MAX_STEPS && inside.theta - outside.theta > tolerance; step++) {
    const share = outside.excess / (outside.excess - inside.excess);
    const next = at(outside.theta + (share > 0 && share < 1 ? share : 0.5) * (inside.theta - outside.theta));
    if (next.excess !== 0 && Math.abs(next.excess) < negligible && Number.isFinite(inside.excess))
      return next.excess > 0 ? next.theta : Math.max(outside.theta, next.theta - tolerance);
    const side = next.excess > 0 ? -1 : 1;
    if (side < 0) outside = next;
    else inside = next;
    if (side === lastSide) (side < 0 ? inside : outside).excess /= 2;
    lastSide = side;
  }
  return outside.theta;
}

import { symmetricEigen } from "./decompositions.js";
import { Matrix } from "./matrix.js";
import { gramOf } from "./products.js";
import { dot, largestMagnitude, scaled, sum, times } from "./vector.js";

const MOST_STEPS = 40;
const CLOSE_ENOUGH = 1.01;
/** Every point keeps some weight, so that the axes span them all. */
const LEAST_WEIGHT = 1e-6;

/**
 * The axes of a small ellipsoid about the origin that holds all the points, each as a mixture of them. Along any w, the sum of
 * (w · axis)² is then at least the largest (w · point)², and equal to it where the points lie on one line.
 *
 * The least trace is that of a multiple of √M, where M = Σ p xxᵀ with the weights p on the points that touch it.
 */
export function enclosingAxes(points: readonly Float64Array[]): Float64Array[] {
  const gram = gramOf(Matrix.fromColumns(points));
  const count = points.length;
  let weights: Float64Array = new Float64Array(count).fill(1 / count);
  for (let step = 1; ; step++) {
    const roots = weights.map(Math.sqrt);
    const { values, vectors } = symmetricEigen(
      Matrix.tabulate(count, count, (u, v) => roots[u] * gram.at(Math.max(u, v), Math.min(u, v)) * roots[v]),
    );
    const kept = [...values.keys()].filter((a) => values[a] > 1e-14 * values[count - 1]);
    if (kept.length === 0) return [new Float64Array(count)];
    const reaches = roots.map((root, u) =>
      sum(kept.map((a) => Math.sqrt(values[a]) * (vectors.at(u, a) / root) ** 2)),
    );
    const [furthest, mean] = [largestMagnitude(reaches), dot(weights, reaches)];
    if (step === MOST_STEPS || furthest < CLOSE_ENOUGH * mean)
      return kept.map((a) =>
        scaled(times(roots, vectors.column(a)), Math.sqrt(furthest / Math.sqrt(values[a]))),
      );
    const next = weights.map((weight, u) => weight * (reaches[u] / mean) ** 2);
    const total = sum(next);
    weights = next.map((weight) => Math.max(weight / total, LEAST_WEIGHT));
  }
}

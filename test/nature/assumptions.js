import { expectedTruth } from "./quadrature.js";
import { evenEdges } from "./world.js";

const BEND_PROBES = 300;

const centresOf = (edges) => edges.slice(1).map((high, j) => (edges[j] + high) / 2);
const slopesOf = (xs, ys) => ys.slice(1).map((y, j) => (y - ys[j]) / (xs[j + 1] - xs[j]));

/** Those of `decreasing` and `convex` that the world's density has in these bins. */
export function shapesOf(world, edges) {
  const densities = expectedTruth(world, edges).map((count, j) => count / (edges[j + 1] - edges[j]));
  const slopes = slopesOf(centresOf(edges), densities);
  const holds = {
    decreasing: slopes.every((slope) => slope <= 0),
    convex: slopes.every((slope, j) => j === 0 || slope >= slopes[j - 1]),
  };
  return Object.keys(holds).filter((shape) => holds[shape]);
}

/** The least `ratioBend` that nature / simulation meets between the finite edges: the most of |r″| W² / 2r. */
export function bendOf(ratio, bins) {
  const edges = bins.filter(Number.isFinite);
  const lengthAt = (x) =>
    Math.min(...edges.slice(1).map((high, k) => high - edges[k] + Math.max(0, edges[k] - x, x - high)));
  const xs = evenEdges(edges[0], edges.at(-1), BEND_PROBES);
  const slopes = slopesOf(xs, xs.map(ratio));
  const bends = slopes.slice(1).map((slope, j) => {
    const halfCurvature = Math.abs(slope - slopes[j]) / (xs[j + 2] - xs[j]);
    return (halfCurvature * lengthAt(xs[j + 1]) ** 2) / ratio(xs[j + 1]);
  });
  return Math.max(...bends);
}

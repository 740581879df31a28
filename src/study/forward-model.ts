import { InputError } from "../errors.js";
import { checkedEdges, nearestEdge } from "../histogram/edges.js";
import type { Numbers } from "../histogram/types.js";
import { checkSize } from "../limits.js";
import { normalTail } from "../numerics/distributions.js";
import { Matrix } from "../numerics/matrix.js";
import { integrate } from "../numerics/quadrature.js";
import { scaled, tabulate } from "../numerics/vector.js";

/** How a detector smears a true value: the density of the reco value, or its chance to fall in a range. */
export type Kernel =
  | ((reco: number, truth: number) => number)
  | { probability(low: number, high: number, truth: number): number };

/** A standard deviation, the same everywhere or as a function of the true value. */
export type Resolution = number | ((truth: number) => number);

export interface ForwardModelOptions {
  /** Expected events per unit of the truth axis. */
  intensity: (truth: number) => number;
  kernel: Kernel;
  truthEdges: Numbers;
  recoEdges: Numbers;
}

export interface ForwardModel {
  /** Probabilities, with a row for each reco bin. */
  response: number[][];
  /** The expected events in each truth bin, and in each reco bin. */
  truth: number[];
  reco: number[];
}

/**
 * A normal smearing about the true value, for `forwardModel`.
 *
 * @param resolution Its standard deviation: a number, or a function of the true value.
 * @example
 * import { forwardModel, gaussianKernel } from "widebin";
 * const kernel = gaussianKernel((truth) => 0.1 * truth);
 * const axes = { truthEdges: [99.9, 100.1], recoEdges: [90, 110] };
 * forwardModel({ ...axes, kernel, intensity: () => 1 }).response[0][0]; // 0.683
 */
export function gaussianKernel(resolution: Resolution): Kernel {
  return {
    probability(low, high, truth) {
      const sigma = resolutionAt(resolution, truth);
      const [from, to] = [(low - truth) / sigma, (high - truth) / sigma];
      // The difference of two small tails keeps its digits.
      return from > 0 ? normalTail(from) - normalTail(to) : normalTail(-to) - normalTail(-from);
    },
  };
}

/**
 * The response of equation 2.10 of the paper, by quadrature. Where the intensity is zero, it is taken as flat.
 *
 * @param options The true `intensity`, the detector's `kernel`, and the edges of both axes.
 * @example
 * import { forwardModel, gaussianKernel } from "widebin";
 * const axes = { truthEdges: [0, 1, 2], recoEdges: [0, 1, 2] };
 * const { truth } = forwardModel({ ...axes, intensity: (x) => 100 * x, kernel: gaussianKernel(0.3) });
 * truth[1]; // 150
 */
export function forwardModel(options: ForwardModelOptions): ForwardModel {
  const { intensity, kernel, truthEdges, recoEdges } = options;
  const [edges, reco] = [checkedEdges(truthEdges, "truthEdges"), checkedEdges(recoEdges, "recoEdges")];
  const [m, n] = [reco.length - 1, edges.length - 1];
  checkSize(m, n, "The forward model");
  const chance = chanceOf(kernel);
  const integrals = (weight: (truth: number) => number, j: number): Float64Array =>
    integrate(
      (t) => {
        const rate = checked(weight(t), "intensity", t);
        return tabulate(m + 1, (i) =>
          i < m ? rate * checked(chance(reco[i], reco[i + 1], t), "kernel", t) : rate,
        );
      },
      edges[j],
      edges[j + 1],
    );
  const [K, truth] = [new Matrix(m, n), new Float64Array(n)];
  for (let j = 0; j < n; j++) {
    const weighted = integrals(intensity, j);
    truth[j] = weighted[m];
    const column = truth[j] > 0 ? weighted : integrals(() => 1, j);
    K.column(j).set(scaled(column.subarray(0, m), 1 / column[m]));
  }
  return { response: K.toRows(), truth: Array.from(truth), reco: Array.from(K.times(truth)) };
}

/**
 * The edges of `count` wide bins whose widths follow the resolution, each moved to the nearest fine edge.
 *
 * @param fineEdges The edges to choose among.
 * @param count How many wide bins to make.
 * @param resolution A standard deviation: a number, or a function of the true value.
 * @example
 * import { growingBins } from "widebin";
 * const edges = growingBins([1, 2, 3, 4, 5, 6, 7, 8, 9], 2, (truth) => 0.1 * truth);
 * edges[1]; // 3
 */
export function growingBins(fineEdges: Numbers, count: number, resolution: Resolution): number[] {
  const edges = checkedEdges(fineEdges, "fineEdges");
  const n = edges.length - 1;
  if (!Number.isInteger(count) || count < 1 || count > n)
    throw new InputError(
      `The number of wide bins is ${count}. Ask for a whole number from 1 to ${n}, the number of fine bins.`,
    );
  const resolutions = new Float64Array(n + 1);
  for (let j = 0; j < n; j++)
    resolutions[j + 1] =
      resolutions[j] + (edges[j + 1] - edges[j]) / resolutionAt(resolution, (edges[j] + edges[j + 1]) / 2);
  let cut = -1;
  return Array.from({ length: count + 1 }, (_, k) => {
    cut = Math.min(Math.max(nearestEdge(resolutions, (resolutions[n] * k) / count), cut + 1), n - count + k);
    return edges[cut];
  });
}

function chanceOf(kernel: Kernel): (low: number, high: number, truth: number) => number {
  if (typeof kernel !== "function") return (low, high, truth) => kernel.probability(low, high, truth);
  return (low, high, truth) => {
    // Pieces that shrink toward the true value cannot step over a narrow peak there.
    const cuts = [0, 1e-3, 3e-2].flatMap((share) => [
      truth - share * (high - low),
      truth + share * (high - low),
    ]);
    const points = [low, ...new Set(cuts.filter((x) => x > low && x < high)), high].sort((a, b) => a - b);
    const piece = (to: number, k: number): number =>
      integrate((x) => Float64Array.of(kernel(x, truth)), points[k], to)[0];
    return points.slice(1).reduce((total, to, k) => total + piece(to, k), 0);
  };
}

function resolutionAt(resolution: Resolution, truth: number): number {
  const sigma = typeof resolution === "number" ? resolution : resolution(truth);
  if (sigma > 0 && sigma < Infinity) return sigma;
  throw new InputError(
    `The resolution is ${sigma} at ${truth}. It must be positive and finite over the whole truth axis.`,
  );
}

function checked(value: number, name: string, truth: number): number {
  if (value > -1e-15 && value < Infinity) return Math.max(value, 0);
  throw new InputError(
    `The ${name} gives ${value} at the true value ${truth}. It must be finite and not negative.`,
  );
}

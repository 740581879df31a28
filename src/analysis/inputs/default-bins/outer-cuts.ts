import { dot, sum } from "../../../numerics/vector.js";
import { isDiscrete, levelsOf } from "../repeated-values.js";

/** The closed bins beyond one edge, for one, two, and three or more axes. Each multiplies with the other axes' bins. */
const MOST_PARTS = [8, 4, 2];
/** The outermost events stay one column. They are this share, so that a far tail does not stretch the other parts. */
export const LEFT_BEYOND = 0.002;
/** The effective events that a part must hold: in the simulation, for a response, and in the sample, to be sure of that. */
export const PART_HOLDS = { simulated: 100, sampled: 10 };
/**
 * A tilt t of truth / simulation over a wide bin of width W changes N events at a mean distance d by about
 * t √N d / W standard deviations, and an estimate by a part of that. Below this N (d / W)², tilts of 15% to 30%
 * were measured to stay within a fifth of σ beyond the bias bound.
 */
export const MATTERS_FROM = 50;
/** From here on, the tilt inside one of eight parts shows as a poor fit. A single axis can afford twice as many. */
export const PRECISE_FROM = 1e7;

/** A sample of the events beyond an edge, from the nearest to the furthest. */
export interface OuterEvents {
  distances: Float64Array;
  weights: Float64Array;
  /** The simulated events that each stands for, in one cell of the other axes. */
  standsFor: number;
  /** How many such events the data have, or the simulation where its own noise is the larger. */
  measured: number;
}

/** The widths of the closed bins at that edge. They are infinite where the axis has none. */
export interface Neighbours {
  fine: number;
  wide: number;
}

/** How far from the edge to cut. Nowhere, if the events are too few to bias a result. */
export function outerCuts(events: OuterEvents, beside: Neighbours, axes: number): number[] {
  const { distances, weights, measured } = events;
  const reach = reachOf(events);
  if (!(reach > 0)) return [];
  const depth =
    dot(
      weights,
      distances.map((distance) => Math.min(distance, reach)),
    ) / sum(weights);
  const sensitivity = measured * (beside.wide < Infinity ? depth / beside.wide : 1) ** 2;
  if (!(depth > 0 && sensitivity >= MATTERS_FROM)) return [];

  const most = mostParts(axes) * (axes === 1 && sensitivity >= PRECISE_FROM ? 2 : 1);
  const levels = levelsOf(distances);
  const cuts = isDiscrete(levels)
    ? levels.slice(1, most + 1).map(({ value }, k) => (levels[k].value + value) / 2)
    : growingCuts(Math.min(beside.fine, depth / 2), reach, most);
  return filledCuts(events, cuts);
}

export function mostParts(axes: number): number {
  return MOST_PARTS[Math.min(axes, MOST_PARTS.length) - 1];
}

/** The greatest distance beyond which enough events are left to fill the outermost column. */
function reachOf({ distances, weights, standsFor }: OuterEvents): number {
  const left = LEFT_BEYOND * sum(weights);
  let [total, squares] = [0, 0];
  for (let k = distances.length - 1; k > 0; k--) {
    total += weights[k];
    squares += weights[k] ** 2;
    if (total >= left && isFilled(total, squares, standsFor) && distances[k - 1] < distances[k])
      return (distances[k - 1] + distances[k]) / 2;
  }
  return 0;
}

/** Widths that start at `first`, or less, and grow by one factor, since the events nearest to the edge matter most. */
function growingCuts(first: number, reach: number, parts: number): number[] {
  const cutsFor = (factor: number): number[] => {
    let cut = 0;
    return Array.from({ length: parts }, (_, k) => (cut += first * factor ** k));
  };
  let [low, high] = [1, Math.max(reach / first, 1)];
  while (high - low > 1e-12 * high) {
    const middle = (low + high) / 2;
    if (cutsFor(middle).at(-1)! < reach) low = middle;
    else high = middle;
  }
  const cuts = cutsFor(low);
  return cuts.map((cut) => reach * (cut / cuts.at(-1)!));
}

/** Leaves out the cuts that would make a part, or what lies beyond it, too sparse. */
function filledCuts({ distances, weights, standsFor }: OuterEvents, cuts: number[]): number[] {
  const holdsEnough = (from: number, to: number): boolean => {
    const own = weights.filter((_, k) => distances[k] >= from && distances[k] < to);
    return isFilled(sum(own), dot(own, own), standsFor);
  };
  const kept: number[] = [];
  for (const cut of cuts)
    if (holdsEnough(kept.at(-1) ?? 0, cut) && holdsEnough(cut, Infinity)) kept.push(cut);
  return kept;
}

function isFilled(total: number, squares: number, standsFor: number): boolean {
  return total > 0 && total ** 2 / squares >= Math.max(PART_HOLDS.sampled, PART_HOLDS.simulated / standsFor);
}

import { binOf, evenEdges, widthsOf } from "../../../histogram/edges.js";
import type { Numbers } from "../../../histogram/types.js";
import { dot, largestMagnitude, sum } from "../../../numerics/vector.js";
import { isDiscrete, levelsOf } from "../repeated-values.js";
import { type EventSample, quantileOf, rankMap, sortedFinite } from "./sample.js";

/** The effective simulated events that a bin should hold before the resolution may split it, and must hold to stay a bin. */
const SIMULATED = { wanted: 100, least: 10 };
/** The events from which one local resolution is found. There are fewer towards the ends, to follow a tail. */
const BLOCK = { fewest: 10, most: 200 };
/** A perfect detector is given a resolution of this share of the spectrum's own scale. */
const FINEST = 1 / 200;
/** Equal bins are kept unless one of them is this much longer than it should be. */
const UNEVENNESS = 1.5;

export interface Step {
  /** Its length where events are plenty. */
  resolutions: number;
  /** As `SIMULATED`, for the data. */
  observed: { wanted: number; least: number };
  /** The data events that a simulated event of weight one stands for. Infinite where the data have no say. */
  observedPerWeight: number;
}

/**
 * Measures one variable in steps. A step follows the resolution, but is as long as it takes to hold enough events.
 * `other` is the same events' value at the other level.
 */
export class Ruler {
  readonly sorted: Float64Array;
  private readonly knots: number[] = [];
  private readonly steps: number[] = [0];
  private readonly resolutions: number[] = [];
  private readonly weights: Float64Array;
  private readonly standsFor: number;
  /** Halfway between the values of a discrete variable. */
  private readonly gaps?: number[];

  constructor(
    values: Float64Array,
    other: Float64Array,
    sample: EventSample,
    private readonly step: Step,
  ) {
    const order = Array.from(values.keys())
      .filter((k) => !Number.isNaN(values[k]))
      .sort((one, next) => values[one] - values[next]);
    const sorted = (this.sorted = Float64Array.from(order, (k) => values[k]));
    this.weights = Float64Array.from(order, (k) => sample.weights[k]);
    this.standsFor = sample.standsFor;

    const levels = levelsOf(sorted);
    if (isDiscrete(levels)) this.gaps = levels.slice(1).map(({ value }, k) => (levels[k].value + value) / 2);

    const toOwn = rankMap(other, values);
    const errors = Float64Array.from(order, (k) => Math.abs(toOwn(other[k]) - values[k]));
    const [median, spread] = [quantileOf(sorted, 0.5), quantileOf(sorted, 0.75) - quantileOf(sorted, 0.25)];
    const last = sorted.length - 1;
    this.knots.push(sorted[0]);
    for (let from = 0, to = 0; from < last; from = to) {
      const size = clamp(Math.floor(Math.min(from, last - from) / 4), BLOCK.fewest, BLOCK.most);
      to = Math.min(from + size, last);
      const measured = quantileOf(sortedFinite(errors.subarray(from, to + 1)), 0.68) ?? Infinity;
      const resolution = Math.max(measured, FINEST * (Math.abs(sorted[from] - median) + spread));
      const steps = Math.min(
        (sorted[to] - sorted[from]) / (step.resolutions * resolution) || 0,
        this.fullness(from, to, "wanted"),
      );
      this.knots.push(sorted[to]);
      this.resolutions.push(resolution);
      this.steps.push(this.steps.at(-1)! + steps);
    }
  }

  resolutionAt(x: number): number {
    return this.resolutions[clamp(binOf(this.knots, x), 0, this.resolutions.length - 1)];
  }

  /** Edges that include the anchors: at least `fewest` bins between two, if the events allow, and about `most` in all. */
  divide(anchors: Numbers, fewest: number, most: number): Float64Array {
    const marks = Array.from(anchors, (x) => interpolate(this.knots, this.steps, x));
    const stride = Math.max(1, (marks.at(-1)! - marks[0]) / most);
    const edges = [anchors[0]];
    for (let k = 1; k < anchors.length; k++) {
      const parts = Math.max(fewest, Math.round((marks[k] - marks[k - 1]) / stride));
      edges.push(
        ...this.withEnoughEvents(this.cuts(anchors[k - 1], anchors[k], parts), anchors[k - 1], anchors[k]),
        anchors[k],
      );
    }
    return Float64Array.from(edges);
  }

  /** Whether the events between two values can fill a bin. */
  holdsEnough(low: number, high: number): boolean {
    return this.fullness(this.countBelow(low), this.countBelow(high), "least") >= 1;
  }

  /** The edges strictly between two others. */
  private cuts(low: number, high: number, parts: number): number[] {
    if (this.gaps) return this.gaps.filter((x) => x > low && x < high);
    const even = evenEdges(low, high, parts);
    const marks = even.map((x) => interpolate(this.knots, this.steps, x));
    const stride = Math.max(1, (marks[parts] - marks[0]) / parts);
    const isEvenEnough = largestMagnitude(widthsOf(marks)) <= UNEVENNESS * stride;
    const inner = Array.from(even.subarray(1, -1));
    if (isEvenEnough && this.withEnoughEvents(inner, low, high).length === inner.length) return inner;
    const exact = evenEdges(marks[0], marks[parts], parts).map((mark) =>
      interpolate(this.steps, this.knots, mark),
    );
    return Array.from(roundedInside(exact)).filter((x) => x > low && x < high);
  }

  /** Leaves out the cuts that would make a bin too sparse. */
  private withEnoughEvents(cuts: number[], low: number, high: number): number[] {
    // A thinned sample says nothing of a tail that it missed, where the whole simulation may have plenty.
    if (!this.gaps && this.standsFor > SIMULATED.least && this.step.observed.least === 0) return cuts;
    const kept: number[] = [];
    for (const cut of cuts)
      if (this.holdsEnough(kept.at(-1) ?? low, cut) && this.holdsEnough(cut, high)) kept.push(cut);
    return kept;
  }

  private countBelow(x: number): number {
    let count = binOf(this.sorted, x) + 1;
    while (this.sorted[count - 1] === x) count--;
    return count;
  }

  /** How many bins the sorted events from one index to another could fill. */
  private fullness(from: number, to: number, need: "wanted" | "least"): number {
    const weights = this.weights.subarray(from, to);
    const total = Math.abs(sum(weights));
    if (total === 0) return 0;
    const effective = (this.standsFor * total ** 2) / dot(weights, weights);
    const { observed, observedPerWeight } = this.step;
    return Math.min(effective / SIMULATED[need], (total * observedPerWeight) / observed[need]);
  }
}

/** The inner edges, each with no more digits than its distance from its neighbours calls for. */
export function roundedInside(edges: Float64Array): Float64Array {
  return edges.subarray(1, -1).map((x, k) => roundedTo(x, Math.min(x - edges[k], edges[k + 2] - x) / 4));
}

/** Rounds to the power of ten at or below `precision`. */
export function roundedTo(x: number, precision: number, round = Math.round): number {
  if (!(precision > 0 && precision < Infinity)) return x;
  const unit = 10 ** Math.floor(Math.log10(precision));
  return Number((round(x / unit) * unit).toPrecision(15));
}

function interpolate(xs: number[], ys: number[], x: number): number {
  const k = binOf(xs, x);
  if (k < 0 || k === xs.length - 1) return ys[Math.max(k, 0)];
  return ys[k] + ((ys[k + 1] - ys[k]) * (x - xs[k])) / (xs[k + 1] - xs[k]);
}

function clamp(value: number, least: number, most: number): number {
  return Math.min(Math.max(value, least), most);
}

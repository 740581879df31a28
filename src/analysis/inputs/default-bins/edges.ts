import { InputError } from "../../../errors.js";
import { evenEdges } from "../../../histogram/edges.js";
import { sum } from "../../../numerics/vector.js";
import { mostParts } from "./outer-cuts.js";
import { roundedInside, roundedTo, Ruler } from "./ruler.js";
import { type EventSample, quantileOf, rankMap, sortedFinite } from "./sample.js";

/** Along one axis, for a spectrum of one, two, and three or more axes. */
const FINE = [
  { perWide: 4, withoutWide: 40, most: 240 },
  { perWide: 4, withoutWide: 18, most: 40 },
  { perWide: 3, withoutWide: 9, most: 16 },
];
const RECO = [
  { perWide: 4, withoutWide: 30, most: 120 },
  { perWide: 2, withoutWide: 12, most: 26 },
  { perWide: 2, withoutWide: 6, most: 10 },
];
/** Finer fine bins lengthen the intervals, and the bias that they remove shows only among many data events. */
const OBSERVED_PER_FINE_BIN = { wanted: 300, least: 0 };
const RECO_STEP = { resolutions: 0.75, observed: { wanted: 15, least: 8 } };
/** A spectrum runs over decades where half of its events lie in this share of its range. */
const CROWDED = 0.03;
/** How many resolutions of reco values are kept beyond an end of the truth axis that events cross. */
const SIDEBAND = 2;

/** What the fine bins have beyond the closed wide bins, at one end of a truth axis. */
export type End = "one column" | "margin" | "divided open bin";

/** Round ends around the values. */
export function rangeOf(values: Float64Array, where: string): [number, number] {
  const sorted = sortedFinite(values);
  const [low, high] = [sorted[0], sorted[sorted.length - 1]];
  if (!(high > low))
    throw new InputError(`${where} has no range of values to make bins from. Check that it was filled.`);
  const precision = (high - low) / 4;
  const lowPrecision = runsOverDecades(sorted)
    ? Math.min(precision, quantileOf(sorted, 0.5) - low)
    : precision;
  return [roundedTo(low, lowPrecision, Math.floor), roundedTo(high, precision, (x) => Math.floor(x) + 1)];
}

/** A number of wide bins: equal, or growing by equal factors where the spectrum runs over decades. */
export function defaultWideEdges({ truth }: EventSample, count: number, where: string): Float64Array {
  const [low, high] = rangeOf(truth, where);
  const sorted = sortedFinite(truth);
  if (!runsOverDecades(sorted)) return evenEdges(low, high, count);
  // The few outermost events would leave the outer bins nearly empty.
  const first = Math.max(
    low,
    quantileOf(
      sorted.filter((x) => x > 0),
      0.01,
    ),
  );
  const last = quantileOf(sorted, Math.max(1 - 20 / sorted.length, 0.9));
  if (!(last > first)) return evenEdges(low, high, count);
  const growing = evenEdges(Math.log(first), Math.log(last), count).map(Math.exp);
  return Float64Array.from([low, ...roundedInside(growing), high]);
}

/** Fine bins about one resolution wide, where the simulation can fill them. Every wide edge is among them. */
export function defaultFineEdges(
  sample: EventSample,
  wide: Float64Array | undefined,
  observedPerWeight: number,
  where: string,
  axes = 1,
): Float64Array {
  const sizes = FINE[Math.min(axes, 3) - 1];
  const anchors = wide ?? rangeOf(sample.truth, where);
  const resolutions = resolutionsPerFineBin(observedPerWeight * sum(sample.weights));
  const ruler = new Ruler(sample.truth, sample.reco, sample, {
    resolutions,
    observed: OBSERVED_PER_FINE_BIN,
    observedPerWeight,
  });
  return ruler.divide(anchors, wide ? sizes.perWide : sizes.withoutWide, sizes.most);
}

/**
 * Reco bins about one resolution wide, where the simulation and the data can fill them.
 * `anchors` are the ends of the truth axis and any wide edges. A reco edge goes where each is reconstructed.
 * `ends` only ever add edges, so that sums in these bins can be regrouped to those of an undivided axis.
 */
export function defaultRecoEdges(
  sample: EventSample,
  anchors: Float64Array,
  observedPerWeight: number,
  where: string,
  axes = 1,
  ends: readonly End[] = ["one column", "one column"],
): Float64Array {
  const { truth, reco } = sample;
  const sizes = RECO[Math.min(axes, 3) - 1];
  const [low, high] = rangeOf(reco, where);
  const ruler = new Ruler(reco, truth, sample, { ...RECO_STEP, observedPerWeight });
  const byRank = rankMap(truth, reco);
  const images = sharesScale(sample, byRank)
    ? anchors
    : anchors.map(byRank).map((x) => roundedTo(x, ruler.resolutionAt(x) / 2));
  const [first, last] = [0, anchors.length - 1];
  const isCrossed = [truth.some((x) => x < anchors[first]), truth.some((x) => x >= anchors[last])];
  // Events far beyond an end say little of the wide bins, and would bring in the simulation's shape there.
  const beyond = (x: number, direction: number): number => {
    const resolution = ruler.resolutionAt(x);
    return roundedTo(x + direction * SIDEBAND * resolution, resolution / 2);
  };
  const from = isCrossed[0] ? Math.max(low, beyond(images[first], -1)) : low;
  const to = isCrossed[1] ? Math.min(high, beyond(images[last], 1)) : high;
  const fewest = anchors.length > 2 ? sizes.perWide : sizes.withoutWide;
  if (!(to > from) || !isRising(sample, byRank))
    return ruler.divide([low, high], sizes.withoutWide, sizes.most);

  const inner = [...new Set(images.subarray(isCrossed[0] ? 0 : 1, isCrossed[1] ? undefined : -1))].filter(
    (x) => x > from && x < to && x > ruler.sorted[0] && x < ruler.sorted.at(-1)!,
  );
  const edges = ruler.divide([from, ...inner.sort((one, other) => one - other), to], fewest, sizes.most);
  // One column cannot follow a shape, so its sideband is one bin. So is that of a grid, whose corners are sparse.
  const isWhole = ends.map((end, side) => isCrossed[side] && (end === "one column" || axes > 1));
  const isInSideband = (x: number): boolean =>
    (isWhole[0] && x > from && x < images[first]) || (isWhole[1] && x > images[last] && x < to);
  const tail = (side: number, edge: number): Iterable<number> =>
    ends[side] === "divided open bin" ? tailEdges(ruler, edge, side, axes > 1 ? 1 : mostParts(axes)) : [];
  const kept = edges.filter((x) => !isInSideband(x));
  return Float64Array.from(new Set([...tail(0, from), ...kept, ...tail(1, to)]));
}

/** Reco edges from `edge` outward, so that the data see an open bin's events. The few outermost stay misses. */
function tailEdges(ruler: Ruler, edge: number, side: number, parts: number): Iterable<number> {
  const outermost = ruler.sorted.at(side === 0 ? 1 : -2)!;
  const end = roundedTo(outermost, Math.abs(outermost - edge) / 4, side === 0 ? Math.ceil : Math.floor);
  const [low, high] = side === 0 ? [end, edge] : [edge, end];
  return high > low && ruler.holdsEnough(low, high) ? ruler.divide([low, high], parts, parts) : [];
}

/** The bias goes as the square of a fine bin's width, and must fall as the data's relative error does. */
function resolutionsPerFineBin(observed: number): number {
  if (!(observed > 0 && observed < Infinity)) return 1;
  return Math.max(0.5, 1.25 * Math.min(1, (3e5 / observed) ** 0.25));
}

function runsOverDecades(sorted: Float64Array): boolean {
  const [low, median, high] = [0, 0.5, 1].map((share) => quantileOf(sorted, share));
  return low >= 0 && high > 10 * low && median > low && median - low < CROWDED * (high - low);
}

/** Whether reco values lie about as close to the true ones as any rescaling would bring them. */
function sharesScale({ truth, reco }: EventSample, byRank: (x: number) => number): boolean {
  const typicalError = (expected: Float64Array): number =>
    quantileOf(sortedFinite(expected.map((x, k) => Math.abs(reco[k] - x))), 0.68);
  return typicalError(truth) <= 1.5 * typicalError(truth.map(byRank));
}

/** Whether the higher true values are mostly reconstructed higher. */
function isRising({ truth, reco }: EventSample, byRank: (x: number) => number): boolean {
  const median = quantileOf(sortedFinite(truth), 0.5);
  const image = byRank(median);
  return sum(truth.map((x, k) => Math.sign((x - median) * (reco[k] - image)) || 0)) > 0;
}

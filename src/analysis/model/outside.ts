import type { Binning } from "../../histogram/binning.js";
import { centresOf, closedEdges, widthsOf } from "../../histogram/edges.js";
import { sizesOf } from "../../histogram/layout.js";
import { lazy } from "../../memoised.js";
import { columnSum } from "../../numerics/columns.js";
import { dot, over, sum } from "../../numerics/vector.js";
import { layersOf, ratiosNearOutside, type Simulation } from "./simulation.js";

/** For normal smearing, the events from outside are this far out, over the distance that would hold them at the edge's density. */
const DEPTH = 0.85;

/** The events from beyond one end of a truth axis. With one axis, they are one unknown. */
export interface Outside {
  /** Where there are several axes, the place of its own among them. */
  axis?: number;
  /** 0 is below the axis, and 1 above it. */
  side: number;
  /** How far beyond the edge they were generated, in the mean. */
  distance: number;
}

/** A response does not hold their true values. But the further out they reach, the more of them there are. */
export function outsideOf({ sides, spectrum, K, fineBins, migration }: Simulation): Outside[] {
  const { truth } = migration.axes;
  const layers = sides.map((side) => layersOf(truth, side));
  const seen = spectrum.map((events, j) => events * columnSum(K, j));
  return [...new Set(layers.flat())]
    .sort((one, other) => one - other)
    .map((layer) => {
      const [axis, side] = [layer >> 1, layer % 2];
      const edges = closedEdges(truth.layout[0].axes[axis].edges);
      const densities = over(marginalOf(seen, truth, axis), widthsOf(edges));
      const density = (side === 0 ? densities : densities.reverse()).find((value) => value > 0) ?? Infinity;
      const beyond = sum(
        layers.map((own, k) => (own.length === 1 && own[0] === layer ? spectrum[fineBins + k] : 0)),
      );
      return {
        ...(!truth.isLine && { axis }),
        side,
        distance: Math.min((DEPTH * beyond) / density, edges.at(-1)! - edges[0]),
      };
    });
}

/** The contents of a single grid, summed over all its axes but one. */
export function marginalOf(contents: Float64Array, truth: Binning, axis: number): Float64Array {
  const { name, edges } = truth.layout[0].axes[axis];
  const marginal = new Float64Array(edges.length - 1);
  truth.placesAlong(name).index.forEach((index, j) => (marginal[index] += contents[j]));
  return marginal;
}

/** The outer tenth of an axis and the tenth within it, as ranges of bins, and the power of their step that reaches the events outside. */
export function trendOf(
  reference: Float64Array,
  edges: Float64Array,
  { side, distance }: Outside,
): { parts: [from: number, to: number][]; power: number } {
  const centres = centresOf((edges = closedEdges(edges)));
  const n = centres.length;
  const span = Math.ceil(n / 10);
  const parts = [0, 1].map((depth): [number, number] => {
    const from = side === 0 ? depth * span : Math.max(n - (depth + 1) * span, 0);
    return [from, Math.min(from + span, n)];
  });
  const [outer, inner] = parts.map(
    (part) => dot(reference.subarray(...part), centres.subarray(...part)) / sum(reference.subarray(...part)),
  );
  const beyond = side === 0 ? edges[0] - distance : edges[n] + distance;
  return { parts, power: Math.min((beyond - outer) / (outer - inner), 3) };
}

/** The ratio of two spectra over the fine bins, carried on to the events outside by its trend in the outer fifth. */
function ratioBeyond(
  values: Float64Array,
  reference: Float64Array,
  edges: Float64Array,
  outside: Outside,
): number {
  const { parts, power } = trendOf(reference, edges, outside);
  const ratioIn = (part: [number, number]): number =>
    sum(values.subarray(...part)) / sum(reference.subarray(...part));
  const [outer, inner] = parts.map(ratioIn);
  const trend = (outer / inner) ** power;
  if (outer >= 0 && outer < Infinity) return outer * (trend > 0 && trend < Infinity ? trend : 1);
  return ratioIn([0, edges.length - 1]);
}

/** For each flow cell of `sides`, the ratio of two spectra over the fine bins as its trend goes on. It may not be finite. */
export function ratiosOutside(
  inside: Float64Array,
  reference: Float64Array,
  { truth, sides, outside }: { truth: Binning; sides: readonly number[]; outside: readonly Outside[] },
): number[] {
  const trends = outside.map((one) => {
    const { axis = 0, side } = one;
    const [own, simulated] = [inside, reference].map((contents) => marginalOf(contents, truth, axis));
    const beyond = ratioBeyond(own, simulated, truth.layout[0].axes[axis].edges, one);
    return { layer: 2 * axis + side, beyond, step: beyond / (own.at(-side)! / simulated.at(-side)!) };
  });
  return sides.map((side) => {
    const layers = layersOf(truth, side);
    const own = trends.filter(({ layer }) => layers.includes(layer));
    if (truth.isLine) return own[0].beyond;
    // A cell of a grid goes on from the bin beside it.
    const beside = own.length > 0 ? nearestInside(truth, side) : -1;
    return own.reduce((product, { step }) => product * step, inside[beside] / reference[beside]);
  });
}

/** A spectrum over the fine bins, with as many events from outside as its trend against the simulation gives. `factors` are for below and above. */
export function continued(
  inside: Float64Array,
  simulation: Simulation,
  factors: ArrayLike<number> = [1, 1],
): Float64Array {
  const { spectrum, fineBins, sides, migration } = simulation;
  const { truth } = migration.axes;
  const ratios = ratiosOutside(inside, spectrum, { truth, sides, outside: outsideOf(simulation) });
  const near = lazy(() => ratiosNearOutside(inside, simulation));
  const beyond = sides.map((side, k) => {
    // A corner may be below one axis and above another.
    const layers = side < truth.flowCells.length ? layersOf(truth, side) : [side - truth.flowCells.length];
    const factor = [...new Set(layers.map((layer) => layer % 2))].reduce(
      (product, end) => product * factors[end],
      1,
    );
    return spectrum[fineBins + k] * factor * (Number.isFinite(ratios[k]) ? ratios[k] : near()[k]);
  });
  return Float64Array.from([...inside, ...beyond]);
}

export function nearestInside(truth: Binning, side: number): number {
  const sizes = sizesOf(truth.layout[0]);
  return truth.targetAt(
    0,
    truth.flowCells[side].map((index, a) => Math.min(Math.max(index, 0), sizes[a] - 1)),
  );
}

/** For each axis that is divided, where each unknown lies along it: from about −0.5 to 0.5. */
export function placesOf({ sides, migration }: Simulation): Float64Array[] {
  const { truth } = migration.axes;
  return truth.dividedAxes().map((name) => {
    const { index, length } = truth.placesAlong(name);
    const axis = truth.layout[0].axes.findIndex((one) => one.name === name);
    const beyond = sides.map((side) =>
      truth.flowCells[side] ? (truth.flowCells[side][axis] + 0.5) / length[0] - 0.5 : 0,
    );
    return Float64Array.from([
      ...Array.from(index, (k, j) => (k < 0 ? 0 : (k + 0.5) / length[j] - 0.5)),
      ...beyond,
    ]);
  });
}

import type { BinLine } from "../../../histogram/binning.js";
import { addColumn, columnSum } from "../../../numerics/columns.js";
import { dot, sum } from "../../../numerics/vector.js";
import { within } from "../../inputs/channels/rows.js";
import { partnerAxisOf } from "../../inputs/partner-axis.js";
import { nearestInside } from "../outside.js";
import { layersOf, type Simulation } from "../simulation.js";
import { depthsBeyond, meanOfTail } from "./depths.js";
import { placedLine } from "./slopes.js";

/** The columns that lie beyond one end of an axis's closed bins: open bins, or events from outside. */
export interface EndColumns {
  axis: string;
  /** 0 is the low end, and 1 the high one. */
  side: number;
  isOpenBin: boolean;
  /** Each with the line of the axis that it continues; or the nearest, where it lies outside another axis too. */
  columns: { column: number; line: number }[];
  /** How far beyond the edge their reconstructed events lie in the mean, and how far those of each reco bin do. */
  depth: number;
  depths: Float64Array;
  /** How much further out an open bin's events lie than those of them that are reconstructed. */
  unseenDepth: number;
}

/** Undefined where nothing is reconstructed from beyond that end. */
export function endColumnsOf(
  { K, sides, migration: { axes, parts } }: Simulation,
  simulated: Float64Array,
  axis: string,
  side: number,
): EndColumns | undefined {
  const { truth } = axes;
  const lines = truth.lines(axis);
  const isOpen = ({ axis: { edges } }: BinLine): boolean => !Number.isFinite(edges.at(-side));
  const lineOf = new Map(lines.flatMap(({ bins }, line) => bins.map((bin) => [bin, line] as const)));
  const open = lines.flatMap((one, line) => (isOpen(one) ? [{ column: one.bins.at(-side)!, line }] : []));
  const a = truth.names.indexOf(axis);
  const outside = sides.flatMap((flow, k) => {
    const indices = truth.flowCells[flow];
    if (!indices) return [];
    const size = lines[0].bins.length;
    const end = open.length > 0 ? [0, size - 1][side] : [-1, size][side];
    return indices[a] === end
      ? [{ column: truth.bins + k, line: lineOf.get(nearestInside(truth, flow))! }]
      : [];
  });
  // A corner cell has no bins beside it to tell the depths.
  const isBeside = ({ column }: { column: number }): boolean =>
    layersOf(truth, sides[column - truth.bins]).length === 1;
  const [columns, continuing] = [[...open, ...outside], open.length > 0 ? open : outside.filter(isBeside)];

  const [beyond, inside, distances] = [0, 0, 0].map(() => new Float64Array(K.rows));
  let [density, span, generated, generatedDensity] = [0, 0, 0, 0];
  continuing.forEach(({ column, line: l }) => {
    const [line, { bins, centres, widths }] = [lines[l], placedLine(lines[l])];
    if (bins.length === 0) return;
    addColumn(beyond, K, column, simulated[column]);
    const edge = line.axis.edges.filter(Number.isFinite).at(-side)!;
    bins.forEach((j, k) => {
      addColumn(inside, K, j, simulated[j]);
      addColumn(distances, K, j, simulated[j] * Math.abs(centres[k] - edge));
    });
    const outermost = bins.at(-side)!;
    density += (simulated[outermost] * columnSum(K, outermost)) / widths.at(-side)!;
    generatedDensity += simulated[outermost] / widths.at(-side)!;
    generated += simulated[column];
    span = Math.max(span, sum(widths));
  });
  if (!(sum(beyond) > 0)) return undefined;

  const reachOf = (events: number, atEdge: number): number => Math.min(events / Math.max(atEdge, 0), span);
  const [reach, isOpenBin] = [reachOf(sum(beyond), density), open.length > 0];
  const unseenDepth = isOpenBin
    ? Math.abs(reachOf(generated, generatedDensity) - reach) * meanOfTail(0, 1)
    : 0;
  const found = { axis, side, isOpenBin, columns, unseenDepth };
  const partner = partnerAxisOf(axes, axis);
  if (!partner) return { ...found, depth: reach, depths: new Float64Array(K.rows).fill(reach) };
  const along = (events: Float64Array): Float64Array =>
    partner.marginal(events).map((count) => Math.max(count, 0));
  const depths = new Float64Array(K.rows);
  let total = 0;
  // Each channel sees all the depths.
  for (const rows of parts ?? [{ from: 0, to: K.rows }]) {
    const [far, near, apart] = [beyond, inside, distances].map((events) => along(within(rows, events)));
    const own = depthsBeyond({ beyond: far, inside: near, distances: apart, reach });
    for (let i = rows.from; i < rows.to; i++) depths[i] = own[partner.places[i]] ?? 0;
    total += dot(own, far);
  }
  const depth = total / sum(along(beyond)) || 0;
  return { ...found, depth, depths: depths.map((own, i) => (partner.places[i] < 0 ? depth : own)) };
}

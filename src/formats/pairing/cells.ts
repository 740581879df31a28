import { commonEdges, sameEdges } from "../../histogram/edges.js";
import { isArray, isTwoDimensional } from "../../histogram/kinds.js";
import type { AxisSpec, Histogram, Histogram2D, Numbers, Rows } from "../../histogram/types.js";
import { cellCount, indicesOf } from "../../numerics/grid.js";
import { largestMagnitude } from "../../numerics/vector.js";

/** Any histogram or array, with the first axis running fastest. */
export interface Cells {
  axes: readonly AxisSpec[];
  values: Float64Array;
  variances?: Float64Array;
  flow: boolean;
}

/** Some axes of a histogram, with its contents summed over the others. */
export interface Projection {
  axes: readonly AxisSpec[];
  inRange: Float64Array;
  /** With the flow bins of the other axes. */
  whole: Float64Array;
}

export function cellsOf(dataset: Numbers | Rows | Histogram | Histogram2D): Cells {
  const histogram = (isArray(dataset) ? { values: dataset } : dataset) as Histogram | Histogram2D;
  const flow = histogram.flow === true;
  const axis = (length: number, edges?: Numbers, label?: string): AxisSpec => ({
    bins: length - (flow ? 2 : 0),
    edges,
    label,
  });
  if (!isTwoDimensional(histogram)) {
    const { axes, values, variances, edges, label } = histogram;
    return {
      axes: axes ?? [axis(values.length, edges, label)],
      values: Float64Array.from(values),
      variances: variances && Float64Array.from(variances),
      flow,
    };
  }
  const { values: rows, variances, xEdges, yEdges, xLabel, yLabel } = histogram;
  const [nx, ny] = [rows.length, rows[0].length];
  const flat = (table: Rows): Float64Array =>
    new Float64Array(nx * ny).map((_, k) => table[k % nx][Math.floor(k / nx)]);
  return {
    axes: [axis(nx, xEdges, xLabel), axis(ny, yEdges, yLabel)],
    values: flat(rows),
    variances: variances && flat(variances),
    flow,
  };
}

export function binsOf(axes: readonly AxisSpec[]): number {
  return cellCount(axes.map(({ bins }) => bins));
}

/** Onto the axes from `first` up to but not including `end`. */
export function project({ axes, values, flow }: Cells, first = 0, end = axes.length): Projection {
  const kept = axes.slice(first, end);
  const [inRange, whole] = [new Float64Array(binsOf(kept)), new Float64Array(binsOf(kept))];
  const skip = flow ? 1 : 0;
  const sizes = axes.map(({ bins }) => bins + 2 * skip);
  values.forEach((value, cell) => {
    if (value === 0) return;
    const indices = indicesOf(sizes, cell).map((index) => index - skip);
    const isInside = indices.map((index, a) => index >= 0 && index < axes[a].bins);
    if (isInside.slice(first, end).includes(false)) return;
    const bin = kept.reduceRight((flat, { bins }, a) => flat * bins + indices[first + a], 0);
    whole[bin] += value;
    if (!isInside.includes(false)) inRange[bin] += value;
  });
  return { axes: kept, inRange, whole };
}

export function isSymmetric({ axes, values }: Cells): boolean {
  if (axes.length !== 2 || axes[0].bins !== axes[1].bins) return false;
  const [size, slack] = [Math.sqrt(values.length), 1e-5 * largestMagnitude(values)];
  return values.every(
    (value, k) => Math.abs(value - values[(k % size) * size + Math.floor(k / size)]) <= slack,
  );
}

/** Whether the errors say anything of the weights: ROOT gives the roots of the contents where it has none. */
export function hasOwnErrors({ values, variances }: Cells): boolean {
  return (
    variances?.some((variance, k) => variance > 0 && Math.abs(variance - values[k]) > 1e-6 * variance) ??
    false
  );
}

export function sameBins(one: readonly AxisSpec[], other: readonly AxisSpec[]): boolean {
  const agree = ({ bins, edges }: AxisSpec, its: AxisSpec): boolean =>
    bins === its.bins && (!edges || !its.edges || sameEdges(Float64Array.from(edges), its.edges));
  return one.length === other.length && one.every((axis, a) => agree(axis, other[a]));
}

/** Whether the bins of one axis add up to those of another. */
export function regroupsTo([fine, ...more]: readonly AxisSpec[], coarse: readonly AxisSpec[]): boolean {
  const { edges } = coarse[0];
  if (more.length > 0 || coarse.length > 1 || !fine.edges || !edges) return false;
  return commonEdges(Float64Array.from(edges), fine.edges).length === edges.length;
}

/** Whether `whole` is nowhere below `part`, beyond the rounding of sums in single precision. */
export function holds(whole: Float64Array, part: Float64Array): boolean {
  const slack = 1e-6 * largestMagnitude(whole);
  return (
    whole.length === part.length &&
    part.every((value, i) => value <= whole[i] + 1e-4 * Math.abs(whole[i]) + slack)
  );
}

export function sameContents(one: Float64Array, other: Float64Array): boolean {
  return holds(one, other) && holds(other, one);
}

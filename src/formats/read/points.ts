import { InputError } from "../../errors.js";
import { rangeLabel } from "../../histogram/edges.js";
import type { AxisSpec, Histogram, Histogram2D } from "../../histogram/types.js";
import { checkLimit, LIMITS } from "../../limits.js";
import { cellAt, cellCount } from "../../numerics/grid.js";
import type { Purpose } from "../data-file.js";
import { MOST_AXES, rowsOfColumns } from "./datasets.js";

/** Where a point is along one axis: in a bin, at a value, or in a category. */
export type Place = readonly [low: number, high: number] | number | string;

export interface PointAxis {
  label?: string;
  /** One for each point. */
  places: readonly Place[];
}

export interface Contents {
  values: Float64Array;
  variances?: Float64Array;
  title?: string;
  flow?: boolean;
  perWidthSign?: string;
  widthUnit?: number;
  isPerBin?: boolean;
}

/** Edges that were printed with few digits, or as a centre and a distance, meet within this share of a bin. */
const EDGE_SLACK = 1e-3;

/** A histogram whose first axis runs fastest in `contents`, in the form that its number of axes calls for. */
export function histogramOnAxes(axes: readonly AxisSpec[], contents: Contents): Histogram | Histogram2D {
  const [x, y] = axes;
  if (axes.length > 2) return defined({ ...contents, axes });
  if (!y) return defined({ ...contents, edges: x.edges, label: x.label, binLabels: x.binLabels });
  const height = x.bins + (contents.flow ? 2 : 0);
  return defined({
    ...contents,
    values: rowsOfColumns(contents.values, height),
    variances: contents.variances && rowsOfColumns(contents.variances, height),
    xEdges: x.edges,
    yEdges: y.edges,
    xLabel: x.label,
    yLabel: y.label,
    xBinLabels: x.binLabels,
    yBinLabels: y.binLabels,
  });
}

function defined<T extends object>(object: T): T {
  return Object.fromEntries(Object.entries(object).filter(([, value]) => value !== undefined)) as T;
}

export function checkPoints(count: number, where: string): void {
  checkLimit(
    count,
    LIMITS.points,
    (size) => `${where} lists at least ${size} bins`,
    "Use fewer bins, or ROOT or npz.",
  );
}

/** Points in any order that fill a grid are a histogram. Others are a row of labelled bins, as they are listed. */
export function histogramOfPoints(
  given: readonly PointAxis[],
  contents: Contents,
  where: string,
  purpose?: Purpose,
): Histogram | Histogram2D {
  const { values, variances } = contents;
  checkPoints(values.length, where);
  const sorted = given.map(sortedAxis);
  // An axis with one place, such as the beam energy, only qualifies the others.
  const divided = sorted.filter(({ spec }) => spec.bins > 1);
  const axes = divided.length > 0 ? divided : sorted.slice(0, 1);
  if (axes.length === 0) return histogramOnAxes([{ bins: values.length }], contents);

  const sizes = axes.map(({ spec }) => spec.bins);
  const cells = Array.from(values, (_, point) =>
    cellAt(
      sizes,
      axes.map(({ bins }) => bins[point]),
    ),
  );
  const distinct = new Set(cells).size;
  if (distinct < values.length)
    throw new InputError(`${where} gives ${labelAt(given, repeatedAt(cells))} twice. Give each bin once.`);
  if (distinct === cellCount(sizes) && axes.length <= MOST_AXES) {
    const placed = (numbers: Float64Array): Float64Array => {
      const grid = new Float64Array(numbers.length);
      cells.forEach((cell, point) => (grid[cell] = numbers[point]));
      return grid;
    };
    const specs = axes.map(({ spec }) => spec);
    return histogramOnAxes(specs, {
      ...contents,
      values: placed(values),
      variances: variances && placed(variances),
    });
  }
  if (purpose === "matrix")
    throw new InputError(
      `${where} has ${distinct} of the ${sizes.join(" × ")} cells of its axes. Give every cell, with 0 for an empty one.`,
    );
  const binLabels = cells.map((_, point) => labelAt(given, point));
  return histogramOnAxes([{ bins: values.length, binLabels }], contents);
}

function repeatedAt(cells: readonly number[]): number {
  const seen = new Set<number>();
  return cells.findIndex((cell) => seen.size === seen.add(cell).size);
}

function labelAt(axes: readonly PointAxis[], point: number): string {
  return axes.map(({ places }) => JSON.stringify(labelOf(places[point])).slice(1, -1)).join(", ");
}

function labelOf(place: Place): string {
  return typeof place === "object" ? rangeLabel(...place) : String(place);
}

/** The distinct places in order, and the bin of each point. */
function sortedAxis({ label, places }: PointAxis): { spec: AxisSpec; bins: number[] } {
  const byName = new Map<string, Place>();
  for (const place of places) byName.set(String(place), place);
  const distinct = [...byName.values()];
  let spec: AxisSpec = { bins: distinct.length, label };
  if (distinct.every((place) => typeof place === "number")) distinct.sort((a, b) => a - b);
  else {
    const edges = distinct.every((place) => typeof place === "object") && edgesOf(distinct);
    if (edges) distinct.sort((a, b) => a[0] - b[0]);
    spec = edges ? { ...spec, edges } : { ...spec, binLabels: distinct.map(labelOf) };
  }
  const binOf = new Map(distinct.map((place, bin) => [String(place), bin]));
  return { spec: defined(spec), bins: places.map((place) => binOf.get(String(place))!) };
}

/** Undefined where the bins overlap or leave a gap. */
function edgesOf(given: readonly (readonly [number, number])[]): Float64Array | undefined {
  const bins = given.toSorted((a, b) => a[0] - b[0]);
  const isJoined = bins.every(([low, high], k) => {
    const [lastLow, lastHigh] = bins[k - 1] ?? [low, low];
    const narrower = Math.min(high - low, lastHigh - lastLow);
    return low < high && (low === lastHigh || Math.abs(low - lastHigh) < EDGE_SLACK * narrower);
  });
  return isJoined ? Float64Array.from([bins[0][0], ...bins.map(([, high]) => high)]) : undefined;
}

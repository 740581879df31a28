import type { Binning } from "../../../histogram/binning.js";
import { closedEdges, widthsOf } from "../../../histogram/edges.js";
import type { Ranges } from "../../../histogram/layout.js";
import type { Numbers } from "../../../histogram/types.js";
import type { Curvature, Patch } from "../../../intervals/bend/bend.js";
import { cellCount, indicesOf, lineStarts, strideOf } from "../../../numerics/grid.js";
import { SparseMatrix, type SparseRow } from "../../../numerics/sparse.js";
import { sum } from "../../../numerics/vector.js";
import type { Outside } from "../outside.js";
import { Points } from "./points.js";
import { MOST_PROBES, type ProbeFamily, probesOf } from "./probes.js";

/** The length W at the centre of each bin of one line. `across` has the line's place along the block's other axes. */
export type Lengths = (
  block: number,
  axis: number,
  across: readonly number[],
  centres: Float64Array,
) => Float64Array;

/** The same, where it may depend on the bins' widths too. */
type LengthsOfBins = (...line: [...Parameters<Lengths>, widths: Float64Array]) => Float64Array;

/** The unknowns of a truth: its bins, and then these of its flow cells. */
export interface Unknowns {
  truth: Binning;
  sides: readonly number[];
  outside: readonly Outside[];
  /** How wide an open bin is taken to be, below and above an axis. */
  openWidths?: (block: number, axis: number) => (number | undefined)[];
}

/** W is the least, over the wide bins of a line's own slice, of their width plus their distance. `scale` has those of each block. */
export function lengthsFrom(truth: Binning, scale: readonly (readonly Ranges[])[]): Lengths {
  const distance = ([low, high]: [number, number], x: number): number => Math.max(low - x, x - high, 0);
  return (block, axis, across, centres) => {
    const { axes } = truth.layout[block];
    const offsets = scale[block].map((ranges) =>
      sum(axes.map(({ name }, a) => (a === axis ? 0 : distance(ranges[name], across[a])))),
    );
    const nearest = offsets.reduce((least, offset) => Math.min(least, offset));
    const spans = scale[block]
      .filter((_, k) => offsets[k] === nearest)
      .map((ranges) => ranges[axes[axis].name]);
    const whole = sum(widthsOf(closedEdges(axes[axis].edges)));
    return centres.map((x) => {
      const least = spans.reduce(
        (sofar, span) => Math.min(sofar, span[1] - span[0] + distance(span, x)),
        Infinity,
      );
      return least < Infinity ? least : whole;
    });
  };
}

/** W² r″ / 2 along each axis, at the centre of each fine bin. */
export function curvatureOver(
  { truth, sides, outside, openWidths }: Unknowns,
  lengths: LengthsOfBins,
): Curvature {
  const unknownOf = new Map(sides.map((side, k) => [truth.bins + side, truth.bins + k]));
  const [rows, centres, patches, families] = [
    [] as SparseRow[],
    [] as number[],
    [] as Patch[],
    [] as ProbeFamily[],
  ];
  truth.layout.forEach(({ axes }, block) => {
    const points = axes.map(
      ({ edges }, a) =>
        new Points(
          edges,
          outside.filter(({ axis = 0 }) => axis === a),
          openWidths?.(block, a),
        ),
    );
    const sizes = points.map(({ indices }) => indices.length);
    const unknowns = Int32Array.from({ length: cellCount(sizes) }, (_, cell) => {
      const target = truth.targetAt(
        block,
        indicesOf(sizes, cell).map((k, a) => points[a].indices[k]),
      );
      return unknownOf.get(target) ?? target;
    });
    const firstRow = rows.length;
    const lines = points.map((own, a) => {
      const stride = strideOf(sizes, a);
      const family: ProbeFamily = { steps: new Float64Array(own.widths.length), rows: [] };
      const all = lineStarts(unknowns.length, sizes[a], stride).map((start) => {
        const place = indicesOf(sizes, start);
        const W = lengths(
          block,
          a,
          place.map((k, other) => points[other].nearestCentre(k)),
          own.centres,
          own.widths,
        );
        const line = own.line(W);
        family.steps = family.steps.map((step, j) => Math.max(step, own.widths[j] / W[j]));
        const halves = place.flatMap((k, other) =>
          other === a || points[other].centres.length < 4 ? [] : [points[other].halfOf(k)],
        );
        line.D.toRows().forEach((row, i) => {
          if (line.introduces[i] < own.centres.length)
            family.rows.push({ row: rows.length, bin: line.centres[i], halves });
          rows.push(
            row
              .map(([k, entry]) => [unknowns[start + k * stride], entry] as const)
              .sort(([one], [other]) => one - other),
          );
          centres.push(unknowns[start + line.centres[i] * stride]);
        });
        return line;
      });
      if (family.rows.length > 0) families.push(family);
      return all[0];
    });
    patches.push({ unknowns, lines, firstRow });
  });
  // A flow bin whose place is not known has no neighbours, and is left free.
  sides.forEach(
    (side, k) =>
      side >= truth.flowCells.length &&
      patches.push({ unknowns: Int32Array.of(truth.bins + k), lines: [], firstRow: rows.length }),
  );
  return {
    D: SparseMatrix.fromRows(rows, truth.bins + sides.length),
    centres: Int32Array.from(centres),
    patches,
    probes: () => families.flatMap((family) => probesOf(family, rows.length, MOST_PROBES / families.length)),
  };
}

/** Lengths that make each row the plain second difference, where the bins are even. */
export const ownWidths: LengthsOfBins = (_block, _axis, _across, centres, widths) =>
  centres.map((x, j) => {
    const nearest = Math.min(x - (centres[j - 1] ?? -Infinity), (centres[j + 1] ?? Infinity) - x);
    return Math.SQRT2 * (centres.length > 1 ? nearest : widths[j]);
  });

/** The bins between these edges of the only axis, as the scale of a bend. */
export function scaleAlong({ names: [name] }: Binning, edges: Numbers): Ranges[][] {
  return [Array.from({ length: edges.length - 1 }, (_, k): Ranges => ({ [name]: [edges[k], edges[k + 1]] }))];
}

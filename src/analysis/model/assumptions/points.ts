import { centresOf, closedEdges, widthsOf } from "../../../histogram/edges.js";
import type { DifferenceLine } from "../../../intervals/bend/bend.js";
import { SparseMatrix, type SparseRow } from "../../../numerics/sparse.js";
import type { Outside } from "../outside.js";

/** The points of one axis: its bins, and then the events from outside it. */
export class Points {
  readonly centres: Float64Array;
  readonly widths: Float64Array;
  /** Each point's index along the axis: −1 below it, and its size above. */
  readonly indices: number[];

  constructor(
    private readonly edges: Float64Array,
    private readonly outside: readonly Outside[],
    openWidths?: (number | undefined)[],
  ) {
    const closed = closedEdges(edges, openWidths);
    [this.centres, this.widths] = [centresOf(closed), widthsOf(closed)];
    this.indices = [
      ...this.centres.keys(),
      ...outside.map(({ side }) => (side === 0 ? -1 : this.centres.length)),
    ];
  }

  nearestCentre(point: number): number {
    return this.centres[Math.min(Math.max(this.indices[point], 0), this.centres.length - 1)];
  }

  /** −1 in the lower half of the axis, 1 in the upper, and 0 for a middle bin, which is in both. */
  halfOf(point: number): number {
    return Math.sign(this.indices[point] - (this.centres.length - 1) / 2);
  }

  line(W: Float64Array): DifferenceLine & { centres: number[] } {
    const { centres: x, widths, edges } = this;
    const n = x.length;
    const rows: { centre: number; introduces: number; entries: SparseRow }[] = [];
    const add = (
      known: number,
      centre: number,
      introduces: number,
      gap: number,
      back = Math.abs(x[centre] - x[known]),
    ): void => {
      // The place of an open bin or of outside events is only estimated, so they may be as far off the line as a whole wide bin.
      const allowed = (point: number, distance: number): number =>
        Number.isFinite(edges[point + 1] - edges[point])
          ? distance
          : Math.max(distance, (widths[centre] + W[centre]) / 2);
      const [allowedGap, allowedBack] = [allowed(introduces, gap), allowed(known, back)];
      const size = (W[centre] ** 2 / (allowedGap * (allowedGap + allowedBack))) * (back / allowedBack);
      const entries: [number, number][] = [
        [known, (size * gap) / back],
        [centre, -size * (1 + gap / back)],
        [introduces, size],
      ];
      rows.push({ centre, introduces, entries: entries.sort(([one], [other]) => one - other) });
    };
    // Outward from the middle, which keeps the sums that undo the rows small.
    const middle = Math.max((n >> 1) - 1, 0);
    for (let j = middle + 1; j < n - 1; j++) add(j - 1, j, j + 1, x[j + 1] - x[j]);
    for (let j = middle; j > 0; j--) add(j + 1, j, j - 1, x[j] - x[j - 1]);
    const gaps = this.outside.map(({ side, distance }) => widths[side === 0 ? 0 : n - 1] / 2 + distance);
    if (n > 1)
      this.outside.forEach(({ side }, k) =>
        side === 0 ? add(1, 0, n + k, gaps[k]) : add(n - 2, n - 1, n + k, gaps[k]),
      );
    else if (gaps.length === 2) add(1, 0, 2, gaps[1], gaps[0]);
    return {
      D: SparseMatrix.fromRows(
        rows.map(({ entries }) => entries),
        this.indices.length,
      ),
      anchors: this.indices.length > 1 ? [middle, middle + 1] : [0],
      introduces: Int32Array.from(rows, ({ introduces }) => introduces),
      centres: rows.map(({ centre }) => centre),
    };
  }
}

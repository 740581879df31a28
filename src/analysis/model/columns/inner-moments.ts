import { BandMatrix } from "../../../numerics/band-matrix.js";
import { addColumn, type Columns, stretchOf } from "../../../numerics/columns.js";
import type { PlacedLine } from "./slopes.js";

/**
 * For each cell of a closed fine bin, K times how far its events lie from the bin's mean along one axis: ∂K/∂x × width² / 12.
 * The derivative is limited as in van Leer's monotonised central scheme, so that a step from one bin to the next,
 * which a sharp detector gives, is no slope inside them.
 */
export function innerMoments(K: Columns, lines: readonly PlacedLine[], simulated: Float64Array): Columns {
  const places = new Map(lines.flatMap((line) => line.bins.map((j, k) => [j, { line, k }] as const)));
  const [below, above] = [new Float64Array(K.rows), new Float64Array(K.rows)];
  return BandMatrix.build(K.rows, K.columns, (column, j) => {
    const place = places.get(j);
    if (!place) return;
    const { line, k } = place;
    const [before, after] = [line.bins[k - 1], line.bins[k + 1]];
    if (!(simulated[before] > 0 && simulated[after] > 0)) return;
    const [back, ahead] = [line.centres[k] - line.centres[k - 1], line.centres[k + 1] - line.centres[k]];
    const { stretch, firstRow } = stretchOf(K, j);
    const end = firstRow + stretch.length;
    addColumn(below.fill(0, firstRow, end), K, before);
    addColumn(above.fill(0, firstRow, end), K, after);
    const width = line.widths[k];
    for (let i = firstRow; i < end; i++) {
      const rise = stretch[i - firstRow] - below[i];
      const next = above[i] - stretch[i - firstRow];
      if (rise * next <= 0) continue;
      const steepest = (2 * Math.min(Math.abs(rise), Math.abs(next))) / width;
      const slope = Math.sign(rise) * Math.min(Math.abs(rise + next) / (back + ahead), steepest);
      column[i] = (slope * width * width) / 12;
    }
  });
}

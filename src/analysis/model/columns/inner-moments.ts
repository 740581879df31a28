import { addColumn, type Columns } from "../../../numerics/columns.js";
import type { PlacedLine } from "./slopes.js";

/**
 * For each cell of a closed fine bin, K times how far its events lie from the bin's mean along one axis: ∂K/∂x × width² / 12.
 * The derivative is limited as in van Leer's monotonised central scheme, so that a step from one bin to the next,
 * which a sharp detector gives, is no slope inside them.
 */
export function innerMoments(K: Columns, lines: readonly PlacedLine[], simulated: Float64Array): Columns {
  const moments = K.withEntries(new Float64Array(K.entries.length));
  const [below, above] = [new Float64Array(K.rows), new Float64Array(K.rows)];
  for (const { bins, centres, widths } of lines)
    for (let k = 1; k + 1 < bins.length; k++) {
      if (!(simulated[bins[k - 1]] > 0 && simulated[bins[k + 1]] > 0)) continue;
      const { firstColumn, firstRow, rows, start } = K.panelOf(bins[k]);
      const end = firstRow + rows;
      addColumn(below.fill(0, firstRow, end), K, bins[k - 1]);
      addColumn(above.fill(0, firstRow, end), K, bins[k + 1]);
      const central = widths[k] ** 2 / 12 / (centres[k + 1] - centres[k - 1]);
      const steepest = widths[k] / 6;
      const [cells, target] = [K.entries, moments.entries];
      for (let i = firstRow, at = start + (bins[k] - firstColumn) * rows; i < end; i++, at++) {
        const rise = cells[at] - below[i];
        const next = above[i] - cells[at];
        if (rise * next <= 0) continue;
        const free = central * (rise + next);
        const limit = steepest * (Math.abs(rise) < Math.abs(next) ? rise : next);
        target[at] = Math.abs(free) < Math.abs(limit) ? free : limit;
      }
    }
  return moments;
}

import { BEYOND_RECO_BINS } from "../../analysis/inputs/sums.js";
import type { Binning } from "../../histogram/binning.js";
import { sizesOf } from "../../histogram/layout.js";
import { cellCount, indicesOf } from "../../numerics/grid.js";

// Between the order in which sums are gathered and the plain grids that are stored. The first axis runs fastest.

export function shapeOf({ layout: [block] }: Binning, withFlows = false): number[] {
  return sizesOf(block).map((size) => size + (withFlows ? 2 : 0));
}

/** The target of each cell of a grid that has a flow bin at both ends of each axis. */
function paddedTargets(binning: Binning): number[] {
  const sizes = shapeOf(binning, true);
  return Array.from({ length: cellCount(sizes) }, (_, cell) =>
    binning.targetAt(
      0,
      indicesOf(sizes, cell).map((index) => index - 1),
    ),
  );
}

/** Reco axes and then truth axes, all with flow bins. The first reco cell also has all that is in no other. */
export function migrationGrid(cells: Float64Array, truth: Binning, reco: Binning): Float64Array {
  const [rows, columns, run] = [paddedTargets(reco), paddedTargets(truth), reco.bins + BEYOND_RECO_BINS];
  const grid = new Float64Array(rows.length * columns.length);
  columns.forEach((j, column) => {
    const start = column * rows.length;
    rows.forEach((i, row) => i < run - 1 && (grid[start + row] = cells[j * run + i]));
    grid[start] += cells[j * run + run - 1];
  });
  return grid;
}

export function cellsOfGrid(grid: Float64Array, truth: Binning, reco: Binning): Float64Array {
  const [rows, columns, run] = [paddedTargets(reco), paddedTargets(truth), reco.bins + BEYOND_RECO_BINS];
  const cells = new Float64Array(run * truth.targetCount);
  columns.forEach((j, column) =>
    rows.forEach((i, row) => (cells[j * run + Math.min(i, run - 1)] += grid[column * rows.length + row])),
  );
  return cells;
}

/** The sums of a lower triangle that are not zero, as three columns: one slot, the other, and the sum. */
export function pairColumns(sums: Float64Array): Float64Array {
  const count = sums.reduce((total, product) => total + Number(product !== 0), 0);
  const columns = new Float64Array(3 * count);
  for (let one = 0, at = 0, k = 0; at < sums.length; one++)
    for (let other = 0; other <= one; other++, at++) {
      if (sums[at] === 0) continue;
      [columns[k], columns[count + k], columns[2 * count + k]] = [one, other, sums[at]];
      k++;
    }
  return columns;
}

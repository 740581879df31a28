import { type Columns, isNarrow, stretchOf } from "./columns.js";
import { Matrix } from "./matrix.js";
import { ResidentMatrix } from "./resident-matrix.js";
import { at, Workspace } from "./workspace.js";

/** Fewer multiplications than this are not worth copying into the kernels' memory. */
const WORTH_KERNELS = 2e5;
/** The same for the entries of a matrix that multiplies vectors one by one. */
const WORTH_COPYING = 1e4;
/** The entries of the columns that stay in the cache while all the others pass them. */
const PANEL_ENTRIES = 2 ** 15;
/** More columns than this at a time would take in more of the zeros around a band. */
const MOST_COLUMNS = 32;

/** Aᵀb for each b. With `lowerOnly`, entry j of product k may be left at zero where j > k. */
export function transposeTimesEach(
  A: Columns,
  vectors: readonly Float64Array[],
  lowerOnly = false,
): Float64Array[] {
  if (vectors.length < 2 || isNarrow(A) || A.entries.length * vectors.length < WORTH_KERNELS)
    return vectors.map((vector) => A.transposeTimes(vector));
  const stride = A.rows + (A.rows % 2);
  const width = Math.min(4 * Math.max(Math.round(PANEL_ENTRIES / stride / 4), 1), MOST_COLUMNS);
  const workspace = new Workspace({
    panel: stride * width,
    vectors: stride * (vectors.length + 1),
    pair: 2 * width,
  });
  const { kernels, arrays } = workspace;
  workspace.claim();
  workspace.span(arrays.panel, arrays.pair).fill(0);
  vectors.forEach((vector, k) => arrays.vectors.set(vector, k * stride));
  const products = new Matrix(A.columns, vectors.length);
  for (let from = 0; from < A.columns; from += width) {
    const count = Math.min(width, A.columns - from);
    const { top, length } = packed(A, from, count, arrays.panel);
    for (let k = lowerOnly ? from : 0; k < vectors.length; k += 2) {
      const pair = at(arrays.vectors, k * stride + top);
      kernels.crossProducts(
        at(arrays.pair),
        at(arrays.panel),
        4 * Math.ceil(count / 4),
        pair,
        length,
        stride,
      );
      for (let side = 0; side < 2 && k + side < vectors.length; side++)
        for (
          let j = 0, to = (k + side) * A.columns + from, own = side * 4 * Math.ceil(count / 4);
          j < count;
          j++
        )
          products.data[to + j] = arrays.pair[own + j];
    }
  }
  return products.toColumns();
}

/** Copies columns, with the even stretch of rows that any of them has. */
function packed(
  A: Columns,
  from: number,
  count: number,
  panel: Float64Array,
): { top: number; length: number } {
  const stretches = Array.from({ length: count }, (_, j) => stretchOf(A, from + j));
  const top = Math.min(...stretches.map(({ firstRow }) => firstRow)) & ~1;
  const end = Math.max(...stretches.map(({ firstRow, stretch }) => firstRow + stretch.length));
  const length = end - top + (end % 2);
  if (stretches.some(({ stretch }) => stretch.length < length)) panel.fill(0, 0, count * length);
  stretches.forEach(({ firstRow, stretch }, j) => panel.set(stretch, j * length + firstRow - top));
  return { top, length };
}

/** Ax for each x. No product depends on the others, in any bit. */
export function timesEach(A: Columns, vectors: readonly Float64Array[]): Float64Array[] {
  const matrix = A.entries.length < WORTH_COPYING ? A : new ResidentMatrix(A);
  return vectors.map((vector) => matrix.times(vector));
}

/** AᵀA. */
export function gramOf(A: Matrix): Matrix {
  const products = transposeTimesEach(A, A.toColumns(), true);
  return Matrix.symmetric(A.columns, (i, j) => products[i][j]);
}

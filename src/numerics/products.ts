import { type Columns, isNarrow, stretchOf } from "./columns.js";
import { Matrix } from "./matrix.js";
import { at, Workspace } from "./workspace.js";

/** Fewer multiplications than this are not worth copying into the kernels' memory. */
const WORTH_KERNELS = 2e5;
/** The entries of the columns that stay in the cache while all the others pass them. */
const PANEL_ENTRIES = 2 ** 15;

/** Aᵀb for each b. With `lowerOnly`, entry j of product k may be left at zero where j > k. */
export function transposeTimesEach(
  A: Columns,
  vectors: readonly Float64Array[],
  lowerOnly = false,
): Float64Array[] {
  if (vectors.length < 2 || isNarrow(A) || A.entries.length * vectors.length < WORTH_KERNELS)
    return vectors.map((vector) => A.transposeTimes(vector));
  const length = A.rows + (A.rows % 2);
  const width = 4 * Math.max(Math.round(PANEL_ENTRIES / length / 4), 1);
  const workspace = new Workspace({
    panel: length * width,
    vectors: length * (vectors.length + 1),
    pair: 2 * width,
  });
  const { kernels, arrays } = workspace;
  workspace.claim();
  workspace.span(arrays.panel, arrays.pair).fill(0);
  vectors.forEach((vector, k) => arrays.vectors.set(vector, k * length));
  const products = vectors.map(() => new Float64Array(A.columns));
  for (let from = 0; from < A.columns; from += width) {
    const count = Math.min(width, A.columns - from);
    if (A.entries.length < A.rows * A.columns) arrays.panel.fill(0);
    for (let j = 0; j < count; j++) {
      const { stretch, firstRow } = stretchOf(A, from + j);
      arrays.panel.set(stretch, j * length + firstRow);
    }
    for (let k = lowerOnly ? from : 0; k < vectors.length; k += 2) {
      kernels.crossProducts(at(arrays.pair), at(arrays.panel), width, at(arrays.vectors, k * length), length);
      for (let side = 0; side < 2 && k + side < vectors.length; side++)
        for (let j = 0; j < count; j++) products[k + side][from + j] = arrays.pair[side * width + j];
    }
  }
  return products;
}

/** AᵀA. */
export function gramOf(A: Matrix): Matrix {
  const products = transposeTimesEach(A, A.toColumns(), true);
  return Matrix.symmetric(A.columns, (i, j) => products[i][j]);
}

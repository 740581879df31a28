import { SolverError } from "../../errors.js";
import type { Columns } from "../../numerics/columns.js";
import { transposeTimesEach } from "../../numerics/products.js";
import type { SparseMatrix } from "../../numerics/sparse.js";

/** What the identity may leave over, as a share of the interval's size, and of the quantity's by rounding. */
const [OF_INTERVAL, OF_QUANTITY] = [1e-6, 1e-11];

/** That the weights u on the data estimate hᵀλ with an error that only the bend can cause. */
export interface BiasClaim {
  h: Float64Array;
  weights: Float64Array;
  /** g, with p ∘ (h − Kᵀu) = Dᵀg. Then the bias is −gᵀDr, and at most Σ |g| × limit × r. */
  multipliers: Float64Array;
}

/**
 * Checks each identity from the response, the prior p and D alone, so that nothing of the solver is trusted.
 * `sizes` are those of the intervals. Returns what rounding has left over of each, which adds to its bias.
 */
export function certifiedLeftovers(
  claims: readonly BiasClaim[],
  K: Columns,
  prior: Float64Array,
  D: SparseMatrix,
  sizes: readonly number[],
): number[] {
  return transposeTimesEach(
    K,
    claims.map(({ weights }) => weights),
  ).map((kernel, k) => {
    const { h, multipliers } = claims[k];
    const claimed = D.transposeTimes(multipliers);
    let leftover = 0;
    let scale = 0;
    for (let j = 0; j < claimed.length; j++) {
      leftover += Math.abs(prior[j] * (h[j] - kernel[j]) - claimed[j]);
      scale += prior[j] * (Math.abs(h[j]) + Math.abs(kernel[j]));
    }
    if (leftover <= OF_INTERVAL * sizes[k] + OF_QUANTITY * K.columns * scale) return leftover;
    throw new SolverError(
      `The bias of bias-aware failed its numerical check for a ${K.rows} × ${K.columns} response, so no interval is given. ` +
        "This happens where the prior or ratioBend spans very many decades: try fewer fine bins, or a smaller ratioBend.",
    );
  });
}

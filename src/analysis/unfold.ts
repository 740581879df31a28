import type { HistogramSource } from "../histogram/types.js";
import type { AnalysisOptions } from "./options/types.js";
import type { UnfoldResult } from "./result/types.js";
import { Unfolding } from "./unfolding.js";

/**
 * Confidence intervals for the wide bins of a spectrum.
 * Throws an `InputError` for bad input, and a `SolverError` where a bound cannot be certified.
 */
export function unfold(options: AnalysisOptions<HistogramSource>): UnfoldResult {
  const unfolding = new Unfolding(options);
  return unfolding.assemble(unfolding.run(0, unfolding.analysis.quantities.length));
}

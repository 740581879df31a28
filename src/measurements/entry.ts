import type { AnalysisOptions, CoverageOptions } from "../analysis/options/types.js";
import type { UnfoldResult } from "../analysis/result/types.js";
import { unfold as unfoldOne } from "../analysis/unfold.js";
import type { HistogramSource } from "../histogram/types.js";
import { resultOf, tallyFor } from "../study/coverage.js";
import type { CoverageResult } from "../study/result.js";
import { hasMeasurements } from "./keys.js";
import { studyOf } from "./study.js";
import type { MeasurementsOptions, MeasurementsResult } from "./types.js";
import { unfoldMeasurements } from "./unfold-measurements.js";

/**
 * Confidence intervals for the wide bins of a spectrum, or of several `measurements` with their correlations.
 * Throws an `InputError` for bad input, and a `SolverError` where a bound cannot be certified.
 */
export function unfold(options: MeasurementsOptions<HistogramSource>): MeasurementsResult;
export function unfold(options: AnalysisOptions<HistogramSource>): UnfoldResult;
export function unfold(options: AnalysisOptions<HistogramSource>): UnfoldResult | MeasurementsResult {
  return hasMeasurements<HistogramSource>(options) ? unfoldMeasurements(options) : unfoldOne(options);
}

/** How often each method's intervals hold the truth, and how wide they are, over pseudo-experiments. */
export function coverage(
  options: CoverageOptions<HistogramSource> | MeasurementsOptions<HistogramSource>,
): CoverageResult {
  const study = studyOf(options);
  const tally = tallyFor(study.outline);
  tally.add(study.run(0, study.outline.toys));
  return resultOf(study.outline, tally);
}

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
 * Confidence intervals for several spectra, with their correlations. It throws as for one spectrum.
 *
 * @param options An analysis for each name in `measurements`, and the keys that hold for all.
 * @example
 * import { unfold } from "widebin";
 * const result = unfold({
 *   measurements: { plus: { data: [400, 100] }, minus: { data: [200, 100] } },
 *   derived: [{ name: "ratio", value: "plus / minus" }],
 *   independent: true,
 *   response: [[0.5, 0], [0, 0.5]], truthAxis: "columns", bins: "all", method: "ls",
 * });
 * result.derived.ratio.methods.ls?.intervals[0].estimate; // 2
 */
export function unfold(options: MeasurementsOptions<HistogramSource>): MeasurementsResult;
/**
 * Confidence intervals for the wide bins of a spectrum.
 * Throws an `InputError` for bad input, and a `SolverError` where a bound cannot be certified.
 *
 * @param options The keys of an analysis file, with arrays or histograms in place of paths.
 * @example
 * import { unfold } from "widebin";
 * const response = [[0.5, 0], [0, 0.5]]; // Half of the events are seen, each in its own bin.
 * const result = unfold({ data: [400, 100], response, truthAxis: "columns", bins: "all", method: "ls" });
 * result.methods.ls?.intervals[0].estimate; // 800
 */
export function unfold(options: AnalysisOptions<HistogramSource>): UnfoldResult;
export function unfold(options: AnalysisOptions<HistogramSource>): UnfoldResult | MeasurementsResult {
  return hasMeasurements<HistogramSource>(options) ? unfoldMeasurements(options) : unfoldOne(options);
}

/**
 * How often each method's intervals hold the truth, and how wide they are, over pseudo-experiments.
 *
 * @param options Those of `unfold`, and a study's, such as `truth`, `toys` and `seed`. No data are needed.
 * @example
 * import { coverage } from "widebin";
 * const study = coverage({
 *   truth: [800, 200], toys: 1000, level: "90%",
 *   response: [[0.5, 0], [0, 0.5]], truthAxis: "columns", bins: "all", method: "ls",
 * });
 * study.methods.ls?.coverage[0]; // 0.9
 */
export function coverage(
  options: CoverageOptions<HistogramSource> | MeasurementsOptions<HistogramSource>,
): CoverageResult {
  const study = studyOf(options);
  const tally = tallyFor(study.outline);
  tally.add(study.run(0, study.outline.toys));
  return resultOf(study.outline, tally);
}

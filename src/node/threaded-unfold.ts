import type { AnalysisOptions } from "../analysis/options/types.js";
import type { UnfoldResult } from "../analysis/result/types.js";
import { Unfolding } from "../analysis/unfolding.js";
import type { HistogramSource } from "../histogram/types.js";
import { hasMeasurements } from "../measurements/keys.js";
import type { MeasurementsOptions, MeasurementsResult } from "../measurements/types.js";
import { inOrder, type ThreadOptions } from "./threads.js";

/**
 * The same result as `unfold`. Several measurements are unfolded in the calling thread.
 *
 * @param options Those of `unfold`, with `measurements`.
 * @param threads Not used here.
 * @example
 * import { unfoldInThreads } from "widebin/node";
 * const { covariance } = await unfoldInThreads({
 *   measurements: { plus: { data: [400] }, minus: { data: [200] } },
 *   independent: true, response: [[0.5]], truthAxis: "columns", method: "ls",
 * });
 * covariance[0][1]; // 0
 */
export function unfoldInThreads(
  options: MeasurementsOptions<HistogramSource>,
  threads?: ThreadOptions,
): Promise<MeasurementsResult>;
/**
 * The same result as `unfold`, with the wide bins shared among threads where they take long.
 *
 * @param options Those of `unfold`.
 * @param threads `jobs` is the most threads to use, `onProgress` is told how far it is, and `signal` stops it.
 * @example
 * import { loadAnalysis, unfoldInThreads } from "widebin/node";
 * // "widebin example jets demo" writes this file.
 * const result = await unfoldInThreads(await loadAnalysis("demo/jets-bend.yaml"), { jobs: 2 });
 * result.bins[0].low; // 400
 */
export function unfoldInThreads(
  options: AnalysisOptions<HistogramSource>,
  threads?: ThreadOptions,
): Promise<UnfoldResult>;
export async function unfoldInThreads(
  options: AnalysisOptions<HistogramSource>,
  threads: ThreadOptions = {},
): Promise<UnfoldResult | MeasurementsResult> {
  if (hasMeasurements<HistogramSource>(options))
    return (await import("../measurements/unfold-measurements.js")).unfoldMeasurements(options);
  const unfolding = new Unfolding(options);
  const bins = unfolding.analysis.quantities.length;
  // bias-aware solves all its bins together, which each thread would do again.
  const { method } = unfolding.analysis.inputs.settings;
  if (method.every((name) => name === "bias-aware"))
    threads = { ...threads, jobs: Math.min(threads.jobs ?? 1, 1) };
  return unfolding.assemble(await inOrder({ kind: "unfold", options }, unfolding, bins, threads));
}

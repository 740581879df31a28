import type { AnalysisOptions } from "../analysis/options/types.js";
import type { UnfoldResult } from "../analysis/result/types.js";
import { Unfolding } from "../analysis/unfolding.js";
import type { HistogramSource } from "../histogram/types.js";
import { hasMeasurements } from "../measurements/keys.js";
import type { MeasurementsOptions, MeasurementsResult } from "../measurements/types.js";
import { inOrder, type ThreadOptions } from "./threads.js";

/** The same result as `unfold`, with the wide bins shared among threads where they take long. */
export function unfoldInThreads(
  options: MeasurementsOptions<HistogramSource>,
  threads?: ThreadOptions,
): Promise<MeasurementsResult>;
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

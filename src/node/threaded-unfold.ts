import type { AnalysisOptions } from "../analysis/options.js";
import type { UnfoldResult } from "../analysis/result.js";
import { type BinSolution, Unfolding } from "../analysis/unfolding.js";
import { inPieces, type ThreadOptions } from "./threads.js";

/** The same result as `unfold`, with the wide bins shared among threads where they take long. */
export async function unfoldInThreads(
  options: AnalysisOptions,
  threads: ThreadOptions = {},
): Promise<UnfoldResult> {
  const unfolding = new Unfolding(options);
  const bins = unfolding.analysis.quantities.length;
  const solutions: BinSolution[] = [];
  for await (const [part, reached] of inPieces({ kind: "unfold", options }, unfolding, [0, bins], threads)) {
    solutions.push(...part);
    threads.onProgress?.(reached, bins);
  }
  return unfolding.assemble(solutions);
}

import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { COVERAGE_KEYS } from "../analysis/options/schema.js";
import type { CoverageOptions } from "../analysis/options/types.js";
import { InputError } from "../errors.js";
import { movedTo } from "../formats/analysis-file/measurements.js";
import { FILLED_FORMAT } from "../formats/data-file.js";
import { type FilledFolder, filledFolder, HISTOGRAMS } from "../formats/filled/folder.js";
import { writtenKeys } from "../formats/write/packed-analysis.js";
import { readAnalysisKeys } from "./analysis-keys.js";
import { loadWithPaths } from "./load-analysis.js";
import { openPath } from "./open-path.js";
import { isForeign, sealed } from "./sealed-files.js";
import { checkWritable, targetOf, writeFiles } from "./write-files.js";

export function filesIn(folder: string): { analysis: string; histograms: string } {
  return { analysis: join(folder, "analysis.yaml"), histograms: join(folder, HISTOGRAMS) };
}

/** Refuses a folder in which filling would replace anything but the unedited files of an earlier fill. */
export async function checkFolder(folder: string, inputs: readonly string[]): Promise<void> {
  const { analysis, histograms } = filesIn(folder);
  for (const path of [analysis, histograms]) checkWritable(path, inputs);
  const refusal = (path: string): InputError =>
    new InputError(
      `${path} is not as widebin fill wrote it, and is not written over. Give --out another folder, or remove that file.`,
    );
  if (isForeign(analysis)) throw refusal(analysis);
  if (!existsSync(targetOf(histograms))) return;
  const earlier = await openPath(targetOf(histograms)).catch(() => undefined);
  if (earlier?.format !== FILLED_FORMAT) throw refusal(histograms);
}

/** Writes the histograms of an analysis that was loaded for `unfold`. `path` is its file, which may also describe a study. */
export async function writeFilled(
  folder: string,
  { options, paths }: { options: CoverageOptions; paths: string[] },
  path?: string,
): Promise<FilledFolder> {
  const studies = new Map<string | undefined, object>();
  if (path !== undefined) {
    const { keys, measurements } = await readAnalysisKeys(path);
    for (const [name, own] of measurements ? Object.entries(measurements) : [[undefined, keys] as const])
      studies.set(name, await studyOf(own, dirname(path)));
  }
  const filled = filledFolder(options, studies);
  const { analysis, histograms } = filesIn(folder);
  // Filling may have taken long enough for an edit.
  await checkFolder(folder, paths);
  writeFiles(
    [
      { path: histograms, content: filled.histograms },
      { path: analysis, content: sealed(filled.yaml) },
    ],
    paths,
  );
  return filled;
}

/** The keys of a study are read apart from the others, so that they have no more say in the bins than under `unfold`. */
async function studyOf(keys: Record<string, unknown>, home: string): Promise<object> {
  const own = Object.fromEntries(Object.entries(keys).filter(([key]) => COVERAGE_KEYS.includes(key)));
  const moved = movedTo(home === "." ? "" : `${home}/`, own) as object;
  return (await loadWithPaths(undefined, writtenKeys(moved), { use: "coverage" })).options;
}

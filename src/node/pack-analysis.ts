import { readFileSync, statSync } from "node:fs";
import { basename, dirname } from "node:path";
import { InputError } from "../errors.js";
import { type PackedAnalysis, writtenKeys } from "../formats/write/packed-analysis.js";
import { checkAmong } from "../measurements/spectra.js";
import { expandSource } from "./expand-source.js";
import { readAnalysisKeys } from "./analysis-keys.js";
import { pathsNamedBy } from "./named-files.js";
import { openPath, splitSource } from "./open-path.js";

/** A browser is slow to open a page much larger than this. */
const MOST_PACKED_BYTES = 100e6;

/** An analysis with its files, and all their paths. `leftOut` names those that are too large to pack. */
export async function packAnalysis(
  path: string,
  spectrum?: string,
): Promise<{ analysis: PackedAnalysis; paths: string[]; leftOut: string[]; measurements: string[] }> {
  const pathsByName = new Map<string, string>();
  const named: string[] = [];
  const file = await readAnalysisKeys(path);
  const keys = writtenKeys(oneAnalysis(path, file, spectrum), (source) => void named.push(source));
  for (const written of named)
    for (const source of await expandSource(written, dirname(path))) {
      const { name, path: found } = splitSource(source, dirname(path));
      pathsByName.set(name, found);
    }

  const analysis: PackedAnalysis = { name: basename(path), keys, files: [] };
  const leftOut: string[] = [];
  let room = MOST_PACKED_BYTES;
  for (const [name, found] of pathsByName) {
    // A file that is missing or damaged is refused here, before a browser starts.
    await openPath(found, name);
    const stats = statSync(found);
    if (stats.isFile() && stats.size <= room) {
      room -= stats.size;
      analysis.files.push({ name, base64: readFileSync(found, "base64") });
    } else leftOut.push(name);
  }
  return {
    analysis,
    paths: [...file.paths, ...(await pathsNamedBy(file.keys, dirname(path))), ...pathsByName.values()],
    leftOut,
    measurements: Object.keys(file.measurements ?? {}),
  };
}

/** The page holds one measurement at a time: the one that is named, or else the first. */
function oneAnalysis(
  path: string,
  { keys, measurements }: Awaited<ReturnType<typeof readAnalysisKeys>>,
  name?: string,
): object {
  if (!measurements && name !== undefined)
    throw new InputError(`${path} has no measurements to choose from. Leave out --spectrum.`);
  if (!measurements) return keys;
  const names = Object.keys(measurements);
  name ??= names[0];
  checkAmong(name, names);
  return { title: name, ...measurements[name] };
}

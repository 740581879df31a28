import { dirname, isAbsolute, join } from "node:path";
import { checkedKeys } from "../formats/analysis-file/keys.js";
import { checkedMeasurements } from "../formats/analysis-file/measurements.js";
import { checkAnalysisSize, parseAnalysisFile } from "../formats/analysis-file/parse.js";
import { hasMeasurements, type Whole } from "../measurements/keys.js";
import { readWhole } from "./open-path.js";
import { targetOf } from "./write-files.js";

type Keys = Record<string, unknown>;

/** The keys of an analysis file, as they were written. */
export async function readWritten(path: string): Promise<unknown> {
  return parseAnalysisFile(await readWhole(path, checkAnalysisSize), path);
}

/** The checked keys of each measurement, and the paths of the files that hold them. */
export async function measurementKeysOf(
  path: string | undefined,
  written: object,
): Promise<{ whole: Whole<Keys>; paths: string[] }> {
  const paths = path === undefined ? [] : [targetOf(path)];
  const whole = await checkedMeasurements(written, path ?? "The analysis", (file) => {
    const found = isAbsolute(file) ? file : join(dirname(path ?? "."), file);
    paths.push(targetOf(found));
    return readWritten(found);
  });
  return { whole, paths };
}

/** The checked keys of an analysis file, or of each of its `measurements`, with their sources yet to be read. */
export async function readAnalysisKeys(
  path: string,
): Promise<{ keys: Keys; measurements?: Record<string, Keys>; paths: string[] }> {
  const written = await readWritten(path);
  if (!hasMeasurements(written)) return { keys: checkedKeys(written, path), paths: [path] };
  const { whole, paths } = await measurementKeysOf(path, written);
  return { keys: { ...whole }, measurements: whole.measurements, paths };
}

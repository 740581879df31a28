import { dirname, isAbsolute, join } from "node:path";
import type { CoverageOptions } from "../analysis/options/types.js";
import { checkedKeys } from "../formats/analysis-file/keys.js";
import { underKey } from "../formats/analysis-file/locate.js";
import { checkedMeasurements } from "../formats/analysis-file/measurements.js";
import type { Whole } from "../measurements/keys.js";
import type { MeasurementsOptions } from "../measurements/types.js";
import { loadKeys, readWritten } from "./load-analysis.js";
import { OpenFiles } from "./open-files.js";
import { targetOf } from "./write-files.js";

type Keys = Record<string, unknown>;

/**
 * Reads a file of measurements and every source that they name, ready for `unfoldMeasurements`.
 * `overrides` wins over the keys of every measurement. Its paths are relative to the working directory.
 */
export async function loadMeasurements(path: string, overrides: Keys = {}): Promise<MeasurementsOptions> {
  return (await loadWritten(path, await readWritten(path), overrides, "unfold")).options;
}

/** The checked keys of each measurement, and the paths of the files that hold them. */
export async function measurementKeysOf(
  path: string | undefined,
  written: Keys,
  home = dirname(path ?? "."),
): Promise<{ whole: Whole<Keys>; paths: string[] }> {
  const paths = path === undefined ? [] : [targetOf(path)];
  const whole = await checkedMeasurements(written, path ?? "The analysis", (file) => {
    const found = isAbsolute(file) ? file : join(home, file);
    paths.push(targetOf(found));
    return readWritten(found);
  });
  return { whole, paths };
}

/** `written` is what the file at `path` holds, where there is one. Also gives the paths of the inputs. */
export async function loadWritten(
  path: string | undefined,
  written: unknown,
  overrides: Keys,
  use: "unfold" | "coverage",
  standIns: Record<string, string> = {},
): Promise<{ options: MeasurementsOptions; paths: string[] }> {
  const { measurements, independent, derived, title, ...others } = overrides;
  const ofWhole = Object.entries({ measurements, independent, derived, title }).filter(
    ([, value]) => value !== undefined,
  );
  const home = dirname(path ?? ".");
  const keys = { ...(written as Keys), ...Object.fromEntries(ofWhole) };
  const { whole, paths } = await measurementKeysOf(path, keys, home);
  const given = checkedKeys(others, "The set of options");
  const files = new OpenFiles();
  const loaded: Record<string, CoverageOptions> = {};
  for (const [name, own] of Object.entries(whole.measurements)) {
    const one = await underKey(`measurements.${name}`, () =>
      loadKeys(own, home, given, use, standIns, files),
    );
    loaded[name] = one.options;
    paths.push(...one.paths);
  }
  await (await import("../formats/events/sharing.js")).shareEvents(loaded);
  return { options: { ...whole, measurements: loaded }, paths: [...new Set(paths)] };
}

import { dirname } from "node:path";
import type { CoverageOptions } from "../analysis/options/types.js";
import { InputError } from "../errors.js";
import { checkedKeys } from "../formats/analysis-file/keys.js";
import { type Locate, underKey } from "../formats/analysis-file/locate.js";
import { resolveKeys, withoutOverridden, withoutStudy } from "../formats/analysis-file/resolve.js";
import { hasMeasurements } from "../measurements/keys.js";
import type { MeasurementsOptions } from "../measurements/types.js";
import { measurementKeysOf, readWritten } from "./analysis-keys.js";
import { expandSource } from "./expand-source.js";
import { identityOfFile, OpenFiles } from "./open-files.js";
import { pathsNamedBy } from "./named-files.js";
import { splitSource } from "./open-path.js";
import { targetOf } from "./write-files.js";

// For the command, which so loads one file fewer.
export { parseYaml } from "../formats/analysis-file/parse.js";

type Keys = Record<string, unknown>;

/**
 * Reads an analysis file and every source that it names, ready for `unfold` or `coverage`.
 * `overrides` has the keys of a file and wins over it. Its paths are relative to the working directory.
 * For a file of measurements, TypeScript takes `loadAnalysis<MeasurementsOptions>`.
 */
export async function loadAnalysis<Options extends CoverageOptions = CoverageOptions>(
  path?: string,
  overrides: Record<string, unknown> = {},
): Promise<NoInfer<Options>> {
  return (await loadWithPaths(path, overrides, "coverage")).options as Options;
}

/**
 * Also gives the paths of the inputs. For `unfold`, what only a study needs is left unread.
 * `standIns` has the files of sources that go by another name, in messages and in the provenance.
 */
export async function loadWithPaths(
  path: string | undefined,
  overrides: Record<string, unknown>,
  use: "unfold" | "coverage",
  standIns: Record<string, string> = {},
): Promise<{ options: CoverageOptions; paths: string[] }> {
  const text = path === undefined ? {} : await readWritten(path);
  if (hasMeasurements(text) || hasMeasurements(overrides))
    return loadMeasurements(path, text, overrides, use, standIns);
  const given = checkedKeys(overrides, "The set of options");
  const written = checkedKeys(text, path ?? "The analysis");
  const { options, paths } = await loadKeys(written, dirname(path ?? "."), given, use, standIns);
  return { options, paths: [...new Set([...(path === undefined ? [] : [targetOf(path)]), ...paths])] };
}

/** Reads the sources of checked keys: those `written` from the folder `home`, and those `given` from the working one. */
async function loadKeys(
  written: Record<string, unknown>,
  home: string,
  given: Record<string, unknown>,
  use: "unfold" | "coverage",
  standIns: Record<string, string>,
  files = new OpenFiles(),
): Promise<{ options: CoverageOptions; paths: string[] }> {
  const keys = withoutOverridden(written, given);
  // What an option replaces, or only a study reads, must not be written over either.
  const paths = await pathsNamedBy(written, home);
  const standsIn = (source: string): boolean => Object.hasOwn(standIns, source);
  const split = (source: string, folder: string): ReturnType<typeof splitSource> =>
    standsIn(source) ? { path: standIns[source], name: source } : splitSource(source, folder);
  const locateFrom = (folder: string): Locate =>
    Object.assign(
      async (source: string) => {
        const { path: found, object, name } = split(source, folder);
        return { ...(await files.at(found, name)), object };
      },
      {
        expand: (source: string) =>
          standsIn(source) ? Promise.resolve([source]) : expandSource(source, folder),
        identify(source: string) {
          const { path: found, object } = split(source, folder);
          return { file: identityOfFile(found), object };
        },
      },
    );
  const used = use === "unfold" ? withoutStudy({ ...keys, ...given }) : { ...keys, ...given };
  const elsewhere = Object.fromEntries(Object.keys(given).map((key) => [key, locateFrom(".")]));
  const options = await resolveKeys(used, locateFrom(home), { elsewhere });
  return { options, paths: [...new Set([...paths, ...files.paths])] };
}

/** `written` is what the file at `path` holds. Without a file, `overrides` are the keys at the top. Also gives the inputs' paths. */
async function loadMeasurements(
  path: string | undefined,
  written: unknown,
  overrides: Keys,
  use: "unfold" | "coverage",
  standIns: Record<string, string> = {},
): Promise<{ options: MeasurementsOptions; paths: string[] }> {
  if (path !== undefined && hasMeasurements(overrides))
    throw new InputError(`Both ${path} and measurements are given. Give one, and list the other in it.`);
  const { independent, derived, title, ...others } = overrides;
  const ofWhole = Object.entries({ independent, derived, title }).filter(([, value]) => value !== undefined);
  const keys = path === undefined ? overrides : { ...(written as Keys), ...Object.fromEntries(ofWhole) };
  const { whole, paths } = await measurementKeysOf(path, keys);
  const given = path === undefined ? {} : checkedKeys(others, "The set of options");
  const files = new OpenFiles();
  const loaded: Record<string, CoverageOptions> = {};
  for (const [name, own] of Object.entries(whole.measurements)) {
    const one = await underKey(`measurements.${name}`, () =>
      loadKeys(own, dirname(path ?? "."), given, use, standIns, files),
    );
    loaded[name] = one.options;
    paths.push(...one.paths);
  }
  await (await import("../formats/events/sharing.js")).shareEvents(loaded);
  return { options: { ...whole, measurements: loaded }, paths: [...new Set(paths)] };
}

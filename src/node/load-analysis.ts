import { dirname } from "node:path";
import type { CoverageOptions } from "../analysis/options/types.js";
import { checkedKeys } from "../formats/analysis-file/keys.js";
import type { Locate } from "../formats/analysis-file/locate.js";
import { checkAnalysisSize, parseAnalysisFile } from "../formats/analysis-file/parse.js";
import { resolveKeys, withoutOverridden, withoutStudy } from "../formats/analysis-file/resolve.js";
import { expandSource } from "./expand-source.js";
import { identityOfFile, OpenFiles } from "./open-files.js";
import { pathsNamedBy } from "./named-files.js";
import { readWhole, splitSource } from "./open-path.js";
import { targetOf } from "./write-files.js";

/**
 * Reads an analysis file and every source that it names, ready for `unfold` or `coverage`.
 * `overrides` has the keys of a file and wins over it. Its paths are relative to the working directory.
 */
export async function loadAnalysis(
  path?: string,
  overrides: Record<string, unknown> = {},
): Promise<CoverageOptions> {
  return (await loadWithPaths(path, overrides, "coverage")).options;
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
  const given = checkedKeys(overrides, "The set of options");
  const written = path === undefined ? {} : await readAnalysisKeys(path);
  const { options, paths } = await loadKeys(written, dirname(path ?? "."), given, use, standIns);
  return { options, paths: [...new Set([...(path === undefined ? [] : [targetOf(path)]), ...paths])] };
}

/** Reads the sources of checked keys: those `written` from the folder `home`, and those `given` from the working one. */
export async function loadKeys(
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

/** The checked keys of an analysis file, with its sources yet to be read. */
export async function readAnalysisKeys(path: string): Promise<Record<string, unknown>> {
  return checkedKeys(await readWritten(path), path);
}

/** The keys of an analysis file, as they were written. */
export async function readWritten(path: string): Promise<unknown> {
  return parseAnalysisFile(await readWhole(path, checkAnalysisSize), path);
}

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
  const keys = withoutOverridden(written, given);
  const home = dirname(path ?? ".");
  // What an option replaces, or only a study reads, must not be written over either.
  const paths = path === undefined ? [] : [targetOf(path), ...(await pathsNamedBy(written, home))];
  const files = new OpenFiles();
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
  return checkedKeys(await parseAnalysisFile(await readWhole(path, checkAnalysisSize), path), path);
}

import { createHash } from "node:crypto";
import { closeSync, openSync, readdirSync, readFileSync, readSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { InputError } from "../errors.js";
import { LARGEST_HASHED } from "../formats/analysis-file/locate.js";
import { splitPattern } from "../formats/analysis-file/patterns.js";
import { printable } from "../formats/read/names.js";
import type { Origin } from "../histogram/origin.js";
import { splitSource } from "./open-path.js";
import { checkWritable, isSameFile, targetOf } from "./write-files.js";

/** How the JSON, CSV, YODA and HEPData files of a result start. Its other outputs cannot be inputs. */
const OWN_START =
  /^(\{\s*"format": "widebin-|(spectrum,)?method,bin,low,high,|BEGIN YODA[^]*\nGuarantee: "|# widebin )/;
const NEVER_READ = /\.(svg|pdf|png|html|tex)$/i;

/**
 * Refuses to write over an input of the result in the file `stored`, or over its analysis. A result does not say
 * which folder its sources start from, so an input is known by its checksum, its place, or else its name.
 */
export async function refuseStoredInputs(
  paths: readonly string[],
  inputs: readonly Origin[],
  stored: string,
): Promise<void> {
  for (const path of paths) {
    checkWritable(path, []);
    const cause = isFile(targetOf(path)) && (await causeToKeep(path, inputs, stored));
    if (cause)
      throw new InputError(printable(`${path} ${cause}, and is not written over. Choose another name.`));
  }
}

async function causeToKeep(
  path: string,
  inputs: readonly Origin[],
  stored: string,
): Promise<string | undefined> {
  const target = targetOf(path);
  const checksum = checksumOf(target);
  const same = inputs.find(({ sha256 }) => sha256 === checksum);
  if (same) return `is an input of ${stored} (${same.source})`;
  if (isOwn(target)) return undefined;
  if (await namedIfAnalysis(target)) return "is an analysis file";

  const { pathsOfSource } = await import("./named-files.js");
  const folders = [...new Set([join(stored, ".."), dirname(targetOf(stored)), "."].map(targetOf))];
  for (const { source, sha256 } of inputs) {
    const found: string[] = [];
    for (const folder of folders) found.push(...(await pathsOfSource(source, folder)));
    if (found.some((file) => isSameFile(file, target))) return `is an input of ${stored} (${source})`;
    const isNamedSo = [path, target].some((file) => namePattern(source).test(basename(file).normalize()));
    if (isNamedSo && !found.some((file) => checksumOf(file) === sha256))
      return `may be the input ${source} of ${stored}`;
  }
  // An analysis also names files that its result does not, such as the truth of a study.
  for (const analysis of [...new Set([...folders, dirname(target)])].flatMap(textsIn))
    if ((await namedIfAnalysis(analysis))?.some((file) => isSameFile(file, target)))
      return `is an input of ${analysis}`;
  return undefined;
}

/** Matches the names, without their folders, of the files that a source may stand for. */
function namePattern(source: string): RegExp {
  const file = splitPattern(source)?.pattern ?? (source.includes("://") ? "" : splitSource(source, ".").name);
  const name = file.replace(/^.*[\\/]/, "").normalize();
  const literals = name.split(/\*+|\?|\[.*?\]|\{.*?\}/).map((part) => part.replace(/\W/g, "\\$&"));
  return new RegExp(`^${literals.join(".*")}$`);
}

/** The files that a file names, if it is an analysis. */
async function namedIfAnalysis(path: string): Promise<string[] | undefined> {
  const [{ readAnalysisKeys }, { pathsNamedBy }] = await Promise.all([
    import("./analysis-keys.js"),
    import("./named-files.js"),
  ]);
  try {
    const { keys } = await readAnalysisKeys(path);
    return Object.keys(keys).length > 0 ? await pathsNamedBy(keys, dirname(path)) : undefined;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function textsIn(folder: string): string[] {
  return orElse([], () => readdirSync(folder))
    .filter((name) => /\.(ya?ml|jsonc?)$/i.test(name))
    .map((name) => join(folder, name))
    .filter((path) => isFile(path) && !isOwn(path));
}

function isOwn(path: string): boolean {
  if (NEVER_READ.test(path)) return true;
  return orElse(false, () => {
    const [descriptor, start] = [openSync(path, "r"), Buffer.alloc(4096)];
    try {
      return OWN_START.test(start.toString("utf8", 0, readSync(descriptor, start)));
    } finally {
      closeSync(descriptor);
    }
  });
}

const isFile = (path: string): boolean => orElse(false, () => statSync(path).isFile());

function checksumOf(path: string): string | undefined {
  if (!isFile(path) || statSync(path).size > LARGEST_HASHED) return undefined;
  return orElse(undefined, () => createHash("sha256").update(readFileSync(path)).digest("hex"));
}

/** What may not be read was no input either. */
function orElse<Value>(otherwise: Value, read: () => Value): Value {
  try {
    return read();
  } catch {
    return otherwise;
  }
}

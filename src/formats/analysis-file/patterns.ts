import { InputError } from "../../errors.js";
import type { DataFile } from "../data-file.js";
import type { Locate } from "./locate.js";

/** The pattern of files in a source and what follows it, or undefined where its path has no wildcard. */
export function splitPattern(source: string): { pattern: string; object: string } | undefined {
  const wildcard = source.search(/[*?]/);
  const firstColon = source.slice(2).search(/\.\w+:/);
  if (wildcard < 0 || (firstColon >= 0 && firstColon + 2 < wildcard)) return undefined;
  const end = source.indexOf(":", wildcard);
  return {
    pattern: source.slice(0, end < 0 ? undefined : end).replaceAll("\\", "/"),
    object: end < 0 ? "" : source.slice(end),
  };
}

export function sourcesOfMatches(source: string, paths: readonly string[]): string[] {
  const { pattern, object } = splitPattern(source)!;
  if (paths.length === 0)
    throw new InputError(
      `No file matches ${pattern}. Check the pattern, and the folder that it is relative to.`,
    );
  return paths.toSorted().map((path) => path + object);
}

/** The sources that a pattern stands for: its files in order of their names, and in each the objects that it matches. */
export async function expanded(source: string, locate: Locate): Promise<string[]> {
  const sources: string[] = [];
  for (const match of await locate.expand(source)) {
    const { file, object } = /:.*[*?]/.test(match) ? await locate(match, false) : {};
    if (!file || !object) sources.push(match);
    else
      for (const name of await objectsMatching(file, object))
        sources.push(match.slice(0, -object.length) + name);
  }
  return sources;
}

/** A wildcard stays within one folder's name. What matches nothing stands for itself, so that its reader says what there is. */
export async function objectsMatching(file: DataFile, object: string): Promise<string[]> {
  if (!/[*?]/.test(object)) return [object];
  const partsOf = (path: string): string[] => path.split("/").filter(Boolean);
  const wanted = partsOf(object);
  const paths = new Set(
    (await file.list()).map(({ name }) => partsOf(name).slice(0, wanted.length).join("/")),
  );
  if (paths.has(wanted.join("/"))) return [object];
  const matches = [...paths].filter((path) => {
    const parts = partsOf(path);
    return parts.length === wanted.length && parts.every((part, k) => fits(part, wanted[k]));
  });
  return matches.length > 0
    ? matches.sort().map((path) => (object.startsWith("/") ? "/" : "") + path)
    : [object];
}

/** Only the last * is ever tried again, where a regular expression could take exponential time. */
function fits(name: string, pattern: string): boolean {
  let [n, p, star, resume] = [0, 0, -1, 0];
  while (n < name.length)
    if (pattern[p] === "*") [star, resume] = [p++, n];
    else if (pattern[p] === "?" || pattern[p] === name[n]) [n, p] = [n + 1, p + 1];
    else if (star >= 0) [n, p] = [++resume, star + 1];
    else return false;
  return /^\**$/.test(pattern.slice(p));
}

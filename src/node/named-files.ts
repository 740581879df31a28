import { InputError } from "../errors.js";
import { writtenKeys } from "../formats/write/packed-analysis.js";
import { expandSource } from "./expand-source.js";
import { splitSource } from "./open-path.js";

/** The paths of all the files that checked keys name, whether or not a command reads them. */
export async function pathsNamedBy(keys: object, folder: string): Promise<string[]> {
  const sources = new Set<string>();
  writtenKeys(keys, (source) => void sources.add(source));
  const paths: string[][] = [];
  for (const source of sources) paths.push(await pathsOfSource(source, folder));
  return paths.flat();
}

/** None where the source is an address, or a pattern that matches nothing. */
export async function pathsOfSource(source: string, folder: string): Promise<string[]> {
  try {
    return (await expandSource(source, folder)).map((match) => splitSource(match, folder).path);
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

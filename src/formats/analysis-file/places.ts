import { InputError } from "../../errors.js";
import type { Locate } from "./locate.js";

/** What a source names, the same in all its spellings. */
export interface Place {
  source: string;
  file: string;
  /** Empty for the file's only one. Two cycles of a tree hold the same events, and are one object. */
  object: string;
  /** Of the file, or 1 where that is not known. */
  bytes: number;
}

export async function placeOf(source: string, locate: Locate): Promise<Place> {
  const { file, object = "", bytes = 1 } = locate.identify?.(source) ?? (await byName(source, locate));
  const path = object.split("/").filter(Boolean);
  return { source, file, bytes, object: path.map((part) => part.replace(/;\d+$/, "")).join("/") };
}

async function byName(source: string, locate: Locate): Promise<ReturnType<Required<Locate>["identify"]>> {
  const { object, bytes } = await locate(source, false);
  const name = object ? source.slice(0, -object.length) : source;
  return { file: name.replace(/^(\.[\\/])+|:$/g, ""), object, bytes };
}

/** `what` is the list or pattern that names them. */
export function refuseRepeats(places: readonly Place[], what: string): void {
  const byFile = new Map<string, Map<string, string>>();
  for (const { source, file, object } of places) {
    const objects = byFile.get(file) ?? new Map<string, string>();
    const earlier = object ? (objects.get(object) ?? objects.get("")) : [...objects.values()].at(0);
    if (earlier !== undefined)
      throw new InputError(
        `${what} names ${earlier} twice${earlier === source ? "" : `, once as ${source}`}, so its events would count twice. Narrow the patterns, or give it one scale.`,
      );
    byFile.set(file, objects.set(object, source));
  }
}

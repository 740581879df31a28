import { VERSION } from "../version.js";
import type { Provenance } from "./result.js";

export type Origin = Provenance["inputs"][number];

/** Kept by identity, so that an input that a program replaces cannot keep the old one's checksum. */
const origins = new WeakMap<object, Origin>();

const LONGEST_LIST = 200;

export function recordOrigin(dataset: object, origin: Origin): void {
  origins.set(dataset, origin);
}

/** How messages name an input: by its key, and by its source where it came from a file. */
export function nameOf(key: string, dataset: object): string {
  const origin = origins.get(dataset);
  return origin ? `${key} (${origin.source})` : key;
}

/** The options as JSON, with each input given by its source, or by its size where it has none and is long. */
export function provenanceOf(options: object): Provenance {
  const inputs = new Map<string, Origin>();
  const plain = (value: unknown): unknown => {
    if (typeof value !== "object" || value === null) return value;
    const origin = origins.get(value);
    if (origin) {
      inputs.set(origin.source, origin);
      return origin.source;
    }
    if (!("length" in value))
      return Object.fromEntries(
        Object.entries(value).flatMap(([key, part]) => (part === undefined ? [] : [[key, plain(part)]])),
      );
    const list = value as ArrayLike<{ length?: number } | undefined>;
    const width = list[0]?.length;
    if (list.length * (width ?? 1) <= LONGEST_LIST) return Array.from(list, plain);
    return width === undefined ? `(${list.length} values)` : `(${list.length} × ${width} values)`;
  };
  const analysis = plain(options) as Record<string, unknown>;
  return { widebin: VERSION, analysis, inputs: [...inputs.values()] };
}

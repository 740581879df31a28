import { type Origin, originOf } from "../../histogram/origin.js";
import { VERSION } from "../../version.js";
import { blinded } from "../options/blinded.js";
import type { Provenance } from "./types.js";

const LONGEST_LIST = 200;

/** The options as JSON, with each input given by its source, or by its size where it has none and is long. */
export function provenanceOf(options: object): Provenance {
  const inputs = new Map<string, Origin>();
  const plain = (value: unknown): unknown => {
    if (value === Infinity || value === -Infinity) return String(value);
    if (typeof value !== "object" || value === null) return value;
    const origin = originOf(value);
    if (origin) {
      for (const part of origin.parts ?? [origin]) inputs.set(part.source, part);
      return origin.written ?? origin.source;
    }
    if (!("length" in value))
      return Object.fromEntries(
        Object.entries(value).flatMap(([key, part]) => (part === undefined ? [] : [[key, plain(part)]])),
      );
    const list = value as ArrayLike<{ length?: number } | undefined>;
    const width = list[0]?.length;
    const areNumbers = typeof list[0] !== "object" || (width !== undefined && !originOf(list[0]));
    if (!areNumbers || list.length * (width ?? 1) <= LONGEST_LIST) return Array.from(list, plain);
    return width === undefined ? `(${list.length} values)` : `(${list.length} × ${width} values)`;
  };
  const analysis = plain(blinded(options)) as Record<string, unknown>;
  return { widebin: VERSION, analysis, inputs: [...inputs.values()] };
}

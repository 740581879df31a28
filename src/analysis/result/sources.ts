import { originOf } from "../../histogram/origin.js";
import type { Notes } from "../../notes.js";
import { listed } from "../../wording.js";
import type { Problem } from "../model/problem.js";

const KEYS = [
  "data",
  "response",
  "events",
  "generated",
  "reconstructed",
  "efficiency",
  "acceptance",
  "backgrounds",
] as const;

/** Says which object of which file each main input is. */
export function nameSources({ inputs: { settings } }: Pick<Problem, "inputs">, notes: Notes): void {
  const found = KEYS.map((key) => ({ key, sources: [...new Set(sourcesIn(settings[key]))] }));
  const all = found.flatMap(({ sources }) => sources);
  // A file and folder that all share are named once.
  const [start = ""] = /^.*:(.*\/)?/.exec(all[0] ?? "") ?? [];
  const shared = all.every((source) => source.startsWith(start)) ? start : "";
  if (shared) notes.read("Sources", `all in ${shared.slice(0, -1)}`);
  for (const { key, sources } of found) {
    const names = sources.map((source) => source.slice(shared.length));
    if (names.length > 0) notes.read("Sources", `${key}: ${listed(names, 4)}`);
  }
}

function sourcesIn(value: unknown): string[] {
  if (typeof value !== "object" || value === null) return [];
  // Events that were read by expressions have a line of their own.
  if ("read" in value) return [];
  const origin = originOf(value);
  if (origin) return [origin.source];
  const isNumbers = typeof (value as unknown[])[0] === "number";
  return isNumbers ? [] : Object.values(value).flatMap(sourcesIn);
}

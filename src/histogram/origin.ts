import { type Binned, toBinned } from "./binned.js";
import type { Dataset } from "./types.js";

/** Where an input was read. The checksum is of the whole file, or of the values read where `hashed` says so. */
export interface Origin {
  source: string;
  sha256: string;
  hashed?: "values";
  /** For what was worked out from several files: those, and the keys that say how. */
  parts?: Origin[];
  written?: unknown;
}

/** Kept by identity, so that an input that a program replaces cannot keep the old one's checksum. */
const origins = new WeakMap<object, Origin>();

export function recordOrigin(dataset: object, origin: Origin): void {
  origins.set(dataset, origin);
}

/** How messages name an input: by its key, and by its source where it came from a file. */
export function nameOf(key: string, dataset: object): string {
  const origin = origins.get(dataset);
  return origin ? `${key} (${origin.source})` : key;
}

export function originOf(dataset: object): Origin | undefined {
  return origins.get(dataset);
}

const runTogether = new WeakSet<object>();

/** Marks a column that was made of vectors, and no longer shows which of its values share an event. */
export function recordRunTogether(column: object): void {
  runTogether.add(column);
}

export function isRunTogether(column: object): boolean {
  return runTogether.has(column);
}

export function histogramOf(key: string, dataset: Dataset): Binned {
  return toBinned(dataset, nameOf(key, dataset));
}

import { InputError } from "../../errors.js";
import type { DataFile } from "../data-file.js";

/** A larger file is not read whole for its checksum. The values taken from it are hashed instead. */
export const LARGEST_HASHED = 256e6;

export interface Located {
  file: DataFile;
  object?: string;
  /** Where the file is small enough to take it. */
  sha256?: string;
  bytes?: number;
}

export interface Locate {
  /** The file that a source names, and the object in it. Without `needsChecksum`, that may be left out. */
  (source: string, needsChecksum?: boolean): Promise<Located>;
  /** The sources that a pattern of files stands for, in order of their names. Any other source stands for itself. */
  expand(source: string): Promise<string[]>;
  /** Tells a source's file from all others, however its path is spelt or linked, without opening it. */
  identify?(source: string): { file: string; object?: string; bytes?: number };
  /** Where work on these files may be done in threads, or may have been done before. It yields each part in order. */
  share?<Part>(work: SharedWork<Part>): AsyncIterable<Part>;
}

/** Work whose parts depend on nothing but its description, their number and the files. */
export interface SharedWork<Part> {
  phase: string;
  /** Plain data, equal on every machine. */
  description: unknown;
  sources: readonly string[];
  /** The size of the files of each part. */
  bytes: readonly number[];
  /** What a thread needs, where it can do the work. */
  job?: object;
  part(index: number): Promise<Part>;
}

export async function* partsOf<Part>(locate: Locate, work: SharedWork<Part>): AsyncGenerator<Part> {
  if (locate.share) yield* locate.share(work);
  else for (const index of work.bytes.keys()) yield await work.part(index);
}

/** Puts the key before the message of an input error. */
export async function underKey<Value>(key: string, work: () => Promise<Value>): Promise<Value> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${key}: ${error.message}`, { cause: error }) : error;
  }
}

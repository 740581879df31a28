import { InputError } from "../../errors.js";
import type { DataFile } from "../data-file.js";

/** A larger file is not read whole for its checksum. The values taken from it are hashed instead. */
export const LARGEST_HASHED = 256e6;

/** The file that a source names, the object in it, and the file's checksum where it is small enough to take. */
export interface Locate {
  (source: string): Promise<{ file: DataFile; object?: string; sha256?: string }>;
  /** The sources that a pattern of files stands for, in order of their names. Any other source stands for itself. */
  expand(source: string): Promise<string[]>;
  /** Tells a source's file from all others, however its path is spelt or linked, without opening it. */
  identify?(source: string): { file: string; object?: string };
}

/** Puts the key before the message of an input error. */
export async function underKey<Value>(key: string, work: () => Promise<Value>): Promise<Value> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${key}: ${error.message}`, { cause: error }) : error;
  }
}

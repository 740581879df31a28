import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { deserialize, serialize } from "node:v8";
import { gunzipSync, gzipSync } from "node:zlib";
import { VERSION } from "../version.js";
import { explainWrite } from "./write-files.js";

/**
 * Finished pieces of work, in a folder that several jobs may write to at once. Each is named after all that it depends
 * on, this release too, so one that no longer fits is never found. One that is damaged counts as missing.
 */
export class PieceStore {
  /** Whether pieces that are made from now on are kept. */
  isKeeping = false;
  /** The pieces that are wanted at all, by their names. */
  wants?: (name: string) => boolean;

  constructor(readonly folder: string) {}

  /** `stamps` tell whether the files have changed. */
  namesOf(description: unknown, stamps: readonly string[], count: number): string[] {
    // JSON would write every infinity and NaN as null.
    const text = JSON.stringify([VERSION, description, stamps], (_, part: unknown) =>
      typeof part === "number" ? String(part) : part,
    );
    const stem = createHash("sha256").update(text).digest("hex").slice(0, 24);
    return Array.from({ length: count }, (_, index) => `${stem}-${index}`);
  }

  /** gzip's checksum shows any damage. */
  has(name: string): boolean {
    return existsSync(this.pathOf(name)) && this.read(name) !== undefined;
  }

  read(name: string): unknown {
    try {
      return deserialize(gunzipSync(readFileSync(this.pathOf(name))));
    } catch {
      return undefined;
    }
  }

  write(name: string, piece: unknown): void {
    const path = this.pathOf(name);
    const unfinished = `${path}.${hostname()}-${process.pid}`;
    try {
      mkdirSync(this.folder, { recursive: true });
      writeFileSync(unfinished, gzipSync(serialize(piece), { level: 1 }));
      renameSync(unfinished, path);
    } catch (error) {
      throw explainWrite(error, path);
    }
  }

  private pathOf(name: string): string {
    return join(this.folder, `${name}.piece`);
  }
}

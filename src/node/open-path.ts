import { createHash } from "node:crypto";
import {
  closeSync,
  createReadStream,
  fstatSync,
  openSync,
  readdirSync,
  readFileSync,
  readSync,
  statSync,
  type Stats,
} from "node:fs";
import { homedir } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import { InputError, messageOf } from "../errors.js";
import type { ByteSource, DataFile } from "../formats/data-file.js";
import { openFile } from "../formats/open-file.js";
import { nativeZlib } from "../formats/read/native-zlib.js";
import { checkLimit, LIMITS } from "../limits.js";
import { lazy } from "../memoised.js";
import { didYouMean } from "../suggest.js";

const DRIVE = /^[a-z]:[\\/]/i;

const zlib = lazy(() => import("node:zlib"));
nativeZlib.unpack = async (stream, most) =>
  (await zlib()).inflateSync(stream, { maxOutputLength: most, chunkSize: Math.max(most + 1, 64) });

interface SplitSource {
  path: string;
  /** The path as it was written. */
  name: string;
  object?: string;
}

/** Splits "path:object". Either part may hold colons, so the longest start that names a file is the path. */
export function splitSource(source: string, baseDir: string): SplitSource {
  const colons = [...source.matchAll(/:/g)]
    .map(({ index }) => index)
    .filter((at) => at !== 1 || !DRIVE.test(source));
  const split = (path: string, at: number): SplitSource => ({
    path,
    name: source.slice(0, at),
    ...(at + 1 < source.length && { object: source.slice(at + 1) }),
  });

  for (const at of [source.length, ...colons.toReversed()]) {
    const path = spellings(source.slice(0, at))
      .map((spelling) => absolute(spelling, baseDir))
      .find(isFile);
    if (path) return split(path, at);
  }
  if (/^[a-z]{2,}:\/\//i.test(source))
    throw new InputError(
      `${source} is an address, and only local files are read. Download it, and give its path.`,
    );
  const at = colons.find((colon) => /\.[a-z]\w*$/i.test(source.slice(0, colon))) ?? source.length;
  return split(absolute(source.slice(0, at), baseDir), at);
}

/** A path may have been typed on another system: accents are stored in two ways, and Windows has backslashes. */
function spellings(path: string): string[] {
  return [path, path.replaceAll("\\", "/")].flatMap((text) => [
    text,
    text.normalize("NFC"),
    text.normalize("NFD"),
  ]);
}

function absolute(path: string, baseDir: string): string {
  if (DRIVE.test(path)) return path;
  return /^~([\\/]|$)/.test(path) ? join(homedir(), path.slice(1)) : resolve(baseDir, path);
}

function isFile(path: string): boolean {
  try {
    return !statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/** Opens a file on disk. It is read in slices, and needs no closing. */
export async function openPath(path: string, displayName = path): Promise<DataFile> {
  return openFile(displayName, await bytesAt(path, displayName));
}

interface FileBytes extends ByteSource {
  checksum(): string;
}

/** The slices of a file, or all that a pipe sends. */
export async function bytesAt(path: string, name: string): Promise<FileBytes | Uint8Array> {
  try {
    const stats = statSync(path);
    if (stats.isDirectory()) throw new InputError(`${name} is a folder. Name a file in it.`);
    return stats.isFile() ? slicesOf(path, stats, name) : await readPipe(path, name);
  } catch (error) {
    throw explain(error, path, name);
  }
}

/** A whole file, once `checkSize` has let it through. */
export async function readWhole(
  path: string,
  checkSize: (bytes: number, name: string) => void,
): Promise<Uint8Array> {
  try {
    const stats = statSync(path);
    if (stats.isDirectory()) throw new InputError(`${path} is a folder. Name a file in it.`);
    checkSize(stats.size, path);
    return stats.isFile() ? readFileSync(path) : await readPipe(path, path);
  } catch (error) {
    throw explain(error, path, path);
  }
}

/** The file that was read last stays open until the event loop turns, as its next basket is mostly read at once. */
let last: { owner: Stats; descriptor: number } | undefined;

function descriptorOf(owner: Stats, path: string): number {
  if (last?.owner === owner) return last.descriptor;
  if (last) closeLast();
  else setImmediate(closeLast);
  return (last = { owner, descriptor: openSync(path, "r") }).descriptor;
}

function closeLast(): void {
  if (last) closeSync(last.descriptor);
  last = undefined;
}

function slicesOf(path: string, stats: Stats, name: string): FileBytes {
  function readInto(bytes: Uint8Array, offset: number): Uint8Array {
    try {
      const descriptor = descriptorOf(stats, path);
      const now = fstatSync(descriptor);
      if (now.size !== stats.size || now.mtimeMs !== stats.mtimeMs)
        throw new InputError(`${name} changed while it was being read. Wait for the job that writes it.`);
      let filled = 0;
      for (let count = -1; filled < bytes.length && count !== 0; filled += count)
        count = readSync(descriptor, bytes, filled, bytes.length - filled, offset + filled);
      return bytes.subarray(0, filled);
    } catch (error) {
      throw explain(error, path, name);
    }
  }
  return {
    size: stats.size,
    read: (offset, length, room) =>
      new Promise((resolve) => resolve(readInto(room ?? new Uint8Array(length), offset))),
    checksum() {
      const [hash, room] = [createHash("sha256"), new Uint8Array(Math.min(stats.size, 1 << 19))];
      for (let at = 0; at < stats.size; at += room.length) hash.update(readInto(room, at));
      return hash.digest("hex");
    },
  };
}

/** A pipe has no size and cannot be read twice, so it is held whole. */
async function readPipe(path: string, name: string): Promise<Uint8Array> {
  const pieces: Buffer[] = [];
  let size = 0;
  for await (const piece of createReadStream(path) as AsyncIterable<Buffer>) {
    size += piece.length;
    checkLimit(
      size,
      LIMITS.pipeBytes,
      (bytes) => `${name} has sent ${bytes} bytes`,
      "Save it as a file first.",
    );
    pieces.push(piece);
  }
  return Buffer.concat(pieces);
}

function explain(error: unknown, path: string, name: string): InputError {
  if (error instanceof InputError) return error;
  const { code } = error as NodeJS.ErrnoException;
  if (code === "ENOENT" || code === "ENOTDIR") {
    const place = name === path ? "" : ` (looked for ${path})`;
    return new InputError(`${name} does not exist${place}.${nearestFile(path) || " Check the path."}`);
  }
  if (code === "EACCES" || code === "EPERM")
    return new InputError(
      `${name} cannot be read: permission denied. Check its permissions and its folder's.`,
    );
  return new InputError(`${name} cannot be read (${messageOf(error)}). Check the path and the disk.`);
}

function nearestFile(path: string): string {
  try {
    return didYouMean(
      basename(path),
      readdirSync(dirname(path)).filter((file) => file !== basename(path)),
    );
  } catch {
    return "";
  }
}

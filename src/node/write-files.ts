import { randomBytes } from "node:crypto";
import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  fsyncSync,
  mkdirSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { InputError, messageOf } from "../errors.js";

export interface OutputFile {
  path: string;
  content: string | Uint8Array;
}

/** The system failed a write that was rightly asked for. */
export class WriteError extends Error {
  override readonly name = "WriteError";
}

const CAUSES: Record<string, string | undefined> = {
  ENOSPC: "the disk is full. Free some space, or write elsewhere",
  EDQUOT: "the disk quota is used up. Free some space, or write elsewhere",
  EFBIG: "it is larger than a file may be here. Raise the limit, or write elsewhere",
};

const WRONG_PLACES: Record<string, string | undefined> = {
  EACCES: "permission denied",
  EPERM: "permission denied",
  EROFS: "the file system is read-only",
  ENOTDIR: "a part of its path is a file",
  ENOENT: "its folder cannot be made",
  ENAMETOOLONG: "its name is too long",
};

/**
 * Where a write to `path` lands: through links, and through folders that are yet to be made, as in new/../data.csv.
 * Checks and writes both go by this, so that they cannot mean different files.
 */
export function targetOf(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    if (dirname(path) === path) return resolve(path);
    const joined = join(targetOf(dirname(path)), basename(path));
    return existsSync(joined) ? realpathSync(joined) : joined;
  }
}

/** Whether both exist and are one file, under whatever names. */
export function isSameFile(one: string, other: string): boolean {
  if (!existsSync(one) || !existsSync(other)) return false;
  const [ours, theirs] = [one, other].map((path) => statSync(path, { bigint: true }));
  return ours.ino === theirs.ino && ours.dev === theirs.dev;
}

/** Refuses, before any work is done, a path that is an input or cannot be written. */
export function checkWritable(path: string, inputs: readonly string[]): void {
  try {
    const target = targetOf(path);
    const stats = statSync(target, { throwIfNoEntry: false });
    if (stats && !stats.isFile())
      throw new InputError(
        `${path} is ${stats.isDirectory() ? "a folder" : "not an ordinary file"}. Name a file to write.`,
      );
    if (stats && inputs.some((input) => isSameFile(input, target)))
      throw new InputError(`${path} is an input, and is not written over. Choose another name.`);
    if (stats) accessSync(target, constants.W_OK);
    accessSync(join(nearestFolder(target), "."), constants.W_OK);
  } catch (error) {
    throw explainWrite(error, path);
  }
}

/** The nearest parent of an absolute path that exists. On Windows even its root may not. */
export function nearestFolder(
  path: string,
  parentOf = dirname,
  exists: (path: string) => boolean = existsSync,
): string {
  let folder = parentOf(path);
  while (!exists(folder)) {
    if (parentOf(folder) === folder)
      throw new InputError(
        `${path} cannot be written: there is no drive or share ${folder}. Choose another place.`,
      );
    folder = parentOf(folder);
  }
  return folder;
}

/** Writes each file whole or not at all. None is put in place until all are on the disk. */
export function writeFiles(files: readonly OutputFile[], inputs: readonly string[] = []): void {
  for (const { path } of files) checkWritable(path, inputs);
  const staged: [temporary: string, target: string][] = [];
  let current = "";
  try {
    for (const { path, content } of files) {
      current = path;
      const target = targetOf(path);
      mkdirSync(dirname(target), { recursive: true });
      const temporary = join(dirname(target), `.widebin-${randomBytes(6).toString("hex")}.tmp`);
      const descriptor = openSync(temporary, "wx", statSync(target, { throwIfNoEntry: false })?.mode);
      staged.push([temporary, target]);
      try {
        writeFileSync(descriptor, content);
        fsyncSync(descriptor);
      } finally {
        closeSync(descriptor);
      }
    }
    for (const [temporary, target] of staged) renameSync(temporary, (current = target));
  } catch (error) {
    for (const [temporary] of staged) rmSync(temporary, { force: true });
    throw explainWrite(error, current);
  }
}

export function explainWrite(error: unknown, path: string): Error {
  if (error instanceof InputError) return error;
  const { code = "" } = error as NodeJS.ErrnoException;
  if (WRONG_PLACES[code])
    return new InputError(`${path} cannot be written: ${WRONG_PLACES[code]}. Choose another place.`);
  return new WriteError(`${path} cannot be written: ${CAUSES[code] ?? messageOf(error)}.`, { cause: error });
}

import { createHash } from "node:crypto";
import { realpathSync, statSync } from "node:fs";
import { InputError } from "../errors.js";
import { LARGEST_HASHED, type Locate, type Located } from "../formats/analysis-file/locate.js";
import type { ByteSource, DataFile } from "../formats/data-file.js";
import { openFile } from "../formats/open-file.js";
import { piecesOf } from "../formats/read/bytes.js";
import { isComment } from "../formats/read/table/lines.js";
import { lazy } from "../memoised.js";
import { expandSource } from "./expand-source.js";
import { bytesAt, splitSource } from "./open-path.js";

/** Events come in thousands of files, and the description of one tree alone can take 10 MB. */
const MOST_KEPT_FOR_EVENTS = 2;
const LARGEST_BLANK = 1 << 16;

interface Opened {
  file: DataFile;
  checksum: () => Promise<string | undefined>;
}

/** The files of one analysis. One that gives only events is let go after its turn, and opened again for the next. */
export class OpenFiles {
  private readonly located = new Map<string, Opened>();
  /** Also those that only a thread has opened. */
  readonly paths = new Set<string>();
  private readonly kept = new Map<string, DataFile>();
  /** In the order of their last use. */
  private readonly recent = new Map<string, DataFile>();

  /** `standIns` has the files of sources that go by another name, in messages and in the provenance. */
  locateFrom(folder: string, standIns: Record<string, string>): Locate {
    const standsIn = (source: string): boolean => Object.hasOwn(standIns, source);
    const split = (source: string): ReturnType<typeof splitSource> => {
      const found = standsIn(source) ? { path: standIns[source], name: source } : splitSource(source, folder);
      this.paths.add(found.path);
      return found;
    };
    const locate = async (source: string, needsChecksum = true): Promise<Located> => {
      const { path, object, name } = split(source);
      const { file, checksum } = await this.at(path, name);
      return { file, object, sha256: needsChecksum ? await checksum() : undefined };
    };
    return Object.assign(locate, {
      expand: (source: string) =>
        standsIn(source) ? Promise.resolve([source]) : expandSource(source, folder),
      identify(source: string) {
        const { path, object } = split(source);
        return { ...identityOfFile(path), object };
      },
    });
  }

  private async at(path: string, name: string): Promise<Opened> {
    if (!this.located.has(path)) {
      const bytes = await bytesAt(path, name);
      const file = await this.reopening(path, () => openOrBlank(name, bytes));
      // A pipe has no file to check a result against.
      const isHashed = "size" in bytes && bytes.size <= LARGEST_HASHED;
      this.located.set(path, {
        file,
        checksum: lazy(async () => (isHashed ? checksumOf(bytes) : undefined)),
      });
    }
    return this.located.get(path)!;
  }

  private async reopening(path: string, open: () => Promise<DataFile>): Promise<DataFile> {
    const opened = async (keeps = false): Promise<DataFile> => {
      const file = this.kept.get(path) ?? this.recent.get(path) ?? (await open());
      this.recent.delete(path);
      (keeps || this.kept.has(path) ? this.kept : this.recent).set(path, file);
      if (this.recent.size > MOST_KEPT_FOR_EVENTS) this.recent.delete([...this.recent.keys()][0]);
      return file;
    };
    const first = await opened();
    return {
      format: first.format,
      list: async () => (await opened()).list(),
      read: async (object, purpose) =>
        (await opened(purpose !== undefined && purpose !== "events")).read(object, purpose),
      ...(first.events && { events: async (object) => (await opened()).events!(object) }),
    };
  }
}

/** The same for every path and link to one file. One that is not there is left for its reader to refuse. */
function identityOfFile(path: string): { file: string; bytes?: number } {
  try {
    const { dev, ino, size } = statSync(path, { bigint: true });
    // Some network file systems number no file.
    return { file: ino > 0n ? `${dev}:${ino}` : realpathSync(path), bytes: Number(size) || 1 };
  } catch {
    return { file: path };
  }
}

/** A blank text file has no events, and no histogram either. A binary file of 0 bytes is a failed job's. */
async function openOrBlank(name: string, bytes: ByteSource | Uint8Array): Promise<DataFile> {
  const isSmallText = /\.([ct]sv|txt|dat)$/i.test(name) && "size" in bytes && bytes.size <= LARGEST_BLANK;
  const lines = isSmallText ? new TextDecoder().decode(await bytes.read(0, bytes.size)).split(/[\r\n]+/) : [];
  // pandas writes "" for a frame with no columns.
  if (!isSmallText || !lines.every((line) => isComment(line) || /^\s*("")?\s*$/.test(line)))
    return openFile(name, bytes);
  const cause = bytes.size === 0 ? "is empty (0 bytes)" : "has no rows of numbers";
  const refuse = (): Promise<never> =>
    Promise.reject(new InputError(`${name} ${cause}. Check the job that wrote it.`));
  return { format: "table", list: () => Promise.resolve([]), read: refuse, events: refuse };
}

async function checksumOf(bytes: ByteSource): Promise<string> {
  const hash = createHash("sha256");
  for await (const piece of piecesOf(bytes)) hash.update(piece);
  return hash.digest("hex");
}

import picomatch from "picomatch/posix.js";
import { sha256 } from "@noble/hashes/sha2";
import { bytesToHex } from "@noble/hashes/utils";
import { InputError } from "../../errors.js";
import { sourcesOfMatches, splitPattern } from "../../formats/analysis-file/patterns.js";
import { LARGEST_HASHED, type Locate } from "../../formats/analysis-file/locate.js";
import type { DataFile } from "../../formats/data-file.js";
import { openFile } from "../../formats/open-file.js";
import type { Dataset } from "../../histogram/types.js";
import type { GivenFile } from "../protocol.js";

const PIECE = 1 << 22;

interface Opened {
  file: DataFile;
  sha256?: string;
}

const opened = new Map<number, Opened>();

export function open(given: GivenFile): Promise<DataFile> {
  return openFile(given.name, {
    size: given.blob.size,
    read: (offset, length) => slice(given, offset, length),
  });
}

async function slice({ name, blob }: GivenFile, offset: number, length: number): Promise<Uint8Array> {
  try {
    return new Uint8Array(await blob.slice(offset, offset + length).arrayBuffer());
  } catch {
    throw new InputError(`${name} is a folder, or has changed on the disk. Drop the file on the page again.`);
  }
}

async function checksumOf(given: GivenFile): Promise<string | undefined> {
  if (given.blob.size > LARGEST_HASHED) return undefined;
  const hash = sha256.create();
  for (let offset = 0; offset < given.blob.size; offset += PIECE)
    hash.update(await slice(given, offset, PIECE));
  return bytesToHex(hash.digest());
}

/** Every step of a drag resolves the analysis anew, so a file and each of its objects are read once. */
async function openOnce(given: GivenFile): Promise<Opened> {
  if (!opened.has(given.id))
    opened.set(given.id, { file: remembering(await open(given)), sha256: await checksumOf(given) });
  return opened.get(given.id)!;
}

function remembering(file: DataFile): DataFile {
  const known = new Map<string, Dataset>();
  return {
    ...file,
    async read(object, purpose) {
      const key = `${purpose} ${object ?? ""}`;
      if (!known.has(key)) known.set(key, await file.read(object, purpose));
      return known.get(key)!;
    },
  };
}

/** A browser tells no folder of a dropped file, so a path is matched by its last part where it must be. */
export function locateAmong(files: readonly GivenFile[]): Locate {
  for (const id of opened.keys()) if (!files.some((file) => file.id === id)) opened.delete(id);
  const pathOf = new Map<GivenFile, string>();
  const locate = async (source: string): ReturnType<Locate> => {
    const ends = [source.length, ...Array.from(source.matchAll(/:/g), ({ index }) => index).reverse()];
    for (const end of ends) {
      const path = source.slice(0, end);
      const named = (name?: string): GivenFile | undefined => files.find((file) => file.name === name);
      const file = named(path) ?? named(path.split(/[\\/]/).at(-1));
      if (!file) continue;
      const [plain, earlier] = [path.replace(/^\.[\\/]/, ""), pathOf.get(file)];
      if (earlier !== undefined && earlier !== plain)
        throw new InputError(
          `${earlier} and ${plain} have one name, so a dropped ${file.name} could be either. Rename one, or start the page with "widebin explore ANALYSIS".`,
        );
      pathOf.set(file, plain);
      return { ...(await openOnce(file)), object: source.slice(end + 1) || undefined, bytes: file.blob.size };
    }
    throw new InputError(`The file of ${source} is not on this page. Drop it here.`);
  };
  const expand = (source: string): Promise<string[]> => {
    const pattern = splitPattern(source)?.pattern.replace(/^\.\//, "");
    if (!pattern) return Promise.resolve([source]);
    const matching = (own: string): string[] =>
      files.map(({ name }) => name).filter((name) => picomatch(own)(name.replace(/^\.\//, "")));
    const whole = matching(pattern);
    return Promise.resolve(
      sourcesOfMatches(source, whole.length > 0 ? whole : matching(pattern.split("/").at(-1)!)),
    );
  };
  return Object.assign(locate, { expand });
}

import { decompress as unzstd } from "fzstd";
import { InputError } from "../../../errors.js";
import type { ByteSource } from "../../data-file.js";
import { viewOf } from "../bytes.js";
import { checkObjects, checkUnpacked } from "../datasets.js";
import { bufferOf, decodeObject, openWithJsroot, textOf, type Key, type RootFile } from "./jsroot.js";
import { readRecord } from "./records.js";

/** The keys of a ROOT file, and the objects behind them. */
export class Folders {
  private constructor(
    private readonly name: string,
    readonly source: ByteSource,
    readonly file: RootFile,
  ) {}

  static async open(name: string, source: ByteSource): Promise<Folders> {
    await checkHeader(name, source);
    return new Folders(name, source, await openWithJsroot(source, unzstd));
  }

  async object<T>(key: Key, where: string): Promise<T> {
    return decodeObject(await readRecord(this.source, key, where), key.fClassName, key.fKeylen, this.file);
  }

  /** The keys of a folder or of the top one, by name: the newest cycle as "name", and each as "name;cycle". */
  async keys(folder?: Key): Promise<{ newest: Map<string, Key>; cycles: Map<string, Key> }> {
    const newest = new Map<string, Key>();
    const cycles = new Map<string, Key>();
    // jsroot adds a last key of its own to the top folder, for the descriptions of the classes.
    for (const key of folder ? await this.readKeys(folder) : this.file.fKeys.slice(0, -1)) {
      const name = textOf(key.fRealName ?? key.fName);
      cycles.set(`${name};${key.fCycle}`, key);
      if (key.fCycle > (newest.get(name)?.fCycle ?? -Infinity)) newest.set(name, key);
    }
    return { newest, cycles };
  }

  private async readKeys(folder: Key): Promise<Key[]> {
    const record = await readRecord(this.source, folder, this.name);
    const index = decodeObject<{ fSeekKeys: number; fNbytesKeys: number }>(
      record,
      "TDirectory",
      0,
      this.file,
    );
    if (index.fSeekKeys === 0) return [];
    checkUnpacked(index.fNbytesKeys, this.name);
    const buffer = bufferOf(await this.source.read(index.fSeekKeys, index.fNbytesKeys));
    buffer.readTKey();
    const length = buffer.ntoi4();
    checkObjects(length, this.name);
    return Array.from({ length }, () => buffer.readTKey());
  }
}

async function checkHeader(name: string, source: ByteSource): Promise<void> {
  const start = await source.read(0, Math.min(source.size, 64));
  if (String.fromCharCode(...start.subarray(0, 4)) !== "root")
    throw new InputError(`${name} does not start as a ROOT file does. Copy it again, or mend its extension.`);
  const view = viewOf(start);
  const isLarge = view.getUint32(4) >= 1_000_000;
  const pointer = (small: number, large: number): number =>
    isLarge ? Number(view.getBigUint64(large)) : view.getUint32(small);
  const end = pointer(12, 12);
  if (end > source.size)
    throw new InputError(`${name} is cut short: it has ${source.size} of its ${end} bytes. Copy it again.`);
  const descriptions = pointer(37, 45);
  if (descriptions === 0)
    throw new InputError(
      `${name} was never closed by the job that wrote it. Run the job again, or let ROOT recover the file.`,
    );
  // jsroot unpacks this record unchecked as it opens the file, so prove it sound first.
  const head = await source.read(descriptions, Math.min(source.size - descriptions, 1024));
  await readRecord(source, bufferOf(head).readTKey(), name);
}

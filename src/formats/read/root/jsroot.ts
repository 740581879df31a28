import * as untypedCore from "jsroot/core";
import * as untypedIo from "jsroot/io";
import type { ByteSource } from "../../data-file.js";
import { viewOf } from "../bytes.js";

// The one door to jsroot, which turns the bytes of an object into its members. It ships no types.

export interface Key {
  fName: string;
  /** The name with its quotes, which jsroot strips from `fName`. */
  fRealName?: string;
  fClassName: string;
  fCycle: number;
  fSeekKey: number;
  fKeylen: number;
  fNbytes: number;
  fObjlen: number;
}

export interface Collection<T> {
  arr: T[];
}

export interface RootFile {
  fKeys: Key[];
  findStreamerInfo(
    className: string,
    version?: number,
  ): { fElements?: Collection<{ fTypeName: string }> } | null;
}

interface Version {
  off: number;
  bytecnt?: number;
}

interface RootBuffer {
  o: number;
  fTagOffset: number;
  remain(): number;
  ntoi4(): number;
  readTKey(): Key;
  mapObject(tag: number, object: object): void;
  classStreamer(object: object, className: string): unknown;
  readFastArray(length: number, type: number): unknown;
  checkByteCount(version: Version, className?: string): boolean;
}

const io = untypedIo as unknown as {
  FileProxy: new () => object;
  TBuffer: new (view: DataView, position: number, file?: RootFile) => RootBuffer;
  openFile(proxy: object): Promise<RootFile>;
  R__unzip(view: DataView, size: number, quiet: boolean): Promise<DataView | null>;
};
const { internals } = untypedCore as unknown as { internals: Record<string, unknown> };

/** jsroot skips over an object that it misreads. That is fine for a drawing option, but not for these. */
const HOLDS_NUMBERS = /^(TH[123][CSILFD]?|TAxis|TMatrixT(Base)?<.*|TVectorT<.*)$/;

class CheckedBuffer extends io.TBuffer {
  override readFastArray(length: number, type: number): unknown {
    if (length > this.remain()) throw new RangeError(`an array of ${length} numbers runs past its object`);
    return super.readFastArray(length, type);
  }

  override checkByteCount(version: Version, className = ""): boolean {
    const fits = super.checkByteCount(version);
    if (!fits && HOLDS_NUMBERS.test(className))
      throw new Error(`a ${className} does not match its description`);
    return fits;
  }
}

export function bufferOf(bytes: Uint8Array, file?: RootFile): RootBuffer {
  return new CheckedBuffer(viewOf(bytes), 0, file);
}

export function decodeObject<T>(bytes: Uint8Array, className: string, keyLength: number, file: RootFile): T {
  const buffer = bufferOf(bytes, file);
  const object = {};
  buffer.fTagOffset = keyLength;
  buffer.mapObject(1, object);
  return buffer.classStreamer(object, className) as T;
}

/** Reads the top folder and the descriptions of the classes. */
export function openWithJsroot(
  source: ByteSource,
  unzstd: (packed: Uint8Array) => Uint8Array,
): Promise<RootFile> {
  // With a decoder in place, jsroot does not load its own, which is megabytes of WebAssembly.
  internals._ZstdStream ??= { decompress: unzstd };
  const proxy = Object.assign(new io.FileProxy(), {
    openFile: () => Promise.resolve(true),
    getFileName: () => "the file",
    getFileSize: () => source.size,
    readBuffer: async (offset: number, length: number) =>
      viewOf(await source.read(offset, Math.min(length, source.size - offset))),
  });
  return io.openFile(proxy);
}

/** Unpacks one compressed block, header included. */
export async function unpackWithJsroot(block: Uint8Array, output: Uint8Array): Promise<void> {
  const view = await io.R__unzip(viewOf(block), output.length, true);
  if (!view) throw new Error("a compressed block does not unpack");
  output.set(new Uint8Array(view.buffer));
}

/** jsroot gives one character for each byte, and ROOT's strings are mostly UTF-8. */
export function textOf(raw: string): string {
  if (!/[\x80-\xff]/.test(raw)) return raw;
  const text = new TextDecoder().decode(Uint8Array.from(raw, (character) => character.charCodeAt(0)));
  return text.includes("\ufffd") ? raw : text;
}

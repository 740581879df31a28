import * as untypedIo from "jsroot/io";
import { viewOf } from "../bytes.js";

// The one door to jsroot, which turns the bytes of an object into its members.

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
  extractStreamerInfos(buffer: RootBuffer): void;
  findStreamerInfo(
    className: string,
    version?: number,
  ): { fElements?: Collection<{ fTypeName: string }> } | null;
}

interface Version {
  off: number;
  bytecnt?: number;
}

interface Dimensions {
  fArrayDim?: number;
  fArrayLength?: number;
  fMaxIndex?: Uint32Array;
}

interface RootBuffer {
  fFile?: RootFile;
  fTagOffset: number;
  remain(): number;
  ntoi4(): number;
  readTKey(): Key;
  mapObject(tag: number, object: object): void;
  classStreamer(object: object, className: string): unknown;
  readFastArray(length: number, type: number): unknown;
  readNdimArray(member: Dimensions, readItem: unknown): unknown;
  checkByteCount(version: Version, className?: string): boolean;
}

const io = untypedIo as unknown as {
  addUserStreamer(className: string, read: (buffer: RootBuffer, object: object) => void): void;
  reconstructObject(className: string, object: DataView, descriptions: DataView): unknown;
  TBuffer: new (view: DataView, position: number, file?: RootFile) => RootBuffer;
  R__unzip(view: DataView, size: number, quiet: boolean): Promise<DataView | null>;
};

/** jsroot skips over an object that it misreads. That is fine for a drawing option, but not for these. */
const HOLDS_NUMBERS = /^(TH[123][CSILFD]?|TAxis|TMatrixT(Base)?<.*|TVectorT<.*)$/;

export class ArrayOverrun extends RangeError {
  constructor(readonly length: number) {
    super(`an array of ${length} numbers runs past its object`);
  }
}

class CheckedBuffer extends io.TBuffer {
  override readFastArray(length: number, type: number): unknown {
    if (length > this.remain()) throw new ArrayOverrun(length);
    return super.readFastArray(length, type);
  }

  /** jsroot takes the memory for whatever shape a class's description gives. */
  override readNdimArray(member: Dimensions, readItem: unknown): unknown {
    const { fArrayDim = 0, fArrayLength = 0, fMaxIndex = new Uint32Array(0) } = member;
    const cells = fMaxIndex.slice(0, fArrayDim).reduce((product, size) => product * (size || Infinity), 1);
    if (fArrayDim > fMaxIndex.length || Math.max(cells - 1, fArrayLength) > this.remain())
      throw new Error("the description of a class is garbled");
    return super.readNdimArray(member, readItem);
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

export function decodeObject<T>(bytes: Uint8Array, className: string, keyLength: number, file?: RootFile): T {
  const buffer = bufferOf(bytes, file);
  const object = {};
  buffer.fTagOffset = keyLength;
  buffer.mapObject(1, object);
  return buffer.classStreamer(object, className) as T;
}

/** Gives jsroot the descriptions of the classes, already unpacked and checked. */
export function fileWith(descriptions: Uint8Array, keyLength: number): RootFile {
  // jsroot does not export its class for files, but makes a blank one to decode a loose object.
  const emptyList = viewOf(Uint8Array.of(0, 3, 0, 0));
  io.addUserStreamer("BlankFile", ({ fFile }, object) => Object.assign(object, { file: fFile }));
  const { file } = io.reconstructObject("BlankFile", emptyList, emptyList) as { file: RootFile };
  const buffer = bufferOf(descriptions, file);
  buffer.fTagOffset = keyLength;
  file.extractStreamerInfos(buffer);
  return file;
}

/** Unpacks one LZ4 block, header included. */
export async function unpackLz4(block: Uint8Array, output: Uint8Array): Promise<void> {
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

import * as untypedIo from "jsroot/io";
import { viewOf } from "../bytes.js";

// The door to jsroot, which turns the bytes of an object into its members.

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

export interface Basket extends Key {
  fNevBuf: number;
  /** Where the values end, counted from the start of the key. */
  fLast: number;
  /** Of a basket that was saved inside its tree: the values, and where each entry starts. */
  contents?: DataView;
  offsets?: ArrayLike<number>;
}

export interface Collection<T> {
  arr: T[];
}

export interface RootFile {
  extractStreamerInfos(buffer: RootBuffer): void;
  findStreamerInfo(
    className: string,
    version?: number,
  ): { fElements?: Collection<{ fName: string; fTitle: string; fTypeName: string }> } | null;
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
  o: number;
  arr: DataView;
  shift(bytes: number): void;
  ntou1(): number;
  ntoi2(): number;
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

const INT = 3;

/** jsroot's own decoder misreads the baskets of a tree that was written with TIOFeatures. */
function readBasket(buffer: RootBuffer): Basket {
  const basket = buffer.classStreamer({}, "TKey") as Basket;
  const version = buffer.ntoi2();
  buffer.shift(4);
  const hasFeatures = buffer.ntoi4() < 0;
  if (hasFeatures) buffer.shift(1);
  basket.fNevBuf = buffer.ntoi4();
  basket.fLast = buffer.ntoi4();
  // The flag says what follows. 80 is added to it where the offsets are left out.
  const written = buffer.ntou1();
  const flag = written % 80;
  const readInts = (): Int32Array => buffer.readFastArray(buffer.ntoi4(), INT) as Int32Array;
  if (written < 80 && flag !== 0 && flag % 10 !== 2) {
    const mask = flag > 20 && flag < 40 ? 0xffffff : -1;
    if (basket.fNevBuf > 0) basket.offsets = readInts().map((offset) => offset & mask);
    if (flag > 40) readInts();
  }
  if (flag === 1 || flag > 10) {
    const size = version <= 1 ? buffer.ntoi4() : basket.fLast;
    if (size < 0 || size > buffer.remain()) throw new Error("a basket runs past its tree");
    const start = buffer.arr.byteOffset + buffer.o + basket.fKeylen;
    if (size > basket.fKeylen)
      basket.contents = new DataView(buffer.arr.buffer, start, size - basket.fKeylen);
    buffer.shift(size);
  }
  return basket;
}

class CheckedBuffer extends io.TBuffer {
  override classStreamer(object: object, className: string): unknown {
    return className === "TBasket"
      ? Object.assign(object, readBasket(this))
      : super.classStreamer(object, className);
  }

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
export function fileWith(descriptions?: Uint8Array, keyLength = 0): RootFile {
  // jsroot does not export its class for files, but makes a blank one to decode a loose object.
  const emptyList = viewOf(Uint8Array.of(0, 3, 0, 0));
  io.addUserStreamer("BlankFile", ({ fFile }, object) => Object.assign(object, { file: fFile }));
  const { file } = io.reconstructObject("BlankFile", emptyList, emptyList) as { file: RootFile };
  if (!descriptions) return file;
  const buffer = bufferOf(descriptions, file);
  buffer.fTagOffset = keyLength;
  file.extractStreamerInfos(buffer);
  return file;
}

/** Unpacks one LZ4 block, header included. */
export async function unpackLz4(block: Uint8Array, size: number): Promise<Uint8Array> {
  const view = await io.R__unzip(viewOf(block), size, true);
  if (!view) throw new Error("a compressed block does not unpack");
  return new Uint8Array(view.buffer);
}

/** jsroot gives one character for each byte, and ROOT's strings are mostly UTF-8. */
export function textOf(raw: string): string {
  if (!/[\x80-\xff]/.test(raw)) return raw;
  const text = new TextDecoder().decode(Uint8Array.from(raw, (character) => character.charCodeAt(0)));
  return text.includes("\ufffd") ? raw : text;
}

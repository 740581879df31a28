import adler32 from "adler-32";
import crc32 from "crc-32";
import { decompress as unzstd } from "fzstd";
import type { XXHashAPI } from "xxhash-wasm";
import type { ByteSource } from "../../data-file.js";
import { viewOf } from "../bytes.js";
import { checkUnpacked } from "../datasets.js";
import { inflateInto } from "../inflate.js";
import { nativeZlib } from "../native-zlib.js";
import { type Key, unpackLz4 } from "./jsroot.js";
import { unpackLzma2 } from "./lzma.js";

// jsroot verifies no checksum, so on its own it turns a flipped bit into another number.

const HEADER = 9;
const XZ_HEADER = 12;
const LARGEST_BLOCK = 0xffffff;
let xxhash: Promise<XXHashAPI> | undefined;

type Codec = (block: Uint8Array, size: number) => Promise<Uint8Array | false> | Uint8Array | false;

/** Each unpacks a block, or gives false where the format can tell that it is not sound. */
const CODECS: Record<string, Codec | undefined> = {
  async ZL(block, size) {
    if (nativeZlib.unpack) return nativeZlib.unpack(block.subarray(HEADER), size).catch(() => false);
    const output = new Uint8Array(size);
    await inflateInto(output, [block.subarray(HEADER + 2, -4)]);
    return adler32.buf(output) === viewOf(block).getInt32(block.length - 4) && output;
  },
  async CS(block, size) {
    const output = new Uint8Array(size);
    await inflateInto(output, [block.subarray(HEADER)]);
    return output;
  },
  async L4(block, size) {
    xxhash ??= import("xxhash-wasm").then((module) => module.default());
    const isSound = (await xxhash).h64Raw(block.subarray(HEADER + 8)) === viewOf(block).getBigUint64(HEADER);
    return isSound && unpackLz4(block, size);
  },
  XZ(block, size) {
    const [stream, output] = [block.subarray(HEADER), new Uint8Array(size)];
    const end = unpackLzma2(stream, XZ_HEADER + 4 * (stream[XZ_HEADER] + 1), output);
    const hasCrc32 = stream[7] === 1;
    return (
      (!hasCrc32 || crc32.buf(output) === viewOf(stream).getInt32(4 * Math.ceil(end / 4), true)) && output
    );
  },
  ZS(block, size) {
    // fzstd does not say how much it wrote: a mark that survives at the end shows a short block.
    const mark = [0xa5, 0x5a, 0xc3, 0x3c, 0x96, 0x69, 0xe1, 0x1e].slice(0, size);
    const output = new Uint8Array(size);
    const end = output.subarray(-mark.length);
    end.set(mark);
    unzstd(block.subarray(HEADER), output);
    return mark.some((byte, i) => end[i] !== byte) && output;
  },
};

/** The unpacked bytes of the object that a key points to. */
export async function readRecord(source: ByteSource, key: Key, where: string): Promise<Uint8Array> {
  checkUnpacked(Math.max(key.fObjlen, key.fNbytes), where);
  return unpack(await source.read(key.fSeekKey + key.fKeylen, key.fNbytes - key.fKeylen), key.fObjlen);
}

/** The start of an object of many blocks, without the time and memory that all of it takes. */
export async function readFirstBlock(source: ByteSource, key: Key): Promise<Uint8Array> {
  const size = key.fNbytes - key.fKeylen;
  const start = await source.read(key.fSeekKey + key.fKeylen, Math.min(size, HEADER + LARGEST_BLOCK));
  return key.fObjlen <= size ? start : unpackBlocks(start, uint24(start, 6));
}

function uint24(bytes: Uint8Array, at: number): number {
  return bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16);
}

export async function unpack(packed: Uint8Array, size: number): Promise<Uint8Array> {
  return size <= packed.length ? packed : unpackBlocks(packed, size);
}

async function unpackBlocks(packed: Uint8Array, size: number): Promise<Uint8Array> {
  let output: Uint8Array | undefined;
  for (let at = 0, filled = 0; filled < size;) {
    const codec = CODECS[String.fromCharCode(packed[at], packed[at + 1])];
    const end = at + HEADER + uint24(packed, at + 3);
    const length = uint24(packed, at + 6);
    if (!codec || end > packed.length || length === 0 || filled + length > size)
      throw new Error("a compressed block has a garbled header");
    const bytes = await codec(packed.subarray(at, end), length);
    if (!bytes || bytes.length !== length) throw new Error("a compressed block fails its checksum");
    if (length === size) return bytes;
    (output ??= new Uint8Array(size)).set(bytes, filled);
    at = end;
    filled += length;
  }
  return output ?? new Uint8Array(0);
}

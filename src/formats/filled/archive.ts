import crc32 from "crc-32";
import { Zip, ZipDeflate } from "fflate";
import { cellCount } from "../../numerics/grid.js";
import type { ByteSource } from "../data-file.js";
import { viewOf } from "../read/bytes.js";
import { checkUnpacked } from "../read/datasets.js";
import { headerEnd, parseHeader, PREAMBLE } from "../read/numpy/header.js";
import { readZipMember, type ZipMember } from "../read/numpy/zip.js";
import { checkLimit } from "../../limits.js";
import type { Member } from "./manifest.js";

/** The same on every day and in every time zone, as zip stores local time. */
const NO_DATE = new Date(2000, 0, 1, 12);
const MOST_MEMBERS = 0xffff;
const MOST_BYTES = 2 ** 31;

/** An npz of doubles in Fortran order. Each array is packed as it comes, so that hundreds are not held together. */
export class ArchiveWriter {
  readonly members: Member[] = [];
  private readonly pieces: Uint8Array[] = [];
  private readonly zip = new Zip((error, piece) => {
    if (error) throw error;
    this.pieces.push(piece.slice());
  });

  addArray(name: string, values: Float64Array, shape: readonly number[]): void {
    const text = `{'descr': '<f8', 'fortran_order': True, 'shape': (${shape.join(", ")},), }`;
    const header = `${text.padEnd(Math.ceil((text.length + 11) / 64) * 64 - 11)}\n`;
    const bytes = new Uint8Array(10 + header.length + 8 * values.length);
    bytes.set(Array.from(`\x93NUMPY\x01\0\0\0${header}`, (letter) => letter.charCodeAt(0)));
    const view = viewOf(bytes);
    view.setUint16(8, header.length, true);
    values.forEach((value, k) => view.setFloat64(10 + header.length + 8 * k, value, true));
    this.add(`${name}.npy`, bytes);
  }

  add(name: string, bytes: Uint8Array): void {
    const member = new ZipDeflate(name, { level: 3 });
    member.mtime = NO_DATE;
    this.zip.add(member);
    member.push(bytes, true);
    this.members.push({ name, crc: crc32.buf(bytes) });
  }

  finish(): Uint8Array {
    const wayOut = "Use fewer universes or bins.";
    checkLimit(this.members.length, MOST_MEMBERS, (count) => `The histograms take ${count} arrays`, wayOut);
    this.zip.end();
    const size = this.pieces.reduce((total, { length }) => total + length, 0);
    checkLimit(size, MOST_BYTES, (count) => `The histograms take ${count} bytes`, wayOut);
    const bytes = new Uint8Array(size);
    this.pieces.reduce((at, piece) => (bytes.set(piece, at), at + piece.length), 0);
    return bytes;
  }
}

export interface StoredNumbers {
  values: Float64Array;
  shape: number[];
}

/** Throws a plain error for what `ArchiveWriter` did not write, which is then reported as damage. */
export async function readNumbers(source: ByteSource, member: ZipMember): Promise<StoredNumbers> {
  checkUnpacked(member.size, member.name);
  const bytes = await readZipMember(source, member, member.size);
  const start = headerEnd(bytes.subarray(0, PREAMBLE), member.name);
  const { shape, type } = parseHeader(bytes.subarray(0, start));
  if (type !== "float64" || bytes.length !== start + 8 * cellCount(shape))
    throw new Error(`${member.name} is no array of doubles`);
  const [view, values] = [viewOf(bytes), new Float64Array(cellCount(shape))];
  for (let k = 0; k < values.length; k++) values[k] = view.getFloat64(start + 8 * k, true);
  return { values, shape };
}

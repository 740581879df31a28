import crc32 from "crc-32";
import type { ByteSource } from "../../data-file.js";
import { piecesOf, viewOf } from "../bytes.js";
import { checkObjects, checkUnpacked } from "../datasets.js";
import { inflateInto } from "../inflate.js";

// fflate unzips only what it is given whole, and checks no CRC, so the archive's index is read here.

export interface ZipMember {
  name: string;
  size: number;
  packedSize: number;
  offset: number;
  method: number;
  crc: number;
}

const SIGNATURE = { end: 0x06054b50, end64Locator: 0x07064b50, member: 0x02014b50 };
const SEE_ZIP64 = 0xffffffff;
const [STORED, DEFLATED] = [0, 8];

const uint64 = (view: DataView, at: number): number => Number(view.getBigUint64(at, true));

export async function listZip(source: ByteSource, name: string): Promise<ZipMember[]> {
  const { count, offset, size } = await findIndex(source);
  checkObjects(count, name);
  checkUnpacked(size, name);
  const index = await source.read(offset, size);
  const view = viewOf(index);
  const members: ZipMember[] = [];
  for (let at = 0; members.length < count;) {
    if (view.getUint32(at, true) !== SIGNATURE.member) throw new Error("the index of the archive is garbled");
    const extra = at + 46 + view.getUint16(at + 28, true);
    const comment = extra + view.getUint16(at + 30, true);
    const member = {
      name: new TextDecoder().decode(index.subarray(at + 46, extra)),
      method: view.getUint16(at + 10, true),
      crc: view.getInt32(at + 16, true),
      packedSize: view.getUint32(at + 20, true),
      size: view.getUint32(at + 24, true),
      offset: view.getUint32(at + 42, true),
    };
    widen(member, viewOf(index.subarray(extra, comment)));
    members.push(member);
    at = comment + view.getUint16(at + 32, true);
  }
  return members;
}

async function findIndex(source: ByteSource): Promise<{ count: number; offset: number; size: number }> {
  const length = Math.min(source.size, 0x10000 + 42);
  const tail = viewOf(await source.read(source.size - length, length));
  let at = length - 22;
  while (at >= 0 && tail.getUint32(at, true) !== SIGNATURE.end) at--;
  if (at < 0) throw new Error("the index that ends an npz archive is missing");
  if (at >= 20 && tail.getUint32(at - 20, true) === SIGNATURE.end64Locator) {
    const end = viewOf(await source.read(uint64(tail, at - 12), 56));
    return { count: uint64(end, 32), size: uint64(end, 40), offset: uint64(end, 48) };
  }
  const count = tail.getUint16(at + 10, true);
  return { count, size: tail.getUint32(at + 12, true), offset: tail.getUint32(at + 16, true) };
}

/** Takes the sizes that did not fit 32 bits from the Zip64 field. */
function widen(member: ZipMember, extra: DataView): void {
  for (let at = 0; at + 4 <= extra.byteLength; at += 4 + extra.getUint16(at + 2, true)) {
    if (extra.getUint16(at, true) !== 1) continue;
    (["size", "packedSize", "offset"] as const)
      .filter((key) => member[key] === SEE_ZIP64)
      .forEach((key, i) => (member[key] = uint64(extra, at + 4 + 8 * i)));
  }
}

/** The first `length` bytes of a member, checked against its CRC where that is all of it. */
export async function readZipMember(
  source: ByteSource,
  member: ZipMember,
  length: number,
): Promise<Uint8Array> {
  const header = viewOf(await source.read(member.offset, 30));
  const start = member.offset + 30 + header.getUint16(26, true) + header.getUint16(28, true);
  if (member.method !== STORED && member.method !== DEFLATED)
    throw new Error(`zip method ${member.method} is not one that NumPy writes`);
  const bytes = member.method === STORED ? await source.read(start, length) : new Uint8Array(length);
  if (member.method === DEFLATED)
    await inflateInto(bytes, piecesOf(source, start, start + member.packedSize));
  if (length === member.size && crc32.buf(bytes) !== member.crc)
    throw new Error("its checksum does not match");
  return bytes;
}

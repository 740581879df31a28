import type { ByteSource } from "../data-file.js";
import { isWide } from "./wide-integers.js";

/** A source that gives exactly the bytes asked for, or throws. */
export function sourceOf(bytes: Uint8Array | ByteSource): ByteSource {
  const size = "size" in bytes ? bytes.size : bytes.length;
  return {
    size,
    async read(offset, length, room) {
      if (!(offset >= 0 && length >= 0 && offset + length <= size))
        throw new RangeError(`it has ${size} bytes, but points to ${length} bytes at ${offset}`);
      const part =
        "size" in bytes ? await bytes.read(offset, length, room) : bytes.subarray(offset, offset + length);
      if (part.length !== length) throw new RangeError(`it ends at byte ${offset + part.length} of ${size}`);
      return part;
    },
  };
}

export async function* piecesOf(
  source: ByteSource,
  start = 0,
  end = source.size,
): AsyncGenerator<Uint8Array> {
  const step = 1 << 18;
  for (let at = start; at < end; at += step) yield await source.read(at, Math.min(step, end - at));
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

export interface NumberType {
  size: number;
  get(view: DataView, at: number, littleEndian?: boolean): number;
}

/** Binary numbers by their NumPy codes: a letter for the kind, then the size in bytes. */
export const NUMBER_TYPES: Record<string, NumberType | undefined> = {
  b1: { size: 1, get: (view, at) => (view.getUint8(at) ? 1 : 0) },
  i1: { size: 1, get: (view, at) => view.getInt8(at) },
  u1: { size: 1, get: (view, at) => view.getUint8(at) },
  i2: { size: 2, get: (view, at, little) => view.getInt16(at, little) },
  u2: { size: 2, get: (view, at, little) => view.getUint16(at, little) },
  i4: { size: 4, get: (view, at, little) => view.getInt32(at, little) },
  u4: { size: 4, get: (view, at, little) => view.getUint32(at, little) },
  i8: { size: 8, get: (view, at, little) => Number(view.getBigInt64(at, little)) },
  u8: { size: 8, get: (view, at, little) => Number(view.getBigUint64(at, little)) },
  f2: { size: 2, get: (view, at, little) => halfFloat(view.getUint16(at, little)) },
  f4: { size: 4, get: (view, at, little) => view.getFloat32(at, little) },
  f8: { size: 8, get: (view, at, little) => view.getFloat64(at, little) },
};

/** A bigint where a double would round a 64-bit integer. */
export function exactNumber(type: NumberType, view: DataView, at: number, little: boolean): number | bigint {
  const value = type.get(view, at, little);
  if (!isWide(value)) return value;
  if (type === NUMBER_TYPES.i8) return view.getBigInt64(at, little);
  return type === NUMBER_TYPES.u8 ? view.getBigUint64(at, little) : value;
}

function halfFloat(bits: number): number {
  const sign = bits >> 15 ? -1 : 1;
  const exponent = (bits >> 10) & 31;
  const fraction = (bits & 1023) / 1024;
  if (exponent === 31) return fraction ? NaN : sign * Infinity;
  return exponent === 0 ? sign * fraction * 2 ** -14 : sign * (1 + fraction) * 2 ** (exponent - 15);
}

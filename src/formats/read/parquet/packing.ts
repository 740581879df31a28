// Parquet's two ways to pack integers. hyparquet's own loop for ever on damage, and lose a bit of unsigned deltas.

const CUT = "a page ends within its values";

/** Reads bytes in order, and throws past their end. */
class Cursor {
  at = 0;
  constructor(private readonly bytes: Uint8Array) {}

  take(length: number): Uint8Array {
    if (!(length >= 0 && this.at + length <= this.bytes.length)) throw new Error(CUT);
    return this.bytes.subarray(this.at, (this.at += length));
  }

  byte(): number {
    if (this.at >= this.bytes.length) throw new Error(CUT);
    return this.bytes[this.at++];
  }

  /** Seven bits a byte, the lowest first. */
  count(): number {
    for (let total = 0, unit = 1; unit < 2 ** 35; unit *= 128) {
      const byte = this.byte();
      total += (byte & 127) * unit;
      if (byte < 128) return total;
    }
    throw new Error("a count in a page is garbled");
  }

  /** The same, with 0, 1, 2, … for 0, -1, 1, …. Gives its lower and its upper 32 bits. */
  signed(): [low: number, high: number] {
    for (let total = 0n, shift = 0n; shift < 70n; shift += 7n) {
      const byte = this.byte();
      total |= BigInt(byte & 127) << shift;
      if (byte >= 128) continue;
      const value = (total >> 1n) ^ -(total & 1n);
      return [Number(BigInt.asUintN(32, value)), Number(BigInt.asUintN(32, value >> 32n))];
    }
    throw new Error("a number in a page is garbled");
  }
}

/** Up to 32 bits, the lowest first. */
function bitsAt(bytes: Uint8Array, start: number, width: number): number {
  let value = 0;
  for (let got = -(start % 8), at = Math.floor(start / 8); got < width; got += 8, at++)
    value |= got < 0 ? bytes[at] >> -got : bytes[at] << got;
  return (width < 32 ? value & ~(-1 << width) : value) >>> 0;
}

/** Fills `output` from runs that each repeat one value, or pack several in `width` bits apiece. */
export function unpackRuns<T extends Uint8Array | Uint32Array>(
  bytes: Uint8Array,
  width: number,
  output: T,
): T {
  if (width > 8 * output.BYTES_PER_ELEMENT) throw new Error(`a page has indices of ${width} bits`);
  const cursor = new Cursor(bytes);
  for (let filled = 0; filled < output.length && width > 0;) {
    const header = cursor.count();
    const isPacked = header % 2 === 1;
    const length = Math.min(isPacked ? 4 * (header - 1) : header / 2, output.length - filled);
    if (isPacked) {
      const packed = cursor.take(Math.ceil((length * width) / 8));
      // Most levels have one bit or two, and so never straddle a byte.
      if (8 % width === 0)
        for (let k = 0, bit = 0; k < length; k++, bit += width)
          output[filled + k] = (packed[bit >>> 3] >> (bit & 7)) & ((1 << width) - 1);
      else for (let k = 0; k < length; k++) output[filled + k] = bitsAt(packed, k * width, width);
    } else output.fill(bitsAt(cursor.take(Math.ceil(width / 8)), 0, width), filled, filled + length);
    filled += length;
  }
  return output;
}

/** DELTA_BINARY_PACKED integers as plain ones of `size` bytes. Sums wrap round, so the sign does not matter here. */
export function unpackDeltas(bytes: Uint8Array, count: number, size: number): Uint8Array {
  const cursor = new Cursor(bytes);
  const [blockLength, parts, total] = [cursor.count(), cursor.count(), cursor.count()];
  const partLength = blockLength / parts;
  if (total < count || !(partLength > 0 && partLength % 8 === 0))
    throw new Error("a page of deltas is garbled");
  const view = new DataView(new ArrayBuffer(count * size));
  let [low, high] = cursor.signed();
  let filled = 0;
  const keep = (): void => {
    view.setUint32(filled * size, low, true);
    if (size === 8) view.setUint32(filled * size + 4, high, true);
    filled++;
  };
  keep();
  while (filled < count) {
    const [leastLow, leastHigh] = cursor.signed();
    for (const width of cursor.take(parts)) {
      const length = Math.min(partLength, count - filled);
      if (length === 0) break;
      if (width > 64) throw new Error(`a page has deltas of ${width} bits`);
      const packed = cursor.take(Math.ceil((length * width) / 8));
      for (let k = 0; k < length; k++) {
        const sum = low + leastLow + bitsAt(packed, k * width, Math.min(width, 32));
        const upper = width > 32 ? bitsAt(packed, k * width + 32, width - 32) : 0;
        low = sum >>> 0;
        high = (high + leastHigh + upper + Math.floor(sum / 2 ** 32)) >>> 0;
        keep();
      }
    }
  }
  return new Uint8Array(view.buffer);
}

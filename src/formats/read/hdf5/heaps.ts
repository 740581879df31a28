import { viewOf } from "../bytes.js";

/** "GCOL", version 1 and three zeros. */
const SIGNATURE = [0x47, 0x43, 0x4f, 0x4c, 1, 0, 0, 0];
/** A heap and each object in it start with this many bytes, of which the second half is a size. */
const HEADER = 16;

/** Pickles and text lie in global heaps, and the library loops for ever on one whose sizes do not add up. */
export function checkHeaps(bytes: Uint8Array): void {
  const view = viewOf(bytes);
  const sizeAt = (at: number): number => view.getUint32(at + HEADER / 2, true);
  for (let start = -1; (start = bytes.indexOf(SIGNATURE[0], start + 1)) >= 0;) {
    if (bytes[start + 1] !== SIGNATURE[1] || SIGNATURE.some((byte, k) => bytes[start + k] !== byte)) continue;
    const end = start + sizeAt(start);
    for (let at = start + HEADER; at + HEADER <= Math.min(end, bytes.length);) {
      const isFreeSpace = view.getUint16(at, true) === 0;
      const length = isFreeSpace ? sizeAt(at) : HEADER + 8 * Math.ceil(sizeAt(at) / 8);
      if (length < HEADER || at + length > end) throw new Error("a heap of text or pickles is garbled");
      at += length;
    }
    start = Math.max(start, end - 1);
  }
}

import { Inflate } from "fflate";

/** Deflate expands up to a thousandfold, so small steps keep an overrun small. */
export const INFLATE_STEP = 1 << 14;

/** Fills `output` from a raw deflate stream, and goes no further. */
export async function inflateInto(
  output: Uint8Array,
  pieces: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
): Promise<void> {
  let filled = 0;
  const stream = new Inflate((part) => {
    output.set(part.subarray(0, Math.max(0, output.length - filled)), Math.min(filled, output.length));
    filled += part.length;
  });
  for await (const piece of pieces)
    for (let at = 0; at < piece.length; at += INFLATE_STEP) {
      stream.push(piece.subarray(at, at + INFLATE_STEP));
      if (filled >= output.length) return;
    }
  stream.push(new Uint8Array(0), true);
  if (filled < output.length) throw new Error(`it unpacks to ${filled} bytes in place of ${output.length}`);
}

// Taking and collecting new arrays for every batch of events would cost more than the work on them.

let block = new ArrayBuffer(0);
/** Undefined outside `withScratch`. */
let used: number | undefined;

/** Within this work, `doubles` and `wholes` lend their arrays. None of them may be kept beyond it. */
export function withScratch(work: () => void): void {
  const before = used;
  used ??= 0;
  try {
    work();
  } finally {
    used = before;
  }
}

function lent(length: number): number {
  if (used! + 8 * length > block.byteLength) block = new ArrayBuffer(2 * (used! + 8 * length));
  return (used! += 8 * length) - 8 * length;
}

/** An array of which the caller sets every element. */
export function doubles(length: number): Float64Array {
  if (used === undefined) return new Float64Array(length);
  const offset = lent(length);
  return new Float64Array(block, offset, length);
}

export function wholes(length: number): Int32Array {
  if (used === undefined) return new Int32Array(length);
  const offset = lent(Math.ceil(length / 2));
  return new Int32Array(block, offset, length);
}

/** Gives arrays that all start in the same memory, each with what the one before held. */
export function reused(): (length: number) => Float64Array {
  let room = new Float64Array(0);
  return (length) => {
    if (length > room.length) {
      const held = room;
      (room = new Float64Array(Math.max(length, 2 * held.length))).set(held);
    }
    return room.subarray(0, length);
  };
}

const BLOCK_BYTES = 2 ** 14;

/** New zero vectors cut from shared blocks, since making a buffer takes as long as a step of a small problem. */
export class VectorSupply {
  private block = new ArrayBuffer(0);
  private used = 0;

  take(length: number): Float64Array {
    if (this.used + 8 * length > this.block.byteLength) {
      this.block = new ArrayBuffer(Math.max(8 * length, BLOCK_BYTES));
      this.used = 0;
    }
    const vector = new Float64Array(this.block, this.used, length);
    this.used += 8 * length;
    return vector;
  }
}

import type { EventColumn } from "../data-file.js";

const FIRST_ROOM = 1024;
const bits = new Float64Array(1);
const words = new Uint32Array(bits.buffer);

/** Numbers the keys that it meets, in typed arrays: a Map of millions would not fit on the heap. Keys are exact to 64 bits. */
export class KeyIndex {
  size = 0;
  private values: Float64Array;
  private remainders: Int16Array;
  /** Open addressing: one more than a key's number, or 0 where the slot is free. At most half are taken. */
  private slots = new Int32Array(2 * FIRST_ROOM);

  constructor(private readonly width: number) {
    this.values = new Float64Array(width * FIRST_ROOM);
    this.remainders = new Int16Array(width * FIRST_ROOM);
  }

  /** The number of the key of entry `k`. A new one gets the next. */
  numberOf(columns: readonly EventColumn[], k: number): number {
    if (2 * this.size === this.slots.length) this.grow();
    for (let c = 0, at = this.size * this.width; c < this.width; c++, at++) {
      // Adding zero makes −0 the same bits as 0.
      this.values[at] = columns[c].values[k] + 0;
      this.remainders[at] = columns[c].remainders?.[k] ?? 0;
    }
    const slot = this.slotOf(this.size);
    return (this.slots[slot] ||= ++this.size) - 1;
  }

  /** The slot that holds an equal key, or the free one where it belongs. */
  private slotOf(key: number): number {
    const { values, remainders, slots, width } = this;
    let hash = 0;
    for (let at = key * width; at < (key + 1) * width; at++) {
      bits[0] = values[at];
      hash = mixed(mixed(mixed(hash ^ words[0]) ^ words[1]) ^ remainders[at]);
    }
    for (let slot = hash & (slots.length - 1); ; slot = (slot + 1) & (slots.length - 1)) {
      if (slots[slot] === 0) return slot;
      const [own, other] = [key * width, (slots[slot] - 1) * width];
      let c = 0;
      while (
        c < width &&
        values[own + c] === values[other + c] &&
        remainders[own + c] === remainders[other + c]
      )
        c++;
      if (c === width) return slot;
    }
  }

  private grow(): void {
    const { values, remainders } = this;
    this.values = new Float64Array(2 * values.length);
    this.values.set(values);
    this.remainders = new Int16Array(2 * remainders.length);
    this.remainders.set(remainders);
    this.slots = new Int32Array(2 * this.slots.length);
    for (let key = 0; key < this.size; key++) this.slots[this.slotOf(key)] = key + 1;
  }
}

/** The odd factor carries each bit upward, and the shift brings the high bits down again. */
function mixed(word: number): number {
  const product = Math.imul(word ^ (word >>> 16), 0x9e3779b1);
  return product ^ (product >>> 15);
}

import { viewOf } from "../bytes.js";

// LZMA2, after the specification in the LZMA SDK. jsroot's decoder stops at the end of the first chunk,
// and so fails on any object or basket that packs to more than 64 kB.

/** Where each group of probabilities starts in the one table. */
const [IS_MATCH, IS_REP, IS_REP0, IS_REP1, IS_REP2, IS_LONG_REP0] = [0, 192, 204, 216, 228, 240];
const [SLOT, SPECIAL, ALIGN, MATCH_LENGTH, REP_LENGTH, LITERAL] = [432, 688, 803, 819, 1333, 1847];
/** States from this one on follow a match, and those below it a literal. */
const AFTER_MATCH = 7;

/** Fills `output` from the chunks that start at `at`, and returns where they end. */
export function unpackLzma2(input: Uint8Array, at: number, output: Uint8Array): number {
  const view = viewOf(input);
  let decoder: Decoder | undefined;
  let filled = 0;
  for (let control; (control = view.getUint8(at)) !== 0;) {
    const isPacked = control >= 0x80;
    const size = (isPacked ? (control & 31) << 16 : 0) + view.getUint16(at + 1) + 1;
    const start = at + (control >= 0xc0 ? 6 : isPacked ? 5 : 3);
    const end = start + (isPacked ? view.getUint16(at + 3) + 1 : size);
    if (control >= 0xa0) decoder = new Decoder(output, control >= 0xc0 ? input[at + 5] : decoder?.settings);
    if (filled + size > output.length || end > input.length) throw new Error("an LZMA chunk is too long");
    if (!isPacked) output.set(input.subarray(start, end), filled);
    else if (!decoder?.decode(input.subarray(start, end), filled, filled + size))
      throw new Error("an LZMA chunk is garbled");
    filled += size;
    at = end;
  }
  if (filled < output.length) throw new Error("an LZMA block ends early");
  return at + 1;
}

class Decoder {
  private readonly odds: Uint16Array;
  private readonly contextBits: number;
  private readonly literalMask: number;
  private readonly positionMask: number;
  /** The last four distances, less one, the latest first. */
  private readonly distances = [0, 0, 0, 0];
  private state = 0;
  private input: Uint8Array = new Uint8Array(0);
  private at = 0;
  private range = 0;
  private code = 0;

  constructor(
    private readonly output: Uint8Array,
    readonly settings = 0,
  ) {
    const literalBits = Math.floor(settings / 9) % 5;
    this.contextBits = settings % 9;
    this.literalMask = (1 << literalBits) - 1;
    this.positionMask = (1 << Math.floor(settings / 45)) - 1;
    this.odds = new Uint16Array(LITERAL + (0x300 << (this.contextBits + literalBits))).fill(1024);
  }

  /** Whether the chunk filled the output from `position` to `end` and closed as a sound one does. */
  decode(input: Uint8Array, position: number, end: number): boolean {
    const { output, distances } = this;
    [this.input, this.at, this.range, this.code] = [input, 5, 0xffffffff, viewOf(input).getUint32(1)];
    while (position < end) {
      const phase = position & this.positionMask;
      if (!this.bit(IS_MATCH + 16 * this.state + phase)) {
        output[position] = this.literal(position++);
        continue;
      }
      const stop = position + (this.bit(IS_REP + this.state) ? this.repeat(phase) : this.match(phase));
      const back = distances[0] + 1;
      if (back > position || stop > end) return false;
      for (; position < stop; position++) output[position] = output[position - back];
    }
    return this.code === 0 && this.at === input.length;
  }

  private literal(position: number): number {
    const { output, state, contextBits } = this;
    const previous = position > 0 ? output[position - 1] : 0;
    const context = ((position & this.literalMask) << contextBits) + (previous >> (8 - contextBits));
    const base = LITERAL + 0x300 * context;
    let symbol = 1;
    if (state >= AFTER_MATCH)
      for (let expected = output[position - this.distances[0] - 1]; symbol < 0x100; expected <<= 1) {
        const guess = (expected >> 7) & 1;
        symbol = 2 * symbol + this.bit(base + 0x100 * (1 + guess) + symbol);
        if ((symbol & 1) !== guess) break;
      }
    while (symbol < 0x100) symbol = 2 * symbol + this.bit(base + symbol);
    this.state = state < 4 ? 0 : state < 10 ? state - 3 : state - 6;
    return symbol - 0x100;
  }

  /** The length of a copy from a new distance. */
  private match(phase: number): number {
    this.state = this.state < AFTER_MATCH ? 7 : 10;
    const length = this.length(MATCH_LENGTH, phase);
    const slot = this.tree(SLOT + 64 * Math.min(length - 2, 3), 6);
    const bits = (slot >> 1) - 1;
    const least = slot < 4 ? slot : (2 + (slot & 1)) * 2 ** bits;
    let rest = 0;
    if (slot >= 14) rest = 16 * this.plainBits(bits - 4) + this.reversedTree(ALIGN, 4);
    else if (slot >= 4) rest = this.reversedTree(SPECIAL + least - slot, bits);
    this.useDistance(least + rest, 3);
    return length;
  }

  /** The length of a copy from one of the last four distances. */
  private repeat(phase: number): number {
    const { state } = this;
    if (this.bit(IS_REP0 + state)) {
      const which = this.bit(IS_REP1 + state) ? 2 + this.bit(IS_REP2 + state) : 1;
      this.useDistance(this.distances[which], which);
    } else if (!this.bit(IS_LONG_REP0 + 16 * state + phase)) {
      this.state = state < AFTER_MATCH ? 9 : 11;
      return 1;
    }
    this.state = state < AFTER_MATCH ? 8 : 11;
    return this.length(REP_LENGTH, phase);
  }

  private useDistance(distance: number, dropped: number): void {
    for (let i = dropped; i > 0; i--) this.distances[i] = this.distances[i - 1];
    this.distances[0] = distance;
  }

  private length(base: number, phase: number): number {
    if (!this.bit(base)) return 2 + this.tree(base + 2 + 8 * phase, 3);
    if (!this.bit(base + 1)) return 10 + this.tree(base + 130 + 8 * phase, 3);
    return 18 + this.tree(base + 258, 8);
  }

  private tree(base: number, bits: number): number {
    let node = 1;
    for (let i = 0; i < bits; i++) node = 2 * node + this.bit(base + node);
    return node - (1 << bits);
  }

  private reversedTree(base: number, bits: number): number {
    const forward = this.tree(base, bits);
    let value = 0;
    for (let i = 0; i < bits; i++) value = 2 * value + ((forward >> i) & 1);
    return value;
  }

  private plainBits(count: number): number {
    let value = 0;
    for (let i = 0; i < count; i++) {
      this.range >>>= 1;
      const bit = this.code >= this.range ? 1 : 0;
      this.code -= bit * this.range;
      value = 2 * value + bit;
      this.refill();
    }
    return value;
  }

  private bit(index: number): number {
    const odds = this.odds[index];
    const bound = (this.range >>> 11) * odds;
    const bit = this.code < bound ? 0 : 1;
    this.range = bit ? this.range - bound : bound;
    this.code -= bit * bound;
    this.odds[index] = bit ? odds - (odds >> 5) : odds + ((2048 - odds) >> 5);
    this.refill();
    return bit;
  }

  private refill(): void {
    if (this.range >= 1 << 24) return;
    this.range *= 256;
    this.code = this.code * 256 + this.input[this.at++];
  }
}

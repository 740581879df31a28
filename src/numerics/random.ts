import poisson from "@stdlib/random-base-poisson";
import { normalCritical } from "./distributions.js";

/** Below this mean, stdlib counts events one by one. */
const FEW_EVENTS = 30;

/** Reproducible random numbers in independent streams, from Blackman and Vigna's xoshiro128**. */
export class Random {
  private readonly state = new Uint32Array(4);
  private readonly drawPoisson = poisson.factory({ prng: () => this.uniform() });

  constructor(
    private readonly seed: number,
    stream = 0,
  ) {
    this.startStream(stream);
  }

  /** From here on, the numbers depend only on the seed and this index. */
  startStream(index: number): void {
    const { state } = this;
    state.set([this.seed % 2 ** 32, this.seed / 2 ** 32, index % 2 ** 32, index / 2 ** 32]);
    // Each pass is invertible, so no two streams start from the same state.
    for (let k = 0; k < 12; k++) state[k % 4] += scramble(state[(k + 3) % 4] + Math.imul(k + 1, 0x9e3779b9));
  }

  /** Uniform on the open interval (0, 1). */
  uniform(): number {
    return ((this.next() >>> 6) * 2 ** 26 + (this.next() >>> 6) + 0.5) / 2 ** 52;
  }

  normal(): number {
    return normalCritical(this.uniform());
  }

  poisson(mean: number): number {
    if (!(mean > 0)) return 0;
    if (mean >= FEW_EVENTS) return this.drawPoisson(mean);
    // Knuth's method, as stdlib has it, but with one exponential for the draw and not one for each event.
    const least = Math.exp(-mean);
    let count = 0;
    for (let product = this.uniform(); product > least; product *= this.uniform()) count++;
    return count;
  }

  private next(): number {
    const s = this.state;
    const result = Math.imul(rotateLeft(Math.imul(s[1], 5), 7), 9);
    const shifted = s[1] << 9;
    s[2] ^= s[0];
    s[3] ^= s[1];
    s[1] ^= s[2];
    s[0] ^= s[3];
    s[2] ^= shifted;
    s[3] = rotateLeft(s[3], 11);
    return result;
  }
}

function rotateLeft(word: number, bits: number): number {
  return (word << bits) | (word >>> (32 - bits));
}

function scramble(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}

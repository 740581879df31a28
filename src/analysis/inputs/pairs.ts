import type { Numbers } from "../../histogram/types.js";
import { checkLimit, LIMITS } from "../../limits.js";
import { Matrix } from "../../numerics/matrix.js";

// An event adds a = Σ u to each slot, summed over its entries, and the covariance of the slots is Σ a aᵀ. That is the
// Σ u² of independent entries, plus u u′ for each pair of entries in one event.

/** The sums of u u′ by the slots of the two entries. Each pair is listed once, and counts both ways. */
export interface Pairs {
  first: Int32Array;
  second: Int32Array;
  products: Float64Array;
}

/** Entries, in the rising order of their events. */
export interface Marks {
  events: Numbers;
  /** −1 for one that does not count. */
  slots: Int32Array;
  weights?: Numbers;
}

/** The lower triangle of all the pairs of slots, row after row. Its size does not grow with the events. */
export function emptyPairSums(slots: number, where: string): Float64Array {
  const size = (slots * (slots + 1)) / 2;
  checkLimit(
    size,
    LIMITS.cells,
    (count) => `${where}: entries of one event are correlated, which takes sums for ${count} pairs of bins`,
    "Use fewer bins.",
  );
  return new Float64Array(size);
}

export function addPair(sums: Float64Array, one: number, other: number, product: number): void {
  sums[placeOf(one, other)] += product;
}

function placeOf(one: number, other: number): number {
  return one > other ? (one * (one + 1)) / 2 + other : (other * (other + 1)) / 2 + one;
}

/** Adds every pair of entries that share an event, within each list and between them. */
export function addPairs(sums: Float64Array, lists: readonly Marks[]): void {
  const next = new Int32Array(lists.length);
  const [slots, weights]: number[][] = [[], []];
  for (;;) {
    let event = Infinity;
    for (let l = 0; l < lists.length; l++)
      if (next[l] < lists[l].events.length) event = Math.min(event, lists[l].events[next[l]]);
    if (event === Infinity) return;
    let count = 0;
    for (let l = 0; l < lists.length; l++)
      for (const list = lists[l]; next[l] < list.events.length && list.events[next[l]] === event; next[l]++) {
        const slot = list.slots[next[l]];
        if (slot < 0) continue;
        const weight = list.weights ? list.weights[next[l]] : 1;
        for (let k = 0; k < count; k++) addPair(sums, slot, slots[k], weight * weights[k]);
        slots[count] = slot;
        weights[count++] = weight;
      }
  }
}

/** Adds each entry with itself, which makes the sums the whole of Σ a aᵀ. */
export function addSquares(sums: Float64Array, lists: readonly Marks[]): void {
  for (const { slots, weights } of lists)
    slots.forEach((slot, k) => slot >= 0 && addPair(sums, slot, slot, (weights ? weights[k] ** 2 : 1) / 2));
}

/** An element of the matrix that the sums stand for. */
export function pairAt(sums: Float64Array, one: number, other: number): number {
  return sums[placeOf(one, other)] * (one === other ? 2 : 1);
}

/** The sums that are not zero, if there are any. `targets` has the new slot of each, or −1 to leave it out. */
export function pairsIn(sums: Float64Array, targets: Int32Array): Pairs | undefined {
  const [first, second, products]: number[][] = [[], [], []];
  for (let one = 0, at = 0; one < targets.length; one++)
    for (let other = 0; other <= one; other++, at++) {
      if (sums[at] === 0 || targets[one] < 0 || targets[other] < 0) continue;
      first.push(targets[one]);
      second.push(targets[other]);
      products.push(sums[at]);
    }
  if (products.length === 0) return undefined;
  return {
    first: Int32Array.from(first),
    second: Int32Array.from(second),
    products: Float64Array.from(products),
  };
}

/** Px, where P is what the pairs add to the covariance of the slots. */
export function pairsTimes({ first, second, products }: Pairs, x: Float64Array): Float64Array {
  const result = new Float64Array(x.length);
  for (let k = 0; k < products.length; k++) {
    result[first[k]] += products[k] * x[second[k]];
    result[second[k]] += products[k] * x[first[k]];
  }
  return result;
}

/** P among the first slots, as many as `factors`, with each row and each column multiplied by its factor. */
export function pairMatrix(lists: readonly Pairs[], factors: Float64Array): Matrix {
  const size = factors.length;
  const matrix = new Matrix(size, size);
  for (const { first, second, products } of lists)
    products.forEach((product, k) => {
      const [i, j] = [first[k], second[k]];
      if (i >= size || j >= size) return;
      matrix.add(i, j, product * factors[i] * factors[j]);
      matrix.add(j, i, product * factors[i] * factors[j]);
    });
  return matrix;
}

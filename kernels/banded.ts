import { addMultiple, dot } from "./dense";
import { add, at, get, pairBytes, plusPair, set } from "./memory";

/** Below this band, a call to a vector loop costs more than it saves. */
const NARROW = 3;

export function addProducts(target: usize, a: usize, b: usize, length: i32, factor: f64): void {
  const factors = f64x2.splat(factor);
  for (let i: usize = 0, end = pairBytes(length); i < end; i += 16)
    v128.store(target + i, plusPair(v128.load(target + i), f64x2.mul(factors, v128.load(a + i)), b + i));
  if (length & 1) add(target, length - 1, factor * get(a, length - 1) * get(b, length - 1));
}

function multiplyBy(x: usize, factors: usize, length: i32): void {
  for (let i: usize = 0, end = pairBytes(length); i < end; i += 16)
    v128.store(x + i, f64x2.mul(v128.load(x + i), v128.load(factors + i)));
  if (length & 1) set(x, length - 1, get(x, length - 1) * get(factors, length - 1));
}

function shortDot(a: usize, b: usize, length: i32): f64 {
  if (length > NARROW) return dot(a, b, length);
  let sum: f64 = 0;
  for (let i = 0; i < length; i++) sum += get(a, i) * get(b, i);
  return sum;
}

export function factoriseBand(L: usize, stride: i32, size: i32, band: i32, floor: f64): void {
  for (let i = 0; i < size; i++) {
    const first = max(i - band, 0);
    const row = at(L, i * stride + first);
    let squares: f64 = 0;
    for (let k = 0, above = at(L, first * stride + first); k < i - first; k++, above = at(above, stride)) {
      const entry = (get(row, k) - inline.always(shortDot(row, above, k))) * get(above, k);
      set(row, k, entry);
      squares += entry * entry;
    }
    const diagonal = get(row, i - first);
    const pivot = diagonal * (1 + floor) - squares;
    set(row, i - first, 1 / sqrt<f64>(pivot > floor * diagonal ? pivot : floor * diagonal));
  }
}

function addIntoDiagonal(L: usize, size: i32, rows: usize, count: i32, weights: usize): void {
  for (let i = 0; i < count; i++, rows = at(rows, 4))
    add(L, <i32>get(rows, 0), get(weights, <i32>get(rows, 1)) * get(rows, 3) * get(rows, 3));
  for (let i: usize = 0, end = pairBytes(size); i < end; i += 16)
    v128.store(L + i, f64x2.div(f64x2.splat(1), f64x2.sqrt(v128.load(L + i))));
  if (size & 1) set(L, size - 1, 1 / sqrt<f64>(get(L, size - 1)));
}

export function rotateIntoBand(
  L: usize,
  size: i32,
  band: i32,
  rows: usize,
  count: i32,
  weights: usize,
  x: usize,
): void {
  if (band == 0) return addIntoDiagonal(L, size, rows, count, weights);
  for (let i = 0, reach = 0; i < count; i++, rows = at(rows, band + 4)) {
    const first = <i32>get(rows, 0);
    let weight = get(weights, <i32>get(rows, 1));
    reach = max(reach, <i32>get(rows, 2));
    const length = reach - first;
    for (let k = 0; k < length; k++) set(x, k, get(rows, k + 3));
    for (let k = 0, pivot = at(L, first * (band + 1)); k < length; k++, pivot = at(pivot, band + 1)) {
      const lead = get(x, k);
      if (lead == 0) continue;
      const old = load<f64>(pivot);
      const grown = old + weight * lead * lead;
      const inverse = 1 / grown;
      const kept = old * inverse;
      const taken = weight * lead * inverse;
      store<f64>(pivot, grown);
      weight *= kept;
      for (let l = k + 1, below = at(pivot, band); l < length; l++, below = at(below, band)) {
        const entry = get(x, l);
        const factor = load<f64>(below);
        set(x, l, entry - lead * factor);
        store<f64>(below, kept * factor + taken * entry);
      }
    }
  }
  for (let j = 0, pivot = L; j < size; j++, pivot = at(pivot, band + 1)) {
    const root = sqrt<f64>(load<f64>(pivot));
    store<f64>(pivot, 1 / root);
    for (let l = 1, last = min(band, size - 1 - j); l <= last; l++)
      set(pivot, l * band, get(pivot, l * band) * root);
  }
}

export function forwardInBand(L: usize, stride: i32, size: i32, band: i32, x: usize): void {
  if (stride == 0) return multiplyBy(x, L, size);
  for (let i = 0; i < size; i++) {
    const length = min(i, band);
    const row = at(L, i * stride + i - length);
    set(x, i, (get(x, i) - inline.always(shortDot(row, at(x, i - length), length))) * get(row, length));
  }
}

export function backwardInBand(L: usize, stride: i32, size: i32, band: i32, x: usize): void {
  if (stride == 0) return multiplyBy(x, L, size);
  for (let i = size - 1; i >= 0; i--) {
    const length = min(i, band);
    const row = at(L, i * stride + i - length);
    const value = get(x, i) * get(row, length);
    set(x, i, value);
    if (length > NARROW) addMultiple(at(x, i - length), row, length, -value);
    else for (let k = 0; k < length; k++) add(x, i - length + k, -value * get(row, k));
  }
}

export function undoForwardInBand(L: usize, stride: i32, size: i32, band: i32, x: usize): void {
  for (let i = size - 1; i >= 0; i--) {
    const length = min(i, band);
    const row = at(L, i * stride + i - length);
    set(x, i, get(x, i) / get(row, length) + inline.always(shortDot(row, at(x, i - length), length)));
  }
}

export function undoBackwardInBand(L: usize, stride: i32, size: i32, band: i32, x: usize): void {
  for (let i = 0; i < size; i++) {
    const length = min(i, band);
    const row = at(L, i * stride + i - length);
    const value = get(x, i);
    set(x, i, value / get(row, length));
    if (length > 0) addMultiple(at(x, i - length), row, length, value);
  }
}

export function divideColumns(
  Y: usize,
  M: usize,
  length: i32,
  count: i32,
  L: usize,
  stride: i32,
  band: i32,
): void {
  const bytes = at(0, length);
  for (let j = 0; j < count; j++, Y += bytes, M += bytes) {
    const diagonal = at(L, j * stride + j);
    const scale = v128.load64_splat(diagonal);
    const reach = min(j, band);
    for (let i: usize = 0; i < bytes; i += 32) {
      let low = v128.load(M + i);
      let high = v128.load(M + i, 16);
      for (let k = 1, earlier = Y + i - bytes; k <= reach; k++, earlier -= bytes) {
        const factor = v128.load64_splat(at(diagonal, -k));
        low = f64x2.sub(low, f64x2.mul(factor, v128.load(earlier)));
        high = f64x2.sub(high, f64x2.mul(factor, v128.load(earlier, 16)));
      }
      v128.store(Y + i, f64x2.mul(low, scale));
      v128.store(Y + i, f64x2.mul(high, scale), 16);
    }
  }
}

export function addGram(S: usize, stride: i32, M: usize, length: i32, count: i32): void {
  const bytes = at(0, length);
  for (let i = 0; i < length; i += 4) {
    for (let j = 0; j <= i; j += 4) {
      const first = at(S, i * stride + j);
      const second = at(first, stride);
      const third = at(second, stride);
      const fourth = at(third, stride);
      let sum0 = v128.load(first);
      let sum1 = v128.load(first, 16);
      let sum2 = v128.load(second);
      let sum3 = v128.load(second, 16);
      let sum4 = v128.load(third);
      let sum5 = v128.load(third, 16);
      let sum6 = v128.load(fourth);
      let sum7 = v128.load(fourth, 16);
      for (let k = 0, a = at(M, i), b = at(M, j); k < count; k++, a += bytes, b += bytes) {
        const low = v128.load(b);
        const high = v128.load(b, 16);
        let factor = v128.load64_splat(a);
        sum0 = f64x2.add(sum0, f64x2.mul(factor, low));
        sum1 = f64x2.add(sum1, f64x2.mul(factor, high));
        factor = v128.load64_splat(a, 8);
        sum2 = f64x2.add(sum2, f64x2.mul(factor, low));
        sum3 = f64x2.add(sum3, f64x2.mul(factor, high));
        factor = v128.load64_splat(a, 16);
        sum4 = f64x2.add(sum4, f64x2.mul(factor, low));
        sum5 = f64x2.add(sum5, f64x2.mul(factor, high));
        factor = v128.load64_splat(a, 24);
        sum6 = f64x2.add(sum6, f64x2.mul(factor, low));
        sum7 = f64x2.add(sum7, f64x2.mul(factor, high));
      }
      v128.store(first, sum0);
      v128.store(first, sum1, 16);
      v128.store(second, sum2);
      v128.store(second, sum3, 16);
      v128.store(third, sum4);
      v128.store(third, sum5, 16);
      v128.store(fourth, sum6);
      v128.store(fourth, sum7, 16);
    }
  }
}

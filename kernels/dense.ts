import { add, at, get, pairBytes, plusPair, total, totals } from "./memory";

export function dot(a: usize, b: usize, length: i32): f64 {
  let even = f64x2.splat(0);
  let odd = even;
  let i = 0;
  for (; i + 4 <= length; i += 4, a += 32, b += 32) {
    even = plusPair(even, v128.load(a), b);
    odd = plusPair(odd, v128.load(a, 16), b + 16);
  }
  let sum = total(f64x2.add(even, odd));
  for (; i < length; i++, a += 8, b += 8) sum += load<f64>(a) * load<f64>(b);
  return sum;
}

export function addMultiple(target: usize, source: usize, length: i32, factor: f64): void {
  const factors = f64x2.splat(factor);
  for (let i: usize = 0, end = pairBytes(length); i < end; i += 16)
    v128.store(target + i, plusPair(v128.load(target + i), factors, source + i));
  if (length & 1) add(target, length - 1, factor * get(source, length - 1));
}

export function addDots(
  target: usize,
  M: usize,
  stride: i32,
  count: i32,
  x: usize,
  length: i32,
  factor: f64,
): void {
  const end = pairBytes(length);
  let k = 0;
  // Four columns share each load of x, and their sums do not wait for each other.
  for (; k + 4 <= count; k += 4) {
    const a = at(M, k * stride);
    const b = at(a, stride);
    const c = at(b, stride);
    const d = at(c, stride);
    let sumA = f64x2.splat(0);
    let sumB = sumA;
    let sumC = sumA;
    let sumD = sumA;
    for (let i: usize = 0; i < end; i += 16) {
      const pair = v128.load(x + i);
      sumA = plusPair(sumA, pair, a + i);
      sumB = plusPair(sumB, pair, b + i);
      sumC = plusPair(sumC, pair, c + i);
      sumD = plusPair(sumD, pair, d + i);
    }
    let first = totals(sumA, sumB);
    let second = totals(sumC, sumD);
    if (length & 1) {
      const last = v128.load64_splat(x + end);
      first = f64x2.add(first, f64x2.mul(last, f64x2(load<f64>(a + end), load<f64>(b + end))));
      second = f64x2.add(second, f64x2.mul(last, f64x2(load<f64>(c + end), load<f64>(d + end))));
    }
    const sums = at(target, k);
    v128.store(sums, f64x2.add(v128.load(sums), f64x2.mul(f64x2.splat(factor), first)));
    v128.store(sums, f64x2.add(v128.load(sums, 16), f64x2.mul(f64x2.splat(factor), second)), 16);
  }
  for (; k < count; k++) add(target, k, factor * dot(at(M, k * stride), x, length));
}

export function addColumns(target: usize, M: usize, length: i32, count: i32, x: usize, factor: f64): void {
  const end = pairBytes(length);
  let k = 0;
  for (; k + 4 <= count; k += 4) {
    const a = at(M, k * length);
    const b = at(a, length);
    const c = at(b, length);
    const d = at(c, length);
    const timesA = f64x2.splat(factor * get(x, k));
    const timesB = f64x2.splat(factor * get(x, k + 1));
    const timesC = f64x2.splat(factor * get(x, k + 2));
    const timesD = f64x2.splat(factor * get(x, k + 3));
    for (let i: usize = 0; i < end; i += 16) {
      const half = plusPair(plusPair(v128.load(target + i), timesA, a + i), timesB, b + i);
      v128.store(target + i, plusPair(plusPair(half, timesC, c + i), timesD, d + i));
    }
  }
  if (length & 1)
    for (let j = 0; j < k; j++) add(target + end, 0, factor * get(x, j) * get(M + end, j * length));
  for (; k < count; k++) addMultiple(target, at(M, k * length), length, factor * get(x, k));
}

export function addOuter(M: usize, length: i32, count: i32, column: usize, row: usize, factor: f64): void {
  const end = pairBytes(length);
  for (let k = 0; k < count; k += 2) {
    const a = at(M, k * length);
    const b = at(a, length);
    if (k + 1 == count) return addMultiple(a, column, length, factor * get(row, k));
    const timesA = factor * get(row, k);
    const timesB = factor * get(row, k + 1);
    const pairA = f64x2.splat(timesA);
    const pairB = f64x2.splat(timesB);
    for (let i: usize = 0; i < end; i += 16) {
      const pair = v128.load(column + i);
      v128.store(a + i, f64x2.add(v128.load(a + i), f64x2.mul(pairA, pair)));
      v128.store(b + i, f64x2.add(v128.load(b + i), f64x2.mul(pairB, pair)));
    }
    if (length & 1) {
      add(a + end, 0, timesA * load<f64>(column + end));
      add(b + end, 0, timesB * load<f64>(column + end));
    }
  }
}

export function reflectInTurn(
  V: usize,
  length: i32,
  count: i32,
  heads: usize,
  scales: usize,
  upper: usize,
  lower: usize,
  step: i32,
): void {
  for (let k = step > 0 ? 0 : count - 1; k >= 0 && k < count; k += step) {
    const normal = at(V, k * length);
    const head = get(heads, k);
    const factor = get(scales, k) * (head * get(upper, k) + dot(normal, lower, length));
    add(upper, k, factor * head);
    addMultiple(lower, normal, length, factor);
  }
}

export function allProducts(target: usize, A: usize, count: i32, B: usize, others: i32, length: i32): void {
  let k = 0;
  if (((count & 3) | (length & 1)) == 0)
    for (; k + 2 <= others; k += 2)
      crossProducts(at(target, k * count), A, count, at(B, k * length), length, length);
  memory.fill(at(target, k * count), 0, at(0, (others - k) * count));
  for (; k < others; k++) addDots(at(target, k * count), A, length, count, at(B, k * length), length, 1);
}

export function crossProducts(target: usize, A: usize, count: i32, b: usize, length: i32, stride: i32): void {
  const end = pairBytes(length);
  const other = at(b, stride);
  for (let k = 0; k < count; k += 4) {
    const first = at(A, k * length);
    const second = at(first, length);
    const third = at(second, length);
    const fourth = at(third, length);
    let sum0 = f64x2.splat(0);
    let sum1 = sum0;
    let sum2 = sum0;
    let sum3 = sum0;
    let sum4 = sum0;
    let sum5 = sum0;
    let sum6 = sum0;
    let sum7 = sum0;
    for (let i: usize = 0; i < end; i += 16) {
      const left = v128.load(b + i);
      const right = v128.load(other + i);
      let pair = v128.load(first + i);
      sum0 = f64x2.add(sum0, f64x2.mul(left, pair));
      sum4 = f64x2.add(sum4, f64x2.mul(right, pair));
      pair = v128.load(second + i);
      sum1 = f64x2.add(sum1, f64x2.mul(left, pair));
      sum5 = f64x2.add(sum5, f64x2.mul(right, pair));
      pair = v128.load(third + i);
      sum2 = f64x2.add(sum2, f64x2.mul(left, pair));
      sum6 = f64x2.add(sum6, f64x2.mul(right, pair));
      pair = v128.load(fourth + i);
      sum3 = f64x2.add(sum3, f64x2.mul(left, pair));
      sum7 = f64x2.add(sum7, f64x2.mul(right, pair));
    }
    v128.store(at(target, k), totals(sum0, sum1));
    v128.store(at(target, k + 2), totals(sum2, sum3));
    v128.store(at(target, count + k), totals(sum4, sum5));
    v128.store(at(target, count + k + 2), totals(sum6, sum7));
  }
}

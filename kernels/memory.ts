export function at(start: usize, index: i32): usize {
  return start + ((<usize>index) << 3);
}

export function get(start: usize, index: i32): f64 {
  return load<f64>(at(start, index));
}

export function add(start: usize, index: i32, amount: f64): void {
  store<f64>(at(start, index), get(start, index) + amount);
}

/** sum + factor × the pair at an address. */
export function plusPair(sum: v128, factor: v128, address: usize): v128 {
  return f64x2.add(sum, f64x2.mul(factor, v128.load(address)));
}

export function total(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

export function totals(one: v128, other: v128): v128 {
  return f64x2.add(f64x2.shuffle(one, other, 0, 2), f64x2.shuffle(one, other, 1, 3));
}

/** The bytes that the whole pairs of a stretch take. */
export function pairBytes(length: i32): usize {
  return at(0, length & ~1);
}

export function set(start: usize, index: i32, value: f64): void {
  store<f64>(at(start, index), value);
}

export function getWhole(start: usize, index: i32): i32 {
  return load<i32>(start + ((<usize>index) << 2));
}

export function setWhole(start: usize, index: i32, value: i32): void {
  store<i32>(start + ((<usize>index) << 2), value);
}

/** For a multiple of four entries. `memory.fill` calls out of WebAssembly, which takes longer than a short loop. */
export function clear(start: usize, length: i32): void {
  for (const end = at(start, length); start < end; start += 32) {
    v128.store(start, f64x2.splat(0));
    v128.store(start, f64x2.splat(0), 16);
  }
}

// Q, whose columns are `height` long.
import { at, get, set } from "../memory";
import { height, Q } from "./layout";

export function basisAt(position: i32): usize {
  return at(Q, position * height);
}

/** x += factor × a column. */
export function addBasis(x: usize, position: i32, factor: f64): void {
  const column = basisAt(position);
  const factors = f64x2.splat(factor);
  for (let i: usize = 0, end = at(0, height); i < end; i += 32) {
    v128.store(x + i, f64x2.add(v128.load(x + i), f64x2.mul(factors, v128.load(column + i))));
    v128.store(x + i, f64x2.add(v128.load(x + i, 16), f64x2.mul(factors, v128.load(column + i, 16))), 16);
  }
}

/** Rotates a column and the next. */
export function rotateBasis(position: i32, cos: f64, sin: f64): void {
  const cosines = f64x2.splat(cos);
  const sines = f64x2.splat(sin);
  const end = basisAt(position + 1);
  for (let a = basisAt(position), b = end; a < end; a += 32, b += 32) {
    let first = v128.load(a);
    let second = v128.load(b);
    v128.store(a, f64x2.add(f64x2.mul(cosines, first), f64x2.mul(sines, second)));
    v128.store(b, f64x2.sub(f64x2.mul(cosines, second), f64x2.mul(sines, first)));
    first = v128.load(a, 16);
    second = v128.load(b, 16);
    v128.store(a, f64x2.add(f64x2.mul(cosines, first), f64x2.mul(sines, second)), 16);
    v128.store(b, f64x2.sub(f64x2.mul(cosines, second), f64x2.mul(sines, first)), 16);
  }
}

/**
 * Multiplies the columns from `from` up to `to` by I + factor × aaᵀ, where `normal` has a's entries in the same places.
 * They must be zero from row `to` on. `list` has room for two numbers a column.
 */
export function reflectBasis(from: i32, to: i32, normal: usize, factor: f64, list: usize): void {
  // A banded response leaves most of a zero.
  let end = list;
  for (let k = from; k < to; k++) {
    set(end, 0, get(normal, k));
    store<usize>(end, basisAt(k), 8);
    end += (<usize>(get(normal, k) != 0)) << 4;
  }
  const factors = f64x2.splat(factor);
  for (let i: usize = 0, bytes = at(0, to); i < bytes; i += 64) {
    let a = f64x2.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let entry = list; entry < end; entry += 16) {
      const weight = v128.load64_splat(entry);
      const rows = load<usize>(entry, 8) + i;
      a = f64x2.add(a, f64x2.mul(weight, v128.load(rows)));
      b = f64x2.add(b, f64x2.mul(weight, v128.load(rows, 16)));
      c = f64x2.add(c, f64x2.mul(weight, v128.load(rows, 32)));
      d = f64x2.add(d, f64x2.mul(weight, v128.load(rows, 48)));
    }
    a = f64x2.mul(factors, a);
    b = f64x2.mul(factors, b);
    c = f64x2.mul(factors, c);
    d = f64x2.mul(factors, d);
    for (let entry = list; entry < end; entry += 16) {
      const weight = v128.load64_splat(entry);
      const rows = load<usize>(entry, 8) + i;
      v128.store(rows, f64x2.add(v128.load(rows), f64x2.mul(weight, a)));
      v128.store(rows, f64x2.add(v128.load(rows, 16), f64x2.mul(weight, b)), 16);
      v128.store(rows, f64x2.add(v128.load(rows, 32), f64x2.mul(weight, c)), 32);
      v128.store(rows, f64x2.add(v128.load(rows, 48), f64x2.mul(weight, d)), 48);
    }
  }
}

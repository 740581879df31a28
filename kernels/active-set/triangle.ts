// R, by columns. They are reached through their addresses, so that dropping one moves no other, and each knows where its
// zeros end, so that a band costs only itself.
import { dot } from "../dense";
import { at, get, getWhole, set, setWhole } from "../memory";
import { capacity, inverses, R, slots, tops } from "./layout";

function columnAt(position: i32): usize {
  return <usize>getWhole(slots, position);
}

export function emptyTriangle(): void {
  for (let k = 0; k < capacity; k++) setWhole(slots, k, <i32>at(R, k * capacity));
}

export function appendColumn(position: i32, entries: usize, diagonal: f64): void {
  const column = columnAt(position);
  for (let i: usize = 0, end = at(0, position); i < end; i += 16)
    v128.store(column + i, v128.load(entries + i));
  set(column, position, diagonal);
  set(inverses, position, 1 / diagonal);
  let top = 0;
  while (top < position && get(entries, top) == 0) top++;
  setWhole(tops, position, top);
}

/**
 * One step of closing the gap that a column has left at `gap`. The column after `position` takes the rotations since
 * then, and moves to `position`. The rotation that clears its last entry joins the others, as a cosine and a sine.
 */
export function shiftColumn(position: i32, gap: i32, rotations: usize): void {
  const column = columnAt(position + 1);
  const top = getWhole(tops, position + 1);
  const from = max(top - 1, gap);
  let above = get(column, from);
  for (let k = from; k < position; k++) {
    const below = get(column, k + 1);
    const cos = get(rotations, 2 * k);
    const sin = get(rotations, 2 * k + 1);
    set(column, k, cos * above + sin * below);
    above = cos * below - sin * above;
  }
  const below = get(column, position + 1);
  const length = sqrt<f64>(above * above + below * below);
  set(column, position, length);
  set(inverses, position, 1 / length);
  set(rotations, 2 * position, above / length);
  set(rotations, 2 * position + 1, below / length);
  setWhole(tops, position, min(top, from));
  setWhole(slots, position + 1, getWhole(slots, position));
  setWhole(slots, position, <i32>column);
}

/** x becomes R⁻¹x, four columns at a time. It must be zero from `size` to the next multiple of four. */
export function solve(x: usize, size: i32): void {
  for (let k = (size - 1) & ~3; k >= 0; k -= 4) {
    const a = columnAt(k);
    const b = columnAt(k + 1);
    const c = columnAt(k + 2);
    const d = columnAt(k + 3);
    const here = at(0, k);
    const own = x + here;
    const scale = inverses + here;
    const xd = get(own, 3) * get(scale, 3);
    const xc = (get(own, 2) - get(d + here, 2) * xd) * get(scale, 2);
    const xb = (get(own, 1) - get(d + here, 1) * xd - get(c + here, 1) * xc) * get(scale, 1);
    const xa =
      (get(own, 0) - get(d + here, 0) * xd - get(c + here, 0) * xc - get(b + here, 0) * xb) * get(scale, 0);
    v128.store(own, f64x2(xa, xb));
    v128.store(own, f64x2(xc, xd), 16);

    const timesA = f64x2.splat(xa);
    const timesB = f64x2.splat(xb);
    const timesC = f64x2.splat(xc);
    const timesD = f64x2.splat(xd);
    const top = min(
      min(getWhole(tops, k), getWhole(tops, k + 1)),
      min(getWhole(tops, k + 2), getWhole(tops, k + 3)),
    );
    // Upward, since the next four wait for the lowest entries.
    for (let i = here, end = at(0, top); i > end;) {
      i -= 16;
      let rest = f64x2.sub(v128.load(x + i), f64x2.mul(timesD, v128.load(d + i)));
      rest = f64x2.sub(rest, f64x2.mul(timesC, v128.load(c + i)));
      rest = f64x2.sub(rest, f64x2.mul(timesB, v128.load(b + i)));
      v128.store(x + i, f64x2.sub(rest, f64x2.mul(timesA, v128.load(a + i))));
    }
  }
}

/** x becomes R⁻ᵀx. */
export function solveTransposed(x: usize, size: i32): void {
  let first = 0;
  while (first < size && get(x, first) == 0) first++;
  for (let k = first; k < size; k++) {
    const top = max(getWhole(tops, k), first);
    set(x, k, (get(x, k) - dot(at(columnAt(k), top), at(x, top), k - top)) * get(inverses, k));
  }
}

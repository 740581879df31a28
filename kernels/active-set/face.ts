// The generators in use, with the factorisation QR of their columns kept up to date as they come and go.
import { addColumns, addDots, addMultiple, dot } from "../dense";
import { at, clear, get, getWhole, plusPair, set, setWhole } from "../memory";
import { addBasis, basisAt, reflectBasis, rotateBasis } from "./basis";
import { copyGenerator, firstRowOf } from "./generators";
import { costs, count, height, m, members, offers, probed, Q, Qv, r, scales } from "./layout";
import { target, u, v, w, work, z } from "./layout";
import { appendColumn, emptyTriangle, shiftColumn, solve, solveTransposed } from "./triangle";

export let size: i32 = 0;
/** From this row and column on, Q is still the identity. */
let reach: i32 = 0;
/** The largest ‖v‖² since v was last computed afresh. */
let steepest: f64 = 0;

/** Begins with no members, from zeros in all but z, which holds y. */
export function emptyFace(): void {
  for (let i = 0; i < m; i++) set(basisAt(i), i, 1);
  emptyTriangle();
  resumeFace(0);
  reach = 0;
}

/** Takes up a face whose arrays have been put back, under new costs. */
export function resumeFace(memberCount: i32): void {
  size = memberCount;
  reach = m;
  renewOffers();
  renewSlope();
}

function costOf(generator: i32): f64 {
  return get(costs, generator) * get(scales, generator);
}

/** Lets all but the members come in. */
export function renewOffers(): void {
  for (let j: usize = 0, end = at(0, count); j < end; j += 16)
    v128.store(offers + j, f64x2.neg(f64x2.mul(v128.load(costs + j), v128.load(scales + j))));
  for (let k = 0; k < size; k++) set(offers, getWhole(members, k), -Infinity);
}

/** The squared least-squares residual. */
export function misfit(): f64 {
  return dot(at(z, size), at(z, size), m - size);
}

/** Updates carry r along, but not through the fit or a pivot, where it shrinks too far for that. */
export function renewResidual(): void {
  clear(r, height);
  addColumns(r, basisAt(size), height, m - size, at(z, size), 1);
}

/** ‖v‖². Rotations carry v along, but one that has shrunk a long way is mostly rounding, and is renewed. */
export function slope(): f64 {
  const squares = dot(v, v, (size + 3) & ~3);
  if (squares < 1e-4 * steepest) return renewSlope();
  if (squares > steepest) steepest = squares;
  return squares;
}

function renewSlope(): f64 {
  clear(v, height);
  for (let k = 0; k < size; k++) set(v, k, costOf(getWhole(members, k)));
  solveTransposed(v, size);
  clear(Qv, height);
  addColumns(Qv, Q, height, size, v, 1);
  return (steepest = dot(v, v, size));
}

/** The target becomes R⁻¹(x − tv). */
export function aim(x: usize, t: f64): void {
  const factor = f64x2.splat(-t);
  for (let i: usize = 0, end = at(0, size); i < end; i += 16)
    v128.store(target + i, plusPair(v128.load(x + i), factor, v + i));
  for (let k = size; k & 3; k++) set(target, k, 0);
  solve(target, size);
}

/** w becomes Qv + share × r. */
export function formDual(share: f64): void {
  const factor = f64x2.splat(share);
  for (let i: usize = 0, end = at(0, height); i < end; i += 16)
    v128.store(w + i, plusPair(v128.load(Qv + i), factor, r + i));
}

/** Forms Qᵀb for a generator, and returns its distance from the members' span. */
export function probe(generator: i32): f64 {
  const rows = copyGenerator(work, generator);
  const firstRow = firstRowOf(generator);
  reach = min(max(reach, firstRow + rows), m);
  clear(probed, height);
  addDots(probed, at(Q, firstRow), height, (reach + 3) & ~3, work, rows, 1);
  return sqrt<f64>(dot(at(probed, size), at(probed, size), reach - size));
}

/** Takes in the generator just probed, by one reflection of Q's spare columns. */
export function append(generator: i32, distance: f64, coefficient: f64): void {
  const normal = at(probed, size);
  const diagonal = get(normal, 0) > 0 ? -distance : distance;
  set(normal, 0, get(normal, 0) - diagonal);
  const factor = 1 / (diagonal * get(normal, 0));
  reflectBasis(size, reach, probed, factor, work);
  addMultiple(at(z, size), normal, reach - size, factor * dot(normal, at(z, size), reach - size));
  appendColumn(size, probed, diagonal);

  set(v, size, (costOf(generator) - dot(probed, v, (size + 3) & ~3)) / diagonal);
  addBasis(Qv, size, get(v, size));
  addBasis(r, size, -get(z, size));
  set(u, size, coefficient);
  setWhole(members, size, generator);
  set(offers, generator, -Infinity);
  size++;
}

export function remove(position: i32): void {
  const generator = getWhole(members, position);
  set(offers, generator, -costOf(generator));
  size--;
  for (let k = position; k < size; k++) {
    shiftColumn(k, position, work);
    const cos = get(work, 2 * k);
    const sin = get(work, 2 * k + 1);
    rotateBasis(k, cos, sin);
    rotateEntries(at(z, k), cos, sin);
    rotateEntries(at(v, k), cos, sin);
    setWhole(members, k, getWhole(members, k + 1));
    set(u, k, get(u, k + 1));
  }
  addBasis(Qv, size, -get(v, size));
  addBasis(r, size, get(z, size));
  set(v, size, 0);
}

function rotateEntries(pair: usize, cos: f64, sin: f64): void {
  const first = get(pair, 0);
  const second = get(pair, 1);
  set(pair, 0, cos * first + sin * second);
  set(pair, 1, cos * second - sin * first);
}

// The fit and the bounds over u ≥ 0. The fit is Lawson and Hanson's NNLS. A bound walks from the fit's face in the same
// manner, toward the optimum that each face has in closed form.
import { dot } from "../dense";
import { at, clear, get, getWhole, set, setWhole } from "../memory";
import { aim, append, emptyFace, formDual, misfit, probe, remove, renewOffers } from "./face";
import { renewResidual, resumeFace, size, slope } from "./face";
import { mostGainful } from "./generators";
import { barred, coefficients, count, gains, height, members, multipliers, offers } from "./layout";
import { probed, scales, target, u, w, z } from "./layout";

/** A gain below this, relative to the terms that make it, is rounding. */
const NO_GAIN = 1e-13;
/** A unit generator this close to the members' span depends on them. */
const DEPENDENT = 1e-11;

/** What a walk returns, where it does not return the size of the optimum's face. */
const UNFINISHED = -1;
const UNBOUNDED = -2;

/** Generators that failed to make progress are kept out until another does. This guards against cycling. */
let barredCount = 0;

export function buildFace(): i32 {
  barredCount = 0;
  emptyFace();
  for (let j = 0; j < count; j++) {
    if (!(get(coefficients, j) > 0)) continue;
    const distance = probe(j);
    if (distance > DEPENDENT) append(j, distance, get(coefficients, j) / get(scales, j));
  }
  renewResidual();
  return size;
}

export function continueFit(steps: i32, exact: f64): i32 {
  settle();
  for (; steps > 0; steps--) {
    renewResidual();
    const entering = price(misfit() > exact ? 1 : 0);
    if (entering < 0) return reportOptimum();
    const distance = probe(entering);
    if (distance > DEPENDENT) {
      append(entering, distance, 0);
      settle();
      noteProgress(entering);
    } else setWhole(barred, barredCount++, entering);
  }
  return UNFINISHED;
}

export function findBound(fitted: i32, radius: f64, steps: i32): i32 {
  barredCount = 0;
  resumeFace(fitted);
  for (let entering = -1; steps > 0; steps--) {
    const t = descend(radius);
    if (!(t > 0)) break;
    if (entering >= 0) noteProgress(entering);
    entering = price(1 / t);
    if (entering < 0) return reportOptimum();
    const distance = probe(entering);
    if (distance > DEPENDENT) append(entering, distance, 0);
    else if (!pivot(entering)) return reportRay(entering);
  }
  return UNFINISHED;
}

/** Reaches the least squares of a face, dropping the members that block the way. */
function settle(): void {
  do aim(z, 0);
  while (!moveToTarget());
}

/** The same for a bound's optimum on a face, u = R⁻¹(z − tv). Returns t. */
function descend(radius: f64): f64 {
  let t: f64;
  do {
    const squares = slope();
    if (squares == 0) return Infinity;
    t = sqrt<f64>(max(radius * radius - misfit(), 0) / squares);
    aim(z, t);
  } while (!moveToTarget());
  return t;
}

/** Moves as far toward the target as u ≥ 0 allows. Returns whether it arrived; if not, a member has left. */
function moveToTarget(): bool {
  const from = u;
  const to = target;
  const end = at(0, size);
  const zero = f64x2.splat(0);
  let share: f64 = 1;
  let blocking = -1;
  for (let k = 0, last = size; k < last; k++) {
    const aimed = get(to, k);
    if (aimed < 0 && get(from, k) <= share * (get(from, k) - aimed)) {
      share = get(from, k) / (get(from, k) - aimed);
      blocking = k;
    }
  }
  if (blocking < 0) {
    for (let i: usize = 0; i < end; i += 16) v128.store(from + i, v128.load(to + i));
    return true;
  }
  for (let i: usize = 0; i < end; i += 16) {
    const step = f64x2.mul(f64x2.splat(share), f64x2.sub(v128.load(to + i), v128.load(from + i)));
    v128.store(from + i, f64x2.pmax(f64x2.add(v128.load(from + i), step), zero));
  }
  remove(blocking);
  return false;
}

/** Trades a dependent generator for a member, as the simplex method does. False where no member blocks it. */
function pivot(entering: i32): bool {
  aim(probed, 0);
  const noise = DEPENDENT * sqrt<f64>(dot(target, target, size));
  let amount = Infinity;
  let blocking = -1;
  for (let k = 0; k < size; k++) {
    if (get(target, k) > noise && get(u, k) < amount * get(target, k)) {
      amount = get(u, k) / get(target, k);
      blocking = k;
    }
  }
  if (blocking < 0) return false;
  for (let k = 0; k < size; k++) set(u, k, max(0, get(u, k) - amount * get(target, k)));
  remove(blocking);
  append(entering, probe(entering), amount);
  renewResidual();
  return true;
}

/** The generator outside the face that gains most at w = Qv + share × r, or −1 where none gains. */
function price(share: f64): i32 {
  formDual(share);
  for (let k = 0; k < barredCount; k++) set(offers, getWhole(barred, k), -Infinity);
  return mostGainful(NO_GAIN * sqrt<f64>(dot(w, w, height)));
}

function noteProgress(entered: i32): void {
  const stayed = size > 0 && getWhole(members, size - 1) == entered && get(u, size - 1) > 0;
  if (!stayed) setWhole(barred, barredCount++, entered);
  else if (barredCount > 0) {
    barredCount = 0;
    renewOffers();
  }
}

function reportOptimum(): i32 {
  clear(coefficients, count);
  for (let k = 0; k < size; k++) report(getWhole(members, k), get(u, k));
  for (let j: usize = 0, end = at(0, count); j < end; j += 16) {
    const gain = v128.load(gains + j);
    const isLoss = v128.and(f64x2.lt(gain, f64x2.splat(0)), f64x2.gt(gain, f64x2.splat(-Infinity)));
    v128.store(multipliers + j, v128.and(isLoss, f64x2.div(f64x2.neg(gain), v128.load(scales + j))));
  }
  return size;
}

/** The direction of a pivot that nothing blocked. */
function reportRay(entering: i32): i32 {
  clear(coefficients, count);
  report(entering, 1);
  for (let k = 0; k < size; k++) report(getWhole(members, k), max(0, -get(target, k)));
  return UNBOUNDED;
}

function report(generator: i32, coefficient: f64): void {
  set(coefficients, generator, coefficient * get(scales, generator));
}

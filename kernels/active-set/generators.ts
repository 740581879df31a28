import { at, get, set } from "../memory";
import { B, count, gains, offers, panels, w } from "./layout";

export function firstRowOf(generator: i32): i32 {
  return <i32>get(panels, 3 * (generator >> 3));
}

/** Copies what is stored of a generator, with a zero after it. Returns its length, made even. */
export function copyGenerator(column: usize, generator: i32): i32 {
  const panel = at(panels, 3 * (generator >> 3));
  const rows = <i32>get(panel, 1);
  const entries = at(B, <i32>get(panel, 2) + (generator & 7));
  for (let i = 0; i < rows; i++) set(column, i, get(entries, 8 * i));
  set(column, rows, 0);
  return (rows + 1) & ~1;
}

/** Forms the gains at w. Returns the first generator with the largest, or −1 where none is above the floor. */
export function mostGainful(floor: f64): i32 {
  const weights = w;
  const offered = offers;
  const sums = gains;
  const end = at(0, count);
  let entries = B;
  let best: usize = end;
  for (let j: usize = 0, panel = panels; j < end; j += 64, panel += 24) {
    let a = v128.load(offered + j);
    let b = v128.load(offered + j, 16);
    let c = v128.load(offered + j, 32);
    let d = v128.load(offered + j, 48);
    let row = at(weights, <i32>get(panel, 0));
    for (const last = at(row, <i32>get(panel, 1)); row < last; row += 8, entries += 64) {
      const weight = v128.load64_splat(row);
      a = f64x2.add(a, f64x2.mul(weight, v128.load(entries)));
      b = f64x2.add(b, f64x2.mul(weight, v128.load(entries, 16)));
      c = f64x2.add(c, f64x2.mul(weight, v128.load(entries, 32)));
      d = f64x2.add(d, f64x2.mul(weight, v128.load(entries, 48)));
    }
    v128.store(sums + j, a);
    v128.store(sums + j, b, 16);
    v128.store(sums + j, c, 32);
    v128.store(sums + j, d, 48);
    const pair = f64x2.pmax(f64x2.pmax(a, b), f64x2.pmax(c, d));
    const largest = f64x2.extract_lane(f64x2.pmax(pair, f64x2.shuffle(pair, pair, 1, 0)), 0);
    if (largest > floor) {
      floor = largest;
      best = j;
    }
  }
  if (best == end) return -1;
  while (load<f64>(sums + best) != floor) best += 8;
  return <i32>(best >> 3);
}

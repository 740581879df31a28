// Where the active set's arrays lie. src/solver/active-set/storage.ts makes room for them, and gives them their first zeros.
// Every length is padded to a multiple of eight, so that the loops need no remainders.
import { at } from "../memory";

/** The reco bins, and the same with their padding. */
export let m: i32 = 0;
export let height: i32 = 0;
/** The generators, and the most that a face can hold, with their padding. */
export let count: i32 = 0;
export let capacity: i32 = 0;

/** The unit generators, in panels of eight that are stored row after row. */
export let B: usize = 0;
/** Each panel's first row, its number of rows, and where it starts in B. */
export let panels: usize = 0;
/** What each generator was multiplied by. */
export let scales: usize = 0;
/** Before the scaling, as are the next two. */
export let costs: usize = 0;
export let coefficients: usize = 0;
export let multipliers: usize = 0;
/** −c_j, or −∞ where generator j may not come in. */
export let offers: usize = 0;
/** b_jᵀw + offers_j: what bringing in each generator would gain. */
export let gains: usize = 0;
/** Generators that failed to make progress. */
export let barred: usize = 0;

/** Square, so that its last columns span what the face cannot fit. */
export let Q: usize = 0;
/** Qᵀy. */
export let z: usize = 0;
/** The least-squares residual. */
export let r: usize = 0;
/** The generator at each position, and its coefficient. */
export let members: usize = 0;
export let u: usize = 0;
/** The address of each column of R, its first row that is not zero, and the reciprocal of its diagonal entry. */
export let slots: usize = 0;
export let tops: usize = 0;
export let inverses: usize = 0;
export let R: usize = 0;

/** The dual point. */
export let w: usize = 0;
/** R⁻ᵀc. */
export let v: usize = 0;
export let Qv: usize = 0;
/** Where the coefficients are heading. */
export let target: usize = 0;
/** Qᵀb for the generator last probed. */
export let probed: usize = 0;
/** Two vectors that no step keeps. */
export let work: usize = 0;

export function placeGenerators(generators: i32, entries: usize, table: usize, vectors: usize): void {
  count = generators;
  B = entries;
  panels = table;
  scales = vectors;
  costs = at(scales, count);
  coefficients = at(costs, count);
  multipliers = at(coefficients, count);
  offers = at(multipliers, count);
  gains = at(offers, count);
  barred = at(gains, count);
}

export function placeFace(bins: i32, most: i32, state: usize, vectors: usize): void {
  m = bins;
  height = (bins + 7) & ~7;
  capacity = most;
  Q = state;
  z = at(Q, height * height);
  r = at(z, height);
  members = at(r, height);
  u = at(members, height);
  slots = at(u, height);
  tops = at(slots, height);
  inverses = at(tops, height);
  R = at(inverses, height);
  w = vectors;
  v = at(w, height);
  Qv = at(v, height);
  target = at(Qv, height);
  probed = at(target, height);
  work = at(probed, height);
}

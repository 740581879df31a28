import type { Numbers } from "../../histogram/types.js";

// Each event falls into one cell, whatever its weights are. Every sum over events is made of these cells.

/** After the reco bins: two flow targets, all other events outside, and those with no reco value. */
const BEYOND_BINS = 4;

/** A row for the events with no truth value, and then one for each truth target, of which a plain list has none. */
export interface TallyShape {
  recoBins: number;
  truthTargets: number;
}

/** For each cell, Σw and Σw². With reco weights v, then also Σv, Σv² and Σwv. */
export type Tally = Float64Array;

export interface Weights {
  weight?: Numbers;
  recoWeight?: Numbers;
}

export interface CellSums {
  /** −1 where there is no value. */
  truth: number;
  reco: number;
  events: number;
  weight: number;
  square: number;
  recoWeight: number;
  recoSquare: number;
  product: number;
}

export function cellsIn({ recoBins, truthTargets }: TallyShape): number {
  return (recoBins + BEYOND_BINS) * (truthTargets + 1);
}

export function emptyTally(shape: TallyShape, hasRecoWeight: boolean): Tally {
  return new Float64Array(cellsIn(shape) * (hasRecoWeight ? 5 : 2));
}

export function cellsOfEvents({ recoBins }: TallyShape, reco: Int32Array, truth?: Int32Array): Int32Array {
  const run = recoBins + BEYOND_BINS;
  const cells = new Int32Array(reco.length);
  for (let k = 0; k < cells.length; k++)
    cells[k] = Math.min(reco[k] + 1, run - 1) + (truth ? (truth[k] + 1) * run : 0);
  return cells;
}

export function countEvents(counts: Float64Array, cells: Int32Array): void {
  for (let k = 0; k < cells.length; k++) counts[cells[k]]++;
}

export function addToTally(tally: Tally, cells: Int32Array, { weight, recoWeight }: Weights): void {
  const stride = recoWeight ? 5 : 2;
  for (let k = 0; k < cells.length; k++) {
    const at = stride * cells[k];
    const own = weight ? weight[k] : 1;
    tally[at] += own;
    tally[at + 1] += own * own;
    if (!recoWeight) continue;
    const atReco = recoWeight[k];
    tally[at + 2] += atReco;
    tally[at + 3] += atReco * atReco;
    tally[at + 4] += own * atReco;
  }
}

/** The cells that hold events. */
export function* filledCells(shape: TallyShape, counts: Float64Array, tally: Tally): Generator<CellSums> {
  const [run, stride] = [shape.recoBins + BEYOND_BINS, tally.length / counts.length];
  const [ofReco, ofProduct] = stride > 2 ? [2, 4] : [0, 1];
  for (let cell = 0, at = 0; cell < counts.length; cell++, at += stride)
    if (counts[cell] > 0)
      yield {
        truth: Math.floor(cell / run) - 1,
        reco: (cell % run) - 1,
        events: counts[cell],
        weight: tally[at],
        square: tally[at + 1],
        recoWeight: tally[at + ofReco],
        recoSquare: tally[at + ofReco + 1],
        product: tally[at + ofProduct],
      };
}

import { GOLDEN_RATIO } from "../../analysis/inputs/default-bins/sample.js";
import { sum } from "../../numerics/vector.js";
import type { Stretch } from "../data-file.js";
import type { Partners } from "./partners.js";
import type { EventSource } from "./plan.js";
import type { PlannedTable } from "./tables.js";

// A pass is made in pieces, which depend on the files alone and are added in their order. So no sum depends on which
// thread or job has made a piece.

/** Slurm's arrays have at most 1,001 tasks, unless told otherwise. */
const MOST_PIECES = 1000;

/** Consecutive tables, or with two trees, groups of partners. */
export interface Piece {
  first: number;
  end: number;
  /** For a sample: by the place of each table that it touches, the parts to read, as fractions of its entries. */
  stretches?: Record<number, Stretch[]>;
}

export function partnersIn({ from, truth }: EventSource, { first, end }: Piece): Partners[] {
  return (
    truth?.partners.slice(first, end) ??
    from.list.slice(first, end).map((table) => ({ reco: [table], truth: [] }))
  );
}

export function wholeOf({ from, truth }: EventSource): Piece {
  return { first: 0, end: (truth?.partners ?? from.list).length };
}

export function bytesIn(source: EventSource, piece: Piece): number {
  return sum(
    partnersIn(source, piece).flatMap(({ reco, truth }) => [...reco, ...truth].map(({ bytes }) => bytes)),
  );
}

/** Each has at least `leastBytes` in its files, so that it takes longer to fill than its sums take to add. */
export function piecesOf(source: EventSource, leastBytes = 0): Piece[] {
  const whole = wholeOf(source);
  const least = Math.max(leastBytes, bytesIn(source, whole) / MOST_PIECES);
  const pieces: Piece[] = [];
  for (let first = 0, end = 1, bytes = 0; end <= whole.end; end++) {
    bytes += bytesIn(source, { first: end - 1, end });
    if (bytes < least && end < whole.end) continue;
    pieces.push({ first, end });
    [first, bytes] = [end, 0];
  }
  return pieces;
}

/** One stretch from each of `count` equal parts of all the files. Every entry has the chance `share` to be in one. */
export function sampleOf(tables: readonly PlannedTable[], count: number, share: number): Piece {
  const spacing = sum(tables.map(({ bytes }) => bytes)) / count;
  const starts = Array.from(
    { length: count },
    (_, k) => spacing * (k + (1 - share) * ((k * GOLDEN_RATIO) % 1)),
  );
  const stretches: Record<number, Stretch[]> = {};
  let before = 0;
  for (const { bytes, place } of tables) {
    for (const start of starts) {
      const [first, end] = [start, start + share * spacing].map((at) => (at - before) / bytes);
      if (end > 0 && first < 1) (stretches[place] ??= []).push([Math.max(first, 0), Math.min(end, 1)]);
    }
    before += bytes;
  }
  return { first: 0, end: tables.length, stretches };
}

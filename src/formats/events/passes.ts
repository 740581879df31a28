import { withScratch } from "../../numerics/scratch.js";
import type { Locate, SharedWork } from "../analysis-file/locate.js";
import { entriesFor } from "./batches.js";
import { type Collected, collectorsFor, plansOf, type Wish } from "./collectors.js";
import { bytesIn, partnersIn, type Piece } from "./pieces.js";
import { type EventSource, tablesIn } from "./plan.js";
import { Worked } from "./worked.js";

/** One pass over some tables, which reads each column once for all that is wished. It is plain data. */
export interface Pass {
  source: Omit<EventSource, "locate">;
  wishes: Wish[];
  pieces: Piece[];
  phase: string;
}

/** For the files of `from` and then of `truthFrom`, by their places. A file that is too large to hash has none. */
export type Checksums = Record<number, string | undefined>;

export interface PieceDone {
  collected: Collected[Wish["kind"]][];
  checksums: Checksums;
}

export async function doPiece(pass: Pass, index: number, locate: Locate): Promise<PieceDone> {
  const { wishes, phase } = pass;
  const [source, piece] = [{ ...pass.source, locate }, pass.pieces[index]];
  const collectors = collectorsFor(wishes, index);
  for await (const entries of entriesFor(source, wishes.flatMap(plansOf), piece, phase)) {
    const worked = new Worked();
    withScratch(() => collectors.forEach((collector) => collector.add(entries, worked)));
  }
  const checksums: Checksums = {};
  for (const { reco, truth } of piece.stretches ? [] : partnersIn(source, piece)) {
    for (const table of reco) checksums[table.place] = (await locate(table.source)).sha256;
    for (const table of truth)
      checksums[source.from.list.length + table.place] = (await locate(table.source)).sha256;
  }
  return { collected: collectors.map(({ collected }) => collected), checksums };
}

export function workOf(
  given: EventSource,
  wishes: Wish[],
  pieces: Piece[],
  phase: string,
): SharedWork<PieceDone> {
  const { locate, ...source } = given;
  const pass: Pass = { source, wishes, pieces, phase };
  const tables = tablesIn(given);
  const scales = tables.map(({ scale, sample }) => [scale, sample]);
  return {
    phase,
    description: [wishes, pieces, scales, source.truth?.matchBy, [...(source.branches ?? [])]],
    sources: tables.map((table) => table.source),
    bytes: pieces.map((piece) => bytesIn(given, piece)),
    job: pass,
    part: (index) => doPiece(pass, index, locate),
  };
}

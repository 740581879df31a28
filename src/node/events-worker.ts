import { workerData } from "node:worker_threads";
import { doPiece, type Pass, type PieceDone } from "../formats/events/passes.js";
import { OpenFiles } from "./open-files.js";
import { type Reply, replyOf } from "./pool.js";
import type { Whereabouts } from "./shared-work.js";

// The pool's own data come first.
const [, { pass, folder, standIns }] = workerData as [unknown, Whereabouts & { pass: Pass }];
const locate = new OpenFiles().locateFrom(folder, standIns);

export default function run(piece: number): Promise<Reply<PieceDone>> {
  return replyOf(() => doPiece(pass, piece, locate));
}

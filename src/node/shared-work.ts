import { statSync } from "node:fs";
import type { SharedWork } from "../formats/analysis-file/locate.js";
import { sum } from "../numerics/vector.js";
import { reportPhase } from "../progress.js";
import { splitSource } from "./open-path.js";
import type { PieceStore } from "./piece-store.js";
import { inPool } from "./pool.js";

/** A thread pays for its start with about this much to read. */
const BYTES_FOR_THREAD = 30e6;

export interface Whereabouts {
  folder: string;
  standIns: Record<string, string>;
}

export interface Means extends Whereabouts {
  jobs: number;
  store?: PieceStore;
}

/** The parts of work on files, in order: from the store where it has them, and otherwise made here or in threads. */
export async function* sharedParts<Part>(work: SharedWork<Part>, means: Means): AsyncGenerator<Part> {
  const { folder, standIns, jobs, store } = means;
  const stamps = work.sources.map((source) => stampOf(source, means));
  // A pipe can be read only once, and has nothing to tell its contents by.
  const areFiles = !stamps.includes(undefined);
  const names = areFiles
    ? store?.namesOf(work.description, stamps as string[], work.bytes.length)
    : undefined;
  const wanted = [...work.bytes.keys()].filter((index) => !names || (store!.wants?.(names[index]) ?? true));
  const missing = wanted.filter((index) => !names || !store!.has(names[index]));
  const bytes = sum(missing.map((index) => work.bytes[index]));
  const threads =
    work.job && areFiles ? Math.min(jobs, missing.length, Math.floor(bytes / BYTES_FOR_THREAD)) : 1;
  const made =
    threads > 1
      ? inPool<Part>("events-worker.js", { pass: work.job, folder, standIns }, missing, threads, threads + 1)
      : undefined;
  const isMissing = new Set(missing);
  try {
    for (const [done, index] of wanted.entries()) {
      if (made || !isMissing.has(index)) reportPhase(work.phase, done, wanted.length);
      const stored = isMissing.has(index) ? undefined : (store!.read(names![index]) as Part | undefined);
      const part =
        stored ??
        (made && isMissing.has(index) ? ((await made.next()).value as Part) : await work.part(index));
      if (!stored && names && store!.isKeeping) store!.write(names[index], part);
      yield part;
    }
  } finally {
    await made?.return();
  }
}

function stampOf(source: string, { folder, standIns }: Whereabouts): string | undefined {
  const path = Object.hasOwn(standIns, source) ? standIns[source] : splitSource(source, folder).path;
  const stats = statSync(path, { throwIfNoEntry: false });
  return stats?.isFile() ? `${source} ${stats.size} ${stats.mtimeMs}` : undefined;
}

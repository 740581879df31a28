import { availableParallelism } from "node:os";
import { setImmediate as nextTurn } from "node:timers/promises";
import type { CoverageOptions } from "../analysis/options/types.js";
import { InputError } from "../errors.js";
import type { HistogramSource } from "../histogram/types.js";
import type { StudyPlan } from "../study/coverage.js";
import { inPool } from "./pool.js";

export interface ThreadOptions {
  /** The most threads to use: by default, one for each core. No number depends on it. */
  jobs?: number;
  onProgress?: (done: number, total: number) => void;
  signal?: AbortSignal;
}

/** What a worker builds its own copy of the work from. */
export type Job =
  | { kind: "unfold"; options: CoverageOptions<HistogramSource> }
  | { kind: "coverage"; options: CoverageOptions<HistogramSource>; plan: StudyPlan }
  | { kind: "studies"; options: CoverageOptions<HistogramSource>[] };

/** Work that can be done in any ranges of its indices. */
interface Divisible<Part> {
  run(from: number, to: number): Part;
}

/** Short enough for a lively progress bar and a prompt Ctrl-C. */
const PIECE_MS = 50;
/** The first pieces run before the code is compiled, and say little of the rest. */
const TRIAL_MS = 150;
/** Threads take this long to pay for their start. */
const WORTH_THREADS_MS = 1000;

/** Does the work in pieces, in threads where it is long, and yields each piece in order with the index that it reaches. */
export async function* inPieces<Part>(
  job: Job,
  local: Divisible<Part>,
  [from, to]: [number, number],
  { jobs = availableParallelism(), signal }: ThreadOptions,
): AsyncGenerator<[part: Part, reached: number], void> {
  if (!Number.isInteger(jobs) || jobs < 1)
    throw new InputError(`jobs is ${jobs}, but must be a whole number from 1.`);
  const started = performance.now();
  let [next, size] = [from, 1];
  while (next < to) {
    const [end, before] = [Math.min(next + size, to), performance.now()];
    const part = local.run(next, end);
    const each = (performance.now() - before) / (end - next);
    yield [part, (next = end)];
    await nextTurn();
    signal?.throwIfAborted();
    size = Math.min(Math.ceil(PIECE_MS / each), 4 * size);
    if (
      jobs > 1 &&
      to - next > 1 &&
      performance.now() - started > TRIAL_MS &&
      (to - next) * each > WORTH_THREADS_MS
    )
      return yield* inWorkers<Part>(
        job,
        [next, to],
        size,
        Math.min(jobs, Math.ceil(((to - next) * each) / TRIAL_MS), to - next),
        signal,
      );
  }
}

/** All the pieces of work whose every index gives one item. */
export async function inOrder<Item>(
  job: Job,
  local: Divisible<Item[]>,
  count: number,
  threads: ThreadOptions,
): Promise<Item[]> {
  const items: Item[] = [];
  for await (const [part, reached] of inPieces(job, local, [0, count], threads)) {
    items.push(...part);
    threads.onProgress?.(reached, count);
  }
  return items;
}

async function* inWorkers<Part>(
  job: Job,
  [from, to]: [number, number],
  size: number,
  threads: number,
  signal?: AbortSignal,
): AsyncGenerator<[Part, number], void> {
  function* ranges(): Generator<[number, number]> {
    for (let next = from; next < to; next += size) yield [next, Math.min(next + size, to)];
  }
  let reached = from;
  for await (const part of inPool<Part>(
    "worker.js",
    shared(job, new Map()),
    ranges(),
    threads,
    4 * threads,
  )) {
    yield [part, (reached = Math.min(reached + size, to))];
    signal?.throwIfAborted();
  }
}

/** The same options with their arrays in shared memory, so that each thread need not get a copy of millions of events. */
function shared(value: unknown, buffers: Map<ArrayBufferLike, SharedArrayBuffer>): unknown {
  if (value instanceof Float64Array) {
    if (value.buffer.byteLength < 1e6) return value;
    if (!buffers.has(value.buffer)) {
      buffers.set(value.buffer, new SharedArrayBuffer(value.buffer.byteLength));
      new Uint8Array(buffers.get(value.buffer)!).set(new Uint8Array(value.buffer));
    }
    return new Float64Array(buffers.get(value.buffer)!, value.byteOffset, value.length);
  }
  if (typeof value !== "object" || value === null || ArrayBuffer.isView(value)) return value;
  if (Array.isArray(value)) return value.map((part) => shared(part, buffers));
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, shared(part, buffers)]));
}

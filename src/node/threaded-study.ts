import { createHash } from "node:crypto";
import type { CoverageOptions } from "../analysis/options/types.js";
import { feedValues } from "../formats/checksum.js";
import type { HistogramSource } from "../histogram/types.js";
import { lazy } from "../memoised.js";
import { type AnyStudy, studyOf } from "../measurements/study.js";
import type { MeasurementsOptions } from "../measurements/types.js";
import { resultOf, studyList, tallyFor } from "../study/coverage.js";
import type { CoverageResult } from "../study/result.js";
import { type Part, type Shard, toysIn, WHOLE } from "../study/shards.js";
import type { Tally } from "../study/tally.js";
import { VERSION } from "../version.js";
import { inOrder, inPieces, type ThreadOptions } from "./threads.js";

/**
 * The same result as `coverage`, with the toys shared among threads.
 *
 * @param options Those of `coverage`.
 * @param threads `jobs` is the most threads to use, `onProgress` is told how far it is, and `signal` stops it.
 * @example
 * import { coverageInThreads, loadAnalysis } from "widebin/node";
 * // "widebin example jets demo" writes this file.
 * const options = await loadAnalysis("demo/jets-bend.yaml", { toys: 20 });
 * const study = await coverageInThreads(options, { jobs: 2 });
 * study.toys; // 20
 */
export async function coverageInThreads(
  options: CoverageOptions<HistogramSource> | MeasurementsOptions<HistogramSource>,
  threads: ThreadOptions = {},
): Promise<CoverageResult> {
  const run = new StudyRun(options, WHOLE);
  await run.finish(threads);
  return run.result();
}

/** Many short studies, each in one thread. */
export function studiesInThreads(
  options: CoverageOptions<HistogramSource>[],
  threads: ThreadOptions,
): Promise<CoverageResult[]> {
  return inOrder({ kind: "studies", options }, studyList(options), options.length, threads);
}

/** One part of a study on its way: it can be saved as a shard at any time, and taken up from one. */
export class StudyRun {
  /** Of the numbers and not the paths, so that shards from different machines belong together. */
  readonly checksum = lazy(() => {
    const hash = createHash("sha256");
    feedValues([VERSION, this.options], (bytes) => hash.update(bytes));
    return hash.digest("hex");
  });
  readonly study: AnyStudy;
  private readonly tally: Tally;
  private done = 0;

  constructor(
    private readonly options: CoverageOptions<HistogramSource>,
    readonly part: Part,
  ) {
    this.study = studyOf(options);
    this.tally = tallyFor(this.study.outline);
  }

  /** What its checkpoints and Slurm jobs are named after. */
  name(): string {
    return `widebin-${this.checksum().slice(0, 12)}`;
  }

  isOwn({ study, part }: Shard, own = this.part): boolean {
    return study === this.checksum() && part.index === own.index && part.count === own.count;
  }

  takeUp({ done, tally }: Shard): void {
    this.done = done;
    this.tally.add(tally);
  }

  async finish(threads: ThreadOptions): Promise<void> {
    const { outline, ansatz } = this.study;
    const [from, to] = toysIn(this.part, outline.toys);
    const job = { kind: "coverage", options: this.options, plan: { outline, ansatz } } as const;
    for await (const [tally, reached] of inPieces(job, this.study, [from + this.done, to], threads)) {
      this.tally.add(tally);
      this.done = reached - from;
      threads.onProgress?.(this.done, to - from);
    }
  }

  shard(): Shard {
    const { part, done, study, tally } = this;
    return {
      format: "widebin-shard",
      version: 1,
      study: this.checksum(),
      part,
      done,
      outline: study.outline,
      tally: tally.toJSON(),
    };
  }

  result(): CoverageResult {
    return resultOf(this.study.outline, this.tally);
  }
}

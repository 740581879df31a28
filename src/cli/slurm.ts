import { existsSync, readFileSync, realpathSync } from "node:fs";
import { join, resolve } from "node:path";
import { InputError } from "../errors.js";
import { toJson } from "../formats/write/json.js";
import { fitted } from "../formats/write/wrapping.js";
import { arrayRanges, queuedJobs, sbatch, withoutArray } from "../node/sbatch.js";
import { shellWord } from "../node/shell.js";
import { readStored } from "../node/stored.js";
import type { StudyRun } from "../node/threaded-study.js";
import { checkedShard, isFinished } from "../study/shards.js";
import { counted } from "../wording.js";
import { merge } from "./merge.js";
import { figureArguments } from "./figure-options.js";
import { type OutputFlags, printJudged, save } from "./outputs.js";
import { tell, tellWarnings, widthOf } from "./terminal.js";

export interface SlurmFlags {
  slurm?: number;
  slurmDir?: string;
  partition?: string;
  sbatch?: string[];
  jobs?: number;
}

/** Submits the shards that are neither done nor queued, and a merge after them. Where all are done, merges them here. */
export async function submit(
  run: StudyRun,
  count: number,
  analysis: string[],
  flags: SlurmFlags & OutputFlags,
  inputs: string[],
): Promise<void> {
  const { toys, warnings } = run.study.outline;
  if (count > toys)
    throw new InputError(
      `--slurm ${count} asks for more shards than the ${counted(toys, "toy")}. Ask for fewer.`,
    );
  const { others, throttle } = withoutArray(flags.sbatch ?? [], count);
  const name = `${run.name()}-${count}`;
  const folder = resolve(flags.slurmDir ?? name);
  const shards = Array.from({ length: count }, (_, index) => join(folder, `shard-${index}.json`));
  // The queue is asked first, so that a task that ends in between is seen in one place or the other.
  const queued = queuedJobs(name);
  const unfinished = await unfinishedAmong(shards, run);
  if (unfinished.length === 0) {
    tell(`All ${counted(count, "shard")} are done.`);
    return merge(shards, flags);
  }

  const outputs = flags.out ?? [join(folder, "result.json")];
  const [shardScript, mergeScript] = [join(folder, "shard.sh"), join(folder, "merge.sh")];
  const place = shellWord(join(folder, "shard-"));
  const shardWords = [
    `coverage --shard "$SLURM_ARRAY_TASK_ID/${count}" --out ${place}"$SLURM_ARRAY_TASK_ID".json`,
    `--jobs ${flags.jobs ?? '"${SLURM_CPUS_PER_TASK:-1}"'}`,
    ...analysis.map(shellWord),
  ];
  const mergeWords = [
    `merge ${place}*.json`,
    ...outputs.map((path) => shellWord(`--out=${path}`)),
    ...(flags.strict ? ["--strict"] : []),
    ...(flags.plot ? [`--plot=${flags.plot}`] : []),
    ...figureArguments(flags),
  ];
  // A queued merge holds its own copy of the script, and so would not write other outputs.
  const isSameMerge = existsSync(mergeScript) && readFileSync(mergeScript, "utf8") === script(mergeWords);
  await save(
    [
      { path: shardScript, content: script(shardWords) },
      { path: mergeScript, content: script(mergeWords) },
    ],
    inputs,
  );

  const common = [...(flags.partition === undefined ? [] : [`--partition=${flags.partition}`]), ...others];
  const log = (file: string): string => `--output=${join(folder.replaceAll("%", "%%"), file)}`;
  const waiting = new Set(queued.map(({ task }) => task));
  const missing = unfinished.filter((index) => !waiting.has(index));
  const threads = flags.jobs === undefined ? [] : [`--cpus-per-task=${flags.jobs}`];
  const arrayJob =
    missing.length > 0
      ? sbatch(
          [
            log("shard-%a.log"),
            ...threads,
            ...common,
            `--job-name=${name}`,
            `--array=${arrayRanges(missing)}${throttle}`,
          ],
          shardScript,
        )
      : null;
  // After any end, so that a failed task leads to a message and not to a merge that waits for ever.
  const awaited = [...new Set([...queued.map(({ id }) => id), ...(arrayJob ? [arrayJob] : [])])];
  const mergeJob =
    (arrayJob || !isSameMerge ? undefined : queuedJobs(`${name}-merge`).at(-1)?.id) ??
    sbatch(
      [log("merge.log"), ...common, `--job-name=${name}-merge`, `--dependency=afterany:${awaited.join(":")}`],
      mergeScript,
    );

  const lines = [
    `${counted(count, "shard")} in ${folder}: ${count - unfinished.length} done, ${unfinished.length - missing.length} queued before, ${missing.length} submitted${arrayJob ? ` as job ${arrayJob}` : ""}.`,
    `Job ${mergeJob} merges them into ${outputs.join(", ")}. Run this command again to submit any that fail.`,
  ];
  // Said now, while the jobs can still be cancelled.
  tellWarnings(warnings);
  await printJudged(
    flags.json
      ? toJson({ folder, submitted: missing, arrayJob, mergeJob })
      : fitted(`${lines.join("\n")}\n`, widthOf(process.stdout)),
    warnings,
    flags,
  );
}

async function unfinishedAmong(paths: readonly string[], run: StudyRun): Promise<number[]> {
  const unfinished: number[] = [];
  for (const [index, path] of paths.entries()) {
    const shard = existsSync(path) ? checkedShard(await readStored(path), path) : undefined;
    if (shard && !run.isOwn(shard, { index, count: paths.length }))
      throw new InputError(
        `${path} is of another study or split, and is not written over. Name another folder with --slurm-dir.`,
      );
    if (!shard || !isFinished(shard)) unfinished.push(index);
  }
  return unfinished;
}

/** A batch script that runs this very program, in this folder. */
function script(words: readonly string[]): string {
  const program = [process.execPath, realpathSync(process.argv[1])].map(shellWord).join(" ");
  return `#!/bin/sh\ncd ${shellWord(process.cwd())} || exit 1\nexec ${program} ${words.join(" \\\n  ")}\n`;
}

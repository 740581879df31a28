import { existsSync, readFileSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { toJson } from "../formats/write/json.js";
import { fitted } from "../formats/write/wrapping.js";
import { arrayRanges, queuedJobs, sbatch, withoutArray } from "../node/sbatch.js";
import { shellWord } from "../node/shell.js";
import { counted } from "../wording.js";
import { save } from "./outputs.js";
import type { SlurmFlags } from "./slurm-options.js";
import { tell, widthOf } from "./terminal.js";

/** A shard's number, in its script. */
export const TASK = '"$SLURM_ARRAY_TASK_ID"';

/** Work in shards, and the command that merges them. The words of a command are ready for a shell. */
export interface ShardedWork {
  /** The same for the same work, so that its jobs are found in the queue. */
  name: string;
  folder: string;
  count: number;
  unfinished: () => Promise<number[]>;
  shardWords: string;
  /** The arguments that give the analysis, as they were typed. */
  analysis: string[];
  mergeWords: string[];
  outputs: string[];
  inputs: string[];
}

/** Submits the shards that are neither done nor queued, and a merge after them. It gives what to print, unless all are done. */
export async function submit(
  work: ShardedWork,
  flags: SlurmFlags & { json?: boolean },
): Promise<string | undefined> {
  const { name, folder, count, mergeWords, outputs, inputs } = work;
  const { others, throttle } = withoutArray(flags.sbatch ?? [], count);
  // The queue is asked first, so that a task that ends in between is seen in one place or the other.
  const queued = queuedJobs(name);
  const unfinished = await work.unfinished();
  if (unfinished.length === 0) return void tell(`All ${counted(count, "shard")} are done.`);

  const [shardScript, mergeScript] = [join(folder, "shard.sh"), join(folder, "merge.sh")];
  const shardWords = [
    `${work.shardWords} --shard ${TASK}/${count}`,
    `--jobs ${flags.jobs ?? '"${SLURM_CPUS_PER_TASK:-1}"'}`,
    ...work.analysis.map(shellWord),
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
  return flags.json
    ? toJson({ folder, submitted: missing, arrayJob, mergeJob })
    : fitted(`${lines.join("\n")}\n`, widthOf(process.stdout));
}

/** A batch script that runs this very program, in this folder. */
function script(words: readonly string[]): string {
  const program = [process.execPath, realpathSync(process.argv[1])].map(shellWord).join(" ");
  return `#!/bin/sh\ncd ${shellWord(process.cwd())} || exit 1\nexec ${program} ${words.join(" \\\n  ")}\n`;
}

import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { InputError } from "../errors.js";
import { shellWord } from "../node/shell.js";
import { readStored } from "../node/stored.js";
import type { StudyRun } from "../node/threaded-study.js";
import { checkedShard, isFinished } from "../study/shards.js";
import { counted } from "../wording.js";
import { figureArguments } from "./figure-options.js";
import { merge } from "./merge.js";
import { type OutputFlags, printJudged } from "./outputs.js";
import { submit, TASK } from "./slurm.js";
import type { SlurmFlags } from "./slurm-options.js";
import { tellWarnings } from "./terminal.js";

export async function submitStudy(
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
  const name = `${run.name()}-${count}`;
  const folder = resolve(flags.slurmDir ?? name);
  const shards = Array.from({ length: count }, (_, index) => join(folder, `shard-${index}.json`));
  const outputs = flags.out ?? [join(folder, "result.json")];
  const place = shellWord(join(folder, "shard-"));
  const mergeWords = [
    `merge ${place}*.json`,
    ...outputs.map((path) => shellWord(`--out=${path}`)),
    ...(flags.strict ? ["--strict"] : []),
    ...(flags.plot ? [`--plot=${flags.plot}`] : []),
    ...figureArguments(flags),
  ];
  const shardWords = `coverage --out ${place}${TASK}.json`;
  const unfinished = (): Promise<number[]> => unfinishedAmong(shards, run);
  const text = await submit(
    { name, folder, count, unfinished, shardWords, analysis, mergeWords, outputs, inputs },
    flags,
  );
  if (text === undefined) return merge(shards, flags);
  // Said now, while the jobs can still be cancelled.
  tellWarnings(warnings);
  await printJudged(text, warnings, flags);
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

import { spawnSync } from "node:child_process";
import { userInfo } from "node:os";
import { InputError } from "../errors.js";

/** A word that a POSIX shell takes as it is. */
export function shellWord(text: string): string {
  return /^[\w./=:,@+-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

/** Submits a script, and gives the job's id. */
export function sbatch(options: readonly string[], script: string): string {
  const printed = slurm("sbatch", [...options, "--parsable", script]);
  const id = /^(\d+)(;.*)?$/m.exec(printed)?.[1];
  if (!id)
    throw new InputError(
      `sbatch gave no job id, but ${JSON.stringify(printed.trim())}. Check the options given with --sbatch.`,
    );
  return id;
}

/** The user's jobs of this name that wait or run, each with its index where it is a task of an array. */
export function queuedJobs(name: string): { id: string; task: number }[] {
  const options = [
    "--noheader",
    "--array",
    `--user=${userInfo().uid}`,
    `--name=${name}`,
    "--states=PD,R,S,CF",
    "--format=%F %K",
  ];
  return [...slurm("squeue", options).matchAll(/^(\d+) (\S+)/gm)].map(([, id, task]) => ({
    id,
    task: Number(task),
  }));
}

/** "0-3,7", which stays short for thousands of tasks. */
export function arrayRanges(indices: readonly number[]): string {
  const starts = indices.filter((index, k) => indices[k - 1] !== index - 1);
  const ends = indices.filter((index, k) => indices[k + 1] !== index + 1);
  return starts.map((start, k) => (start === ends[k] ? start : `${start}-${ends[k]}`)).join();
}

function slurm(command: string, words: readonly string[]): string {
  const { error, status, stdout, stderr } = spawnSync(command, words, { encoding: "utf8", maxBuffer: 1e8 });
  if (error)
    throw new InputError(
      `${command} cannot be run (${error.message}). Use --slurm where Slurm's commands are on the PATH, or use --shard.`,
    );
  if (status !== 0)
    throw new InputError(
      `${command} failed: ${stderr.trim()}\nCheck --partition and the options given with --sbatch.`,
    );
  return stdout;
}

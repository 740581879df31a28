import { spawnSync } from "node:child_process";
import { userInfo } from "node:os";
import { InputError } from "../errors.js";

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
    // Jobs in a hidden partition are otherwise left out.
    "--all",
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

/**
 * Takes `--array` out of a user's options, since the tasks are ours to number and the merge is no array.
 * What it says of how many may run at once is kept, as "%2".
 */
export function withoutArray(
  options: readonly string[],
  tasks: number,
): { others: string[]; throttle: string } {
  const isArray = (option: string): boolean => /^(--arr(ay?)?(=|$)|-a)/.test(option);
  const throttles = options.filter(isArray).map((option) => {
    const match = new RegExp(`^(?:--\\w+=|-a ?)(?:0-${tasks - 1})?(%[1-9]\\d*)$`).exec(option);
    if (match) return match[1];
    throw new InputError(
      `--sbatch=${option} would number the tasks, which --slurm does. To run at most 10 at once, write --sbatch=--array=%10.`,
    );
  });
  return { others: options.filter((option) => !isArray(option)), throttle: throttles.at(-1) ?? "" };
}

function slurm(command: string, words: readonly string[]): string {
  // These defaults of the user's would hide jobs from squeue, or make an array of the merge.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(SQUEUE_|SBATCH_ARRAY_INX$)/.test(name)),
  );
  const { error, status, stdout, stderr } = spawnSync(command, words, {
    encoding: "utf8",
    maxBuffer: 1e8,
    env,
  });
  if (error)
    throw new InputError(
      `${command} cannot be run (${error.message}). Use --slurm where Slurm's commands are on the PATH, or use --shard.`,
    );
  if (status !== 0) throw new InputError(`${command} failed: ${stderr.trim()}\n${adviceOn(stderr)}`);
  return stdout;
}

function adviceOn(refusal: string): string {
  if (/job array/i.test(refusal))
    return "An array can have at most MaxArraySize tasks: 1001, unless scontrol show config says otherwise. Give --slurm a smaller number.";
  if (/MaxSubmitJob|job submit limit/i.test(refusal))
    return "Each shard counts as a job towards your limit. Give --slurm a smaller number, or check the options given with --sbatch.";
  return "Check --partition and the options given with --sbatch.";
}

import { existsSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { InputError, messageOf } from "../errors.js";
import { toJson } from "../formats/write/json.js";
import { readStored } from "../node/stored.js";
import type { StudyRun } from "../node/threaded-study.js";
import { checkWritable, targetOf, writeFiles } from "../node/write-files.js";
import { checkedShard } from "../study/shards.js";
import { counted } from "../wording.js";
import { withProgress } from "./progress.js";
import { Interrupted, interruptibly, tell } from "./terminal.js";

export interface CheckpointFlags {
  jobs?: number;
  checkpoint?: string | false;
  out?: string[];
}

const FIRST_SAVE_MS = 2000;
/** Thousands of shards may share one file system. */
const LONGEST_GAP_MS = 30_000;

/** Runs a study from where it was left. Its checkpoint is removed only once the result has been delivered. */
export async function finishWithCheckpoints(
  run: StudyRun,
  { jobs, checkpoint, out = [] }: CheckpointFlags,
  inputs: readonly string[],
  deliver: () => Promise<void>,
): Promise<void> {
  const { index, count } = run.part;
  const name = (): string => `${run.name()}${count > 1 ? `-${index}-of-${count}` : ""}.checkpoint`;
  let path = checkpoint === false ? undefined : (checkpoint ?? join(dirname(out[0] ?? "."), name()));
  if (checkpoint) checkWritable(checkpoint, inputs);
  if (checkpoint && out.some((file) => targetOf(file) === targetOf(checkpoint)))
    throw new InputError(`${checkpoint} is both the checkpoint and the result. Give each its own name.`);
  if (path && existsSync(targetOf(path))) await takeUp(run, path);

  const keep = (): void => {
    try {
      if (path) writeFiles([{ path, content: toJson(run.shard()) }]);
    } catch (error) {
      tell(`Warning: the study goes on without a checkpoint. ${messageOf(error)}`);
      path = undefined;
    }
  };
  const started = performance.now();
  let due = FIRST_SAVE_MS;
  const keepWhenDue = (): void => {
    const elapsed = performance.now() - started;
    if (elapsed < due) return;
    keep();
    due = elapsed + Math.min(elapsed / 2, LONGEST_GAP_MS);
  };
  try {
    await interruptibly((signal) =>
      withProgress("toys", (show) =>
        run.finish({
          jobs,
          signal,
          onProgress(done, total) {
            show(done, total);
            keepWhenDue();
          },
        }),
      ),
    );
  } catch (error) {
    if (error instanceof Interrupted) keep();
    if (error instanceof Interrupted && path)
      error.message = `Interrupted. The same command goes on from ${path}.`;
    throw error;
  }
  await deliver();
  if (path) rmSync(targetOf(path), { force: true });
}

async function takeUp(run: StudyRun, path: string): Promise<void> {
  const shard = checkedShard(await readStored(existsSync(path) ? path : targetOf(path)), path);
  if (!run.isOwn(shard))
    throw new InputError(
      `${path} is the checkpoint of another study or shard. Name another with --checkpoint, or remove it.`,
    );
  run.takeUp(shard);
  tell(`Going on from ${path}, after ${counted(shard.done, "toy")}.`);
}

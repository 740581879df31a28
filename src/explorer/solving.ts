import { messageOf } from "../errors.js";
import { Engine, Stopped } from "./engine.js";
import type { Job } from "./protocol.js";
import { isComplete, isSameJob, isSettled, jobOf, type Store } from "./store.js";

/** A solve that is out of date and has run this many milliseconds is not waited for. */
const PATIENCE = 1500;

/** Keeps the shown result up to date: first a draft, and the diagnostics once no edge is held. */
export function keepSolving(store: Store): void {
  const engine = new Engine();
  let running: { job: Job; isOverdue: boolean } | undefined;
  let failed: (Job & { failure: string }) | undefined;

  function advance(): void {
    const { state } = store;
    if (running) {
      if (running.isOverdue && !isSameJob(running.job, state)) engine.stop();
      return;
    }
    if (!isComplete(state.keys)) return store.set({ failure: undefined });
    // Undo can lead back to the analysis that is shown, or to the one that failed.
    if (isSameJob(failed, state)) return store.set({ failure: failed!.failure });
    if (isSettled(state)) return store.set({ failure: undefined });
    const isDraft = !isSameJob(state.shown, state);
    if (isDraft || !state.isDragging) void solve({ keys: state.keys, files: state.files }, isDraft);
  }

  async function solve(job: Job, isDraft: boolean): Promise<void> {
    const run = (running = { job, isOverdue: false as boolean });
    const timer = setTimeout(() => {
      run.isOverdue = true;
      advance();
    }, PATIENCE);
    try {
      const solution = await engine.run("solve", { ...jobOf(job), isDraft });
      if (isComplete(store.state.keys))
        store.set({ shown: { ...solution, ...job, isDraft }, failure: undefined });
    } catch (error) {
      if (!(error instanceof Stopped)) {
        failed = { ...job, failure: messageOf(error) };
        store.set({ failure: failed.failure });
      }
    }
    clearTimeout(timer);
    running = undefined;
    advance();
  }

  store.watch(({ keys, files, isDragging }) => [keys, files, isDragging], advance);
}

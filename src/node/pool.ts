import { InputError, messageOf, SolverError } from "../errors.js";

/** An error loses its class on the way between threads. */
export type Reply<Part> = { part: Part } | { message: string; isInputError: boolean };

export async function replyOf<Part>(work: () => Part | Promise<Part>): Promise<Reply<Part>> {
  try {
    return { part: await work() };
  } catch (error) {
    return { message: messageOf(error), isInputError: error instanceof InputError };
  }
}

/**
 * Has a worker of the built package do these tasks, and yields their parts in order.
 * At most `ahead` are under way or waiting, which keeps every thread busy and the memory bounded.
 */
export async function* inPool<Part>(
  worker: string,
  workerData: unknown,
  tasks: Iterable<unknown>,
  threads: number,
  ahead: number,
): AsyncGenerator<Part, void> {
  const { Tinypool } = await import("tinypool");
  const pool = new Tinypool({
    filename: new URL(worker, import.meta.url).href,
    minThreads: threads,
    maxThreads: threads,
    // Batch systems limit virtual memory, and each thread would reserve far more for its code.
    resourceLimits: { codeRangeSizeMb: 32 },
    // A worker is a file, which Node refuses to run under this option.
    execArgv: process.execArgv.filter(
      (word, k, all) => !word.startsWith("--input-type") && all[k - 1] !== "--input-type",
    ),
    workerData,
  });
  const pending: Promise<Reply<Part>>[] = [];
  const next = async (): Promise<Part> => {
    const reply = await pending.shift()!;
    if ("message" in reply) throw new (reply.isInputError ? InputError : SolverError)(reply.message);
    return reply.part;
  };
  try {
    for (const task of tasks) {
      const reply = pool.run(task) as Promise<Reply<Part>>;
      // Tasks that are given up when the pool closes are no error of their own.
      reply.catch(() => undefined);
      if (pending.push(reply) >= ahead) yield await next();
    }
    while (pending.length > 0) yield await next();
  } finally {
    await pool.destroy();
  }
}

import { printable } from "../formats/read/names.js";

/** The user or the batch system asked the program to stop. */
export class Interrupted extends Error {
  constructor(readonly signal: "SIGINT" | "SIGTERM") {
    super("Interrupted.");
  }
}

/** Standard output failed. */
export class OutputError extends Error {
  constructor(readonly failure: NodeJS.ErrnoException) {
    super(failure.message);
  }
}

export function print(text: string): Promise<void> {
  return new Promise((resolve, reject) =>
    process.stdout.write(text, (error) => (error ? reject(new OutputError(error)) : resolve())),
  );
}

/** A line for the user, apart from the result. */
export function tell(text: string): void {
  process.stderr.write(`${text.split("\n").map(printable).join("\n")}\n`);
}

/** Holds a signal back while the work runs, and hands it to the work, which stops where it is safe to. */
export async function interruptibly<Value>(
  work: (signal: AbortSignal) => Value | Promise<Value>,
): Promise<Value> {
  const controller = new AbortController();
  const stop = (signal: "SIGINT" | "SIGTERM"): void => controller.abort(new Interrupted(signal));
  process.once("SIGINT", stop).once("SIGTERM", stop);
  try {
    const value = await work(controller.signal);
    // A signal that came during synchronous work is delivered only on a later turn.
    await new Promise((resolve) => setImmediate(() => setImmediate(resolve)));
    controller.signal.throwIfAborted();
    return value;
  } finally {
    process.off("SIGINT", stop).off("SIGTERM", stop);
  }
}

import { printable } from "../formats/read/names.js";
import { fitted, wrapped } from "../formats/write/wrapping.js";
import type { Warning } from "../warnings.js";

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

/** Narrower than this, nothing could be read anyway. */
const LEAST_WIDTH = 40;

/** In characters: the terminal's, or else what COLUMNS says. Undefined for a plain file or pipe. */
export function widthOf(stream: NodeJS.WriteStream): number | undefined {
  const width = (stream.isTTY && stream.columns) || Math.floor(Number(process.env.COLUMNS));
  return width > 0 ? Math.max(width, LEAST_WIDTH) : undefined;
}

/** Text for people, which fits the terminal. */
export function print(text: string): Promise<void> {
  return printExactly(fitted(text, widthOf(process.stdout)));
}

/** Text for programs, such as JSON or a path. */
export function printExactly(text: string): Promise<void> {
  return new Promise((resolve, reject) =>
    process.stdout.write(text, (error) => (error ? reject(new OutputError(error)) : resolve())),
  );
}

/** A line for the user, apart from the result. */
export function tell(text: string): void {
  process.stderr.write(`${fitted(text.split("\n").map(printable).join("\n"), widthOf(process.stderr))}\n`);
}

export function tellWarnings(warnings: readonly Warning[]): void {
  for (const { severity, message } of warnings)
    tell(wrapped(`Warning (${severity}): `, message, widthOf(process.stderr)));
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

// The Python package keeps the command running (see caller-session.ts), and reads a line of JSON from standard output
// for each message. The two ship together, so this is no public format.

export interface Request {
  /** The command line. */
  words: string[];
  /** The caller's working directory at this call. */
  directory: string;
  /** Keys of an analysis, as options are, but of any length. For a plot, the axis that it is `along`. */
  keys: Record<string, unknown>;
  /** The temporary file behind each source that the caller had in memory. */
  standIns: Record<string, string>;
  /** The inputs of a result from an earlier run, which must not be written over. */
  inputs: string[];
  /** Whether the answer is the result, its display in a notebook, the outline of its plot, or only the files. */
  wants: "result" | "html" | "plot" | "files";
}

let current: Request | undefined;

/** What the calling program asks for, where there is one. */
export function callerRequest(): { request?: Request } {
  return { request: current };
}

export async function serving<Value>(request: Request, work: () => Promise<Value>): Promise<Value> {
  current = request;
  try {
    return await work();
  } finally {
    current = undefined;
  }
}

export function sendToCaller(message: Record<string, unknown>): void {
  process.stdout.write(`${JSON.stringify(message)}\n`, (error) => {
    // Nobody is left to take the result.
    if (error) process.exit(1);
  });
}

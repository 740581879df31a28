/** Something is wrong with what the user gave. The message names the cause and the way out. */
export class InputError extends Error {
  override readonly name = "InputError";
}

/** No solver could prove its answer, so there is no number to report. */
export class SolverError extends Error {
  override readonly name = "SolverError";
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** For a side calculation, which must not cost the intervals: undefined where its numerics fail. */
export function ifSolved<Value>(compute: () => Value): Value | undefined {
  try {
    return compute();
  } catch (error) {
    if (error instanceof SolverError) return undefined;
    throw error;
  }
}

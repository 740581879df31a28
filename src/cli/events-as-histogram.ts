import type { CoverageOptions } from "../analysis/options/types.js";
import { InputError } from "../errors.js";
import { originOf } from "../histogram/origin.js";
import { shellWord } from "../node/shell.js";

/** A bare list of numbers in one of these is most likely a column of events. */
const EVENT_FILE = /\.(root|parquet)(\.\d+)?:/i;
/** No histogram without edges is likely to be longer. */
const MOST_BINS = 500;

/** Runs an analysis. Where it fails on data that are a branch and were read as bin contents, says how to give events. */
export async function advisingOnEvents<Value>(
  { data }: CoverageOptions,
  run: () => Value | Promise<Value>,
): Promise<Value> {
  try {
    return await run();
  } catch (error) {
    if (!(error instanceof InputError) || !data || !("length" in data)) throw error;
    const source = originOf(data)?.source;
    if (!source || !error.message.includes(`data (${source})`)) throw error;
    if (!EVENT_FILE.test(source) && data.length <= MOST_BINS) throw error;
    const events = `{values: ${JSON.stringify(source)}}`;
    throw new InputError(
      `${error.message}\nThe data were read as the contents of bins. If they are a branch, with a value for each event, ` +
        `write --data ${shellWord(events)}, or data: ${events} in the analysis file.`,
      { cause: error },
    );
  }
}

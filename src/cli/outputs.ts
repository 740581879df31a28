import { extname, join } from "node:path";
import type { Command } from "commander";
import { InputError } from "../errors.js";
import type { Result } from "../formats/result.js";
import { toJson } from "../formats/write/json.js";
import { resultText, wrapped } from "../formats/write/text.js";
import { checkWritable, type OutputFile, writeFiles } from "../node/write-files.js";
import { listed } from "../wording.js";
import { collect } from "./analysis-options.js";
import { interruptibly, print, tell } from "./terminal.js";

export interface OutputFlags {
  json?: boolean;
  details?: boolean;
  out?: string[];
  hepdata?: string;
}

type Writer = (result: Result, flags: OutputFlags) => Promise<OutputFile["content"]>;

/** Each writer is loaded only when it is needed. */
const WRITERS: Record<string, Writer | undefined> = {
  ".json": (result) => Promise.resolve(toJson(result)),
};

/** `unfolds` adds what only an unfolding can be written as. */
export function withOutputOptions(command: Command, { unfolds }: { unfolds: boolean }): Command {
  command
    .optionsGroup("Output:")
    .option("--json", "print JSON in place of the table")
    .option(
      "--out <PATH>",
      `also write a file: ${Object.keys(WRITERS).join(", ")}; repeat it for more`,
      collect,
    );
  if (unfolds)
    command
      .option("--details", "also print efficiency, purity, and what makes up each width")
      .option("--hepdata <DIR>", "also write a HEPData submission");
  return command;
}

/** Refuses what could not be written, before the work is done. */
export function checkOutputs({ out = [], hepdata }: OutputFlags, inputs: readonly string[]): void {
  for (const path of out) {
    writerFor(path);
    checkWritable(path, inputs);
  }
  if (hepdata !== undefined) checkWritable(join(hepdata, "submission.yaml"), inputs);
}

/** Writes the files first, so that a closed pipe does not lose them. */
export async function deliver(result: Result, flags: OutputFlags, inputs: readonly string[]): Promise<void> {
  const files: OutputFile[] = [];
  for (const path of flags.out ?? []) files.push({ path, content: await writerFor(path)(result, flags) });
  await save(files, inputs);
  await print(flags.json ? toJson(result) : resultText(result, { diagnostics: flags.details }));
  if (result.warnings.length > 0 && !flags.json) tell("");
  for (const { message } of result.warnings) tell(wrapped("Warning: ", message));
}

/** Ctrl-C waits until the files are whole. */
export async function save(files: readonly OutputFile[], inputs: readonly string[] = []): Promise<void> {
  if (files.length > 0) await interruptibly(() => writeFiles(files, inputs));
}

function writerFor(path: string): Writer {
  const writer = WRITERS[extname(path).toLowerCase()];
  if (writer) return writer;
  throw new InputError(
    `--out ${path} has no extension that says what to write. Those known are ${listed(Object.keys(WRITERS))}.`,
  );
}

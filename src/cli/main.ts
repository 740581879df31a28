#!/usr/bin/env node
import { constants } from "node:os";
import { Command, CommanderError } from "commander";
import { InputError, SolverError } from "../errors.js";
import { fitted } from "../formats/write/wrapping.js";
import { explainWrite, WriteError } from "../node/write-files.js";
import { VERSION } from "../version.js";
import { refusingRepeats } from "./analysis-options.js";
import { callerRequest, sendToCaller } from "./caller.js";
import { compareCommand } from "./compare.js";
import { coverageCommand } from "./coverage.js";
import { exampleCommand } from "./example.js";
import { exploreCommand } from "./explore.js";
import { fillCommand } from "./fill.js";
import { initCommand } from "./init.js";
import { inspectCommand } from "./inspect.js";
import { mergeCommand } from "./merge.js";
import { paperCommand } from "./paper.js";
import { showCommand } from "./show.js";
import { Interrupted, OutputError, tell, widthOf } from "./terminal.js";
import { unfoldCommand } from "./unfold.js";
import { refuseSplitList, withAdvice } from "./usage-mistakes.js";

const COMMANDS = [
  unfoldCommand,
  coverageCommand,
  fillCommand,
  mergeCommand,
  showCommand,
  compareCommand,
  inspectCommand,
  initCommand,
  exampleCommand,
  paperCommand,
  exploreCommand,
];

const HELP_WIDTH = 80;

const FIRST_STEPS = `Try it:
  widebin example jets demo
  widebin unfold demo/jets-bend.yaml

Then on your own file:
  widebin init FILE.root                     write analysis.yaml
  widebin unfold analysis.yaml --expected    choose bins and ratioBend, without the data
  widebin unfold analysis.yaml               the intervals
`;

function program(): Command {
  const root = new Command("widebin")
    .description("Confidence intervals for unfolded spectra that really cover")
    .version(VERSION)
    .configureOutput({
      writeOut: (text) => process.stdout.write(fitted(text, widthOf(process.stdout))),
      writeErr: (text) => process.stderr.write(fitted(text, widthOf(process.stderr))),
      getOutHelpWidth: () => widthOf(process.stdout) ?? HELP_WIDTH,
      getErrHelpWidth: () => widthOf(process.stderr) ?? HELP_WIDTH,
    })
    .enablePositionalOptions()
    .addHelpText("before", FIRST_STEPS)
    .exitOverride();
  for (const create of COMMANDS) {
    const command = refusingRepeats(create()).copyInheritedSettings(root);
    command.configureOutput({ outputError: (message, write) => write(withAdvice(message, command)) });
    root.addCommand(command);
  }
  return root.hook("preSubcommand", (_, command) => refuseSplitList(command, root.args));
}

/** Says what went wrong, and gives the exit status. */
function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  if (error instanceof Interrupted) {
    tell(error.message);
    return 128 + constants.signals[error.signal];
  }
  // A reader that has seen enough, as head has, is no failure.
  if (error instanceof OutputError)
    return error.failure.code === "EPIPE" ? 0 : report(explainWrite(error.failure, "Standard output"));
  const isExpected =
    error instanceof InputError || error instanceof SolverError || error instanceof WriteError;
  if (isExpected && callerRequest().request)
    sendToCaller({
      error: { name: error instanceof WriteError ? "WriteError" : error.name, message: error.message },
    });
  tell(
    isExpected
      ? `error: ${error.message}`
      : `error: this is a fault in widebin. Please report it.\n${(error as Error).stack}`,
  );
  return error instanceof InputError ? 2 : 1;
}

/** Gives the exit status of a failure. */
async function run(words: string[]): Promise<number | undefined> {
  try {
    await program().parseAsync(words, { from: "user" });
    return undefined;
  } catch (error) {
    return report(error);
  }
}

// A failed write is reported by its own callback.
for (const stream of [process.stdout, process.stderr]) stream.on("error", () => undefined);
const words = process.argv.slice(2);
if (words[0] === "--serve-caller") await (await import("./caller-session.js")).serve(run);
else process.exitCode = (await run(words)) ?? process.exitCode;

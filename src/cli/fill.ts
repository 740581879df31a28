import { Command, Option } from "commander";
import { wholeNumber, withAnalysisOptions, withAnalysisPath } from "./analysis-options.js";
import type { FillFlags } from "./filling.js";
import { withSlurmOptions } from "./slurm-options.js";

const EXAMPLES = `
Examples:
  widebin fill analysis.yaml --out filled
  widebin unfold filled/analysis.yaml --ratio-bend 20%
  widebin fill analysis.yaml --out filled --slurm 50 --partition short`;

export function fillCommand(): Command {
  const command = new Command("fill").description(
    "Read the events once, and write their histograms with an analysis that needs no events",
  );
  withAnalysisOptions(command, "unfold")
    .optionsGroup("Options:")
    .requiredOption("--out <DIR>", "the folder for histograms.npz and analysis.yaml")
    .optionsGroup("Sharing the work (none of these changes a number):")
    .option("--jobs <N>", "the most threads to use (default: all cores)", wholeNumber)
    .option("--shard <I/N>", "fill the I-th of N parts, I from 0; the command without it then merges them")
    .addOption(
      new Option(
        "--slurm <N>",
        "fill in N Slurm jobs and merge them; run it again to resubmit any that failed",
      )
        .argParser(wholeNumber)
        .conflicts("shard"),
    )
    .addOption(
      new Option("--merge <N>", "merge N shards, and refuse to fill any that is missing")
        .argParser(wholeNumber)
        .conflicts(["shard", "slurm"]),
    );
  return withSlurmOptions(command, "pieces, in the folder of --out")
    .addHelpText("after", EXAMPLES)
    .action(async (path: string | undefined, flags: FillFlags) =>
      (await import("./filling.js")).fill(...withAnalysisPath(path, flags)),
    );
}

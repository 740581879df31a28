import { extname } from "node:path";
import { Command, Option } from "commander";
import { InputError } from "../errors.js";
import { toJson } from "../formats/write/json.js";
import {
  analysisArguments,
  analysisFrom,
  type Flags,
  wholeNumber,
  withAnalysisOptions,
  withAnalysisPath,
} from "./analysis-options.js";
import type { CheckpointFlags } from "./checkpoint.js";
import { advisingOnEvents } from "./events-as-histogram.js";
import { checkOutputs, deliver, type OutputFlags, printJudged, save, withOutputOptions } from "./outputs.js";
import { checkSlurmFlags, type SlurmFlags, withSlurmOptions } from "./slurm-options.js";

const EXAMPLES = `
Examples:
  widebin coverage analysis.yaml
  widebin coverage analysis.yaml --truth other-model.csv --method po,dagostini --toys 5000
  widebin coverage analysis.yaml --toys 100000 --shard 0/10 --out shard-0.json
  widebin coverage analysis.yaml --toys 1000000 --slurm 100 --partition short --out result.json`;

export function coverageCommand(): Command {
  const command = new Command("coverage").description("Measure coverage and width over pseudo-experiments");
  withOutputOptions(withAnalysisOptions(command, "coverage"), { unfolds: false })
    .optionsGroup("Sharing the work (none of these changes a number):")
    .option("--jobs <N>", "the most threads to use (default: all cores)", wholeNumber)
    .option("--shard <I/N>", "run the I-th of N parts, I from 0, for widebin merge")
    .option("--checkpoint <PATH>", "where a long study keeps its progress (default: beside --out, or here)")
    .option("--no-checkpoint", "keep no progress")
    .addOption(
      new Option(
        "--slurm <N>",
        "run the study as N Slurm jobs and merge them; run it again to resubmit any that failed",
      )
        .argParser(wholeNumber)
        .conflicts(["shard", "checkpoint"]),
    );
  return withSlurmOptions(command, "a folder named after the study")
    .addHelpText("after", EXAMPLES)
    .action((path: string | undefined, flags: Parameters<typeof coverage>[1]) =>
      coverage(...withAnalysisPath(path, flags)),
    );
}

async function coverage(
  path: string | undefined,
  flags: Flags & OutputFlags & CheckpointFlags & SlurmFlags & { shard?: string },
): Promise<void> {
  const [{ parsePart, WHOLE }, { StudyRun }, { finishWithCheckpoints }] = await Promise.all([
    import("../study/shards.js"),
    import("../node/threaded-study.js"),
    import("./checkpoint.js"),
  ]);
  const part = flags.shard === undefined ? undefined : parsePart(flags.shard);
  const { out = [] } = flags;
  if (part && out.some((file) => extname(file).toLowerCase() !== ".json"))
    throw new InputError("A shard is written as .json alone. Ask widebin merge for the other formats.");
  if (out.some((file) => /\.(yoda|root)$/i.test(file)))
    throw new InputError(
      "A coverage study has no measurement for YODA or ROOT. Write it as .json, .csv or .html.",
    );
  checkSlurmFlags(flags);
  const { options, paths } = await analysisFrom(path, flags, "coverage");
  checkOutputs(flags, paths);
  const run = await advisingOnEvents(options, () => new StudyRun(options, part ?? WHOLE));
  if (flags.slurm !== undefined) {
    const { submitStudy } = await import("./slurm-study.js");
    return submitStudy(run, flags.slurm, analysisArguments(path, flags), flags, paths);
  }
  await finishWithCheckpoints(run, flags, paths, async () => {
    if (!part) return deliver(run.result(), flags, paths);
    const content = toJson(run.shard());
    await save(
      out.map((file) => ({ path: file, content })),
      paths,
    );
    await printJudged(flags.json || out.length === 0 ? content : "", run.study.outline.warnings, flags);
  });
}

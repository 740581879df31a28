import { Command } from "commander";
import { shellWord } from "../node/shell.js";
import { analysisFrom, type Flags, withAnalysisOptions, withAnalysisPath } from "./analysis-options.js";
import { advisingOnEvents } from "./events-as-histogram.js";
import { withProgress } from "./progress.js";
import { print, tell } from "./terminal.js";

const EXAMPLES = `
Examples:
  widebin fill analysis.yaml --out filled
  widebin unfold filled/analysis.yaml --ratio-bend 20%`;

type FillFlags = Flags & { out: string };

export function fillCommand(): Command {
  const command = new Command("fill").description(
    "Read the events once, and write their histograms with an analysis that needs no events",
  );
  return withAnalysisOptions(command, "unfold")
    .optionsGroup("Options:")
    .requiredOption("--out <DIR>", "the folder for histograms.npz and analysis.yaml")
    .addHelpText("after", EXAMPLES)
    .action((path: string | undefined, flags: FillFlags) => fill(...withAnalysisPath(path, flags)));
}

async function fill(path: string | undefined, flags: FillFlags): Promise<void> {
  const { checkFolder, filesIn, writeFilled } = await import("../node/filled-folder.js");
  await checkFolder(flags.out, path === undefined ? [] : [path]);
  const loaded = await analysisFrom(path, flags, "unfold");
  const { warnings } = await withProgress("files", () =>
    advisingOnEvents(loaded.options, () => writeFilled(flags.out, loaded, path)),
  );
  const { labelled } = await import("../formats/write/severities.js");
  for (const warning of warnings) tell(labelled(warning));
  const { analysis, histograms } = filesIn(flags.out);
  await print(
    `Wrote ${analysis}, and ${histograms} with all its inputs. Next:\n  widebin unfold ${shellWord(analysis)}\n`,
  );
}

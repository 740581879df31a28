import { Command } from "commander";
import type { FigureSettings } from "../analysis/options/types.js";
import type { AnyResult } from "../formats/result.js";
import { restyle } from "./figure-options.js";
import { checkOutputs, deliver, type OutputFlags, withOutputOptions } from "./outputs.js";

const EXAMPLES = `
Examples:
  widebin show result.json
  widebin show result.json --out spectrum.svg --hepdata submission
  widebin show result.json --figure '{style: publication, label: CMS Preliminary}' --out spectrum.pdf`;

export function showCommand(): Command {
  const command = new Command("show")
    .description("Print a stored result, or write it in other formats")
    .argument("<RESULT>", "the JSON or ROOT file that unfold, coverage or merge wrote")
    .option(
      "--figure <VALUE>",
      "change keys of the stored figure, such as {style, label, conditions, yLabel}",
    );
  return withOutputOptions(command, { unfolds: true }).addHelpText("after", EXAMPLES).action(show);
}

async function show(path: string, flags: OutputFlags & { figure?: string }): Promise<void> {
  const [{ readStored }, { readResult }] = await Promise.all([
    import("../node/stored.js"),
    import("../formats/result.js"),
  ]);
  checkOutputs(flags, [path]);
  const result = readResult<AnyResult>(await readStored(path), path);
  if (flags.figure !== undefined) restyle(result, await figureFrom(flags.figure));
  await deliver(result, flags, [path], path);
}

async function figureFrom(text: string): Promise<FigureSettings> {
  const [{ checkedKeys }, { parseYaml }] = await Promise.all([
    import("../formats/analysis-file/keys.js"),
    import("../formats/analysis-file/parse.js"),
  ]);
  return checkedKeys({ figure: parseYaml(text, "--figure") }, "The command").figure as FigureSettings;
}

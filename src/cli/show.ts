import { Command } from "commander";
import { checkOutputs, deliver, type OutputFlags, withOutputOptions } from "./outputs.js";

const EXAMPLES = `
Examples:
  widebin show result.json
  widebin show result.json --out spectrum.svg --hepdata submission`;

export function showCommand(): Command {
  const command = new Command("show")
    .description("Print a stored result, or write it in other formats")
    .argument("<RESULT>", "the JSON that unfold, coverage or merge wrote");
  return withOutputOptions(command, { unfolds: true }).addHelpText("after", EXAMPLES).action(show);
}

async function show(path: string, flags: OutputFlags): Promise<void> {
  const [{ readStored }, { readResult }] = await Promise.all([
    import("../node/stored.js"),
    import("../formats/result.js"),
  ]);
  checkOutputs(flags, [path]);
  await deliver(readResult(await readStored(path), path), flags, [path]);
}

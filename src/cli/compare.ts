import { Command } from "commander";
import type { UnfoldResult } from "../analysis/result/types.js";
import type { AnyResult } from "../formats/result.js";
import { analysisFrom, collect } from "./analysis-options.js";
import { checkOutputs, chosenFrom, deliver, type OutputFlags, withOutputOptions } from "./outputs.js";

const EXAMPLES = `
Examples:
  widebin compare result.json --prediction theory.root:pt
  widebin compare result.json --prediction '{name: NLO, source: nlo.csv, scale: 1.1}' --out spectrum.svg`;

export function compareCommand(): Command {
  const command = new Command("compare")
    .description("Test predictions against a stored result")
    .argument("<RESULT>", "the JSON that unfold wrote")
    .requiredOption(
      "--prediction <SOURCE>",
      "a truth spectrum in the result's units, or {name, source, scale, up, down, color}; repeat it for more",
      collect,
    );
  return withOutputOptions(command, { unfolds: true }).addHelpText("after", EXAMPLES).action(run);
}

async function run(path: string, flags: OutputFlags & { prediction: string[] }): Promise<void> {
  const [{ readStored }, { readResult }, { compare }] = await Promise.all([
    import("../node/stored.js"),
    import("../formats/result.js"),
    import("../analysis/compare.js"),
  ]);
  const whole = readResult(await readStored(path), path);
  const result = await chosenFrom(whole, flags.spectrum);
  const { options, paths } = await analysisFrom(undefined, { prediction: flags.prediction }, "unfold");
  const inputs = [path, ...paths];
  checkOutputs(flags, inputs);
  await keepInputsOf(whole, flags, path);
  await deliver(
    compare(result as UnfoldResult, options.predictions!),
    { ...flags, spectrum: undefined },
    inputs,
    path,
  );
}

/** One spectrum does not list the inputs of the others. */
async function keepInputsOf(
  { format, provenance }: AnyResult,
  { out = [] }: OutputFlags,
  stored: string,
): Promise<void> {
  if (format !== "widebin-measurements") return;
  const { refuseStoredInputs } = await import("../node/stored-inputs.js");
  await refuseStoredInputs(out, provenance.inputs, stored);
}

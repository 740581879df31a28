import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Argument, Command } from "commander";
import { InputError } from "../errors.js";
import type { ExampleName } from "../formats/write/example.js";
import { shellWord } from "../node/sbatch.js";
import { checkWritable } from "../node/write-files.js";
import { save } from "./outputs.js";
import { print } from "./terminal.js";

const EXAMPLES = `
Examples:
  widebin example jets demo && widebin unfold demo/jets.yaml
  widebin example peaks`;

export function exampleCommand(): Command {
  return new Command("example")
    .description("Write a ready analysis file and its inputs")
    .addArgument(
      new Argument("<NAME>", "one of the paper's two spectra").choices([
        "peaks",
        "jets",
      ] satisfies ExampleName[]),
    )
    .argument("[DIR]", "the folder to write into", ".")
    .addHelpText("after", EXAMPLES)
    .action(example);
}

async function example(name: ExampleName, folder: string): Promise<void> {
  const { exampleFiles } = await import("../formats/write/example.js");
  const files = exampleFiles(name).map(({ name: file, content }) => ({ path: join(folder, file), content }));
  for (const { path, content } of files) {
    checkWritable(path, []);
    if (existsSync(path) && readFileSync(path, "utf8") !== content)
      throw new InputError(
        `${path} exists with other contents, and is not written over. Name another folder.`,
      );
  }
  await save(files);
  const analysis = shellWord(files[0].path);
  await print(
    `Wrote ${analysis} and its inputs. Next:\n  widebin unfold ${analysis}\n  widebin coverage ${analysis}\n`,
  );
}

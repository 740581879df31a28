import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Argument, Command } from "commander";
import { InputError } from "../errors.js";
import type { ExampleName } from "../formats/write/example.js";
import { shellWord } from "../node/shell.js";
import { checkWritable, targetOf } from "../node/write-files.js";
import { listed } from "../wording.js";
import { save } from "./outputs.js";
import { print } from "./terminal.js";

type Name = ExampleName | "guide";

const EXAMPLES = `
Examples:
  widebin example jets demo && widebin unfold demo/jets-bend.yaml
  widebin example peaks
  widebin example double-differential
  widebin example joint`;

export function exampleCommand(): Command {
  return new Command("example")
    .description("Write a ready analysis file and its inputs")
    .addArgument(
      new Argument(
        "<NAME>",
        "one of the paper's two spectra, jets in two axes, two spectra in several channels, or the inputs of the guide",
      ).choices(["peaks", "jets", "double-differential", "joint", "guide"] satisfies Name[]),
    )
    .argument("[DIR]", "the folder to write into", ".")
    .addHelpText("after", EXAMPLES)
    .action(example);
}

async function filesOf(name: Name): Promise<{ name: string; content: string | Uint8Array }[]> {
  if (name === "guide") return (await import("../formats/write/guide-example.js")).guideFiles();
  const { bendExamples, exampleFiles } = await import("../formats/write/example.js");
  return [...bendExamples(name), ...exampleFiles(name)];
}

async function example(name: Name, folder: string): Promise<void> {
  const files = (await filesOf(name)).map(({ name: file, content }) => ({
    path: join(folder, file),
    content,
  }));
  for (const { path, content } of files) {
    checkWritable(path, []);
    const target = targetOf(path);
    if (existsSync(target) && !readFileSync(target).equals(Buffer.from(content)))
      throw new InputError(
        `${path} exists with other contents, and is not written over. Name another folder.`,
      );
  }
  await save(files);
  if (name === "guide") {
    const paths = files.map(({ path }) => shellWord(path));
    return print(`Wrote ${listed(paths)}. Next:\n  widebin init ${paths[0]}\n`);
  }
  const analyses = files.filter(({ path }) => path.endsWith(".yaml")).map(({ path }) => shellWord(path));
  const [first, ...others] = analyses;
  const next = [`unfold ${first}`, `coverage ${first}`, ...others.map((other) => `unfold ${other}`)];
  await print(
    `Wrote ${listed([...analyses, others.length > 0 ? "their inputs" : "its inputs"])}. Next:\n${next.map((line) => `  widebin ${line}\n`).join("")}`,
  );
}

import { existsSync, lstatSync } from "node:fs";
import { dirname, isAbsolute, relative, sep } from "node:path";
import { Command } from "commander";
import { InputError } from "../errors.js";
import type { NamedFile } from "../formats/pairing/catalogue.js";
import { printable, sourceName } from "../formats/read/names.js";
import { shellWord } from "../node/shell.js";
import { checkWritable, targetOf } from "../node/write-files.js";
import { listed } from "../wording.js";
import { save } from "./outputs.js";
import { print } from "./terminal.js";

const EXAMPLES = `
Examples:
  widebin init simulation.root data.root
  widebin init all.root --response all.root:muons/migration --out muons.yaml`;

export function initCommand(): Command {
  return new Command("init")
    .description("Write a commented analysis file for what your files hold")
    .argument("<FILE...>", "the files with the simulation and the data")
    .option("--response <FILE:OBJECT>", "the response to start from, where there are several")
    .option("--out <FILE>", "the analysis file to write, which must be new", "analysis.yaml")
    .addHelpText("after", EXAMPLES)
    .action(init);
}

async function init(given: string[], { out, response }: { out: string; response?: string }): Promise<void> {
  if (!/\.ya?ml$/i.test(out)) throw new InputError(`--out ${out} must end in .yaml.`);
  checkWritable(out, []);
  if (lstatSync(targetOf(out), { throwIfNoEntry: false }))
    throw new InputError(`${out} exists, and is not written over. Name another with --out.`);
  const [{ openPath, splitSource }, { pairFiles }, { doubtsOf }, { pairingText }, { withWidths }] =
    await Promise.all([
      import("../node/open-path.js"),
      import("../formats/pairing/pair.js"),
      import("../formats/pairing/choices.js"),
      import("../formats/pairing/text.js"),
      import("../formats/pairing/widths.js"),
    ]);
  const files = new Map<string, NamedFile>();
  const add = async (source: string): Promise<string> => {
    const { path, name, object } = splitSource(source, process.cwd());
    // An analysis file's paths start from its own folder.
    const written = isAbsolute(name) ? name : relative(dirname(out), path).replaceAll(sep, "/");
    if (!files.has(path)) files.set(path, { name: written, file: await openPath(path, name) });
    return sourceName(files.get(path)!.name, object);
  };
  for (const source of given) {
    if (splitSource(source, process.cwd()).object)
      throw new InputError(`${source} names an object. Give whole files, and the response with --response.`);
    await add(source);
  }
  const wanted = response === undefined ? undefined : await add(response);
  const pairing = withWidths(await pairFiles([...files.values()], wanted));
  await save([{ path: out, content: pairingText(pairing) }]);

  const [doubts, fault] = [doubtsOf(pairing), await faultOf(existsSync(out) ? out : targetOf(out))];
  const lines = [
    `Wrote ${out}.`,
    ...pairing.choices.flatMap(({ key, value }) => summaryOf(key, value)),
    ...(doubts.length > 0
      ? ["", "The files do not settle these:", ...doubts.map((doubt) => `  ${doubt}`)]
      : []),
    ...(fault ? ["", `It does not run yet: ${fault}`] : []),
    "",
    "Next, read it, choose bins and ratioBend at its end, and run it without the data and then with them:",
    `  widebin unfold ${shellWord(out)} --expected`,
    `  widebin unfold ${shellWord(out)}`,
  ];
  await print(`${lines.map(printable).join("\n")}\n`);
}

function summaryOf(key: string, value: unknown): string[] {
  if (value === undefined) return [];
  if (typeof value === "string" || typeof value === "number" || typeof value === "boolean")
    return [`  ${key}: ${value}`];
  if (!Array.isArray(value))
    return Object.entries(value as object).flatMap(([part, its]) => summaryOf(`${key}.${part}`, its));
  const names = (value as { name?: string; source?: string }[]).map(({ name, source }) => name ?? source!);
  return [`  ${key}: ${listed(names)}`];
}

/** Why `unfold` would refuse the file, if it would. Nothing is solved. */
async function faultOf(path: string): Promise<string | undefined> {
  const [{ loadAnalysis }, { Unfolding }] = await Promise.all([
    import("../node/load-analysis.js"),
    import("../analysis/unfolding.js"),
  ]);
  try {
    new Unfolding({ ...(await loadAnalysis(path)), diagnostics: false });
    return undefined;
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

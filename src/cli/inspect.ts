import { Command } from "commander";

const EXAMPLES = `
Examples:
  widebin inspect simulation.root              every object, with its bins and sum
  widebin inspect simulation.root:migration    one object, with its edges and flow bins
  widebin inspect events.root:tree             the branches of a tree
  widebin inspect data.csv --json              how a table is understood, for a script`;

export function inspectCommand(): Command {
  return new Command("inspect")
    .description("List what a file holds: names, shapes, edges, sums, flow bins")
    .argument("<FILE[:OBJECT]>", "a ROOT, npz, npy, CSV or JSON file, or one object in it")
    .option("--json", "print JSON in place of text")
    .addHelpText("after", EXAMPLES)
    .action(inspect);
}

async function inspect(source: string, options: { json?: boolean }): Promise<void> {
  const [{ openPath, splitSource }, { describeFile, descriptionText }, { printable }] = await Promise.all([
    import("../node/open-path.js"),
    import("../formats/inspect.js"),
    import("../formats/read/names.js"),
  ]);
  const { path, object } = splitSource(source, process.cwd());
  const name = object === undefined ? source.replace(/:$/, "") : source.slice(0, -object.length - 1);
  const description = await describeFile(await openPath(path, name), name, object);
  // JSON.stringify lets some control characters through, and their escapes are valid JSON too.
  const json = (): string =>
    `${JSON.stringify(description, null, 2).split("\n").map(printable).join("\n")}\n`;
  process.stdout.write(options.json ? json() : descriptionText(description));
}

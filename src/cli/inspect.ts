import { Command } from "commander";
import { toJson } from "../formats/write/json.js";
import { print, printExactly } from "./terminal.js";

const EXAMPLES = `
Examples:
  widebin inspect simulation.root              every object, with its bins and sum
  widebin inspect simulation.root:migration    one object, with its edges and flow bins
  widebin inspect events.root:tree             the branches of a tree
  widebin inspect data.csv --json              how a table is understood, for a script`;

export function inspectCommand(): Command {
  return new Command("inspect")
    .description("List what a file holds: names, shapes, edges, sums, flow bins")
    .argument(
      "<FILE[:OBJECT]>",
      "a ROOT, NumPy, Parquet, HDF5, HEPData, YODA, CSV or JSON file, or one object in it",
    )
    .option("--json", "print JSON in place of text")
    .addHelpText("after", EXAMPLES)
    .action(inspect);
}

async function inspect(source: string, options: { json?: boolean }): Promise<void> {
  const [{ openPath, splitSource }, { describeFile, descriptionText }] = await Promise.all([
    import("../node/open-path.js"),
    import("../formats/inspect.js"),
  ]);
  const { path, name, object } = splitSource(source, process.cwd());
  const description = await describeFile(await openPath(path, name), name, object);
  await (options.json ? printExactly(toJson(description)) : print(descriptionText(description)));
}

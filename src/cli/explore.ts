import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { Command } from "commander";
import { InputError } from "../errors.js";
import { printable } from "../formats/read/names.js";
import { listed } from "../wording.js";
import { save } from "./outputs.js";
import { printExactly, tell } from "./terminal.js";

const EXAMPLES = `
Examples:
  widebin explore                    an empty page, to drop files on
  widebin explore analysis.yaml      the page with that analysis and its inputs in it
  widebin explore analysis.yaml --out page.html --no-open`;

const OPENERS: Record<string, string | undefined> = { darwin: "open", win32: "explorer.exe" };

export function exploreCommand(): Command {
  return new Command("explore")
    .description("Write and open a page where the bins can be dragged")
    .argument("[ANALYSIS]", "a YAML or JSON file, to be put into the page with its inputs")
    .option("--out <PATH>", "where to write the page", "widebin-explorer.html")
    .option("--spectrum <NAME>", "which of a file's measurements to open (default: the first)")
    .option("--no-open", "print the page's path, and start no browser")
    .addHelpText("after", EXAMPLES)
    .action(explore);
}

async function explore(
  path: string | undefined,
  flags: { out: string; open: boolean; spectrum?: string },
): Promise<void> {
  if (!/\.html?$/i.test(flags.out))
    throw new InputError(`--out ${flags.out} is a web page. Give it a name that ends in .html.`);
  let content = readFileSync(new URL("explorer.html", import.meta.url), "utf8");
  let inputs: string[] = [];
  if (path !== undefined) {
    const [{ packAnalysis }, { withAnalysis }] = await Promise.all([
      import("../node/pack-analysis.js"),
      import("../formats/write/packed-analysis.js"),
    ]);
    const { analysis, paths, leftOut, measurements } = await packAnalysis(path, flags.spectrum);
    if (measurements.length > 1 && flags.spectrum === undefined)
      tell(
        printable(`The page has ${measurements[0]}. --spectrum chooses among ${listed(measurements, 20)}.`),
      );
    inputs = paths;
    content = withAnalysis(content, analysis);
    if (leftOut.length > 0) tell(`Warning: The page has no room for ${listed(leftOut)}. Drop each on it.`);
  }
  await save([{ path: flags.out, content }], inputs);
  await printExactly(`${resolve(flags.out)}\n`);
  if (flags.open && !(await opened(resolve(flags.out)))) tell("No browser was found. Open that file in one.");
}

async function opened(path: string): Promise<boolean> {
  const { BROWSER, DISPLAY, WAYLAND_DISPLAY } = process.env;
  const opener = BROWSER || OPENERS[process.platform] || ((DISPLAY || WAYLAND_DISPLAY) && "xdg-open");
  if (!opener) return false;
  const { spawn } = await import("node:child_process");
  return new Promise((settle) =>
    spawn(opener, [pathToFileURL(path).href], { detached: true, stdio: "ignore" })
      .on("spawn", () => settle(true))
      .on("error", () => settle(false))
      .unref(),
  );
}

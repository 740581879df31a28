import { join } from "node:path";
import { Command } from "commander";
import { checkWritable } from "../node/write-files.js";
import type { PaperSettings } from "../study/paper/plan.js";
import { wholeNumber } from "./analysis-options.js";
import { save } from "./outputs.js";
import { withProgress } from "./progress.js";
import { print, widthOf } from "./terminal.js";

const EXAMPLES = `
Examples:
  widebin paper
  widebin paper --out paper-10k --toys 10000`;

export function paperCommand(): Command {
  return new Command("paper")
    .description("Recompute every study and figure of the paper")
    .option("--out <DIR>", "the folder for the page, the figures and the numbers", "widebin-paper")
    .option("--toys <N>", "the pseudo-experiments of each study", wholeNumber, 1000)
    .option(
      "--candidates <N>",
      "how many wrong simulations to try in the search for the worst",
      wholeNumber,
      1000,
    )
    .option("--seed <N>", "the seed of the pseudo-experiments and of the search", wholeNumber, 1)
    .option("--jobs <N>", "the most threads to use (default: all cores)", wholeNumber)
    .addHelpText("after", EXAMPLES)
    .action(paper);
}

async function paper({
  out,
  jobs,
  ...settings
}: PaperSettings & { out: string; jobs?: number }): Promise<void> {
  const page = join(out, "index.html");
  checkWritable(page, []);
  const [
    { planPaper },
    { Measurements },
    { claimsOf },
    { paperFiles },
    { claimsText },
    { studiesInThreads },
  ] = await Promise.all([
    import("../study/paper/plan.js"),
    import("../study/paper/measurements.js"),
    import("../study/paper/claims.js"),
    import("../report/paper/files.js"),
    import("../report/paper/summary.js"),
    import("../node/threaded-study.js"),
  ]);
  const plan = planPaper(settings);
  const results = await withProgress("studies", (onProgress) =>
    studiesInThreads(Object.values(plan.studies), { jobs, onProgress }),
  );
  const measurements = new Measurements(plan, results);
  const claims = claimsOf(measurements);
  await save(
    paperFiles(measurements, claims).map(({ name, content }) => ({ path: join(out, name), content })),
  );
  await print(`${claimsText(claims, widthOf(process.stdout))}\n\nThe figures are on ${page}\n`);
}

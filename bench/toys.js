import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { median, printTable } from "./measure.js";
import { packages } from "./release.js";

const ROUNDS = 5;

/** Whole studies of the jets example in one thread, with their set-up. */
export async function toys() {
  const built = packages();
  const folder = mkdtempSync(join(tmpdir(), "widebin-bench-"));
  try {
    execFileSync(process.execPath, [join(built.now, "cli.js"), "example", "jets", folder]);
    const studies = [
      ["jets.yaml", ["po"], 10_000],
      ["jets.yaml", ["po", "osb"], 1000],
      ["jets-bend.yaml", ["bias-aware"], 5000],
    ].flatMap((study) => Object.keys(built).map((version) => [version, ...study]));
    const rates = studies.map(() => []);
    for (let round = 0; round < ROUNDS; round++)
      for (const [k, [version, file, method, count]] of studies.entries()) {
        const module = (name) => import(pathToFileURL(join(built[version], name)));
        const [{ coverage }, { loadAnalysis }] = [await module("index.js"), await module("node.js")];
        const options = { ...(await loadAnalysis(join(folder, file))), method, toys: count };
        const start = performance.now();
        coverage(options);
        rates[k].push((1000 * count) / (performance.now() - start));
      }
    console.log(`Medians of ${ROUNDS} rounds, taken in turn:\n`);
    printTable(
      studies.map(([version, , method], k) => ({
        Version: version,
        Methods: method.join(", "),
        "Toys a second": median(rates[k]),
      })),
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}

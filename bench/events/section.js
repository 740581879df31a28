// `widebin unfold` of events in ROOT files: its time beside zlib and NumPy, with two threads, and its memory.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { median, printTable } from "../measure.js";
import { EDGES, FILLS, PER_FILE, writeAnalysis, writeEvents } from "./inputs.js";

const [FILES, ROUNDS] = [20, 3];
const pathOf = (name) => fileURLToPath(new URL(name, import.meta.url));
const REPORT_USAGE = `process.on("exit", () => console.error(JSON.stringify(process.resourceUsage())));`;

function run(command, words) {
  const { status, stdout, stderr } = spawnSync(command, words, { encoding: "utf8", maxBuffer: 1e9 });
  if (status !== 0) throw new Error(stderr);
  return { stdout, stderr };
}

/** With one thread, the process is held to one core where that can be done, as Node has threads of its own. */
function unfold(analysis, jobs = 1) {
  const isHeld = jobs === 1 && !spawnSync("taskset", ["-V"]).error;
  const [command, ...words] = [
    ...(isHeld ? ["taskset", "-c", "0"] : []),
    ...[process.execPath, "--import", `data:text/javascript,${REPORT_USAGE}`],
    ...[pathOf("../../dist/cli.js"), "unfold", analysis, "--json", "--jobs", String(jobs)],
  ];
  const start = performance.now();
  const { stdout, stderr } = run(command, words);
  const seconds = (performance.now() - start) / 1000;
  const { maxRSS } = JSON.parse(stderr.trim().split("\n").at(-1));
  return { seconds, megabytes: (maxRSS * 1024) / 1e6, weight: JSON.parse(stdout).cutFlow[0].read.weight };
}

function baseline(files, fill) {
  const job = JSON.stringify({ ...EDGES, ...fill, files });
  return JSON.parse(
    run(process.execPath, [pathOf("../../scripts/python.js"), pathOf("numpy_fill.py"), job]).stdout,
  );
}

function checksumSeconds(files) {
  const start = performance.now();
  for (const file of files) createHash("sha256").update(readFileSync(file)).digest();
  return (performance.now() - start) / 1000;
}

/** Each round measures all in turn, so that a drift of the machine touches them alike. */
function medians(measure) {
  const found = Array.from({ length: ROUNDS }, measure);
  return Object.fromEntries(Object.keys(found[0]).map((key) => [key, median(found.map((one) => one[key]))]));
}

async function besideNumpy(folder, name, fill) {
  const files = await writeEvents(join(folder, "all"), FILES, fill);
  await writeEvents(join(folder, "few"), 1, { ...fill, entries: 4000 });
  const [all, few] = ["all", "few"].map((own) => writeAnalysis(join(folder, `${own}.json`), own, fill));
  const times = medians(() => {
    const [ours, theirs] = [unfold(all), baseline(files, fill)];
    if (Math.abs(ours.weight / theirs.weight - 1) > 1e-9) throw new Error("The two have read other weights.");
    return {
      "NumPy, s": theirs.seconds,
      "Filling alone, s": ours.seconds - unfold(few).seconds - checksumSeconds(files),
      "Whole command, s": ours.seconds,
      "Two threads, s": unfold(all, 2).seconds,
    };
  });
  return { "Five million events": name, ...times };
}

async function tenTimes(folder) {
  await writeEvents(join(folder, "many"), 10 * FILES, FILLS.Nominal);
  const analysis = writeAnalysis(join(folder, "many.json"), "many", FILLS.Nominal);
  const found = medians(() => {
    const [one, two] = [unfold(analysis), unfold(analysis, 2)];
    return {
      "One thread, s": one.seconds,
      "Two, s": two.seconds,
      Gain: one.seconds / two.seconds,
      "MB with one": one.megabytes,
      "MB with two": two.megabytes,
    };
  });
  return [{ "Million events": (10 * FILES * PER_FILE) / 1e6, ...found }];
}

export async function events() {
  const folder = mkdtempSync(join(tmpdir(), "widebin-bench-"));
  try {
    const rows = [];
    for (const [name, fill] of Object.entries(FILLS)) rows.push(await besideNumpy(folder, name, fill));
    printTable(rows);
    console.log();
    printTable(await tenTimes(folder));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

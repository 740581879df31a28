import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { geometricMean, median, meanTime, printTable } from "../measure.js";
import * as cases from "./cases.js";
import { ecosEnds, hasEcos, INSTALL_ECOS } from "./ecos.js";

const TOYS = 7;
/** Long enough for the JavaScript compiler to finish, as it does early in any study. */
const WARM_UP_MS = 2000;
const TIMING_MS = 100;
/** A single call would meet one moment of the machine, where ECOS meets the mean of many. */
const FEWEST_CALLS = 8;

/** ECOS's speed and accuracy depend on the unit of the unknowns, so it also runs with them brought near one. */
const ECOS_UNITS = {
  "as posed": () => 1,
  rescaled: ({ K, variance }) => (Math.max(...variance) * K.rows) / K.columns,
};

const LEGEND =
  "As posed, ECOS gets the problem that widebin gets. Rescaled, its unknowns are first brought near one.\n" +
  "Differences are between the two solvers' ends, as a share of the interval's width.";

export function paperCases() {
  console.log(
    `Ten OSB intervals by the active set, with whitening, fit and certificates. Medians of ${TOYS} toys.\n`,
  );
  const rows = [
    ["peaks 40 × 40", "peaks", 40, []],
    ["peaks 40 × 80", "peaks", 80, []],
    ["peaks 40 × 320", "peaks", 320, []],
    ["jets 30 × 60, non-negative", "jets", 60, []],
    ["jets 30 × 60, decreasing and convex", "jets", 60, ["decreasing", "convex"]],
  ].map(([title, name, fineBins, shape]) => compare(title, cases.paperCase(name, fineBins, { shape }, TOYS)));
  report(rows);
  if (!hasEcos) return;
  Object.keys(ECOS_UNITS).forEach((unknowns, k) => {
    const mean = geometricMean(rows.map((pair) => pair[k].ratio));
    console.log(
      `Geometric mean of the ratios, ${unknowns}: ${mean.toFixed(1)}. Target ${verdict(mean >= 70, 70)}.`,
    );
  });
}

export function bandedCase() {
  console.log("100 OSB intervals by the active set, with a resolution of one reco bin.\n");
  const sizes = [400, 3200, 100];
  report([compare("banded 400 × 3200", cases.bandedCase(...sizes), 20)]);
  const script = fileURLToPath(new URL("banded-alone.js", import.meta.url));
  const peak = Number(execFileSync(process.execPath, [script, ...sizes.map(String)], { encoding: "utf8" }));
  console.log(
    `Peak memory of the whole process: ${peak.toFixed(0)} MB. Target ${verdict(peak < 500, "500 MB")}.`,
  );
}

export function slopeCases() {
  console.log("Ten OSB intervals by the path-following method.\n");
  const rows = [{ ratioSlope: 0.005 }, { ratioBend: 0.1 }].flatMap((assumption) =>
    [
      [60, TOYS],
      [300, 3],
    ].map(([fineBins, toys]) =>
      compare(
        `jets 30 × ${fineBins}, ${Object.entries(assumption)[0].join(" ")}`,
        cases.paperCase("jets", fineBins, assumption, toys),
        5,
      ),
    ),
  );
  report(rows);
}

/** Each toy is timed here and in ECOS back to back, so that both meet the same load on the machine. */
function compare(title, problem, target) {
  const roughly = meanTime(() => cases.osbEnds(problem, problem.toys[0]), WARM_UP_MS);
  const budget = Math.max(TIMING_MS, FEWEST_CALLS * roughly);
  return Object.entries(hasEcos ? ECOS_UNITS : { "": undefined }).map(([unknowns, unitOf]) => {
    const runs = problem.toys.map((y) => {
      // Forking R leaves this process's pages to be faulted in again.
      meanTime(() => cases.osbEnds(problem, y), TIMING_MS);
      let ends;
      const time = meanTime(() => (ends = cases.osbEnds(problem, y)), budget);
      return { time, ends, ecos: hasEcos && ecosEnds(problem, y, unitOf(problem)) };
    });
    const ours = { case: title, "widebin (ms)": median(runs.map((run) => run.time)) };
    return hasEcos ? { unknowns, ...ours, ...besideEcos(runs, target) } : ours;
  });
}

function besideEcos(runs, target) {
  const ratio = median(runs.map((run) => run.ecos.time / run.time));
  const differences = runs.flatMap((run) => differencesOf(run.ends, run.ecos.ends));
  return {
    "ECOS (ms)": median(runs.map((run) => run.ecos.time)),
    ratio,
    target: target && verdict(ratio >= target, target),
    "median difference": median(differences).toExponential(0),
    largest: Math.max(...differences).toExponential(0),
    "ECOS failed": `${runs.reduce((total, run) => total + run.ecos.failures, 0)} of ${differences.length}`,
  };
}

/** The ends come in pairs: a lower end, then minus the upper end. */
function differencesOf(ours, theirs) {
  return ours.map((end, k) => Math.abs(end - theirs[k]) / -(end + ours[k ^ 1]));
}

function verdict(isMet, target) {
  return `${target}: ${isMet ? "met" : "MISSED"}`;
}

function report(rows) {
  printTable(rows.flat());
  console.log(`\n${hasEcos ? LEGEND : INSTALL_ECOS}`);
}

// Coverage and width with `profile: true`. These environment variables choose:
//   TOYS=3000            the toys of each case (1000)
//   CASES=1,4-6          which rows
//   LIBRARY=0.2.0        a release of widebin, or the path of a build's index.js
import { PROFILING_CASES, PROFILING_TARGETS } from "../../test/nature/profiling.js";
import { Tally, chanceOfMisses } from "../../test/nature/tally.js";
import { listed, positive } from "../environment.js";
import { loadUnfold } from "../library.js";
import { geometricMean, percent, printTable } from "../measure.js";

/** Widths scatter far less than coverage does. */
const WIDTH_TOYS = 100;
/** The chance that a case whose bins all cover just at the target is said to miss it. */
const FALSE_ALARM = 0.02;

function caseRow(unfold, { name, width, experiment }, seed, toys) {
  const repeated = (level, count) =>
    new Tally(unfold, experiment, { seed, method: "bias-aware", level, profile: true }).runTo(count);
  const { misses, coverage, warned, warnings, errors } = repeated(0.95, toys);
  const { relativeHalfWidths } = repeated("1sigma", Math.min(toys, WIDTH_TOYS));
  const halfWidth = geometricMean(relativeHalfWidths.flat().filter((value) => value > 0));
  const worst = Math.min(...coverage);
  const chance = chanceOfMisses(Math.max(...misses), toys, PROFILING_TARGETS.coverage);
  const faults = [
    chance < FALSE_ALARM / misses.length && "undercovers",
    !(halfWidth <= PROFILING_TARGETS.widthFactor * width) && "too wide",
    errors.size > 0 && `throws ${[...errors.keys()][0]}`,
  ].filter(Boolean);
  return {
    Case: `${seed}. ${name}`,
    "Worst bin at 95%": `${worst.toFixed(3)} ± ${Math.sqrt((worst * (1 - worst)) / toys).toFixed(3)}`,
    "Half-width": `${(100 * halfWidth).toPrecision(3)}%`,
    "Over its target": (halfWidth / width).toFixed(2),
    "Toys that warn": [percent(warned / toys), ...warnings.keys()].join(" "),
    Verdict: faults.join(", ") || "ok",
  };
}

export async function profiling() {
  const unfold = await loadUnfold();
  const toys = positive("TOYS", 1000);
  const rows = listed("CASES", `1-${PROFILING_CASES.length}`);
  if (rows.some((row) => !PROFILING_CASES[row - 1]))
    throw new Error(`CASES takes rows from 1 to ${PROFILING_CASES.length}.`);
  printTable(rows.map((row) => caseRow(unfold, PROFILING_CASES[row - 1], row, toys)));
  console.log(`
${toys} toys, each with new samples and a new nuisance. The half-width is at one sigma, over the truth, as a geometric mean.
A case must cover ${PROFILING_TARGETS.coverage} within the toys' error, at no more than ${PROFILING_TARGETS.widthFactor} times its target width.`);
}

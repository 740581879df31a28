import { Tally } from "../../test/nature/tally.js";
import { total } from "../../test/nature/world.js";
import { median, percent, printTable } from "../measure.js";
import { FALSE_ALARM, detectableCoverage, judge } from "./judge.js";
import { cautionedLine } from "./noise-free.js";
import { byFeature, describe } from "./selection.js";

const countOf = (outcomes, holds) => outcomes.filter(holds).length;

function meanCoverage(outcomes, isAt) {
  const bins = outcomes.filter(({ level }) => isAt(level)).flatMap(({ tally }) => tally.coverage);
  return bins.length > 0 ? (total(bins) / bins.length).toFixed(3) : "";
}

function summaryRow([feature, outcomes]) {
  const uncautioned = outcomes.filter(({ cautioned }) => !cautioned);
  return {
    Feature: feature,
    Analyses: outcomes.length,
    Cautioned: outcomes.length - uncautioned.length,
    "Toys that warn": percent(
      total(outcomes.map(({ tally }) => tally.warned / tally.toys)) / outcomes.length,
    ),
    Undercover: countOf(outcomes, ({ undercovers }) => undercovers.includes(true)),
    "In silence": countOf(outcomes, ({ silently }) => silently),
    "Mean at 95%": meanCoverage(uncautioned, (level) => level === 0.95),
    "Mean at 68.3%": meanCoverage(uncautioned, (level) => level !== 0.95),
    "Half-width": percent(median(outcomes.flatMap(({ tally }) => tally.halfWidths))),
  };
}

function printSummary(outcomes, plan) {
  printTable(byFeature(outcomes).map(summaryRow));

  const bins = total(outcomes.map(({ tally }) => tally.truth.length));
  const levels = [...new Set(outcomes.map(({ level }) => level))].sort();
  const power = levels.map((level) => `${percent(detectableCoverage(plan, level))} for ${percent(level)}`);
  console.log(`
Toys: ${plan.totals.join(", then for suspects ")}; ${total(outcomes.map(({ tally }) => tally.toys))} in all.
A bin undercovers if its misses have a binomial chance below ${plan.threshold.toPrecision(2)}, which is ${FALSE_ALARM} shared among ${bins} bins and ${plan.totals.length} stages.
That finds, four times in five, a bin that covers ${power.join(", or ")}.
Cautioned: at least half of the toys have a caution, an invalid warning or an error.
In silence: undercovers and is not cautioned, or undercovers by the misses of unwarned toys alone.
Means are over the bins of analyses that are not cautioned. The half-width is the median, over the truth.`);
}

function printAnalysis({ seed, level, features, tally, undercovers, undercoversUnwarned }) {
  const marked = (misses, fails) =>
    misses.map((count, bin) => `${(1 - count / tally.toys).toFixed(3)}${fails[bin] ? "*" : ""}`).join(" ");
  const shares = [...tally.warnings, ...tally.errors]
    .sort(([, one], [, other]) => other - one)
    .slice(0, 4)
    .map(([what, toys]) => `${what} ${percent(toys / tally.toys)}`);
  console.log(`- ${describe({ seed, features })}`);
  console.log(
    `  - coverage of ${tally.toys} toys at ${percent(level)}: ${marked(tally.misses, undercovers)}`,
  );
  console.log(`  - half-widths: ${tally.halfWidths.map(percent).join(" ")}`);
  if (tally.warned === 0) return;
  console.log(`  - counting unwarned misses only: ${marked(tally.unwarnedMisses, undercoversUnwarned)}`);
  console.log(`  - ${percent(tally.warned / tally.toys)} of toys warn: ${shares.join(", ")}`);
}

function printFindings(outcomes) {
  const groups = {
    "Undercover in silence": ({ silently }) => silently,
    "Undercover, with a caution": ({ silently, undercovers, tally }) =>
      !silently && undercovers.includes(true) && tally.errors.size === 0,
    "Gave errors": ({ tally }) => tally.errors.size > 0,
  };
  for (const [title, belongs] of Object.entries(groups)) {
    const members = outcomes.filter(belongs);
    console.log(`\n${title}: ${members.length}\n`);
    members.forEach(printAnalysis);
  }
  const cautioned = outcomes.filter(({ cautioned }) => cautioned);
  const codes = [...new Set(cautioned.flatMap(({ tally }) => [...tally.warnings.keys()]))].sort();
  console.log(`Cautioned: ${cautioned.length}\n`);
  for (const code of codes) {
    const raising = cautioned.filter(({ tally }) => tally.warnings.get(code) >= tally.toys / 4);
    if (raising.length > 0) console.log(`- ${code}: seeds ${raising.map(({ seed }) => seed).join(", ")}`);
  }
}

export function judgeCoverage(unfold, analysis, method, plan) {
  const { seed, level, experiment, keysFor } = analysis;
  const tally = new Tally(unfold, experiment, { seed, ...keysFor(method) });
  return { ...analysis, tally, ...judge(tally, level, plan) };
}

/** Prints the outcomes, and gives the lines of a verdict. */
export function reportCoverage(outcomes, plan, { each }) {
  if (each) outcomes.forEach(printAnalysis);
  printSummary(outcomes, plan);
  printFindings(outcomes);
  return [
    { Check: "Toys: undercover in silence", found: countOf(outcomes, ({ silently }) => silently), most: 0 },
    {
      Check: "Toys: analyses with errors",
      found: countOf(outcomes, ({ tally }) => tally.errors.size > 0),
      most: 0,
    },
    cautionedLine(
      "Toys",
      countOf(outcomes, ({ cautioned }) => cautioned),
      outcomes.length,
    ),
  ];
}

// Compares two builds on the realistic analyses where the older one was right. These environment variables choose:
//   LIBRARY=new/index.js the build that is tested (this one)
//   BASELINE=0.2.0       the release, or the path of a build's index.js, that it is held to
//   METHOD=po            one of bias-aware and po (both)
//   TOYS=10              the toys of each analysis, beside its noise-free data (2)
//   ANALYSES, FEATURE and KEYS, as in section.js (seeds 1-1000)
import { randomStream } from "../../test/nature/random.js";
import { cautionsOf } from "../../test/nature/tally.js";
import { among, positive } from "../environment.js";
import { loadUnfold } from "../library.js";
import { median, percent, printTable } from "../measure.js";
import { judgeNoiseFree } from "./noise-free.js";
import { byFeature, chosenAnalyses, describe } from "./selection.js";

const MOST_WIDTH_CHANGE = 0.05;
/** In the baseline's standard deviations. */
const MOST_ESTIMATE_CHANGE = 0.2;
const SIGMAS_AT_95 = 1.959964;

/** Release 0.2.0 is wrong with these, or has no such key, so its numbers are no standard. */
const NO_STANDARD = [
  /^open bin/,
  /^outside events: (in flow bins|events)/,
  /^simulation: (.* weights|slices)/,
  /^background: (varied|sparse)/,
  /^(data|variance|profile):/,
];

const halfWidth = ({ lower, upper }) => (upper - lower) / 2;

/** PO states no sigma, so its half-width stands in. */
function sigmaOf({ covariance, intervals }, bin, level) {
  return covariance
    ? Math.sqrt(covariance[bin][bin])
    : halfWidth(intervals[bin]) / (level === 0.95 ? SIGMAS_AT_95 : 1);
}

function binChanges(before, after, level) {
  return before.intervals.map((old, bin) => {
    const now = after.intervals[bin];
    if (old.status !== "ok" || now.status !== "ok")
      return { width: old.status === now.status ? 0 : Infinity, estimate: 0 };
    return {
      width: halfWidth(now) / halfWidth(old) - 1,
      estimate: (now.estimate - old.estimate) / sigmaOf(before, bin, level),
    };
  });
}

/** The changes of every bin on one data set. A toy that the baseline disowns has none. */
function compared({ baseline, unfold, method }, { keysFor, level }, { name, options, isToy }) {
  const analysis = { ...options, ...keysFor(method) };
  const none = { name, isToy, bins: [] };
  let before;
  try {
    before = baseline(analysis);
    if (isToy && cautionsOf(before).length > 0) return none;
    const after = unfold(analysis);
    const newCautions = cautionsOf(after).filter((code) => !cautionsOf(before).includes(code));
    return { ...none, bins: binChanges(before.methods[method], after.methods[method], level), newCautions };
  } catch (error) {
    return before ? { ...none, error: `${error.name}: ${error.message}` } : none;
  }
}

function dataSetsOf({ seed, experiment, hasToys }, toys) {
  const toy = (_, k) => ({ name: `toy ${k}`, options: experiment.draw(randomStream(seed, k)), isToy: true });
  return [
    { name: "noise-free", options: experiment.noiseFree() },
    ...Array.from({ length: hasToys ? toys : 0 }, toy),
  ];
}

const widthMoved = ({ width }) => !(Math.abs(width) <= MOST_WIDTH_CHANGE);
const estimateMoved = ({ estimate }) => !(Math.abs(estimate) <= MOST_ESTIMATE_CHANGE);
const isException = ({ bins, error }) => Boolean(error) || bins.some(widthMoved) || bins.some(estimateMoved);

function summaryRow([feature, outcomes]) {
  const bins = outcomes.flatMap(({ runs }) => runs.flatMap((run) => run.bins));
  const having = (holds) => outcomes.filter(({ runs }) => runs.some(holds)).length;
  const largest = (key) => Math.max(...bins.map((bin) => Math.abs(bin[key])));
  return {
    Feature: feature,
    Analyses: outcomes.length,
    "Noise-free exceptions": having((run) => !run.isToy && isException(run)),
    "In a toy": having((run) => run.isToy && isException(run)),
    "Newly cautioned": having((run) => !run.isToy && run.newCautions?.length > 0),
    "Median width change": percent(median(bins.map(({ width }) => width))),
    Largest: percent(largest("width")),
    "Largest move, in sigmas": largest("estimate").toFixed(2),
  };
}

function printException(outcome) {
  console.log(`- ${describe(outcome)}`);
  for (const { name, bins, error, newCautions } of outcome.runs.filter(isException)) {
    const widths = bins.map((bin) => `${percent(bin.width)}${widthMoved(bin) ? "*" : ""}`);
    const estimates = bins.map((bin) => `${bin.estimate.toFixed(2)}${estimateMoved(bin) ? "*" : ""}`);
    console.log(
      `  - ${name}: ${error ?? ["widths", ...widths, "| estimates", ...estimates, ...newCautions].join(" ")}`,
    );
  }
}

export async function agreement() {
  const [baseline, unfold] = [await loadUnfold(process.env.BASELINE ?? "0.2.0"), await loadUnfold()];
  const toys = positive("TOYS", 2);
  const candidates = chosenAnalyses("1-1000").filter(({ features }) =>
    features.every((feature) => !NO_STANDARD.some((pattern) => pattern.test(feature))),
  );
  for (const method of among("METHOD", ["bias-aware", "po"])) {
    const outcomes = candidates
      .map((analysis) => judgeNoiseFree(baseline, analysis, method))
      .filter(({ error, cautions, biased }) => !error && cautions.length === 0 && !biased)
      .map((analysis) => ({
        ...analysis,
        runs: dataSetsOf(analysis, toys).map((dataSet) =>
          compared({ baseline, unfold, method }, analysis, dataSet),
        ),
      }));
    console.log(
      `### ${method}: the baseline is right in ${outcomes.length} of ${candidates.length} analyses\n`,
    );
    if (outcomes.length > 0) printTable(byFeature(outcomes).map(summaryRow));
    const exceptions = outcomes.filter(({ runs }) => runs.some(isException));
    console.log(
      `\nA half-width changes by over ${percent(MOST_WIDTH_CHANGE)}, or an estimate by over ${MOST_ESTIMATE_CHANGE} sigmas: ${exceptions.length}\n`,
    );
    exceptions.forEach(printException);
  }
}

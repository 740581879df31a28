// A bias needs no toys: it shows on data, and samples, with every count at its mean.
import { cautionsOf } from "../../test/nature/tally.js";
import { percent, printTable } from "../measure.js";
import { ONE_SIGMA } from "./outlines.js";
import { byFeature, describe } from "./selection.js";

/** In standard deviations, beyond the stated `bias`. */
const TOLERANCE = 0.2;
const MOST_CAUTIONED = 0.2;
/** Means are not whole numbers, and rounding them would be noise. */
const OWN_DOING = ["fractional-counts"];

/** For each bin, the `offset` of the estimate, and by how many sigmas it is beyond the stated `bias`. */
function biasAwareBins({ intervals, covariance, bias }, truth) {
  return truth.map((value, k) => {
    const offset = intervals[k].estimate - value;
    const allowed = Math.min(Math.max(offset, -bias[k]), bias[k]);
    const excess = intervals[k].status === "unbounded" ? 0 : (offset - allowed) / Math.sqrt(covariance[k][k]);
    return { allowed, excess, fails: !(Math.abs(excess) <= TOLERANCE) };
  });
}

/**
 * PO states no bias. Each of its ends is a bound that is valid in the mean, moved out by a standard deviation. So one
 * that misses the truth with no noise is biased by more than that. Its `excess` is in half-widths, beyond that end.
 */
function boundedBins({ intervals }, truth) {
  return truth.map((value, k) => {
    const { lower, upper, status } = intervals[k];
    if (status === "empty") return { excess: NaN, fails: true };
    const beyond = Math.max(0, lower - value) + Math.min(0, upper - value);
    return { excess: (2 * beyond) / (upper - lower), fails: beyond !== 0 };
  });
}

/** The outcome of one analysis: its `cautions` and `bins`, or the `error` that it threw. */
export function judgeNoiseFree(unfold, analysis, method) {
  const { experiment, keysFor } = analysis;
  const isBiasAware = method === "bias-aware";
  const options = { ...experiment.noiseFree(), ...keysFor(method), level: ONE_SIGMA };
  try {
    const result = unfold(options);
    const bins = (isBiasAware ? biasAwareBins : boundedBins)(result.methods[method], experiment.truth);
    const cautions = cautionsOf(result).filter((code) => !OWN_DOING.includes(code));
    return { ...analysis, bins, cautions, biased: bins.some(({ fails }) => fails) };
  } catch (error) {
    return { ...analysis, bins: [], cautions: [], biased: false, error: `${error.name}: ${error.message}` };
  }
}

const isCautioned = ({ cautions }) => cautions.length > 0;
const isSilentlyBiased = (outcome) => outcome.biased && !isCautioned(outcome);
const worstExcess = ({ bins }) => Math.max(0, ...bins.map(({ excess }) => Math.abs(excess)));

function summaryRow([feature, outcomes]) {
  return {
    Feature: feature,
    Analyses: outcomes.length,
    Cautioned: outcomes.filter(isCautioned).length,
    Biased: outcomes.filter(({ biased }) => biased).length,
    "In silence": outcomes.filter(isSilentlyBiased).length,
    "Worst excess in silence": Math.max(0, ...outcomes.filter(isSilentlyBiased).map(worstExcess)).toFixed(2),
  };
}

function printOutcome(outcome) {
  const { bins, cautions, error } = outcome;
  const excesses = bins.map(({ excess, fails }) => `${excess.toFixed(2)}${fails ? "*" : ""}`);
  console.log(`- ${describe(outcome)}\n  - ${error ?? [...excesses, ...cautions].join(" ")}`);
}

/** Prints the outcomes, and gives the lines of a verdict. */
export function reportNoiseFree(outcomes, { method, each }) {
  printTable(byFeature(outcomes).map(summaryRow));
  console.log(
    method === "bias-aware"
      ? `\nThe excess is what estimate - truth has beyond the stated bias, in sigmas. Over ${TOLERANCE} is biased.`
      : "\nBiased: the one-sigma interval misses the truth. The excess is by how many half-widths.",
  );
  const silent = outcomes
    .filter(isSilentlyBiased)
    .sort((one, other) => worstExcess(other) - worstExcess(one));
  const failed = outcomes.filter(({ error }) => error);
  const groups = { "Biased in silence": silent, "Gave errors": failed, ...(each && { All: outcomes }) };
  for (const [title, members] of Object.entries(groups)) {
    console.log(`\n${title}: ${members.length}\n`);
    members.forEach(printOutcome);
  }
  const cautioned = outcomes.filter(isCautioned);
  console.log(`Cautioned: ${cautioned.length}\n`);
  for (const code of new Set(cautioned.flatMap(({ cautions }) => cautions).sort())) {
    const seeds = cautioned.filter(({ cautions }) => cautions.includes(code)).map(({ seed }) => seed);
    console.log(`- ${code}: seeds ${seeds.join(", ")}`);
  }
  return [
    { Check: "Noise-free: biased in silence", found: silent.length, most: 0 },
    { Check: "Noise-free: errors", found: failed.length, most: 0 },
    cautionedLine("Noise-free", cautioned.length, outcomes.length),
  ];
}

export function cautionedLine(part, cautioned, analyses) {
  const Check = `${part}: cautioned (${percent(cautioned / analyses)} of ${analyses})`;
  return { Check, found: cautioned, most: Math.floor(MOST_CAUTIONED * analyses) };
}

// A fault often sits in a bin or two, and a mean over all bins would drown it. So pulls are also pooled by kind of bin.
import { total } from "../../test/nature/world.js";
import { printTable } from "../measure.js";
import { mean } from "./pulls.js";
import { byFeature, describe } from "./selection.js";

const MOST_MEAN_PULL = 0.15;
/** In standard errors. Hundreds of pools are looked at, so one must be this far from zero to count. */
const SIGNIFICANCE = 3.5;
/** Fewer say more about their other features than about the one they share. */
const LEAST_ANALYSES = 3;
const FEW_EVENTS = 1000;
/** A single analysis is listed, as a lead, from this mean pull in a bin. */
const NOTABLE_PULL = 0.3;

/** How many events of one weight the simulation is worth, for each of nature's. Slices only add to the rare bins. */
function effectiveSize({ size, spread }) {
  return size / total(spread.map(({ weight, share }) => share * weight ** 2));
}

const alongAxis = ({ setup: { bins } }, bin) => bin % (bins.length - 1);

const KINDS_OF_BIN = {
  "All bins": () => true,
  First: (outcome, bin) => alongAxis(outcome, bin) === 0,
  Last: (outcome, bin) => alongAxis(outcome, bin + 1) === 0,
  "Few in data": ({ experiment }, bin) => experiment.truth[bin] < FEW_EVENTS,
  "Few simulated": ({ experiment, setup }, bin) =>
    experiment.truth[bin] * effectiveSize(setup.sample) < FEW_EVENTS,
};

/** The mean pull of some bins of one analysis, with its variance from the scatter of the pairs. */
function meanPull(pulls, bins) {
  const ofPairs = pulls.map((pair) => mean(bins.map((bin) => pair[bin])));
  const value = mean(ofPairs);
  return { value, variance: mean(ofPairs.map((pull) => (pull - value) ** 2)) / (ofPairs.length - 1) };
}

/** Every analysis that has such bins counts alike. */
function pooled(outcomes, belongs) {
  const means = outcomes.flatMap((outcome) => {
    const bins = [...outcome.experiment.truth.keys()].filter((bin) => belongs(outcome, bin));
    return bins.length > 0 ? [meanPull(outcome.pulls, bins)] : [];
  });
  if (means.length < LEAST_ANALYSES) return undefined;
  const value = mean(means.map(({ value }) => value));
  const error = Math.sqrt(total(means.map(({ variance }) => variance))) / means.length;
  const isLarge = Math.abs(value) > MOST_MEAN_PULL;
  return { value, error, isLarge, fails: isLarge && Math.abs(value) > SIGNIFICANCE * error };
}

const signed = (value) => `${value < 0 ? "" : "+"}${value.toFixed(2)}`;
const textOf = ({ value, error, isLarge, fails }) =>
  `${signed(value)} ± ${error.toFixed(2)}${fails ? " *" : isLarge ? " ?" : ""}`;

function printLeads(outcomes, each) {
  const isNotable = ({ value, variance }) =>
    Math.abs(value) > Math.max(NOTABLE_PULL, SIGNIFICANCE * Math.sqrt(variance));
  console.log(each ? "\nMean pulls:\n" : `\nAnalyses with a mean pull beyond ${NOTABLE_PULL} in a bin:\n`);
  for (const outcome of outcomes) {
    const bins = outcome.experiment.truth.map((_, bin) => meanPull(outcome.pulls, [bin]));
    if (!each && !bins.some(isNotable)) continue;
    const texts = bins.map((bin) => `${signed(bin.value)}${isNotable(bin) ? "*" : ""}`);
    console.log(`- ${describe(outcome)}\n  - ${texts.join(" ")}`);
  }
}

/** The pools of each feature, by kind of bin. An outcome is an analysis with its `pulls`. */
export function poolsOf(outcomes) {
  return byFeature(outcomes).map(([feature, members]) => ({
    feature,
    analyses: members.length,
    pools: Object.entries(KINDS_OF_BIN).map(([kind, belongs]) => [kind, pooled(members, belongs)]),
  }));
}

/** Prints the pools, and gives the line of a verdict. */
export function reportPulls(all, { each }) {
  const outcomes = all.filter(({ pulls }) => pulls.length > 0);
  const rows = poolsOf(outcomes);
  printTable(
    rows.map(({ feature, analyses, pools }) => ({
      Feature: feature,
      Analyses: analyses,
      ...Object.fromEntries(pools.map(([kind, pool]) => [kind, pool && textOf(pool)])),
    })),
  );
  console.log(`
Mean pulls of the analyses that are not cautioned, less the bias that the bend has and the result allows for.
A * is beyond ${MOST_MEAN_PULL}, and ${SIGNIFICANCE} errors from zero. A ? is beyond it too, but needs more PAIRS to tell.
Few: under ${FEW_EVENTS} true events in the bin, or a simulation that is worth no more. A pool needs ${LEAST_ANALYSES} analyses.`);
  printLeads(outcomes, each);
  const failing = rows.filter(({ pools }) => pools.some(([, pool]) => pool?.fails));
  return [{ Check: `Pulls: features beyond ${MOST_MEAN_PULL}`, found: failing.length, most: 0 }];
}

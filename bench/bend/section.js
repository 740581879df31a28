import { chanceOfMisses } from "../../test/nature/tally.js";
import { printTable } from "../measure.js";
import { arch, fewEvents, jets, peaks, smallSimulation, withKeys, worstTruths } from "./studies.js";
import { countedToys, covarianceCheck, coverageOf, mean, shareWarned, unfoldedToys } from "./toys.js";

const TOYS = 2000;
/** Where each toy is slow, or a rough share will do. */
const [CONE_TOYS, REJECTION_TOYS] = [500, 300];
/** The worst truths should cover at just the level, which takes more toys to see. */
const WORST_TOYS = 10_000;
const LEVELS = { "One sigma": 0.682689492137, "95%": 0.95 };
/** For all the bins of a study together. */
const FALSE_ALARM = 0.025;

const range = (values) => `${Math.min(...values).toFixed(2)} to ${Math.max(...values).toFixed(2)}`;

function lowest(coverages, toys, level) {
  const least = Math.min(...coverages);
  const chance = chanceOfMisses(Math.round((1 - least) * toys), toys, level);
  return `${least.toFixed(3)}${chance < FALSE_ALARM / coverages.length ? " fails" : ""}`;
}

/** `coveragesAt` gives the coverage of each bin, at a level. */
const coverageRow = (Scenario, toys, coveragesAt) => ({
  Scenario,
  Toys: String(toys),
  ...Object.fromEntries(
    Object.entries(LEVELS).map(([name, level]) => [name, lowest(coveragesAt(level), toys, level)]),
  ),
});

const atEachLevel = (run) => new Map(Object.values(LEVELS).map((level) => [level, run(level)]));

function printExactSimulations() {
  const studies = {
    "jets, 1%": jets,
    "jets, 900 events, 5%": fewEvents,
    "jets, normalised, 1%": withKeys(jets, { normalize: true }),
  };
  const rows = Object.entries(studies).flatMap(([name, study]) => {
    const method = study.keys.normalize ? ["bias-aware"] : ["bias-aware", "dagostini"];
    const counted = atEachLevel((level) =>
      countedToys(withKeys(study, { method, iterations: 4 }), level, TOYS),
    );
    const oneSigma = counted.get(LEVELS["One sigma"]);
    const ratios = oneSigma.dagostini?.meanWidth.map(
      (width, bin) => oneSigma["bias-aware"].meanWidth[bin] / width,
    );
    return method.map((one) => ({
      ...coverageRow(`${name}: ${one}`, TOYS, (level) => counted.get(level)[one].coverage),
      "Width over D'Agostini's":
        ratios && one === "bias-aware" ? `${mean(ratios).toFixed(2)} (${range(ratios)})` : "",
    }));
  });
  console.log("Coverage of the worst bin, and widths at one sigma in the mean over the bins:\n");
  printTable(rows);
}

function printSmallSimulation(unfolded) {
  const cone = withKeys(smallSimulation, { method: ["po", "osb"] });
  const underCone = atEachLevel((level) => unfoldedToys(cone, level, CONE_TOYS));
  const rowOf = (results, toys, method) =>
    coverageRow(`jets, 1%: ${method}`, toys, (level) =>
      coverageOf(smallSimulation, results.get(level), method),
    );
  console.log("\nWith a simulation a tenth of the data, redrawn for each toy:\n");
  printTable([
    rowOf(unfolded, TOYS, "bias-aware"),
    ...cone.keys.method.map((method) => rowOf(underCone, CONE_TOYS, method)),
  ]);
}

function printCovariances(resultsByName) {
  console.log("\nThe toys' own covariance against the stated one:\n");
  printTable(
    Object.entries(resultsByName).map(([Scenario, results]) => {
      const { errorRatios, correlationGap } = covarianceCheck(results);
      return {
        Scenario,
        "Errors, own over stated": range(errorRatios),
        "Largest difference in a correlation": correlationGap.toFixed(2),
      };
    }),
  );
}

function printRejections(resultsByName) {
  const atLimit = {
    "jets, an arch at the limit of 1%": arch(0.01),
    "jets, an arch at the limit of 5%": arch(0.05),
    "jets, the second bin's worst truth for 30%": worstTruths(0.3)[1],
    "peaks, 5%, which is false": peaks,
  };
  const more = Object.entries(atLimit).map(([name, study]) => [
    name,
    unfoldedToys(study, 0.95, REJECTION_TOYS),
  ]);
  console.log("\nThe share of toys in which the bend is rejected:\n");
  printTable(
    [...Object.entries(resultsByName), ...more].map(([Scenario, results]) => ({
      Scenario,
      Toys: String(results.length),
      Rejected: shareWarned(results, "bend-rejected").toFixed(3),
    })),
  );
}

function printWorstTruths() {
  const rows = [0.01, 0.05, 0.3].map((ratioBend) => {
    const studies = worstTruths(ratioBend);
    return coverageRow(`jets, ${100 * ratioBend}%`, WORST_TOYS, (level) =>
      studies.map((study, bin) => countedToys(study, level, WORST_TOYS)["bias-aware"].coverage[bin]),
    );
  });
  console.log("\nWith toys for each bin from the allowed truth that biases it most:\n");
  printTable(rows);
}

export function bend() {
  printExactSimulations();
  const withSmallSimulation = atEachLevel((level) => unfoldedToys(smallSimulation, level, TOYS));
  printSmallSimulation(withSmallSimulation);
  const unfolded = {
    "jets, 1%": unfoldedToys(jets, 0.95, TOYS),
    "jets, small simulation, 1%": withSmallSimulation.get(0.95),
  };
  printCovariances(unfolded);
  printRejections(unfolded);
  printWorstTruths();
}

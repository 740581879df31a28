import { diagonalOf } from "../../intervals/noise.js";
import type { Notes } from "../../notes.js";
import { columnSum } from "../../numerics/columns.js";
import { normalCritical } from "../../numerics/distributions.js";
import { dot, largestMagnitude, over, sum, tabulate, weightedDot } from "../../numerics/vector.js";
import { grouped } from "../../wording.js";
import { isNoiseFromData } from "../inference/given-noise.js";
import type { Observed } from "../inference/observer.js";
import { namedBins } from "../inputs/bin-names.js";
import { type Counts, typicalWeights } from "../inputs/counts.js";
import { SIMULATION_STATISTICS } from "../model/nuisances/simulation-noise.js";
import type { Problem } from "../model/problem.js";
import { labelsOf, recoProfiles, recoShares } from "../model/wide-profiles.js";

/** For a normal approximation at up to 95%. Its error in the tail grows as z³ / √N, so higher levels need more. */
const FEW_EVENTS = 10;
const FEW_SIMULATED = 30;
/** A background's error is not normal where it has few events, and one of them is more than this share of a bin's error. */
const HEAVY_EVENT = 0.5;

export function reviewCounts(problem: Problem, counts: Counts, observation: Observed, notes: Notes): void {
  const { settings, noise } = problem.inputs;
  const { values, squaredWeights } = counts;
  const usesPoisson = settings.method.includes("po-poisson");
  if (values.every((value) => value === 0))
    notes.warn(
      "no-data",
      "The data are zero in every reco bin. Check that they are the right histogram, with the right range.",
    );
  if (!settings.expected && !squaredWeights && (!noise || usesPoisson) && !values.every(Number.isInteger))
    notes.warn(
      "fractional-counts",
      "The data are not whole numbers, but their noise was taken as that of counts. If they are weighted or scaled, give their errors, or variance.",
    );
  if ((!noise || isNoiseFromData(problem)) && settings.method[0] !== "po-poisson")
    reviewObserved(problem, counts, observation, notes);
  reviewSimulated(problem, notes);
  reviewSparseBackgrounds(problem, observation, notes);
}

function reviewObserved(problem: Problem, counts: Counts, { data, smooth }: Observed, notes: Notes): void {
  const { noise } = problem.inputs;
  const { values, squaredWeights = noise && diagonalOf(noise) } = counts;
  const needed = Math.round(FEW_EVENTS * Math.max(normalCritical(problem.model.alpha / 2) / 1.96, 1) ** 6);
  const weights = typicalWeights({ values, squaredWeights }, problem.reco);
  const background = over(data.background, weights);
  const [fitted, expected] = [smooth(), data.prior].map((spectrum) => recoProfiles(problem, spectrum));
  const sparse = labelsOf(problem, (k) => {
    const peak = largestMagnitude(expected[k]);
    return peak > 0 && sum(over(fitted[k], weights)) + dot(expected[k], background) / peak < needed;
  });
  const isThin = sum(over(values, weights)) < 5 * values.length;
  if (sparse.length === 0 && !isThin) return;
  const where = isThin
    ? "The reco bins hold few events each"
    : `Fewer than ${grouped(needed)} events are seen from ${namedBins("bin", sparse)}${needed > FEW_EVENTS ? ", which is few for so high a level" : ""}`;
  const advice =
    (squaredWeights ?? counts.pairs)
      ? "Check with widebin coverage, or merge bins."
      : "Merge bins, or use the method po-poisson, which is made for few events.";
  notes.warn("low-counts", `${where}, and the intervals assume Gaussian errors. ${advice}`);
}

function reviewSimulated(problem: Problem, notes: Notes): void {
  const { inputs, quantities, nuisances, simulation } = problem;
  if (!nuisances.some(({ name }) => name === SIMULATION_STATISTICS)) return;
  const { values, variances } = inputs.migration.cells;
  const [seen, squares] = [values, variances].map((cells) =>
    tabulate(simulation.fineBins, (j) => columnSum(cells, j)),
  );
  const sparse = labelsOf(problem, (k) => {
    const support = seen.map((_, j) => (quantities[k].h[j] === 0 ? 0 : 1));
    return dot(support, seen) ** 2 < FEW_SIMULATED * dot(support, squares);
  });
  if (sparse.length > 0)
    notes.warn(
      "few-simulated",
      `Fewer than ${FEW_SIMULATED} simulated events, counted by their weights, are reconstructed from ${namedBins("bin", sparse)}. ` +
        "The response is too poorly known there for its error to be trusted. Merge bins, or simulate more.",
    );
}

function reviewSparseBackgrounds(problem: Problem, { data }: Observed, notes: Notes): void {
  const { backgrounds, settings } = problem.inputs;
  if (settings.simulationNoise === false || !backgrounds.some(({ variances }) => variances)) return;
  const [shares, errors] = [recoShares(problem, data.prior), data.noise.errors()];
  for (const { name, values, variances } of backgrounds) {
    if (!variances || !values.some(Boolean)) continue;
    const weights = typicalWeights({ values, squaredWeights: variances }, problem.reco);
    const sparse = labelsOf(problem, (k) => {
      const weight = dot(shares[k], weights) / sum(shares[k]);
      return (
        dot(shares[k], values) < FEW_EVENTS * weight &&
        weight ** 2 > HEAVY_EVENT ** 2 * weightedDot(shares[k], errors, errors)
      );
    });
    if (sparse.length > 0)
      notes.warn(
        "few-simulated",
        `The sample of ${name} has fewer than ${FEW_EVENTS} events in ${namedBins("bin", sparse)}, and each weighs so much that one more would move the result. ` +
          "Its error cannot be trusted there. Simulate more, or give a smooth shape with an uncertainty.",
      );
  }
}

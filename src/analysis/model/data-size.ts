import { memoised } from "../../memoised.js";
import { plus, scaled, sum } from "../../numerics/vector.js";
import { signalRegionSum } from "../inputs/channels/rows.js";
import { type Counts, typicalWeights } from "../inputs/counts.js";
import { normalisationShift } from "./nuisances/backgrounds.js";
import type { Problem } from "./problem.js";

/** How large the data say that the spectrum is. */
export interface DataSize {
  /** With the fakes that follow the data's total. */
  background: Float64Array;
  /** The factor that takes the prior to that total. */
  toData: number;
  /** The factor that is applied to the prior. A given one keeps its size. */
  scale: number;
}

/** The reco events that the prior predicts, and the standard deviation of the backgrounds' total. */
const totalsOfProblem = memoised(({ model, prior, inputs }: Problem) => ({
  signal: sum(model.K.times(prior.spectrum)),
  backgroundError: Math.hypot(
    ...inputs.backgrounds.map((one) => signalRegionSum(inputs, normalisationShift(one))),
  ),
}));

export function dataSizeOf(
  problem: Problem,
  counts: Counts,
  weights = typicalWeights(counts, problem.reco),
): DataSize {
  const { background, fakeShares } = problem.folding;
  const { signal: expected, backgroundError } = totalsOfProblem(problem);
  const signal = (sum(counts.values) - sum(background)) / (1 + sum(fakeShares));
  const [seen, subtracted] = [counts.values, background].map((part) => signalRegionSum(problem.inputs, part));
  // A signal that is lost in the background is still planned for, or no bin could have a lower end.
  const least = Math.max(sum(weights) / weights.length, backgroundError);
  const toData = expected > 0 ? Math.max((seen - subtracted) / (1 + sum(fakeShares)), least) / expected : 1;
  return {
    background: plus(background, fakeShares, Math.max(signal, 0)),
    toData,
    scale: problem.prior.source === "given" ? 1 : toData,
  };
}

/** The prior at the size of the data, where there are data. */
export function expectedSpectrum(problem: Problem): Float64Array {
  const { counts } = problem.inputs;
  return scaled(problem.prior.spectrum, counts ? dataSizeOf(problem, counts).scale : 1);
}

/** Where a coarse grid of the prior's multiples is anchored. It counts events, so that the simulation's own normalisation does not move it. */
export function scalePerEvent(problem: Problem): number {
  return problem.prior.source === "given" ? 1 : 1 / (Math.max(totalsOfProblem(problem).signal, 0) || 1);
}

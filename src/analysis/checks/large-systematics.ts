import type { Notes } from "../../notes.js";
import { normalCritical } from "../../numerics/distributions.js";
import { listed, percent } from "../../wording.js";
import { LARGEST_FALL, relativeSizes } from "../inference/allowances.js";
import { expectedDataNoise, profilerAt } from "../inference/design-covariance.js";
import { namedBins } from "../inputs/bin-names.js";
import { type Counts, typicalWeights } from "../inputs/counts.js";
import { expectedSpectrum } from "../model/data-size.js";
import type { Problem } from "../model/problem.js";
import { labelsOf } from "../model/wide-profiles.js";

/** An error in proportion to the signal is sized at the estimate, and so is too small just when that is too low. */
export function reviewLargeSystematics(problem: Problem, notes: Notes): void {
  const z = normalCritical(problem.model.alpha / 2);
  const sizes = relativeSizes(problem, problem.nuisances);
  const large = labelsOf(problem, (k) => z * sizes[k]?.shift > LARGEST_FALL);
  if (large.length > 0)
    notes.warn(
      "large-uncertainty",
      `The systematics are more than ${percent(LARGEST_FALL / z, 2)} of ${namedBins("bin", large)}. So large an effect is not linear, and the upper end can be too low.`,
    );
}

/** Unasked, universes are profiled only where they are enough. */
export function reviewProfiledUniverses(problem: Problem, counts: Counts, notes: Notes): void {
  const asked = problem.universes.filter(
    ({ areDraws, profiledIn, needsEnoughDraws }) => areDraws && profiledIn.length > 0 && !needsEnoughDraws,
  );
  if (asked.length === 0) return;
  const spectrum = expectedSpectrum(problem);
  const ofData = expectedDataNoise(problem, spectrum, typicalWeights(counts, problem.reco));
  const profiler = profilerAt(problem, problem.nuisances, spectrum, ofData);
  const few = asked.filter((nuisance) => profiler.hasTooFewDraws(nuisance));
  if (few.length > 0)
    notes.warn(
      "few-universes",
      `The universes of ${listed(few.map(({ name }) => name))} are few for the ways in which they differ. If they are random draws, ` +
        "profiling cancels those drawn and not their source, and the intervals are too short. Give more of them, or profile: false.",
    );
}

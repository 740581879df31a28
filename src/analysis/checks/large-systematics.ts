import type { Notes } from "../../notes.js";
import { normalCritical, normalTail } from "../../numerics/distributions.js";
import { dot, norm } from "../../numerics/vector.js";
import { listed, percent } from "../../wording.js";
import type { Analysis } from "../inference/analysis.js";
import { LARGEST_FALL } from "../inference/proportional.js";
import type { Source } from "../model/nuisances/nuisance.js";
import { namedBins } from "../inputs/bin-names.js";
import { labelsOf, recoShares } from "./profiles.js";

/** How much more often than its level allows an interval may miss. */
const TOLERATED_MISSES = 1.25;

/** An error in proportion to the signal is sized at the estimate, and so is too small just when that is too low. */
export function reviewLargeSystematics(analysis: Analysis, prior: Float64Array, notes: Notes): void {
  const { sources, model, inputs } = analysis;
  const z = normalCritical(model.alpha / 2);
  const sizes = relativeSizes(analysis, sources, prior);
  const large = labelsOf(analysis, (k) => z * sizes[k] > LARGEST_FALL);
  if (large.length > 0)
    return notes.warn(
      "large-uncertainty",
      `The systematics are more than ${percent(LARGEST_FALL / z, 2)} of ${namedBins("bin", large)}. So large an effect is not linear, and the upper end can be too low.`,
    );

  // Below that, the other forms get a term that makes up for it. A covariance is used as it is given.
  const names = (inputs.settings.systematics ?? [])
    .filter(({ relative }) => relative)
    .map(({ name }) => name);
  const given = relativeSizes(
    analysis,
    sources.filter(({ name }) => names.includes(name)),
    prior,
  );
  const misses = (size: number): number => normalTail(z / (1 + z * size)) + normalTail(z / (1 - z * size));
  const short = labelsOf(analysis, (k) => misses(given[k]) > TOLERATED_MISSES * model.alpha);
  if (short.length > 0)
    notes.warn(
      "large-uncertainty",
      `The relative covariance of ${listed(names)} is so large in ${namedBins("bin", short)} that the upper end can be too low at this level, ` +
        "since a low estimate gets a small error. Give its overall part as a normalization, which allows for that, or quote one sigma.",
    );
}

/** For each wide bin, the share of its signal by which these sources together move it. */
function relativeSizes(analysis: Analysis, sources: readonly Source[], prior: Float64Array): number[] {
  const shifts = sources.flatMap((source) => source.signalShifts?.(prior) ?? []);
  if (shifts.length === 0) return analysis.quantities.map(() => 0);
  const signal = analysis.model.K.times(prior);
  return recoShares(analysis, prior).map(
    (shares) => norm(Float64Array.from(shifts, (shift) => dot(shares, shift))) / dot(shares, signal),
  );
}

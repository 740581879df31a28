import type { Observation } from "../../intervals/model.js";
import type { Notes } from "../../notes.js";
import { brief, listed, named } from "../../wording.js";
import type { Analysis } from "../inference/analysis.js";
import { namedBins } from "../inputs/bin-names.js";
import type { Problem } from "../model/problem.js";
import { isUnsimulated } from "../model/wide-profiles.js";

/** The prior is unlike the data where a reco bin is off by this factor, and by this many standard deviations. */
const UNLIKE = { factor: 3, errors: 4 };

/** Says what was changed in a given prior. */
export function reviewMendedPrior(
  { inputs, prior: { negative = [], mismatch } }: Problem,
  notes: Notes,
): void {
  if (typeof inputs.prior !== "object") return;
  const { where } = inputs.prior;
  const labels = negative.map((j) => inputs.axes.truth.label(j));
  if (labels.length > 0)
    notes.warn(
      "negative-prior",
      `${where} is negative in ${named("fine bin", labels)}, and was set to zero there. A smoother prior gives shorter PO (prior-optimised) intervals.`,
    );
  if (mismatch)
    notes.warn(
      "poor-prior",
      `${where} predicts ${brief(mismatch.predicted, 3)} events where ${brief(mismatch.seen, 3)} are seen, so it was scaled to the data's total. ` +
        "To have it used as it is, give the expected number of true events in each fine bin.",
    );
}

/** Warns where a prior unlike the data has cost PO much of what OSB, which needs no prior, can say. */
export function reviewPrior(analysis: Analysis, observation: Observation, notes: Notes): void {
  const { inputs, inference, quantities, prior } = analysis;
  const methods = inputs.settings.method.filter((name) => name === "po" || name === "po-poisson");
  if (methods.length === 0 || !isUnlikeData(observation)) return;
  const costly = inputs.wide.bins.filter((_, k) => {
    if (isUnsimulated(analysis, k)) return false;
    const count = { h: quantities[k].h, factor: 1 };
    const [bestLower, bestUpper] = inference.ends("osb", observation, count);
    const bestWidth = bestUpper - bestLower;
    return methods.some((name) => {
      const [lower, upper] = inference.ends(name, observation, count);
      const losesLowerEnd = bestLower > 0.1 * bestWidth && lower < bestLower / 2;
      return losesLowerEnd || (bestWidth > 0 && upper - lower > 3 * bestWidth);
    });
  });
  if (costly.length === 0) return;
  const subject =
    prior.source === "flat"
      ? "The flat prior"
      : prior.source === "simulation"
        ? "The prior, which is the simulation's spectrum,"
        : "The prior";
  notes.warn(
    "poor-prior",
    `${subject} is far from the data, so ${listed(methods)} can lose the lower end or be much too long in ${namedBins(
      "bin",
      costly.map(({ label }) => label),
    )}. ` +
      "The intervals still cover. Give as prior a prediction of the spectrum that was not fitted to these data, or use osb.",
  );
}

function isUnlikeData({ model, signal, data }: Observation): boolean {
  const expected = model.K.times(data.prior);
  const errors = data.noise.errors();
  return signal.some((seen, i) => {
    const [less, more] = [Math.min(seen, expected[i]), Math.max(seen, expected[i])];
    return more > UNLIKE.factor * less && more - less > UNLIKE.errors * errors[i];
  });
}

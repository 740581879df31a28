import type { Observation } from "../../intervals/model.js";
import type { Notes } from "../../notes.js";
import { normalCritical } from "../../numerics/distributions.js";
import { dot, norm, sum } from "../../numerics/vector.js";
import type { Analysis } from "../inference/analysis.js";
import { namedBins } from "../inputs/bin-names.js";
import type { Box } from "../inputs/boxes.js";
import { alongAxis, partnerAxisOf } from "../inputs/partner-axis.js";
import { profilesAlong, tiltChanges } from "./fine-bin-tilts.js";
import { FEWEST_FINE_BINS, hasOneValuePerFineBin, offerOfInterpolation } from "./fine-bins.js";
import { headlineRules } from "./headline-rules.js";

/** The sharpness of bins one resolution wide. Narrower ones are never blamed. */
const NARROW = 0.37;
/**
 * The bias that is borne, as a share of the half-width: a quarter takes a tight 95% interval to 92%.
 * For bins that are not wide, the estimate of the bias is about twice too high.
 */
const TOLERATED = { wide: 0.25, other: 0.6 };

/** Warns where fine bins are wide beside the resolution, and another slope inside them would move an interval. */
export function reviewFineBinWidths(analysis: Analysis, observation: Observation, notes: Notes): void {
  const { axes, interpolation } = analysis.inputs;
  // Neighbours in a flattened truth need not be neighbours along any reco axis.
  if (interpolation || (axes.flattenedFrom && !axes.reco.isLine)) return;
  for (const name of axes.truth.dividedAxes()) reviewAlong(name, analysis, observation, notes);
}

function reviewAlong(name: string, analysis: Analysis, observation: Observation, notes: Notes): void {
  const { inputs, model, quantities } = analysis;
  const { boxes, bins } = inputs.wide;
  const { truth } = inputs.axes;
  const partner = partnerAxisOf(inputs.axes, name);
  if (!partner) return;
  const profiles = profilesAlong(analysis, name, partner);
  const hasFew = ({ block, from, to }: Box): boolean =>
    truth.layout[block].axes.some((axis, a) => axis.name === name && to[a] - from[a] < FEWEST_FINE_BINS);
  const suspects = Array.from(bins.keys()).filter(
    (k) =>
      !(boxes && hasFew(boxes[k])) &&
      profiles.some(({ sharpness }, j) => sharpness > NARROW && quantities[k].h[j] !== 0),
  );
  if (suspects.length === 0 || hasOneValuePerFineBin(inputs, name)) return;

  const { noise } = observation.data;
  const changes = tiltChanges(analysis, observation, { name, partner, profiles });

  const z = normalCritical(model.alpha / 2);
  // No rule can be moved by more standard deviations than the data are, which mostly spares the solves below.
  if (sum(changes.map((change) => norm(noise.whiten(change)))) <= TOLERATED.wide * z) return;
  const headlineRule = headlineRules(analysis, observation);
  const biased = suspects.filter((k) => {
    const { ends, halfWidth } = headlineRule(k);
    const hasWide = profiles.some(({ isWide }, j) => isWide && quantities[k].h[j] !== 0);
    const tolerated = hasWide ? TOLERATED.wide : TOLERATED.other;
    return ends.some(
      (weights) => sum(changes.map((change) => Math.abs(dot(weights, change)))) > tolerated * halfWidth,
    );
  });
  if (biased.length === 0) return;
  notes.warn(
    "wide-fine-bins",
    `In ${namedBins(
      "bin",
      biased.map((k) => bins[k].label),
    )} the fine bins are too wide${alongAxis(truth, name)} beside the resolution for data this precise. ` +
      "If nature's slope inside them is not the simulation's, that biases the result by more than the intervals allow for. " +
      "Refill the response with truth bins of half to one resolution, which may take more simulated events." +
      offerOfInterpolation(inputs),
  );
}

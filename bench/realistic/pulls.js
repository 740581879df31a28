// Weights that follow a fluctuation bias an estimate, though noise-free data show nothing. Mirrored toys show it.
import { mirrored } from "../../test/nature/quiet-streams.js";
import { randomStream } from "../../test/nature/random.js";
import { cautionsOf } from "../../test/nature/tally.js";
import { total } from "../../test/nature/world.js";

const METHOD = "bias-aware";
/** Keeps these toys apart from those that count the coverage. */
const STREAM = 1;

export const mean = (values) => total(values) / values.length;

/** Nuisances stay at zero: an asymmetric one would move the mean, and that is no fault of the estimate. */
function mirroredPair(unfold, { seed, experiment, keysFor }, pair) {
  return [1, -1].map((sign) => {
    const options = experiment.draw(mirrored(randomStream(seed, pair, STREAM), sign), () => 0);
    try {
      const result = unfold({ ...options, ...keysFor(METHOD) });
      const { intervals, covariance } = result.methods[METHOD];
      return {
        warned: cautionsOf(result).length > 0,
        isBounded: intervals.every(({ status }) => status === "ok"),
        estimates: intervals.map(({ estimate }) => estimate),
        variances: covariance.map((row, k) => row[k]),
      };
    } catch {
      // The other parts list errors. Here they count as warnings.
      return { warned: true, isBounded: false };
    }
  });
}

/**
 * For each pair of toys and each bin, the mean pull. There are none if half of the toys warn. `noiseFree` is the
 * outcome of `judgeNoiseFree`.
 *
 * What the bend really does to the estimate is taken off, as far as the stated bias allows for it. Pulls are in the
 * typical sigma of the toys: each toy's own follows its estimate, which would skew them with no bias at all.
 */
export function pullsOf(unfold, noiseFree, pairs) {
  if (noiseFree.error) return [];
  const drawn = Array.from({ length: pairs }, (_, pair) => mirroredPair(unfold, noiseFree, pair));
  const usable = drawn.filter((pair) => pair.every(({ isBounded }) => isBounded));
  if (drawn.flat().filter(({ warned }) => warned).length >= pairs || usable.length < 2) return [];
  const { truth } = noiseFree.experiment;
  const sigmas = truth.map((_, k) => Math.sqrt(mean(usable.flat().map(({ variances }) => variances[k]))));
  return usable.map((pair) =>
    truth.map((value, k) => {
      const offset = mean(pair.map(({ estimates }) => estimates[k])) - value;
      return (offset - noiseFree.bins[k].allowed) / sigmas[k];
    }),
  );
}

import type { Binning } from "../../histogram/binning.js";
import type { Notes } from "../../notes.js";
import { scaled, sum } from "../../numerics/vector.js";
import { namedBins } from "../inputs/bin-names.js";
import type { Box } from "../inputs/boxes.js";
import { alongAxis, partnerAxisOf } from "../inputs/partner-axis.js";
import type { Problem } from "../model/problem.js";

/** A wide bin is held by a reco bin that takes this share of its reconstructed events. */
const MOST = 2 / 3;

/** Two bins whose events share less than this over all the reco axes are told apart by another of them. */
const ALIKE = 0.5;

export function reviewRecoBins({ inputs, simulation }: Problem, notes: Notes): void {
  const { wide, axes } = inputs;
  const { boxes } = wide;
  if (!boxes) return;
  const shares = wide.weights.map((weights) => {
    const seen = simulation.K.times(simulation.spectrum.map((events, j) => events * (weights[j] ?? 0)));
    return scaled(seen, sum(seen) > 0 ? 1 / sum(seen) : 0);
  });
  const areAlike = (k: number, l: number): boolean =>
    sum(shares[k].map((share, i) => Math.min(share, shares[l][i]))) > ALIKE;
  for (const name of axes.truth.names) {
    const partner = partnerAxisOf(axes, name);
    if (!partner) continue;
    const holders = shares.map((own) => partner.marginal(own).findIndex((share) => share > MOST));
    const pairs = holders.flatMap((holder, k) =>
      holder < 0
        ? []
        : Array.from(boxes.keys())
            .filter(
              (l) => holders[l] === holder && follows(boxes[k], boxes[l], name, axes.truth) && areAlike(k, l),
            )
            .map((l) => [k, l]),
    );
    if (pairs.length === 0) continue;
    const shared = holders[pairs[0][0]];
    const labels = [...new Set(pairs.flat())]
      .filter((k) => holders[k] === shared)
      .map((k) => wide.bins[k].label);
    const along = alongAxis(axes.truth, name);
    notes.warn(
      "wide-reco-bins",
      `Most events of ${namedBins("wide bin", labels)} fall into the one reco bin ${partner.labels[shared]}, so the data can hardly tell them apart${along}. ` +
        "Use finer reco bins there, or join those wide bins.",
    );
  }
}

/** Whether a box touches the upper end of another along an axis. */
function follows(before: Box, { block, from, to }: Box, name: string, truth: Binning): boolean {
  const { axes } = truth.layout[block];
  return (
    before.block === block &&
    axes.some((axis) => axis.name === name) &&
    axes.every((axis, a) =>
      axis.name === name ? from[a] === before.to[a] : from[a] < before.to[a] && to[a] > before.from[a],
    )
  );
}

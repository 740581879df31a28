import { group } from "d3-array";
import type { Observation } from "../../intervals/model.js";
import { columnSum, stretchOf } from "../../numerics/columns.js";
import { sum } from "../../numerics/vector.js";
import type { PartnerAxis } from "../inputs/partner-axis.js";
import type { Inputs } from "../inputs/types.js";
import type { Problem } from "../model/problem.js";
import { CumulativeShares } from "./cumulative-shares.js";

/**
 * How far apart the responses of the next fine bin and of the one after it are, for normal smearing and bins 2.2
 * resolutions wide. Coarse reco bins can only bring two responses closer, so they raise no false alarm.
 */
const APART = { next: 0.65, second: 0.94 };
/** Where fine bins are wide, the log of nature over simulation is taken to change by at least this across a wide bin. */
const LEAST_TILT = 0.3;

/** How well the detector resolves the inside of a fine bin along one axis. */
export interface Profile {
  /** From 0 to 1: about the correlation of the true and the reco value inside the fine bin. */
  sharpness: number;
  isWide: boolean;
}

const BLURRED: Profile = { sharpness: 0, isWide: false };

/** For each fine bin. Those at one place on the axis are pooled, since each alone may hold few simulated events. */
export function profilesAlong(
  { inputs, simulation }: Problem,
  name: string,
  partner: PartnerAxis,
): Profile[] {
  const { K, spectrum, fineBins, migration } = simulation;
  const { values, variances } = migration.cells;
  const profiles = new Array<Profile>(fineBins).fill(BLURRED);
  for (const [{ edges }, lines] of group(inputs.axes.truth.lines(name), ({ axis }) => axis)) {
    const layers = lines[0].bins.map((_, k) => lines.map(({ bins }) => bins[k]));
    const shares = layers.map((layer) => new CumulativeShares(K, partner, layer, (j) => spectrum[j]));
    const noise = layers.map((layer, k) => {
      if (shares[k].isEmpty) return Infinity;
      const [events, variance] = [values, variances].map((cells) =>
        sum(layer.map((j) => columnSum(cells, j))),
      );
      return migration.hasEvents ? (0.5 * Math.sqrt(variance)) / Math.abs(events) : 0;
    });
    /** The Kolmogorov distance, less what the simulation's noise could add. Weights of unknown size count as little noise. */
    const distance = (one: number, other: number): number =>
      shares[one] && shares[other] && noise[one] + noise[other] < Infinity && isClosed(one) && isClosed(other)
        ? shares[one].distanceTo(shares[other]) - Math.min(Math.hypot(noise[one], noise[other]), 0.1)
        : 0;
    const isClosed = (k: number): boolean => Number.isFinite(edges[k + 1] - edges[k]);
    layers.forEach((layer, k) => {
      const sharpness = Math.max(distance(k - 1, k), distance(k, k + 1), 0);
      const isWide = sharpness > APART.next || distance(k - 1, k + 1) > APART.second;
      for (const j of layer) profiles[j] = { sharpness, isWide };
    });
  }
  return profiles;
}

/**
 * For each wide bin, how the reco histogram changes if the spectrum is tilted inside its fine bins, whose contents stay.
 * The events that are reconstructed highest are taken to come from the top of their fine bin, as far as it is sharp.
 */
export function tiltChanges(
  { inputs, simulation }: Problem,
  observation: Observation,
  { name, partner, profiles }: { name: string; partner: PartnerAxis; profiles: Profile[] },
): Float64Array[] {
  const { K, spectrum, migration } = simulation;
  const simulated = migration.hasEvents ? spectrum : observation.data.prior;
  const ratios = dataOver(simulated, observation);
  const meanRatio = (bins: number[]): number =>
    sum(bins.map((j) => ratios[j] * simulated[j])) / sum(bins.map((j) => simulated[j]));
  return stretchesAlong(inputs, name).map((layers) => {
    const bins = layers.map((layer) => layer.bins);
    const middle = bins.length >> 1;
    const seen =
      2 * Math.abs(Math.log(meanRatio(bins.slice(middle).flat()) / meanRatio(bins.slice(0, middle).flat())));
    const least = bins.flat().some((j) => profiles[j].isWide) ? LEAST_TILT : 0;
    const slope = Math.max(least, Number.isFinite(seen) ? seen : 0) / sum(layers.map(({ width }) => width));
    const change = new Float64Array(K.rows);
    for (const layer of layers)
      for (const j of layer.bins) {
        const shares = new CumulativeShares(K, partner, [j], () => 1);
        const size = simulated[j] * ratios[j] * slope * layer.width * profiles[j].sharpness;
        const { stretch, firstRow } = stretchOf(K, j);
        stretch.forEach((cell, k) => {
          const i = firstRow + k;
          const place = partner.places[i];
          if (place >= 0)
            change[i] += size * cell * ((shares.upTo(place - 1) + shares.upTo(place)) / 2 - 0.5);
        });
      }
    return change;
  });
}

/** Each wide bin, and each stretch beside them, as its fine bins at each place along an axis. Open bins are left out. */
function stretchesAlong(
  { wide, axes: { truth } }: Inputs,
  name: string,
): { bins: number[]; width: number }[][] {
  const cells = truth.lines(name).flatMap(({ axis: { edges }, bins }) => {
    const owners = bins.map((j) => (wide.boxes ? wide.parts[j] : -1));
    let start = 0;
    return bins.map((bin, k) => {
      if (owners[k] !== owners[start]) start = k;
      const stretch = [truth.cellOf(bin).block, owners[k], start].join();
      return { bin, k, stretch, width: edges[k + 1] - edges[k] };
    });
  });
  const closed = cells.filter(({ width }) => width < Infinity);
  return [
    ...group(
      closed,
      ({ stretch }) => stretch,
      ({ k }) => k,
    ).values(),
  ].map((layers) =>
    [...layers.values()].map((layer) => ({ bins: layer.map(({ bin }) => bin), width: layer[0].width })),
  );
}

/** The data over a spectrum's prediction, averaged over where each unknown is reconstructed. */
function dataOver(spectrum: Float64Array, { model: { K }, signal }: Observation): Float64Array {
  const expected = K.times(spectrum);
  const pulls = K.transposeTimes(
    signal.map((seen, i) => (expected[i] > 0 ? Math.max(seen, 0) / expected[i] : 0)),
  );
  return pulls.map((pull, j) => pull / columnSum(K, j) || 0);
}

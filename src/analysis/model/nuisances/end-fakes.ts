import { median } from "d3-array";
import type { Binning } from "../../../histogram/binning.js";
import { columnSum } from "../../../numerics/columns.js";
import { dot, over, plus, scaled, sum, times } from "../../../numerics/vector.js";
import type { Folding } from "../folding.js";
import { layersOf } from "../simulation.js";
import type { Nuisance } from "./nuisance.js";

/** How far apart an outside event and the signal in its reco bin were generated, over its mean depth in the reco range. */
const REACH = 4;
/** For normal smearing the change over that distance is about the true error, which one standard deviation should exceed. */
const MARGIN = 1.25;
/** An excess below this share of all the fakes is the rounding of single precision. */
const ROUNDING = 1e-6;

/** The ends of the axis at which the fakes rise, and whose outside events are not unknowns of their own. */
export function endFakesOf(folding: Folding): EndFakes[] {
  const { matched, simulation } = folding;
  const { migration } = simulation;
  const fakes = migration.fakes.values;
  const { reco, truth } = migration.axes;
  // Each channel has its own share of fakes, and its own events from outside.
  const parts = (migration.parts ?? [{ from: 0, to: reco.bins, source: undefined }]).map((part) => {
    const sides = simulation.sides.filter(
      (side) => !part.source || columnSum(part.source.cells.values, truth.bins + side) > 0,
    );
    return { ...part, unfolded: sides.map((side) => layersOf(truth, side)) };
  });
  const odds = Array.from(fakes, (count, i) => (matched[i] > 0 ? count / matched[i] : NaN));
  const usual = new Float64Array(reco.bins);
  for (const { from, to } of parts) {
    const own = odds.slice(from, to);
    usual.fill(Math.max(median(own.filter((value) => value < 1)) ?? median(own) ?? 0, 0), from, to);
  }
  const excess = fakes.map((count, i) => Math.max(count - usual[i] * Math.max(matched[i], 0), 0));
  return endsOf(reco)
    .flatMap((end) => {
      const layer = 2 * truth.names.indexOf(truth.partnerOf(end.name, reco) ?? "") + end.side;
      const unfolding = parts.filter(({ unfolded }) =>
        unfolded.some((layers) => layers.length === 0 || layers.includes(layer)),
      );
      if (unfolding.length === parts.length) return [];
      const own = times(excess, end.shares);
      for (const { from, to } of unfolding) own.fill(0, from, to);
      return [new EndFakes(folding, end, own, usual)];
    })
    .filter(({ excess }) => sum(excess) > ROUNDING * sum(fakes.map(Math.abs)));
}

/** One end of a reco axis. */
interface End {
  name: string;
  side: number;
  /** How many bins each one is in from this end. */
  depths: Float64Array;
  /** 1 for the bins to which this is the nearest end, and less where others are as near. */
  shares: Float64Array;
}

function endsOf(reco: Binning): End[] {
  const ends = reco.dividedAxes().flatMap((name) => {
    const { index, length } = reco.placesAlong(name);
    return [0, 1].map((side) => {
      const depths = Float64Array.from(index, (k, i) => (side === 0 ? k : length[i] - 1 - k));
      return {
        name,
        side,
        depths,
        nearness: depths.map((depth, i) =>
          index[i] >= 0 && depth < (length[i] - 1) / 2 ? (depth + 0.5) / length[i] : Infinity,
        ),
      };
    });
  });
  return ends.map(({ nearness, ...end }) => ({
    ...end,
    shares: nearness.map((own, i) =>
      own === Infinity || ends.some((other) => other.nearness[i] < own)
        ? 0
        : 1 / ends.filter((other) => other.nearness[i] === own).length,
    ),
  }));
}

/**
 * The fakes in one half of the reco axis that exceed the usual share. They are taken for signal from beyond that end,
 * where data / simulation is not what it is inside.
 */
export class EndFakes {
  readonly side: number;
  /** "the low end", or "the low end of pt". */
  readonly words: string;
  /** The part of the excess that outnumbers all else in its bin. */
  private readonly surplus: Float64Array;
  /** The excess, moved into the axis by as far as it is thought to come from. */
  private readonly inward: Float64Array;

  constructor(
    private readonly folding: Folding,
    { name, side, depths }: End,
    /** In simulated events. */
    readonly excess: Float64Array,
    usualOdds: Float64Array,
  ) {
    const { matched, simulation } = folding;
    const { reco } = simulation.migration.axes;
    this.side = side;
    this.words = `the ${["low", "high"][side]} end${reco.dividedAxes().length > 1 ? ` of ${name}` : ""}`;
    this.surplus = this.excess.map((count, i) =>
      Math.max(count - (1 + usualOdds[i]) * Math.max(matched[i], 0), 0),
    );
    const felt = plus(this.excess, this.surplus, -1);
    const first = Math.min(...depths.filter((_, i) => felt[i] > 0));
    const depth = sum(felt.map((count, i) => count && count * (depths[i] - first + 0.5))) / sum(felt);
    this.inward = new Float64Array(felt.length);
    for (const { bins } of reco.lines(name)) {
      const step = (side === 0 ? 1 : -1) * Math.min(Math.round(REACH * depth), bins.length >> 1);
      bins.forEach((bin, k) => (this.inward[bin] = felt[bins[k - step]] ?? 0));
    }
  }

  /** By how much these fakes may be off: by the change of data / simulation from this end to the whole, or on the way in. */
  shiftAt(spectrum: Float64Array): Float64Array {
    const { matched, simulation } = this.folding;
    const signal = simulation.K.times(spectrum);
    const ratios = over(signal, matched);
    const meanOver = (weights: Float64Array): number =>
      dot(weights, ratios) / sum(weights.filter((_, i) => matched[i] > 0));
    const here = meanOver(plus(this.excess, this.surplus, -1));
    const toWhole = Math.abs(here - sum(signal) / sum(matched)) || 0;
    const onTheWay = Math.abs(here - meanOver(this.inward)) || 0;
    return scaled(this.excess, Math.max(toWhole, MARGIN * onTheWay));
  }

  nuisance(): Nuisance {
    // A bin that is mostly such fakes says next to nothing of the spectrum inside the axis.
    const variance = (spectrum: Float64Array): Float64Array =>
      times(this.surplus, this.folding.fakeScales(spectrum)).map((count) => count * count);
    return {
      name: `fakes at ${this.words}`,
      kind: "systematic",
      isExact: false,
      multiplicative: true,
      isSigned: true,
      // Its shift is a guess at a size, and the data cannot measure a guess.
      profiledIn: [],
      at: (spectrum) => ({ shifts: [this.shiftAt(spectrum)], noise: { variance: variance(spectrum) } }),
      expectedNoise: (spectrum) => ({ variance: variance(spectrum) }),
    };
  }
}

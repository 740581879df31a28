import type { Spread } from "../../../intervals/noise.js";
import { dot, over, plus, scaled, sum, times, weightedDot } from "../../../numerics/vector.js";
import { signalRegionSum } from "../../inputs/channels/rows.js";
import { alongAxis } from "../../inputs/partner-axis.js";
import type { NominalInputs } from "../../inputs/types.js";
import type { ColumnShapes } from "../columns/column-bias.js";
import type { EndColumns } from "../columns/ends.js";
import type { Folding } from "../folding.js";
import { placesOf } from "../outside.js";
import type { Effect, Nuisance } from "./nuisance.js";
import { roughVariances } from "./rough-variances.js";

/** Beyond an end, truth / simulation is taken to change by at least `share` over the length of this part of the axis's bins. */
const USUAL_CHANGE = { share: 0.3, ofBins: 0.2 };
/** Or by this many times the slope that the data show there. */
const SLOPE_MARGIN = 2;
/** The slope may change by this share of itself in each of several ranges of depth, which grow by equal factors. That also allows for wrong depths. */
const SLOPE_CHANGE = 0.7;
const RANGES = 6;
/** Each reco bin's depth may be wrong by itself too: by this share of how much deeper it is than the shallowest. */
const OWN_DEPTH = 0.3;
/** Below this many standard deviations of the data, the usual change biases no bin by more than a fifth of its own. */
const SLIGHT = 0.5;

export interface EndShape extends Nuisance {
  end: EndColumns;
}

/**
 * An open bin, or the events from outside the axis, are one column that reaches far. The weights would use its shape to
 * tell it from its neighbours, and any slope of nature's inside it would then bias those. So that slope is a nuisance,
 * and is always profiled.
 */
export function endShapesOf(
  shapes: ColumnShapes,
  folding: Folding,
  prior: Float64Array,
  channel: NominalInputs,
): EndShape[] {
  const all = shapes.ends.map((end) => endShape(shapes, folding, end));
  const { counts } = channel;
  if (!counts || all.length === 0) return all;
  const signal = Math.max(
    signalRegionSum(channel, counts.values) - signalRegionSum(channel, folding.background),
    0,
  );
  const spectrum = scaled(prior, signal / sum(folding.signal(prior)) || 0);
  const variances = roughVariances(folding.predict(spectrum), channel);
  const chi2Of = ({ shifts }: Effect): number =>
    sum(shifts.map((shift) => sum(over(times(shift, shift), variances))));
  return all.filter((nuisance) => chi2Of(nuisance.at(spectrum)) > SLIGHT ** 2);
}

function endShape(shapes: ColumnShapes, { K, simulation }: Folding, end: EndColumns): EndShape {
  const { axis, side, isOpenBin, columns, depths } = end;
  const { truth } = simulation.migration.axes;
  const lines = shapes.lines.get(axis)!;
  const reached = depths.filter((own) => own > 0);
  const [least, most] = [Math.min(...reached), Math.max(...reached)];
  const knot = (k: number): number => least * (most / least) ** (k / RANGES);
  const ramps = Array.from({ length: most > least ? RANGES : 0 }, (_, k) =>
    depths.map((own) => SLOPE_CHANGE * Math.max(Math.min(own, knot(k + 1)) - knot(k), 0)),
  );
  const profiles = [depths, ...ramps].filter((profile) => profile.some((value) => value !== profile[0]));
  // The slope may also change across the other axes.
  const across = placesOf(simulation).filter((_, a) => truth.dividedAxes()[a] !== axis);
  const modes = [(): number => 1, ...across.map((places) => (j: number) => 2 * places[j])];
  const outerLengths = lines.map(({ widths }) => {
    const count = Math.ceil(USUAL_CHANGE.ofBins * widths.length);
    return sum(side === 0 ? widths.subarray(0, count) : widths.subarray(-count));
  });

  const at = (spectrum: Float64Array): Required<Omit<Effect, "asymmetry">> => {
    const slopes = shapes.slopesOf(spectrum).get(axis)!;
    const tilts = new Float64Array(K.columns);
    columns.forEach(({ column: j, line: l }) => {
      const outermost = lines[l].bins.at(-side);
      if (outermost === undefined) return;
      const ratio = spectrum[outermost] / shapes.simulated[outermost] || 0;
      const slope = Math.max(
        (USUAL_CHANGE.share * ratio) / outerLengths[l],
        SLOPE_MARGIN * Math.abs(slopes[l].at(-side)!),
      );
      tilts[j] = Number.isFinite(slope) ? slope * shapes.simulated[j] : 0;
    });
    const whole = K.times(tilts);
    const means = profiles.map((profile) => dot(profile, whole) / sum(whole) || 0);
    const shifts = modes.flatMap((mode) => {
      const folded = K.times(tilts.map((tilt, j) => tilt * mode(j)));
      return profiles.map((profile, k) => folded.map((count, i) => count * (profile[i] - means[k])));
    });
    const variance = whole.map((count, i) => (OWN_DEPTH * count * Math.max(depths[i] - least, 0)) ** 2);
    return { shifts, noise: { spreads: [keepingTotal(variance, whole)] } };
  };
  const place = isOpenBin
    ? `in the open ${["first", "last"][side]} bin`
    : `${["below", "above"][side]} the axis`;
  return {
    name: `slope ${place}${alongAxis(truth, axis)}`,
    end,
    kind: "systematic",
    isExact: false,
    multiplicative: true,
    isSigned: false,
    profiledIn: ["affine", "bounds"],
    at,
    expectedNoise: (spectrum) => at(spectrum).noise,
  };
}

/** Independent changes of each bin, whose sum is taken out again in proportion to `shape`. */
function keepingTotal(variance: Float64Array, shape: Float64Array): Spread {
  const shares = scaled(shape, sum(shape) > 0 ? 1 / sum(shape) : 0);
  const partner = plus(scaled(shares, sum(variance) / 2), variance, -1);
  return {
    among(weights) {
      const centred = weights.map((u) => {
        const mean = dot(u, shares);
        return u.map((weight) => weight - mean);
      });
      return (one, other) => weightedDot(variance, centred[one], centred[other]);
    },
    diagonal: () => variance.map((own, i) => Math.max(own + 2 * shares[i] * partner[i], 0)),
    own: () => variance,
    pairs: { count: 1, at: () => [shares, partner] },
  };
}

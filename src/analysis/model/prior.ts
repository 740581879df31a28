import { InputError } from "../../errors.js";
import { Binning } from "../../histogram/binning.js";
import { Noise } from "../../intervals/noise.js";
import { sum } from "../../numerics/vector.js";
import { isFormula } from "../inputs/formula-prior.js";
import type { Inputs } from "../inputs/types.js";
import { continued } from "./outside.js";
import type { Simulation } from "./simulation.js";

export interface Prior {
  /** One entry for each unknown. */
  spectrum: Float64Array;
  /** A given prior keeps its size. The others are scaled to the data's total. */
  source: "given" | "rescaled" | "formula" | "simulation" | "flat";
  /** The fine bins in which a given one was negative, and is now zero. */
  negative?: number[];
  /** Why a given one is `rescaled`: the reco events that it predicts, and those that are seen. */
  mismatch?: { predicted: number; seen: number };
}

/** A given prior that predicts this many times too few or too many events is taken for a shape alone. */
const WILDLY_OFF = 5;
/** An end bin this many times as wide as all the rest of its axis stands for an open one. */
const ALL_BUT_OPEN = 100;

export function choosePrior(inputs: Inputs, simulation: Simulation): Prior {
  const {
    prior: given,
    axes: { truth },
  } = inputs;
  // The bend reaches the events from outside, so their prior must go on smoothly from that inside.
  const whole = (inside: Float64Array): Float64Array =>
    inputs.settings.ratioBend ? continued(inside, simulation) : withOutside(inside, simulation);
  if (typeof given !== "object")
    return given === "flat" || !simulation.migration.hasEvents
      ? { spectrum: whole(flatSpectrum(truth)), source: "flat" }
      : { spectrum: simulation.spectrum, source: "simulation" };
  const { values } = truth.place(given);
  if (!values.some((value) => value > 0))
    throw new InputError(`${given.where} has no positive entry. Give expected counts, or flat.`);
  const negative = Array.from(values.keys()).filter((j) => values[j] < 0);
  const spectrum = whole(values.map((value) => Math.max(value, 0)));
  if (isFormula(inputs.settings.prior)) return { spectrum, negative, source: "formula" };
  const [predicted, seen] = [sum(simulation.K.times(spectrum)), signalSeen(inputs)];
  return seen && isWildlyOff(predicted, seen)
    ? { spectrum, negative, source: "rescaled", mismatch: { predicted, seen: seen.total } }
    : { spectrum, negative, source: "given" };
}

/** A last edge such as 1e6 would otherwise draw all the events into its bin, and leave none to be expected elsewhere. */
function flatSpectrum({ layout }: Binning): Float64Array {
  const opened = (edges: Float64Array): Float64Array => {
    const [first, last, open] = [1, edges.length - 2, edges.slice()];
    if (last < 1) return open;
    if (edges[first] - edges[0] > ALL_BUT_OPEN * (edges[last + 1] - edges[first])) open[0] = -Infinity;
    if (edges[last + 1] - edges[last] > ALL_BUT_OPEN * (edges[last] - edges[0])) open[last + 1] = Infinity;
    return open;
  };
  const blocks = layout.map(({ axes }) => ({
    axes: axes.map((axis) => ({ ...axis, edges: opened(axis.edges) })),
  }));
  return new Binning("truth", blocks).volumes();
}

/** A spectrum over the fine bins, with as many events from outside the axis as the simulation has in proportion. */
function withOutside(inside: Float64Array, { K, spectrum, fineBins }: Simulation): Float64Array {
  const seen = (contents: Float64Array): number =>
    sum(K.times(spectrum.map((_, j) => (j < fineBins ? contents[j] : 0))));
  const scale = spectrum.length > fineBins ? seen(inside) / seen(spectrum) || 0 : 0;
  return spectrum.map((simulated, j) => (j < fineBins ? inside[j] : scale * simulated));
}

interface Signal {
  total: number;
  error: number;
}

/** The data's total less the backgrounds and the simulation's share of fakes. */
function signalSeen({ counts, noise, backgrounds, migration }: Inputs): Signal | undefined {
  if (!counts) return undefined;
  const everyBin = new Float64Array(counts.values.length).fill(1);
  const own = new Noise(everyBin.length, noise ?? { variance: counts.squaredWeights ?? counts.values });
  const background = sum(backgrounds.map(({ values }) => sum(values)));
  const backgroundVariance = sum(
    backgrounds.map(({ values, uncertainty }) => (uncertainty * sum(values)) ** 2),
  );
  const matched = sum(migration.cells.values.entries);
  const purity = matched / (matched + sum(migration.fakes.values));
  return {
    total: purity * (sum(counts.values) - background),
    error: purity * Math.sqrt(own.varianceOf(everyBin) + backgroundVariance),
  };
}

/** Off by far more than chance, or a signal hidden under its background, could explain. */
function isWildlyOff(predicted: number, { total, error }: Signal): boolean {
  // A signal that is not seen has no size to scale to.
  if (!(predicted > 0 && total > 3 * error)) return false;
  return total - 3 * error > WILDLY_OFF * predicted || predicted > WILDLY_OFF * (total + 3 * error);
}

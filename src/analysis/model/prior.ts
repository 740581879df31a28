import { InputError } from "../../errors.js";
import { Noise } from "../../intervals/noise.js";
import type { Notes } from "../../notes.js";
import { sum } from "../../numerics/vector.js";
import { brief, named } from "../../wording.js";
import type { Inputs } from "../inputs/inputs.js";
import { continued } from "./outside.js";
import type { Simulation } from "./simulation.js";

export interface Prior {
  /** One entry for each unknown. */
  spectrum: Float64Array;
  /** A given prior keeps its size. The others are scaled to the data's total. */
  source: "given" | "rescaled" | "simulation" | "flat";
}

/** A given prior that predicts this many times too few or too many events is taken for a shape alone. */
const WILDLY_OFF = 5;

export function choosePrior(inputs: Inputs, simulation: Simulation, notes: Notes): Prior {
  const {
    prior: given,
    axes: { truth },
  } = inputs;
  // The bend reaches the events from outside, so their prior must go on smoothly from that inside.
  const whole = (inside: Float64Array): Float64Array =>
    inputs.settings.ratioBend ? continued(inside, simulation) : withOutside(inside, simulation);
  if (typeof given === "object") {
    const { values } = truth.place(given);
    const negative = Array.from(values.keys()).filter((j) => values[j] < 0);
    if (!values.some((value) => value > 0))
      throw new InputError(`${given.where} has no positive entry. Give expected counts, or flat.`);
    if (negative.length > 0)
      notes.warn(
        "negative-prior",
        `${given.where} is negative in ${named(
          "fine bin",
          negative.map((j) => truth.label(j)),
        )}, and was set to zero there. ` + "A smoother prior gives shorter PO (prior-optimised) intervals.",
      );
    const spectrum = whole(values.map((value) => Math.max(value, 0)));
    const predicted = sum(simulation.K.times(spectrum));
    const seen = signalSeen(inputs);
    if (!seen || !isWildlyOff(predicted, seen)) {
      notes.read("Prior", "as given");
      return { spectrum, source: "given" };
    }
    notes.read("Prior", "the given shape, scaled to the data's total");
    notes.warn(
      "poor-prior",
      `${given.where} predicts ${brief(predicted, 3)} events where ${brief(seen.total, 3)} are seen, so it was scaled to the data's total. ` +
        "To have it used as it is, give the expected number of true events in each fine bin.",
    );
    return { spectrum, source: "rescaled" };
  }
  const isFlat = given === "flat" || !simulation.migration.hasEvents;
  notes.read("Prior", `${isFlat ? "flat" : "the simulation's truth histogram"}, scaled to the data's total`);
  return isFlat
    ? { spectrum: whole(truth.volumes()), source: "flat" }
    : { spectrum: simulation.spectrum, source: "simulation" };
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

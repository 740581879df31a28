import { InputError } from "../../errors.js";
import type { Notes } from "../../notes.js";
import { scaled, sum } from "../../numerics/vector.js";
import { brief, counted } from "../../wording.js";
import { totalOf } from "../inputs/backgrounds.js";
import type { Inputs } from "../inputs/types.js";
import { Folding } from "./folding.js";
import { choosePrior } from "./prior.js";
import { Simulation } from "./simulation.js";

/** The inputs with the counts that they predict, in place of data: signal, fakes and backgrounds, with no noise. */
export function withExpectedCounts(inputs: Inputs, notes: Notes): Inputs {
  const { migration, wide, settings, backgrounds, axes, channels } = inputs;
  const simulation = new Simulation(migration, wide.joining);
  const { spectrum, origin } = expectedTruth(inputs, simulation);
  const folding = new Folding(simulation, settings.fakes, totalOf(backgrounds, axes.reco.bins));
  // Negative weights can leave a sparse bin below zero.
  const values = folding.predict(spectrum).map((count) => Math.max(count, 0));
  const events = `${brief(sum(values), 6)} events`;
  notes.read("Data", `none are read; ${events} are expected in ${counted(values.length, "reco bin")}`);
  notes.warn(
    "expected",
    `No data were read: these are the intervals for the ${events} that ${origin} predicts, with Poisson errors. ` +
      "If the data will have another size, scale the simulation to it, or give the true counts as prior: {source, scale}.",
  );
  return {
    ...inputs,
    counts: { values },
    channels: channels?.map((channel) => ({
      ...channel,
      inputs: { ...channel.inputs, counts: { values: values.slice(channel.from, channel.to) } },
    })),
  };
}

/** A prior of counts as it is. Any other spectrum has as many true events as the simulation. */
function expectedTruth(inputs: Inputs, simulation: Simulation): { spectrum: Float64Array; origin: string } {
  const prior = choosePrior(inputs, simulation);
  if (prior.source === "given") return { spectrum: prior.spectrum, origin: "the prior" };
  // The channels' samples are pooled, while their spectrum counts the events of the largest luminosity.
  const largest = inputs.channels?.find(({ share, inputs: own }) => share === 1 && own.migration.hasEvents);
  const { migration } = largest?.inputs ?? inputs;
  if (!migration.hasEvents || (inputs.channels && !largest))
    throw new InputError(
      `expected needs the number of events, which ${inputs.table.where} does not tell. Give the true counts that you expect as prior.`,
    );
  const shape = prior.source === "formula" ? prior.spectrum : simulation.spectrum;
  return {
    spectrum: scaled(shape, sum(migration.generated.values) / sum(shape.subarray(0, simulation.fineBins))),
    origin: largest ? `the simulation, at its size in ${largest.name},` : "the simulation",
  };
}

import { carriesSimulationNoise } from "../analysis/inputs/types.js";
import { InputError } from "../errors.js";
import { originOf } from "../histogram/origin.js";
import { memoised } from "../memoised.js";
import type { Notes } from "../notes.js";
import { listed } from "../wording.js";
import type { Estimates, Measurement } from "./estimates.js";
import { effectsOf, sharedCovariance } from "./event-effects.js";
import { keysOfChannels, markOf, type Sample, type SharedPlace, everySampleOf } from "./samples.js";

/** The covariance of two measurements' estimates: a row for each bin of the first, over the bins of the second. */
export interface EventCovariance {
  /** From the events that their data share. */
  data?: number[][];
  /** From the events that their simulations and their backgrounds share. */
  samples?: number[][];
}

const placeOf = ({ lists }: Sample): SharedPlace | undefined => lists.main.read!.shared as SharedPlace;
const areTied = (one: Sample, other: Sample): boolean =>
  placeOf(one) !== undefined && placeOf(one)!.sums === placeOf(other)?.sums;

/** Whether the data of the two are the same tables. Other tables may hold the same events, or none of them. */
export function knowsSharedEvents(one: Measurement, other: Measurement): boolean {
  const tied = pairsOfSamples(one, other).filter(([own, its]) => own.role === "data" && areTied(own, its));
  // No event is in two channels, so it is enough that all of one measurement's are among the other's.
  return [one, other].some(
    ({ options }, k) => new Set(tied.map((pair) => pair[k].channel)).size === keysOfChannels(options).length,
  );
}

export function sharesSimulation(one: Measurement, other: Measurement): boolean {
  return pairsOfSamples(one, other).some(
    ([own, its]) => own.role === "simulation" && its.role === own.role && areTied(own, its),
  );
}

/** Undefined where the two share no events that were read with `from`. */
export function eventCovariance(one: Estimates, other: Estimates): EventCovariance | undefined {
  if (!pairsOfSamples(one, other).some(([own, its]) => areTied(own, its))) return undefined;
  const [own, its] = [effectsOf(one), effectsOf(other)];
  return { data: sharedCovariance(own.data, its.data), samples: sharedCovariance(own.samples, its.samples) };
}

/** Says which simulations share events, and warns where only a part of one is known to. */
export function describeSharedSamples(all: readonly Measurement[], notes: Notes): void {
  const groups = new Map<object, Set<string>>();
  for (const { name, options, analysis } of all)
    for (const sample of everySampleOf(options)) {
      const { inputs } = analysis.inputs.channels?.[sample.channel] ?? analysis;
      const sums = placeOf(sample)?.sums;
      if (!sums || sample.role === "data" || inputs.settings.simulationNoise === false) continue;
      groups.set(sums, (groups.get(sums) ?? new Set<string>()).add(name));
      if (sample.role !== "simulation" || !carriesSimulationNoise(inputs)) continue;
      for (const key of ["generated", "reconstructed"] as const)
        if (inputs.settings[key] && !sample.lists[key])
          notes.warn(
            "independent-entries",
            `${name} shares its simulated events, but those that only its ${key} holds are taken as its own, so the correlations may be too small. ` +
              `Read events and ${key} with the same from.`,
          );
    }
  for (const text of new Set(Array.from(groups.values(), (names) => listed([...names]))))
    notes.read("Simulation", `${text} share simulated events`);
}

/** Data with data, and simulations and backgrounds with each other. */
function pairsOfSamples(one: Measurement, other: Measurement): [Sample, Sample][] {
  const pairs = checkedSamples(one.options).flatMap((own) =>
    checkedSamples(other.options)
      .filter((its) => (its.role === "data") === (own.role === "data"))
      .map((its): [Sample, Sample] => [own, its]),
  );
  for (const [own, its] of pairs)
    if (!areTied(own, its) && [...tablesOf(own)].some((table) => tablesOf(its).has(table)))
      throw new InputError(
        `measurements.${one.name}.${own.key} and measurements.${other.name}.${its.key} hold the same events, but were read apart. Read them together, from one file of measurements.`,
      );
  return pairs;
}

const checkedSamples = memoised((options: object): Sample[] => {
  const samples = everySampleOf(options);
  const changed = samples.find((sample) => placeOf(sample) && placeOf(sample)!.mark !== markOf(sample.lists));
  if (changed)
    throw new InputError(
      `${changed.key} was changed after its events were matched with another measurement's. Make the change in the file, or in the overrides of loadAnalysis.`,
    );
  return samples;
});

/** The files that a scale came from hold no events, and have no place in `from`. */
const tablesOf = memoised(({ lists: { main } }: Sample): Set<string> => {
  const parts = originOf(main)?.parts?.slice(0, main.read!.tableCount) ?? [];
  return new Set(parts.map(({ source, sha256 }) => `${sha256} ${source}`));
});

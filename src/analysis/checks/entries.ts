import { isRunTogether } from "../../histogram/origin.js";
import type { Notes } from "../../notes.js";
import { listed } from "../../wording.js";
import { simulationSample } from "../inputs/sample-pairs.js";
import { carriesSimulationNoise } from "../inputs/types.js";
import type { Problem } from "../model/problem.js";
import { isByAxis } from "../options/by-axis.js";
import { mapEventLists, SELECTIONS } from "../options/event-lists.js";
import type { EventList } from "../options/types.js";

/** Warns where entries are known to share events, and the errors cannot hold that. */
export function reviewEntries({ inputs }: Problem, notes: Notes): void {
  const { settings, counts, noise, migration } = inputs;
  if (counts?.pairs && noise && !noise.covariance)
    notes.warn(
      "independent-entries",
      "Events of the data have several entries, which correlate the reco bins, but the given variance takes those as independent. Leave variance out, or give covariance.",
    );
  const sample = simulationSample(settings);
  for (const name of ["generated", "reconstructed"] as const) {
    const hasSeveral =
      migration.pairs ?? (settings[name] as EventList | undefined)?.read?.entries?.areSeveral;
    if (settings[name] && hasSeveral && !sample?.[name] && carriesSimulationNoise(inputs))
      notes.warn(
        "independent-entries",
        `Simulated events have several entries, but those that only ${name} holds are taken as independent, so the simulation's error may be too small. ` +
          `Read events and ${name} with the same from.`,
      );
  }
  const flattened = new Set<string>();
  mapEventLists({ ...settings, systematics: undefined, prior: undefined }, (list, key) => {
    const given = (list.unselected ?? list) as typeof list;
    const columns = Object.keys(SELECTIONS).flatMap((name) =>
      isByAxis(given[name]) ? Object.values(given[name] as Record<string, unknown>) : [given[name]],
    );
    if (columns.some((column) => isRunTogether(column as object))) flattened.add(key);
    return list;
  });
  if (flattened.size > 0)
    notes.warn(
      "independent-entries",
      `The vectors of ${listed([...flattened])} were run together, so entries of one event are taken as independent, and errors may be too small. Name the table with from.`,
    );
}

/** A selection of single entries, such as central and forward jets, puts one event into two channels. */
export function reviewEntriesOfChannels({ inputs }: Problem, notes: Notes): void {
  const lists = (inputs.channels ?? []).flatMap(({ name, inputs: { settings } }) => {
    const { entries, numbering, stored } = (settings.data as EventList | undefined)?.read ?? {};
    return entries && !stored ? [{ name, numbering, events: entries.events }] : [];
  });
  lists.forEach((one, k) => {
    for (const other of lists.slice(k + 1))
      if (one.numbering === other.numbering && mayOverlap(one.events, other.events))
        notes.warn(
          "independent-entries",
          `The channels ${one.name} and ${other.name} take entries of the same vectors, and are taken as independent. Where an event is in both, errors are too small. ` +
            "Select whole events, or make one channel with a further reco axis.",
        );
  });
}

/** A streamed list does not show its events. */
function mayOverlap(one?: Float64Array, other?: Float64Array): boolean {
  if (!one || !other) return true;
  const events = new Set(one);
  return other.some((event) => events.has(event));
}

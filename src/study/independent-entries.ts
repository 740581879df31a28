import type { Inputs, Side } from "../analysis/inputs/types.js";
import type { Notes } from "../notes.js";

/** Toys are drawn bin by bin. Errors that held the pairs of real events would make them cover too well. */
export function withIndependentEntries(inputs: Inputs, notes: Notes): Inputs {
  const { counts, migration, backgrounds, noise } = inputs;
  if (![noise ? undefined : counts, migration, ...backgrounds].some((part) => part?.pairs)) return inputs;
  notes.read("Toys", "with independent entries");
  notes.warn(
    "uncorrelated-toys",
    "Events have several entries, but the toys are drawn and unfolded as if all were independent. " +
      "The study tests the bias and not that correlation, and its widths are not those of unfold.",
  );
  return withoutPairs(inputs);
}

function withoutPairs(inputs: Inputs): Inputs {
  const { counts, migration, backgrounds, variations, channels } = inputs;
  const alone = <Part extends object>(part: Part): Part => ({ ...part, pairs: undefined });
  const side = (one: Side): Side => ({ ...one, migration: one.migration && alone(one.migration) });
  return {
    ...inputs,
    counts: counts && alone(counts),
    migration: alone(migration),
    backgrounds: backgrounds.map(alone),
    variations: variations.map((varied) => ({
      ...varied,
      up: side(varied.up),
      down: varied.down && side(varied.down),
    })),
    channels: channels?.map((channel) => ({ ...channel, inputs: withoutPairs(channel.inputs) })),
  };
}

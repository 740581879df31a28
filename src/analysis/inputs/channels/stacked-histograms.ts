import { InputError } from "../../../errors.js";
import { scaled, sum } from "../../../numerics/vector.js";
import { listed } from "../../../wording.js";
import type { PlacedBackground } from "../backgrounds.js";
import type { Counts } from "../counts.js";
import type { StackedChannel } from "../types.js";
import { areEqual, joined } from "./rows.js";
import { joinedPairs, movedPairs } from "./stacked-pairs.js";

export function stackedCounts(parts: readonly Counts[]): Counts {
  const isWeighted = parts.some(({ squaredWeights }) => squaredWeights);
  const startOf = (c: number): number => sum(parts.slice(0, c).map(({ values }) => values.length));
  return {
    pairs: joinedPairs(parts.map(({ pairs }, c) => movedPairs(pairs, startOf(c)))),
    values: joined(parts.map(({ values }) => values)),
    squaredWeights: isWeighted ? joined(parts.map((part) => part.squaredWeights ?? part.values)) : undefined,
  };
}

/** The backgrounds of one name become one, which is zero in the channels that lack it. `lists` has those of each channel. */
export function stackedBackgrounds(
  channels: readonly StackedChannel[],
  lists: readonly PlacedBackground[][],
): PlacedBackground[] {
  return [...new Set(lists.flat().map(({ name }) => name))].map((name) => {
    const parts = lists.map((list) => list.find((one) => one.name === name));
    const present = parts.filter((part) => part !== undefined);
    const each = (value: (part: PlacedBackground) => Float64Array | undefined): Float64Array =>
      joined(channels.map(({ from, to }, c) => (parts[c] && value(parts[c])) ?? new Float64Array(to - from)));
    const held = channels.filter((_, c) => parts[c] && !parts[c].isFree).map((channel) => channel.name);
    if (held.length > 0 && held.length < present.length)
      throw new InputError(
        `The background ${name} is free, but not in ${listed(held)}. One name is one normalisation: make it free in every channel, or name the two apart.`,
      );
    return {
      name,
      values: each(({ values }) => values),
      variances: present.some(({ variances }) => variances)
        ? each((part) => part.variances && scaled(part.variances, 1 / shareOfSample(part, present)))
        : undefined,
      pairs: joinedPairs(
        parts.map(
          (part, c) =>
            part?.pairs && movedPairs(part.pairs, channels[c].from, 1 / shareOfSample(part, present)),
        ),
      ),
      uncertainty: Math.max(...present.map(({ uncertainty }) => uncertainty)),
      uncertainties: each(({ values, uncertainty }) => values.map(() => uncertainty)),
      isFree: held.length === 0,
      profile: agreed(`The background ${name}`, "profile", present),
    };
  });
}

/**
 * Channels that scale one sample share its noise. Taking each to have its part of the events gives that noise exactly
 * where they are weighted alike, and more otherwise.
 */
function shareOfSample({ values }: PlacedBackground, all: readonly PlacedBackground[]): number {
  const shapeOf = (contents: Float64Array): Float64Array => scaled(contents, 1 / sum(contents));
  const twins = all.filter((other) => values.length > 1 && areEqual(shapeOf(other.values), shapeOf(values)));
  return twins.length > 1 ? Math.abs(sum(values)) / sum(twins.map((twin) => Math.abs(sum(twin.values)))) : 1;
}

/** The value of a key on which the channels that give it must agree. */
export function agreed<Part, Key extends keyof Part & string>(
  subject: string,
  key: Key,
  parts: readonly Part[],
): Part[Key] | undefined {
  const values = [...new Set(parts.map((part) => part[key]))].filter((value) => value !== undefined);
  if (values.length > 1)
    throw new InputError(
      `${subject} has ${key} ${listed(values.map(String))} in different channels. One name is one nuisance, so give it one ${key}.`,
    );
  return values[0];
}

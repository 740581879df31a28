import { InputError } from "../../../errors.js";
import { listed } from "../../../wording.js";
import type { Systematic } from "../../options/types.js";
import type { Side, StackedChannel, Universes, Varied } from "../types.js";
import { joined } from "./rows.js";
import { agreed, stackedBackgrounds, stackedCounts } from "./stacked-histograms.js";
import type { MigrationStack } from "./stacked-migration.js";

/** The systematics of one name become one, whose sides are the nominal in the channels that lack it. */
export function stackedSystematics(
  channels: readonly StackedChannel[],
  stack: MigrationStack,
): { systematics: Systematic[]; variations: Varied[]; universes: Universes[] } {
  const given = channels.map(({ inputs }) => inputs.settings.systematics ?? []);
  const [variations, universes]: [Varied[], Universes[]] = [[], []];
  const systematics = [...new Set(given.flat().map(({ name }) => name))].map((name): Systematic => {
    const named = <Source extends { name: string }>(list: readonly Source[]): Source | undefined =>
      list.find((one) => one.name === name);
    const present = given.flatMap((list) => named(list) ?? []);
    const subject = `The systematic ${name}`;
    const keys = {
      name,
      group: agreed(subject, "group", present),
      profile: agreed(subject, "profile", present),
    };
    const places = listed(channels.filter((_, c) => named(given[c])).map((channel) => channel.name));
    const refusal = (fault: string): InputError => new InputError(`${subject} is in ${places}, ${fault}`);

    if (present.some(({ covariance }) => covariance)) {
      if (present.length === 1) return present[0];
      throw refusal(
        "but a covariance does not say how channels are correlated. Give it as up and down or as universes; or, if they are independent, name each channel's apart.",
      );
    }
    const drawn = channels.map(({ inputs }) => named(inputs.universes));
    const varied = channels.map(({ inputs }) => named(inputs.variations));
    if (drawn.some(Boolean)) {
      const found = drawn.filter((one) => one !== undefined);
      if (varied.some(Boolean) || found.some(({ sides }) => sides.length !== found[0].sides.length))
        throw refusal("but not with as many universes in each. Give the same universes, in the same order.");
      const combine = agreed(
        subject,
        "combine",
        found.map(({ combine = "replicas" }) => ({ combine })),
      );
      const sides = found[0].sides.map((_, u) =>
        stackedSide(
          channels,
          stack,
          drawn.map((one) => one?.sides[u]),
        ),
      );
      universes.push({ ...keys, combine, sides });
      return keys;
    }
    const hasDown = varied.some((one) => one?.down);
    if (hasDown && varied.some((one) => one && !one.down && one.up.factor === undefined))
      throw refusal("and has down in only some of them. Give down in all, or in none.");
    const ups = varied.map((one) => one?.up);
    const downs = varied.map((one) => one && (one.down ?? { ...one.up, factor: 2 - Number(one.up.factor) }));
    variations.push({
      ...keys,
      up: stackedSide(channels, stack, ups),
      down: hasDown ? stackedSide(channels, stack, downs) : undefined,
    });
    return keys;
  });
  refuseNamesakes(channels, systematics);
  return { systematics, variations, universes };
}

function stackedSide(
  channels: readonly StackedChannel[],
  stack: MigrationStack,
  parts: (Side | undefined)[],
): Side {
  const has = (key: keyof Side): boolean => parts.some((part) => part?.[key] !== undefined);
  return {
    where: parts.find(Boolean)!.where,
    hasOwnFakes: parts.every((part) => part?.hasOwnFakes ?? true),
    parts,
    migration: has("migration") ? stack.varied(parts.map((part) => part?.migration)) : undefined,
    backgrounds: has("backgrounds")
      ? channels.flatMap((channel, c) =>
          // Only their total counts, so those of a side need not agree by name.
          stackedBackgrounds(
            channels,
            channels.map((_, other) =>
              other === c ? (parts[c]?.backgrounds ?? channel.inputs.backgrounds) : [],
            ),
          ),
        )
      : undefined,
    counts: has("counts")
      ? stackedCounts(channels.map(({ inputs }, c) => parts[c]?.counts ?? inputs.counts!))
      : undefined,
    factor: has("factor")
      ? joined(
          channels.map(({ from, to }, c) => new Float64Array(to - from).fill(Number(parts[c]?.factor ?? 1))),
        )
      : undefined,
  };
}

function refuseNamesakes(channels: readonly StackedChannel[], systematics: readonly Systematic[]): void {
  const twin = channels
    .flatMap(({ inputs }) => inputs.backgrounds)
    .find(
      ({ name, uncertainty, isFree }) =>
        (isFree || uncertainty > 0) && systematics.some((one) => one.name === name),
    );
  if (twin)
    throw new InputError(
      `${twin.name} is both a systematic and a background with an uncertainty. If they are one source, vary the background in that systematic's sides; if not, name them apart.`,
    );
}

import { isByAxis } from "../../analysis/options/by-axis.js";
import { LEVEL_KEYS, mapEventLists, mapSides, WEIGHT_KEYS } from "../../analysis/options/event-lists.js";
import { InputError } from "../../errors.js";
import { Reference } from "./reference.js";

type Keys = Record<string, unknown>;

const NO_EXPRESSIONS = ["from", "truthFrom", "matchBy", "missing"];
export const NAMES_A_FILE = /\.(root|np[yz]|[ct]sv|txt|dat|json|ya?ml|yoda|h5|hdf5?|parquet|gz|zip)(:|$)/i;

/** The text of an entry that was taken for a path or a number, or undefined where it is a list. */
export function expressionText(entry: unknown): string | undefined {
  if (entry instanceof Reference) return entry.source.trim();
  if (Array.isArray(entry))
    return entry.length === 1 && typeof entry[0] === "number" ? String(entry[0]) : undefined;
  return typeof entry === "string" || typeof entry === "number" || typeof entry === "boolean"
    ? String(entry)
    : undefined;
}

/** Checked keys, with text in place of a `Reference` wherever `from` makes an entry an expression. */
export function withExpressions(keys: Keys): Keys {
  const channels = keys.channels as Keys[] | undefined;
  if (!channels) return inAnalysis(keys, keys.events);
  // A side at the top varies the events of every channel.
  const events = [...channels, keys].find((one) => hasFrom(one.events))?.events;
  return {
    ...inAnalysis(keys, events),
    channels: channels.map((one) => inAnalysis(one, one.events ?? (one.response ? undefined : keys.events))),
  };
}

function hasFrom(list: unknown): boolean {
  return (list as Keys | undefined)?.from !== undefined;
}

/** `events` are those that its sides vary. */
function inAnalysis(keys: Keys, events: unknown): Keys {
  const asText = (entry: unknown): unknown =>
    expressionText(entry) ?? (isByAxis(entry) ? textsOf(entry, Object.keys(entry)) : entry);
  const textsOf = (entries: Keys, names: string[]): Keys =>
    Object.fromEntries(
      Object.entries(entries).map(([name, entry]) => [name, names.includes(name) ? asText(entry) : entry]),
    );

  const withLists = mapEventLists(keys, (list) =>
    hasFrom(list)
      ? textsOf(
          list,
          Object.keys(list).filter((name) => !NO_EXPRESSIONS.includes(name)),
        )
      : list,
  );
  const withSides = mapSides(withLists, (side) =>
    hasFrom(side.events ?? events) && !side.response ? textsOf(side, [...LEVEL_KEYS, ...WEIGHT_KEYS]) : side,
  );
  if (!hasFrom(events) || !keys.systematics) return withSides;
  const systematics = (withSides.systematics as Keys[]).map((one) =>
    one.universes instanceof Reference && !NAMES_A_FILE.test(one.universes.source)
      ? textsOf(one, ["universes"])
      : one,
  );
  return { ...withSides, systematics };
}

/** Events that are one source were filled earlier, and have no columns left for a side to use. */
export function refuseVaryingFilled(keys: Keys): void {
  const refuse = (key: string, events: unknown): void => {
    if (events instanceof Reference)
      throw new InputError(
        `${key} needs the events, and ${events.source} has only their histograms. Give it in the analysis that has the events, and run widebin fill again.`,
      );
  };
  mapSides(keys, (side, key) => {
    const replaced = [...LEVEL_KEYS, ...WEIGHT_KEYS].find((name) => side[name] !== undefined);
    if (replaced) refuse(`${key}.${replaced}`, side.events ?? keys.events);
    return side;
  });
  (keys.systematics as Keys[] | undefined)?.forEach(({ universes }, k) => {
    if (
      universes instanceof Reference &&
      !NAMES_A_FILE.test(universes.source) &&
      !universes.source.startsWith("<")
    )
      refuse(`systematics[${k}].universes`, keys.events);
  });
}

import { InputError } from "../../errors.js";
import { listed } from "../../wording.js";
import { isByAxis } from "../options/by-axis.js";
import { LEVEL_KEYS, mapSides } from "../options/event-lists.js";

type Keys = Record<string, unknown>;

/** A list with the values and selections that a side gives in place of its own. Axes that the side does not name stay. */
export function withReplaced(
  list: Keys,
  side: Keys,
  key: string,
  hasAxes: (part: unknown) => boolean = isByAxis,
): Keys {
  const result = { ...list };
  for (const [name, own] of Object.entries(side)) {
    const axes = hasAxes(list[name]) ? Object.keys(list[name] as Keys) : [];
    const named = hasAxes(own) ? (own as Keys) : axes.length === 1 ? { [axes[0]]: own } : undefined;
    if (named ? Object.keys(named).some((axis) => !axes.includes(axis)) : axes.length > 0)
      throw new InputError(
        axes.length > 0
          ? `${key}.${name} must say which of the axes ${listed(axes)} it replaces. Write it as {${axes[0]}: …}.`
          : `${key}.${name} names axes, but the events have one with no name. Give it as they do.`,
      );
    result[name] = named ? { ...(list[name] as Keys), ...named } : own;
  }
  return result;
}

export function givenOf(keys: Keys, names: readonly string[]): Keys {
  return Object.fromEntries(names.flatMap((name) => (keys[name] === undefined ? [] : [[name, keys[name]]])));
}

/** The options with events of its own in each side that replaces values or a selection. */
export function withVariedLevels<Options extends object>(options: Options): Options {
  return mapSides(options, (side, key) => {
    const replaced = givenOf(side, LEVEL_KEYS);
    const names = listed(Object.keys(replaced));
    if (!names) return side;
    const base = (side.events ?? (options as Keys).events) as Keys | undefined;
    if (!base || side.response)
      throw new InputError(
        `${key} gives ${names}, for events, and the response is a histogram. Give the varied response.`,
      );
    if (base.read)
      throw new InputError(
        `${key} gives ${names} for each event, but the events were selected as they were read. Give an expression, in the analysis file or in the overrides of loadAnalysis.`,
      );
    return { ...side, events: withReplaced(base, replaced, key) };
  });
}

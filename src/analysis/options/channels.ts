import { InputError } from "../../errors.js";
import { checkDistinct } from "../../validation.js";
import { listed } from "../../wording.js";

type Keys = Record<string, unknown>;

/** The keys that describe a response, and that a control region does not take from the top. */
const RESPONSE_KEYS = [
  "response",
  "events",
  "generated",
  "reconstructed",
  "responseKind",
  "efficiency",
  "acceptance",
  "simulatedEvents",
  "truthAxis",
  "truthEdges",
  "truthBinning",
  "outOfRange",
  "fakes",
  "fakesUncertainty",
] as const;

export const CHANNEL_KEYS = [
  "data",
  "luminosity",
  ...RESPONSE_KEYS,
  "recoEdges",
  "recoBinning",
  "recoBins",
  "variance",
  "covariance",
  "backgrounds",
  "systematics",
] as const;

/** Keys that say the same thing in two ways, so that one replaces the other too. */
export const RIVALS = [
  ["response", "events"],
  ["generated", "efficiency"],
  ["reconstructed", "acceptance"],
  ["bins", "functionals"],
  ["variance", "covariance"],
];

/** A channel as an analysis of its own. */
export interface ChannelKeys<Options = Keys> {
  name: string;
  /** How messages name it. */
  where: string;
  isControl: boolean;
  /** Those at the top and its own. Its lists start with its own entries, which so keep their numbers. */
  keys: Options;
  own: Keys;
}

export function channelsOf<Options extends object>(options: Options): ChannelKeys<Options>[] {
  const { channels, ...top } = options as Keys;
  const split = (channels as Keys[]).map(({ name, ...given }, k) => {
    const own = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined));
    const where = `channels[${k}] (${name as string})`;
    const isControl = !(own.response ?? own.events ?? top.response ?? top.events);
    const stray = RESPONSE_KEYS.filter((key) => isControl && key in own);
    if (stray.length > 0)
      throw new InputError(
        `${where} has no response, and so is a control region, but it has ${listed(stray)}. Give its response or events, or leave that out.`,
      );
    const replaced = [
      ...Object.keys(own).flatMap((key) => RIVALS.find((pair) => pair.includes(key)) ?? key),
      ...(isControl ? RESPONSE_KEYS : []),
    ];
    const keys = {
      ...Object.fromEntries(Object.entries(top).filter(([key]) => !replaced.includes(key))),
      ...own,
    };
    const shared = listOf(top.systematics);
    const lists = {
      backgrounds: [...withNames(own.backgrounds, ` of ${name as string}`), ...withNames(top.backgrounds)],
      systematics: [...listOf(own.systematics), ...(isControl ? shared.flatMap(withoutResponse) : shared)],
    };
    for (const [key, list] of Object.entries(lists)) if (list.length > 0) keys[key] = list;
    if (lists.systematics.length === 0) delete keys.systematics;
    return { name: String(name), where, isControl, keys: keys as Options, own };
  });
  checkDistinct("channels", split);
  if (split.every(({ isControl }) => isControl))
    throw new InputError("No channel has a response. Give one of them response, or events to fill one from.");
  return split;
}

function listOf(list: unknown): Keys[] {
  return (list ?? []) as Keys[];
}

/** One name is one nuisance, so backgrounds of two channels must not share a name by having none. */
function withNames(backgrounds: unknown, suffix = ""): Keys[] {
  return listOf(backgrounds).map((one, k, all) =>
    one.name === undefined
      ? { ...one, name: `background${all.length > 1 ? ` ${k + 1}` : ""}${suffix}` }
      : one,
  );
}

/** What a systematic at the top does to a control region, if anything. */
function withoutResponse(systematic: Keys): Keys[] {
  const { up, down, universes, ...rest } = systematic;
  if (!up && !universes) return [systematic];
  const sides = (up ? [up, down] : Array.isArray(universes) ? universes : []) as (Keys | undefined)[];
  if (!sides.some((side) => side?.backgrounds ?? side?.data)) return [];
  const kept = sides.map((side) => side && { backgrounds: side.backgrounds, data: side.data });
  return [{ ...rest, mode: undefined, ...(up ? { up: kept[0], down: kept[1] } : { universes: kept }) }];
}

/** Puts a channel's name before the message of an input error. */
export function inChannel(where: string, error: unknown): unknown {
  return error instanceof InputError ? new InputError(`${where}: ${error.message}`, { cause: error }) : error;
}

export function forChannel<Value>(where: string, work: () => Value): Value {
  try {
    return work();
  } catch (error) {
    throw inChannel(where, error);
  }
}

import { following, leadOf } from "../../analysis/inputs/channels/common-truth.js";
import { sharedData } from "../../analysis/inputs/channels/read.js";
import { sampledResponse } from "../../analysis/inputs/inputs.js";
import { CHANNEL_KEYS, type ChannelKeys, channelsOf, inChannel } from "../../analysis/options/channels.js";
import type { CoverageOptions } from "../../analysis/options/types.js";
import { LIMITS } from "../../limits.js";
import { lazy } from "../../memoised.js";
import { expressionText } from "./expressions.js";
import type { Locate } from "./locate.js";
import { expanded } from "./patterns.js";
import { placeOf } from "./places.js";
import { Reference } from "./reference.js";

type Keys = Record<string, unknown>;

/** Reads the files of one analysis. `binned` gives the options whose bins its long lists of events are filled into. */
export type Resolver = (
  keys: Keys,
  locateFor: (key: string) => Locate,
  allowance?: number,
  binned?: (options: CoverageOptions) => CoverageOptions,
) => Promise<CoverageOptions>;

/**
 * Reads each channel as an analysis of its own, since an expression at the top means the events of each. The keys of
 * a channel then stand in it, but for one `generated` at the top, which says that the channels are one simulation.
 */
export async function resolveChannels(
  keys: Keys,
  locateFor: (key: string) => Locate,
  allowance: number = LIMITS.heldNumbers,
  resolve: Resolver,
): Promise<CoverageOptions> {
  const split = channelsOf(keys);
  const read = (channel: ChannelKeys, binned?: Parameters<Resolver>[3]): Promise<CoverageOptions> => {
    const locateOwn = (key: string): Locate => locateFor(isOwn(channel, key) ? "channels" : key);
    const given = channel.isControl ? ownKeys(channel.keys) : channel.keys;
    return resolve(given, locateOwn, allowance / split.length, binned).catch((error: unknown) => {
      throw inChannel(channel.where, error);
    });
  };
  await refuseSharedFiles(split, (channel) => locateFor(isOwn(channel, "data") ? "channels" : "data"));
  const leading = leadOf(split);
  const lead = await read(leading);
  const leadingAxes = lazy(() => sampledResponse(lead).axes);
  const binned = (own: CoverageOptions): CoverageOptions => following(own, leadingAxes());
  const found: Keys[] = [];
  for (const channel of split) {
    found.push({ ...(channel === leading ? lead : await read(channel, binned)) });
  }

  const sharing = split.map((channel) => keys.generated && channel.keys.generated === keys.generated);
  const generated = found.find((_, k) => sharing[k])?.generated;
  const channels = split.map(({ name }, k) => {
    if (sharing[k]) delete found[k].generated;
    return { name, ...ownKeys(found[k]) };
  });
  const common = Object.entries(lead).filter(([key]) => !isChannelKey(key));
  return { ...Object.fromEntries(common), ...(generated ? { generated } : {}), channels } as CoverageOptions;
}

/** However its path is spelt, and whatever is taken of its events, one object serves two channels only under two selections. */
async function refuseSharedFiles(
  split: ChannelKeys[],
  locateOf: (channel: ChannelKeys) => Locate,
): Promise<void> {
  const owners = new Map<string, string>();
  for (const channel of split) {
    const { data } = channel.keys;
    const { from = data, selection } = (data ?? {}) as Keys;
    const locate = locateOf(channel);
    const samples = [from]
      .flat()
      .map((one) => (one instanceof Reference ? one : (one as Keys | undefined)?.source));
    try {
      for (const sample of samples.filter((one) => one instanceof Reference))
        for (const source of await expanded(sample.source, locate)) {
          const { file, object } = await placeOf(source, locate);
          const mark = JSON.stringify([file, object, expressionText(selection)?.replace(/\s/g, "")]);
          const owner = owners.get(mark) ?? channel.name;
          if (owner !== channel.name) throw sharedData(owner, channel.name, source);
          owners.set(mark, owner);
        }
    } catch (error) {
      throw inChannel(channel.where, error);
    }
  }
}

function isChannelKey(key: string): boolean {
  return (CHANNEL_KEYS as readonly string[]).includes(key);
}

function ownKeys(keys: Keys): Keys {
  return Object.fromEntries(Object.entries(keys).filter(([key]) => isChannelKey(key)));
}

/** Whether a key, such as `backgrounds[1].source`, was written in the channel. Its paths may start elsewhere than those at the top. */
function isOwn({ own }: ChannelKeys, key: string): boolean {
  const [, name, index] = /^(\w+)(?:\[(\d+)\])?/.exec(key)!;
  const isList = name === "backgrounds" || name === "systematics";
  return name in own && (!isList || Number(index ?? 0) < (own[name] as unknown[]).length);
}

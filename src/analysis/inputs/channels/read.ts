import { InputError } from "../../../errors.js";
import { originOf } from "../../../histogram/origin.js";
import type { HistogramSource } from "../../../histogram/types.js";
import { Notes } from "../../../notes.js";
import { blinded } from "../../options/blinded.js";
import { type ChannelKeys, channelsOf, forChannel } from "../../options/channels.js";
import { checkKeys } from "../../options/settings.js";
import type { CoverageOptions, EventList } from "../../options/types.js";
import type { Inputs, StackedChannel } from "../types.js";
import { following, leadOf, refuseOtherTruth } from "./common-truth.js";
import { stacked } from "./stack.js";

/** Each is about one response. */
const FOR_ONE_CHANNEL = {
  interpolate: "Refill the responses with finer truth bins, or pass events.",
  trueResponse: "Study each channel by itself, or make the toys yourself and give them as samples.",
  adversarial: "Use truth: worst with ratioBend.",
};

/** The topics that are the same for every channel. */
const COMMON_TOPICS = ["Bins", "Truth axis"];

/** Reads an analysis of one channel. With `lead` it is a control region, beside that channel. */
type Reader = (options: CoverageOptions<HistogramSource>, notes: Notes, lead?: Inputs) => Inputs;

/** Reads each channel as an analysis of its own, and makes them one. */
export function readChannels(options: CoverageOptions<HistogramSource>, notes: Notes, read: Reader): Inputs {
  checkKeys(options);
  const split = channelsOf({ ...blinded(options), profile: options.profile ?? true } as CoverageOptions);
  for (const [key, wayOut] of Object.entries(FOR_ONE_CHANNEL))
    if (split.length > 1 && options[key as keyof CoverageOptions] !== undefined)
      throw new InputError(`${key} does not work with several channels. ${wayOut}`);
  refuseSharedData(split);

  const leading = leadOf(split);
  const heard = split.map(() => new Notes());
  const lead = forChannel(leading.where, () => read(leading.keys, heard[split.indexOf(leading)]));
  const luminosities = split.map(({ keys, isControl }) => (isControl ? 0 : (keys.luminosity ?? 1)));
  let end = 0;
  const channels = split.map((channel, k): StackedChannel => {
    const { name, where, keys, isControl } = channel;
    const inputs =
      channel === leading
        ? lead
        : forChannel(where, () => {
            // A control region needs no luminosity, whatever unit the others have.
            if (isControl) return read({ ...keys, luminosityUnit: undefined }, heard[k], lead);
            const found = read(following(keys, lead.axes), heard[k]);
            refuseOtherTruth(found.axes.truth, lead.axes.truth, leading.name);
            return found;
          });
    if (channel === leading)
      for (const { topic, text } of heard[k].reading)
        if (COMMON_TOPICS.includes(topic)) notes.read(topic, text);
    notes.adopt(heard[k], name, COMMON_TOPICS);
    return {
      name,
      where,
      inputs,
      isControl,
      share: luminosities[k] / Math.max(...luminosities),
      sample: keys.generated ? split.findIndex((other) => other.keys.generated === keys.generated) : k,
      from: end,
      to: (end += inputs.axes.reco.bins),
    };
  });
  return channels.length === 1 ? { ...lead, channels } : stacked(channels, lead);
}

function refuseSharedData(channels: readonly ChannelKeys<CoverageOptions>[]): void {
  const marks = channels.map(({ keys: { data } }) => {
    const { values, selection, read } = (data ?? {}) as Partial<EventList>;
    if (read) return read.text;
    const origin = data && (originOf(data) ?? (values && !selection ? originOf(values) : undefined));
    return origin?.source ?? data;
  });
  marks.forEach((mark, k) => {
    const first = marks.indexOf(mark);
    if (mark !== undefined && first < k)
      throw sharedData(channels[first].name, channels[k].name, typeof mark === "string" ? mark : undefined);
  });
}

export function sharedData(one: string, other: string, source?: string): InputError {
  return new InputError(
    `The channels ${one} and ${other} have the same data${source ? ` (${source})` : ""}, so those events would count twice. ` +
      "No event may be in two channels: give each its own data, or its own selection.",
  );
}

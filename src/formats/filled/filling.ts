import { reviewProblem } from "../../analysis/checks/review.js";
import { leadOf } from "../../analysis/inputs/channels/common-truth.js";
import { readInputs } from "../../analysis/inputs/inputs.js";
import type { Inputs } from "../../analysis/inputs/types.js";
import { problemOf } from "../../analysis/model/problem.js";
import { channelsOf } from "../../analysis/options/channels.js";
import { mapEventLists } from "../../analysis/options/event-lists.js";
import type { CoverageOptions } from "../../analysis/options/types.js";
import { keysOfChannels } from "../../measurements/samples.js";
import { Notes } from "../../notes.js";
import { reportPhase } from "../../progress.js";
import type { Warning } from "../../warnings.js";
import { ChannelFilling } from "./channel.js";
import { isFilledList } from "./lists.js";

const FOUND_EARLIER = "When the events were filled: ";

/** An analysis whose lists of events have only their sums, and the warnings that it has before any unfolding. */
export function withFilledLists(options: CoverageOptions): { filled: CoverageOptions; warnings: Warning[] } {
  const before = reviewed(options);
  reportPhase("Filling the histograms");
  const filled = options.channels
    ? filledChannels(options, before.inputs)
    : new ChannelFilling(before.inputs).filled(options);

  // Whatever the histograms no longer show is stored with them.
  const still = new Set(reviewed(filled).warnings.map(({ message }) => message));
  const warnings = before.warnings
    .filter(({ message }) => !still.has(message))
    .map((one) => ({ ...one, message: FOUND_EARLIER + one.message }));
  for (const list of warnings.length > 0 ? listsIn(filled) : [])
    if (isFilledList(list) && !list.read.isVariant) list.read.stored!.warnings = warnings;
  return { filled, warnings: before.warnings };
}

export function listsIn(options: CoverageOptions): Record<string, unknown>[] {
  const lists: Record<string, unknown>[] = [];
  for (const keys of keysOfChannels(options)) mapEventLists(keys, (list) => (lists.push(list), list));
  return lists;
}

function reviewed(options: CoverageOptions): { inputs: Inputs; warnings: Warning[] } {
  reportPhase("Checking the inputs");
  const notes = new Notes();
  const inputs = readInputs(options, notes);
  reviewProblem(problemOf(inputs), notes);
  return { inputs, warnings: notes.warnings };
}

/** Loading leaves each channel its own lists. Only `prior` and a shared `generated` stand at the top. */
function filledChannels(options: CoverageOptions, inputs: Inputs): CoverageOptions {
  const { channels, generated, ...top } = options;
  const split = channelsOf(options);
  const fillings = inputs.channels!.map((channel) => new ChannelFilling(channel.inputs));
  const leading = (some: typeof split): ChannelFilling => fillings[split.indexOf(leadOf(some))];
  const sharing = split.filter(({ keys }) => generated && keys.generated === generated);
  return {
    ...leading(split).filled(top),
    ...(sharing.length > 0 && leading(sharing).filled({ generated })),
    channels: channels!.map((channel, k) => ({ name: channel.name, ...fillings[k].filled(channel) })),
  };
}

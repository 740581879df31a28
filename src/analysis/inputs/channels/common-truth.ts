import { InputError } from "../../../errors.js";
import type { Binning } from "../../../histogram/binning.js";
import { describeEdges, sameEdges } from "../../../histogram/edges.js";
import { describeLayout } from "../../../histogram/layout.js";
import { isByAxis } from "../../options/by-axis.js";
import type { ChannelKeys } from "../../options/channels.js";
import type { CoverageOptions } from "../../options/types.js";
import type { Axes } from "../response/axes.js";

/** The channel whose fine bins the others take. Events can be filled into any bins, and so follow a histogram. */
export function leadOf<Channel extends ChannelKeys<object>>(channels: readonly Channel[]): Channel {
  const simulated = channels.filter(({ isControl }) => !isControl);
  return simulated.find(({ keys }) => (keys as CoverageOptions).response) ?? simulated[0];
}

/** The options of a channel of events, with the fine bins that were chosen for another. */
export function following(options: CoverageOptions, { truth, wideEdges }: Axes): CoverageOptions {
  if (!options.events || options.truthEdges || truth.layout.length > 1) return options;
  const { axes } = truth.layout[0];
  const { truth: columns } = options.events;
  const names = isByAxis(columns) ? Object.keys(columns) : [];
  if (Math.max(names.length, 1) !== axes.length) return options;
  if (axes.length > 1 && axes.some(({ name }) => !names.includes(name))) return options;
  return {
    ...options,
    truthEdges:
      axes.length > 1 ? Object.fromEntries(axes.map(({ name, edges }) => [name, edges])) : axes[0].edges,
    fineBins: undefined,
    ...(wideEdges?.size && { bins: "auto" }),
  };
}

export function refuseOtherTruth(own: Binning, lead: Binning, leadName: string): void {
  const [mine, theirs] = [own, lead].map(({ layout }) => layout.flatMap(({ axes }) => axes));
  const isSame =
    own.layout.length === lead.layout.length &&
    mine.length === theirs.length &&
    mine.every(
      ({ name, edges, binLabels }, a) =>
        sameEdges(edges, theirs[a].edges) &&
        (name === theirs[a].name || !lead.names.includes(name)) &&
        (!binLabels || !theirs[a].binLabels || String(binLabels) === String(theirs[a].binLabels)),
    );
  if (isSame) return;
  const words = ({ isLine, edges, layout }: Binning): string =>
    isLine ? describeEdges(edges) : describeLayout(layout);
  throw new InputError(
    `Its truth axes differ from those of ${leadName}: it has ${words(own)}, and ${leadName} has ${words(lead)}. ` +
      "Channels measure one spectrum, so give all the same truth axes in the same order, or set fineBins to edges that all have.",
  );
}

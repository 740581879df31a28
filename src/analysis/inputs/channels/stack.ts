import { InputError } from "../../../errors.js";
import { Binning } from "../../../histogram/binning.js";
import type { Layout } from "../../../histogram/layout.js";
import { diagonalOf, type NoiseTerms } from "../../../intervals/noise.js";
import { checkSize } from "../../../limits.js";
import { Matrix } from "../../../numerics/matrix.js";
import { listed } from "../../../wording.js";
import type { Settings } from "../../options/settings.js";
import { carriesSimulationNoise, type Inputs, type StackedChannel } from "../types.js";
import { joined } from "./rows.js";
import { stackedBackgrounds, stackedCounts } from "./stacked-histograms.js";
import { MigrationStack } from "./stacked-migration.js";
import { stackedSystematics } from "./stacked-systematics.js";

/** One analysis whose reco bins are those of all the channels, end to end. Its spectrum counts events at the largest luminosity. */
export function stacked(channels: StackedChannel[], lead: Inputs): Inputs {
  const { truth } = lead.axes;
  const simulated = channels.filter(({ isControl }) => !isControl);
  const reco = new Binning(
    "reco",
    channels.flatMap((channel) => blocksOf(channel, truth)),
  );
  checkSize(reco.bins, truth.bins, "The response of all the channels");
  const fakes = fakeModelOf(simulated) ?? lead.settings.fakes;
  const stack = new MigrationStack(channels, { reco, truth }, lead.wide.joining, fakes);
  const { systematics, variations, universes } = stackedSystematics(channels, stack);
  const { luminosity } = simulated.find(({ share }) => share === 1)!.inputs.settings;
  const hasNoise = simulated.some(({ inputs }) => carriesSimulationNoise(inputs));
  const hasCounts = isInAll(channels, "data", ({ counts }) => counts);
  return {
    settings: {
      ...lead.settings,
      data: undefined,
      backgrounds: undefined,
      fakesUncertainty: undefined,
      systematics,
      fakes,
      luminosity: luminosity ?? (simulated.some(({ share }) => share < 1) ? 1 : undefined),
      simulationNoise: lead.settings.simulationNoise ?? (hasNoise || undefined),
    },
    channels,
    // The channels' efficiencies add up to more than one.
    table: { ...lead.table, kind: "absolute", where: stack.nominal.where },
    prior: lead.prior,
    axes: {
      ...lead.axes,
      reco,
      givenReco: reco,
      comparable: simulated.every(({ inputs }) => inputs.axes.comparable),
      hasChannels: true,
    },
    wide: lead.wide,
    migration: stack.nominal,
    counts: hasCounts ? stackedCounts(channels.map(({ inputs }) => inputs.counts!)) : undefined,
    noise: isInAll(channels, "variance or covariance", ({ noise }) => noise)
      ? stackedNoise(channels)
      : undefined,
    backgrounds: stackedBackgrounds(
      channels,
      channels.map(({ inputs }) => inputs.backgrounds),
    ),
    variations,
    universes,
  };
}

/** An axis that measures one of the truth's takes its name, so that it is known in all the channels alike. */
function blocksOf({ name, inputs, isControl }: StackedChannel, truth: Binning): Layout {
  const { reco, truth: own } = inputs.axes;
  const nameOf = (axis: string): string => {
    const partner = isControl ? undefined : own.partnerOf(axis, reco);
    if (partner !== undefined) return truth.names[own.names.indexOf(partner)];
    return truth.names.includes(axis) ? `${axis} in ${name}` : axis;
  };
  return reco.layout.map((block, b, all) => ({
    name: all.length > 1 ? `${name}, ${block.name ?? `node ${b + 1}`}` : name,
    axes: block.axes.map((axis) => ({ ...axis, name: nameOf(axis.name) })),
  }));
}

function fakeModelOf(simulated: readonly StackedChannel[]): Settings["fakes"] | undefined {
  const models = new Set(
    simulated
      .filter(({ inputs }) => inputs.migration.fakes.values.some(Boolean))
      .map(({ inputs }) => inputs.settings.fakes),
  );
  if (models.size > 1)
    throw new InputError(
      `The channels' fakes are ${listed([...models])}, and one analysis has one model of them. Give fakes once, at the top; or give one channel's as a background.`,
    );
  return [...models][0];
}

/** Whether every channel has something, which all or none must. */
function isInAll(
  channels: readonly StackedChannel[],
  what: string,
  has: (inputs: Inputs) => unknown,
): boolean {
  const lacking = channels.filter(({ inputs }) => !has(inputs));
  if (lacking.length > 0 && lacking.length < channels.length)
    throw new InputError(
      `${lacking[0].where} has no ${what}, and other channels have. Give it for every channel.`,
    );
  return lacking.length === 0;
}

function stackedNoise(channels: readonly StackedChannel[]): NoiseTerms {
  const variance = joined(channels.map(({ inputs }) => diagonalOf(inputs.noise!)));
  if (!channels.some(({ inputs }) => inputs.noise!.covariance)) return { variance };
  return {
    covariance: Matrix.symmetric(variance.length, (i, j) => {
      const { inputs, from, to } = channels.find(({ to }) => i < to)!;
      if (i === j) return variance[i];
      return j >= from && j < to ? (inputs.noise!.covariance?.at(i - from, j - from) ?? 0) : 0;
    }),
  };
}

import { times } from "../../../numerics/vector.js";
import type { StackedChannel } from "../../inputs/types.js";
import type { Settings } from "../../options/settings.js";
import type { FakeModel } from "../../options/types.js";
import type { Folding } from "../folding.js";
import { endFakesOf } from "./end-fakes.js";
import { normalShifts, type Nuisance, profiledIn } from "./nuisance.js";

const WORDS: Record<FakeModel, string> = {
  local: "the fakes follow the signal in their reco bin",
  total: "the fakes follow the data's total",
  fixed: "the fakes are as simulated, at the data's luminosity",
};

/** What is assumed of the fakes, for the result's list of assumptions. */
export function fakeAssumptions(folding: Folding): string[] {
  return folding.hasFakes ? [WORDS[folding.fakeModel]] : [];
}

/** `channels` each have an uncertainty of their own. */
export function fakeNuisances(
  folding: Folding,
  { fakesUncertainty = 0, profile }: Settings,
  channels: readonly StackedChannel[] = [],
): Nuisance[] {
  if (!folding.hasFakes) return [];
  const shares = new Float64Array(folding.K.rows).fill(fakesUncertainty);
  for (const { inputs, from, to } of channels) shares.fill(inputs.settings.fakesUncertainty ?? 0, from, to);
  const isFixed = folding.fakeModel === "fixed";
  const normalisation: Nuisance = {
    name: "fakes",
    ...normalShifts((spectrum) => [times(folding.fakesAt(spectrum), shares)]),
    isExact: isFixed,
    multiplicative: !isFixed,
    isSigned: true,
    profiledIn: profiledIn(profile, false),
  };
  const ends = folding.fakeModel === "local" ? endFakesOf(folding) : [];
  return [...(shares.some(Boolean) ? [normalisation] : []), ...ends.map((end) => end.nuisance())];
}

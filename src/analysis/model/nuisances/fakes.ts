import { times } from "../../../numerics/vector.js";
import { joined, stackOf } from "../../inputs/channels/rows.js";
import type { Inputs } from "../../inputs/types.js";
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

export function fakeNuisances(folding: Folding, inputs: Inputs): Nuisance[] {
  if (!folding.hasFakes) return [];
  const { profile } = inputs.settings;
  const shares = joined(
    (stackOf(inputs) ?? [{ inputs }]).map(({ inputs: { axes, settings } }) =>
      new Float64Array(axes.reco.bins).fill(settings.fakesUncertainty ?? 0),
    ),
  );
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

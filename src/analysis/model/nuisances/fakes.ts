import { scaled } from "../../../numerics/vector.js";
import type { FakeModel } from "../../options/types.js";
import { endFakesOf } from "./end-fakes.js";
import type { Folding } from "../folding.js";
import { shiftSource, type Source } from "./nuisance.js";

const WORDS: Record<FakeModel, string> = {
  local: "the fakes follow the signal in their reco bin",
  total: "the fakes follow the data's total",
  fixed: "the fakes are as simulated, at the data's luminosity",
};

/** What is assumed of the fakes, for the result's list of assumptions. */
export function fakeAssumptions(folding: Folding): string[] {
  return folding.hasFakes ? [WORDS[folding.fakeModel]] : [];
}

export function fakeSources(folding: Folding, uncertainty = 0): Source[] {
  if (!folding.hasFakes) return [];
  const normalisation = shiftSource("fakes", folding.fakeModel === "fixed", (spectrum) =>
    scaled(folding.fakesAt(spectrum), uncertainty),
  );
  const ends = folding.fakeModel === "local" ? endFakesOf(folding) : [];
  return [...(uncertainty > 0 ? [normalisation] : []), ...ends.map((end) => end.source())];
}

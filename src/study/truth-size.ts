import type { Inputs } from "../analysis/inputs/types.js";
import { InputError } from "../errors.js";
import type { Notes } from "../notes.js";
import { sum } from "../numerics/vector.js";
import { brief } from "../wording.js";

/** Beyond this factor, a method's bias weighs quite otherwise against its noise than it does in the data. */
const OTHER_SIZE = 2;

/** The factor on a study's truth. `meansAt` gives the expected reco counts at any factor. */
export function truthScale(
  { settings, counts }: Inputs,
  meansAt: (scale: number) => Float64Array,
  where: string,
  notes: Notes,
): number {
  if (settings.scaleTruth && !counts)
    throw new InputError(
      "scaleTruth scales truth to the data, and the study has none. Give data, or leave it out.",
    );
  if (!counts || (typeof settings.truth !== "object" && !settings.scaleTruth)) return 1;
  const [seen, once] = [sum(counts.values), sum(meansAt(1))];
  const signal = sum(meansAt(2)) - once;
  const scale = 1 + (seen - once) / signal;
  if (settings.scaleTruth) {
    if (!(scale > 0 && scale < Infinity))
      throw new InputError(
        `No multiple of ${where} gives the data's total, which leaves no signal. Leave out scaleTruth.`,
      );
    notes.read("Toys", `${where} is scaled by ${brief(scale, 4)}, to the data's total`);
    return scale;
  }
  const isSignificant =
    Math.abs(seen - once) > 5 * Math.sqrt(sum(counts.squaredWeights ?? counts.values) + 1);
  if (settings.scaleTruth === undefined && isSignificant && (scale > OTHER_SIZE || scale < 1 / OTHER_SIZE))
    notes.warn(
      "truth-size",
      `With ${where} a toy has ${brief(once, 4)} events, and the data have ${brief(seen, 4)}. Coverage depends on that size. ` +
        "Set scaleTruth to true for toys like the data, or to false if another size is meant.",
    );
  return 1;
}

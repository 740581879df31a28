import { InputError } from "../../errors.js";
import { isArray, isBundle, isNodes, isRows } from "../../histogram/kinds.js";
import type { Dataset } from "../../histogram/types.js";
import { sum } from "../../numerics/vector.js";
import { brief } from "../../wording.js";

/** All that a branch or a histogram holds. An event in a flow bin has a weight too. */
export function sumOfContents(given: number | Dataset, where: string): number {
  if (typeof given === "number") return given;
  if (isBundle(given) || isNodes(given))
    throw new InputError(`${where} has no single sum. Name a branch or a histogram.`);
  const contents = isArray(given) ? given : given.values;
  return isRows(contents) ? sum(contents.map((row) => sum(row))) : sum(contents);
}

/** What a `divideBy` comes to, from its part in each file. */
export function divisorOf(parts: readonly (number | Dataset)[], where: string): number {
  const total = sum(parts.map((part) => sumOfContents(part, where)));
  if (total > 0 && total < Infinity) return total;
  throw new InputError(
    `${where} sums to ${brief(total)}, but a sample's sum of weights is positive. Name the branch or histogram that holds it.`,
  );
}

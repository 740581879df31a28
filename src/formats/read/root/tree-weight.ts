import { isByAxis } from "../../../analysis/options/by-axis.js";
import { InputError } from "../../../errors.js";
import type { Term } from "../../../histogram/arithmetic.js";
import { isRunTogether, originOf, recordOrigin, recordRunTogether } from "../../../histogram/origin.js";
import type { Numbers } from "../../../histogram/types.js";
import { sum } from "../../../numerics/vector.js";

// TTree::SetWeight gives a whole tree one weight, by which TTree::Draw multiplies that of each event.

const treeWeights = new WeakMap<object, number>();

export function recordTreeWeight(branch: Numbers, weight: number): void {
  treeWeights.set(branch, weight);
}

/** The keys of a list of events, with their tree's weight in `weight`. Any other keys come back as they are. */
export function withTreeWeight(keys: Record<string, unknown>, key: string): Record<string, unknown> {
  const branches = [keys.values, keys.truth, keys.reco]
    .flatMap((part) => (isByAxis(part) ? Object.values(part) : [part]))
    .filter((part): part is Numbers => treeWeights.has(part as object));
  const [factor = 1, other] = new Set(branches.map((branch) => treeWeights.get(branch)));
  if (other !== undefined)
    throw new InputError(
      `${key}: truth and reco come from trees with the weights ${factor} and ${other}. Give both trees the same weight.`,
    );
  if (factor === 1) return keys;
  const own = keys.weight as Numbers | undefined;
  const weight = own
    ? Float64Array.from(own, (value: number | null) => factor * (value ?? NaN))
    : new Float64Array(branches[0].length).fill(factor);
  const origin = originOf(own ?? branches[0]);
  if (origin)
    recordOrigin(weight, own ? origin : { ...origin, source: `the tree's weight of ${origin.source}` });
  return { ...keys, weight };
}

/** The events of several files in one list. Their trees must weigh the same, since it has no weights of its own. */
export function joinedEvents(parts: readonly Term[]): Float64Array {
  const lists = parts.map(({ dataset }) => dataset as Numbers);
  const weights = lists.map((list) => treeWeights.get(list) ?? 1);
  const odd = weights.findIndex((weight) => weight !== weights[0]);
  if (odd >= 0)
    throw new InputError(
      `${parts[0].where} and ${parts[odd].where} are in trees with the weights ${weights[0]} and ${weights[odd]}. Name the trees with from, which applies each.`,
    );
  const joined = new Float64Array(sum(lists.map(({ length }) => length)));
  lists.reduce((start, list) => (joined.set(list, start), start + list.length), 0);
  if (treeWeights.has(lists[0])) treeWeights.set(joined, weights[0]);
  if (lists.some(isRunTogether)) recordRunTogether(joined);
  return joined;
}

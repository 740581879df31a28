import { tabulate } from "../../../numerics/vector.js";
import type { Pairs } from "../pairs.js";

/** Where the slots of a channel's `Migration.pairs` lie among the stack's, and what an entry there counts for. */
export interface SlotMap {
  targets: Int32Array;
  factors: Float64Array;
  /** The slots of its generated events. */
  generated: [from: number, to: number];
  /** Its part of the events of a response that several channels have. */
  portion: number;
  /** Whether an earlier channel has the same generated events: in its own response, or in one list for both. */
  repeats?: "response" | "list";
}

/** Those of several channels in one list. No event is in two channels, so no pair is either. */
export function joinedPairs(lists: readonly (Pairs | undefined)[]): Pairs | undefined {
  const present = lists.filter((list) => list !== undefined);
  if (present.length === 0) return undefined;
  const all = (key: keyof Pairs): number[] => present.flatMap((list) => Array.from(list[key]));
  return {
    first: Int32Array.from(all("first")),
    second: Int32Array.from(all("second")),
    products: Float64Array.from(all("products")),
  };
}

/** The pairs of a channel's reco bins, which start at `from`. */
export function movedPairs(pairs: Pairs | undefined, from: number, factor = 1): Pairs | undefined {
  return (
    pairs && {
      first: pairs.first.map((i) => from + i),
      second: pairs.second.map((i) => from + i),
      products: pairs.products.map((product) => factor * product),
    }
  );
}

/** The pairs of a channel's simulation. One that has a portion of a response has that of its generated events too. */
export function mappedPairs(pairs: Pairs | undefined, map: SlotMap): Pairs | undefined {
  if (!pairs) return undefined;
  const { first, second, products } = pairs;
  const isGenerated = (slot: number): boolean => slot >= map.generated[0] && slot < map.generated[1];
  const factorOf = (slot: number): number =>
    map.factors[slot] * map.portion ** (isGenerated(slot) ? 0.5 : -0.5);
  return {
    first: first.map((slot) => map.targets[slot]),
    second: second.map((slot) => map.targets[slot]),
    products: tabulate(products.length, (k) =>
      map.repeats === "list" && isGenerated(first[k]) && isGenerated(second[k])
        ? 0
        : products[k] * factorOf(first[k]) * factorOf(second[k]),
    ),
  };
}

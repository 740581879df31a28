import { createHash } from "node:crypto";
import { partsOf } from "../formats/analysis-file/locate.js";
import { fillingsOf, type Order } from "../formats/events/orders.js";
import type { Part } from "../study/shards.js";
import type { PieceStore } from "./piece-store.js";

// The pieces of all the passes are dealt out to the shards in turn.

/** Makes the pieces that `wants` chooses by their names and numbers, and says how many those are. */
async function makeChosen(
  orders: readonly Order[],
  store: PieceStore,
  wants: (name: string, number: number) => boolean,
): Promise<number> {
  let [dealt, made] = [0, 0];
  store.wants = (name) => wants(name, dealt++);
  try {
    for (const { locate, work } of fillingsOf(orders)) {
      const pieces = partsOf(locate, work);
      while (!(await pieces.next()).done) made++;
    }
  } finally {
    store.wants = undefined;
  }
  return made;
}

export function fillShard(
  orders: readonly Order[],
  store: PieceStore,
  { index, count }: Part,
): Promise<number> {
  return makeChosen(orders, store, (_, number) => number % count === index);
}

/** The shards that lack a piece, and a mark that differs for other work. */
export async function surveyShards(
  orders: readonly Order[],
  store: PieceStore,
  count: number,
): Promise<{ unfinished: number[]; mark: string }> {
  const [unfinished, hash] = [new Set<number>(), createHash("sha256").update(store.folder)];
  await makeChosen(orders, store, (name, number) => {
    hash.update(name);
    if (!store.has(name)) unfinished.add(number % count);
    return false;
  });
  return {
    unfinished: [...unfinished].sort((one, other) => one - other),
    mark: hash.digest("hex").slice(0, 8),
  };
}

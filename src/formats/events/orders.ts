import { group } from "d3-array";
import { binsIn } from "../../histogram/layout.js";
import { sum } from "../../numerics/vector.js";
import { type Locate, partsOf, type SharedWork } from "../analysis-file/locate.js";
import { added } from "./census.js";
import type { PairsWish, TallyWish } from "./collectors.js";
import { type Checksums, type PieceDone, workOf } from "./passes.js";
import { piecesOf } from "./pieces.js";
import { type EventSource, joinedSource } from "./plan.js";
import { orderOf } from "./tables.js";

// Sums are ordered while the lists of all channels and measurements are read, and then filled together.

export interface Order {
  source: EventSource;
  wish: TallyWish | PairsWish;
  /** It gets what its wish has collected. Orders for the same tables are delivered in turn. */
  deliver(collected: never, checksums: Checksums): void;
}

export interface Filling {
  orders: Order[];
  locate: Locate;
  work: SharedWork<PieceDone>;
}

/** Equal for sources that one pass can serve. Two trees take their scales from the pairing. */
export function passOf({ from, truth }: EventSource): string {
  const pairing = truth && [
    orderOf(truth.from),
    truth.matchBy?.map(({ text }) => text),
    from.list.map(({ scale }) => scale),
  ];
  return JSON.stringify([orderOf(from), pairing]);
}

/** One pass for each set of tables. */
export function fillingsOf(all: readonly Order[]): Filling[] {
  return Array.from(group(all, ({ source }) => passOf(source)).values(), (orders) => {
    const source = joinedSource(orders.map((order) => order.source));
    const wishes = orders.map(({ wish }) => wish);
    const pieces = piecesOf(source, 8 * sum(wishes.map(numbersIn)));
    return {
      orders,
      locate: source.locate,
      work: workOf(source, wishes, pieces, `Filling from ${source.from.text}`),
    };
  });
}

function numbersIn(wish: Order["wish"]): number {
  if (wish.kind === "pairs") return wish.slots ** 2 / 2;
  return wish.grids.reduce(
    (numbers, { layout }) => numbers * binsIn(layout),
    2 * wish.plan.weightings.length,
  );
}

export async function fillOrders(all: readonly Order[]): Promise<void> {
  for (const { orders, locate, work } of fillingsOf(all)) {
    let total: PieceDone | undefined;
    for await (const piece of partsOf(locate, work)) total = added(total, piece);
    orders.forEach((order, k) => order.deliver(total!.collected[k] as never, total!.checksums));
  }
}

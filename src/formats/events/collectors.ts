import { addPairs, addSquares, emptyPairSums } from "../../analysis/inputs/pairs.js";
import {
  type BinnedEntries,
  marksOf,
  removeMatches,
  type SampleAxes,
  type SampleLists,
} from "../../analysis/inputs/sample-slots.js";
import { listsOf } from "../../analysis/inputs/sample-pairs.js";
import {
  addToTally,
  cellsIn,
  cellsOfEvents,
  countEvents,
  emptyTally,
  type Tally,
  type TallyShape,
} from "../../analysis/inputs/tally.js";
import { Binning } from "../../histogram/binning.js";
import type { Layout } from "../../histogram/layout.js";
import { Batch, type BatchWeights } from "./batches.js";
import { type Census, CensusTaker, hasSelection } from "./census.js";
import type { Entries } from "./entries.js";
import { Keeper, type Kept } from "./kept.js";
import type { EventPlan } from "./plan.js";
import type { Worked } from "./worked.js";

// What a pass can be asked for, as plain data that a thread can be sent, and what collects it from the entries.

/** Lists that share a pass have scales of their own, one for each table. Two trees take theirs from the pairing. */
export interface ScaledPlan {
  plan: EventPlan;
  scales?: number[];
}

export interface Grid {
  level: "truth" | "reco";
  layout: Layout;
}

/** The events themselves, or past `most` a sample of them. */
export interface EventsWish extends ScaledPlan {
  kind: "events";
  most: number;
}

/** Their sums in a grid for each level. */
export interface TallyWish extends ScaledPlan {
  kind: "tally";
  grids: Grid[];
}

/** The products of the entries of each event: within one sample, or `isShared` among those of several measurements. */
export interface PairsWish {
  kind: "pairs";
  name: string;
  slots: number;
  isShared: boolean;
  samples: { lists: SampleLists<ScaledPlan>; reco: Layout; truth?: Layout; offset: number }[];
}

export type Wish = EventsWish | TallyWish | PairsWish;

export interface Collected {
  events: { census: Census; kept: Kept };
  tally: { census: Census; counts: Float64Array; tallies: Tally[] };
  pairs: Float64Array;
}

interface Collector<Kind extends Wish["kind"]> {
  add(entries: Entries, worked: Worked): void;
  collected: Collected[Kind];
}

export function plansOf(wish: Wish): EventPlan[] {
  if (wish.kind !== "pairs") return [wish.plan];
  const plans = wish.samples.flatMap(({ lists }) => listsOf(lists).map(({ plan }) => plan));
  return plans.map((plan) => ({ ...plan, weightings: plan.weightings.slice(0, 1) }));
}

export function collectorsFor(wishes: readonly Wish[], piece: number): Collector<Wish["kind"]>[] {
  // Equal grids are one object, so that an event's bin is found once.
  const known = new Map<string, Binning>();
  const binningOf = ({ level, layout }: Grid): Binning => {
    const key = JSON.stringify([level, layout], (_, part: unknown) =>
      typeof part === "number" ? String(part) : part,
    );
    return known.get(key) ?? known.set(key, new Binning(level, layout)).get(key)!;
  };
  return wishes.map((wish) => {
    if (wish.kind === "events") return keeping(wish, piece);
    return wish.kind === "tally" ? tallying(wish, wish.grids.map(binningOf)) : pairing(wish, binningOf);
  });
}

function scaled({ scales }: ScaledPlan, entries: Entries): Entries {
  return scales ? { ...entries, factor: scales[entries.place] * entries.treeWeight } : entries;
}

function keeping({ plan, most }: EventsWish, piece: number): Collector<"events"> {
  const [taker, keeper, keepsAll] = [new CensusTaker(plan), new Keeper(most, piece), !hasSelection(plan)];
  return {
    collected: { census: taker.census, kept: keeper.kept },
    add(entries, worked) {
      const batch = new Batch(plan, entries, worked);
      const weights = batch.weights(0);
      taker.add(entries, batch, weights);
      const [first, second = first] = batch.levels.map(({ axes }) => axes[0]);
      const counts = (k: number): boolean => keepsAll || !Number.isNaN(first[k]) || !Number.isNaN(second[k]);
      keeper.add(batch.size, counts, columnsIn(batch, weights, plan.weightings.length));
    },
  };
}

/** One at a time, so that hundreds of weights are not held together. */
function* columnsIn(batch: Batch, first: BatchWeights, weightings: number): Generator<Float64Array> {
  yield* batch.levels.flatMap(({ axes }) => axes);
  for (let w = 0; w < weightings; w++) {
    const { weight, recoWeight } = w === 0 ? first : batch.weights(w);
    yield* recoWeight ? [weight, recoWeight] : [weight];
  }
  if (batch.counts) yield batch.events();
}

/** The only level of a plain list takes the place of reco. */
export function shapeOf(binnings: readonly Binning[]): TallyShape {
  return { recoBins: binnings.at(-1)!.bins, truthTargets: binnings.length > 1 ? binnings[0].targetCount : 0 };
}

function tallying(wish: TallyWish, binnings: Binning[]): Collector<"tally"> {
  const { plan } = wish;
  const [taker, shape] = [new CensusTaker(plan), shapeOf(binnings)];
  const counts = new Float64Array(cellsIn(shape));
  const tallies = plan.weightings.map((own) => emptyTally(shape, Boolean(own.recoWeight ?? plan.recoWeight)));
  return {
    collected: { census: taker.census, counts, tallies },
    add(given, worked) {
      const entries = scaled(wish, given);
      const batch = new Batch(plan, entries, worked);
      const [reco, truth] = binnings.map((binning, level) => batch.targets(level, binning)).reverse();
      const cells = cellsOfEvents(shape, reco, truth);
      countEvents(counts, cells);
      tallies.forEach((tally, w) => {
        const weights = batch.weights(w);
        addToTally(tally, cells, weights);
        if (w === 0) taker.add(entries, batch, weights);
      });
    },
  };
}

function pairing(
  { name, slots, isShared, samples }: PairsWish,
  binningOf: (grid: Grid) => Binning,
): Collector<"pairs"> {
  const sums = emptyPairSums(slots, name);
  const allAxes = samples.map(({ reco, truth }): SampleAxes => ({
    reco: binningOf({ level: "reco", layout: reco }),
    truth: truth && binningOf({ level: "truth", layout: truth }),
  }));
  return {
    collected: sums,
    add(entries, worked) {
      const marks = samples.flatMap(({ lists: { main, generated, reconstructed }, offset }, s) => {
        const axes = allAxes[s];
        // `level` is that of a list which has only one.
        const binned = (list: ScaledPlan, level: keyof SampleAxes): BinnedEntries => {
          const batch = new Batch(list.plan, scaled(list, entries), worked);
          const targets = list.plan.levels.map(({ name }, l) => {
            const own = name === "values" ? level : name;
            return [own, batch.targets(l, axes[own]!)] as const;
          });
          return { events: batch.events(), ...Object.fromEntries(targets), ...batch.weights(0) };
        };
        const lists = {
          main: binned(main, "reco"),
          generated: generated && binned(generated, "truth"),
          reconstructed: reconstructed && binned(reconstructed, "reco"),
        };
        if (!isShared) removeMatches(sums, lists.main, axes);
        return marksOf(lists, axes, offset);
      });
      addPairs(sums, marks);
      if (isShared) addSquares(sums, marks);
    },
  };
}

import { InputError } from "../../errors.js";
import { sum } from "../../numerics/vector.js";
import { counted } from "../../wording.js";
import { partsOf } from "../analysis-file/locate.js";
import { added } from "./census.js";
import type { Collected, Wish } from "./collectors.js";
import { openTable } from "./entries.js";
import { Keeper, type Kept, keptColumn, MOST_SAMPLED } from "./kept.js";
import { type Checksums, workOf } from "./passes.js";
import { bytesIn, type Piece, piecesOf, sampleOf, wholeOf } from "./pieces.js";
import type { EventPlan, EventSource } from "./plan.js";

/** A sample has a stretch for about this many entries, so that it unpacks a small part of the baskets. */
const ENTRIES_FOR_STRETCH = 150_000;
const [FEWEST_STRETCHES, MOST_STRETCHES] = [32, 512];
/** Past this share of the entries, all might as well be read. */
const LARGEST_SHARE = 1 / 8;
/** What is estimated to be this much too long to hold is not tried. */
const MARGIN = 1.25;
/** Fewer events in a sample do not tell how many there are. */
const FEWEST_TO_ESTIMATE = 100;

export interface Gathered {
  /** For each plan. */
  found: Collected["events"][];
  /** The share of the entries that was read. Only where it is 1 are there checksums, and counts that are exact. */
  share: number;
  checksums: Checksums;
}

/** The numbers that holding one event takes. */
export function numbersPerEvent({ levels, weightings, recoWeight }: EventPlan): number {
  const weights = weightings.map((own) => ((own.recoWeight ?? recoWeight) ? 2 : 1));
  return sum([...levels.map(({ axes }) => axes.length), ...weights]);
}

/** All the events of each plan or, past `most`, a sample from which their bins can be chosen. */
export async function gather(
  source: EventSource,
  plans: readonly EventPlan[],
  most: number,
): Promise<Gathered> {
  const read = async (pieces: Piece[], held: number, share: number): Promise<Gathered> => {
    const wishes = plans.map((plan): Wish => ({ kind: "events", plan, most: held }));
    const keepers = plans.map(() => new Keeper(held));
    const gathered: Gathered = { found: [], share, checksums: {} };
    const work = workOf(source, wishes, pieces, `${share < 1 ? "Sampling" : "Reading"} ${plans[0].key}`);
    for await (const { collected, checksums } of partsOf(source.locate, work)) {
      (collected as Collected["events"][]).forEach(({ census, kept }, p) => {
        keepers[p].join(kept);
        gathered.found[p] = { census: added(gathered.found.at(p)?.census, census), kept: keepers[p].kept };
      });
      Object.assign(gathered.checksums, checksums);
    }
    return gathered;
  };
  const entries = await estimatedEntries(source);
  const stretches = Math.round(
    Math.min(Math.max(entries / ENTRIES_FOR_STRETCH, FEWEST_STRETCHES), MOST_STRETCHES),
  );
  // Vectors make more events than entries, and those are found too many by reading them all.
  let share = entries > MARGIN * most ? (0.9 * MOST_SAMPLED) / entries : 1;
  while (share <= LARGEST_SHARE) {
    const sample = await read([sampleOf(source.from.list, stretches, share)], 0, share);
    const fewest = Math.min(...sample.found.map(({ census }) => census.count));
    if (fewest >= FEWEST_TO_ESTIMATE && fewest / share <= MARGIN * most) break;
    if (fewest < MOST_SAMPLED / 2) share *= (0.75 * MOST_SAMPLED) / Math.max(fewest, FEWEST_TO_ESTIMATE);
    else if (isSorted(sample.found[0].kept, plans[0])) break;
    else return sample;
  }
  const whole = await read(piecesOf(source), most, 1);
  await refuseNothing(source, plans, whole);
  return whole;
}

/** From the largest table. Two trees cannot be read in stretches, and count as none. */
async function estimatedEntries(source: EventSource): Promise<number> {
  if (source.truth) return 0;
  const largest = source.from.list.reduce((one, other) => (other.bytes > one.bytes ? other : one));
  const { entries } = await openTable(source, source.from, largest);
  return (entries * bytesIn(source, wholeOf(source))) / largest.bytes || 0;
}

/** Stretches of a sorted table are narrow clumps, which do not show its distribution. */
function isSorted(kept: Kept, { levels }: EventPlan): boolean {
  return levels
    .flatMap(({ axes }) => axes)
    .some((_, axis) => {
      const values = keptColumn(kept, axis).filter(Number.isFinite);
      let [rises, falls] = [0, 0];
      for (let k = 1; k < values.length; k++)
        if (values[k] > values[k - 1]) rises++;
        else if (values[k] < values[k - 1]) falls++;
      return 20 * Math.min(rises, falls) < Math.max(rises, falls);
    });
}

async function refuseNothing(
  source: EventSource,
  plans: readonly EventPlan[],
  { found }: Gathered,
): Promise<void> {
  const { from, truth } = source;
  const { tables, paired, lone } = found[0].census;
  if (paired === 0 && lone > 0)
    throw new InputError(
      `${truth!.matchBy![0].key}: no entry of ${from.text} has a partner in ${truth!.from.text}. Check that they hold the same events, under the same numbers.`,
    );
  const noEntries = new InputError(`${from.key} (${from.text}) has no entries. Check the job that wrote it.`);
  // Empty files are passed over among others. Where all are so empty as to lack their columns, a job has failed.
  if (tables === 0 && !(await hasColumns(source))) throw noEntries;
  found.forEach(({ census: { count, levels } }, p) => {
    if (count > 0 || levels.length === 1) return;
    const seen = levels[0].cuts.read.events;
    if (seen === 0) throw noEntries;
    throw new InputError(
      `${plans[p].key}: none of the ${counted(seen, "event")} of ${from.text} passes a selection. Check the selections and their units.`,
    );
  });
}

async function hasColumns(source: EventSource): Promise<boolean> {
  for (const table of source.from.list)
    if ((await openTable(source, source.from, table)).columns.length > 0) return true;
  return false;
}

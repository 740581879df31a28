import type { LevelCount } from "../../analysis/options/types.js";
import type { Entries, Picked } from "./entries.js";
import type { PlannedLevel } from "./plan.js";
import { rowCounts } from "./subscripts.js";

/**
 * Counts the objects that the index of a level never reaches. Where truth is picked by an index too, one at reco level
 * only chooses among the reconstructed objects, as a selection does.
 */
export function addUnpicked(counts: LevelCount[], levels: readonly PlannedLevel[], entries: Entries): void {
  const [truth, reco] = levels.map(({ axes }) => axes.map((axis) => entries.pickOf(axis)).find(Boolean));
  const [own, picked] = truth ? [counts[0], truth] : [counts[1], reco?.index.counts && reco];
  if (!picked) return;
  const { count, of } = unpickedIn(picked);
  own.unpicked ??= { vector: picked.name, count: 0, of: 0 };
  own.unpicked.count += count;
  own.unpicked.of += of;
}

/** One index in an entry chooses its one object, so only an entry in which it chooses none has lost any. */
function unpickedIn({ vector, index }: Picked): { count: number; of: number } {
  const rows = rowCounts(vector);
  const reached = new Set<number>();
  let [count, of] = [0, 0];
  for (let entry = 0, k = 0; entry < rows.length; entry++) {
    reached.clear();
    for (const end = k + (index.counts?.[entry] ?? 1); k < end; k++)
      if (index.values[k] >= 0 && index.values[k] < rows[entry]) reached.add(Math.floor(index.values[k]));
    of += rows[entry];
    if (index.counts || reached.size === 0) count += rows[entry] - reached.size;
  }
  return { count, of };
}

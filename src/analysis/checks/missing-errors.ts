import type { Notes } from "../../notes.js";
import type { Columns } from "../../numerics/columns.js";
import { counted } from "../../wording.js";
import { hasOwnErrors } from "../inputs/response/event-count.js";
import type { NominalInputs } from "../inputs/types.js";

const WAY_OUT =
  "Fill it with Sumw2 on and give it with its errors, give it and generated unscaled, or give simulatedEvents. If it is exact, set simulationNoise to false.";

/** Fewer different numbers than this share a factor by chance, or because someone typed them. */
const ENOUGH_CONTENTS = 10;

/** The simulation's noise follows from its errors, and without them only plain counts tell it. */
export function reviewMissingErrors({ table, settings }: NominalInputs, notes: Notes): void {
  const { cells, variances, cellsWithoutError = 0, kind, where } = table;
  if (kind !== "counts" || settings.simulationNoise === false || settings.events || settings.simulatedEvents)
    return;
  const isWhole = cells.entries.every(Number.isInteger);
  if (cellsWithoutError > 0) {
    const taken = variances
      ? "Their events were taken to weigh as the others do"
      : "They were taken for plain counts";
    notes.warn(
      "missing-errors",
      `${where} has an error of zero in ${counted(cellsWithoutError, "filled cell")}, as SetBinContent leaves it. ${taken}. ${WAY_OUT}`,
    );
    return;
  }
  if (hasOwnErrors(table)) return;
  const lacks = variances ? "its errors are just their square roots" : "it has no errors";
  const factor = isWhole ? commonFactor(cells.entries) : 1;
  if (factor > 1)
    notes.warn(
      "missing-errors",
      `All contents of ${where} are multiples of ${factor}, and ${lacks}. If it was scaled up, its noise is understated. ${WAY_OUT}`,
    );
  if (isWhole || isComputed(cells)) return;
  const isSafe = hasSmallWeights(cells);
  notes.warn(
    "missing-errors",
    `The contents of ${where} are not whole numbers, and ${lacks}, so its noise was taken as that of plain counts. ` +
      `${isSafe ? "Its weights look small, and then the intervals are longer than they need be" : "That is too little if its events weigh more than 1"}. ${WAY_OUT}`,
    isSafe ? "note" : "caution",
  );
}

function commonFactor(contents: Float64Array): number {
  const distinct = new Set<number>();
  let factor = 0;
  for (const content of contents) {
    if (distinct.size <= ENOUGH_CONTENTS) distinct.add(content);
    for (let rest = Math.abs(content); rest > 0;) [factor, rest] = [rest, factor % rest];
    if (factor === 1) break;
  }
  return distinct.size > ENOUGH_CONTENTS ? factor : 1;
}

/** The sizes of the emptiest and the fullest filled cell of each truth bin that has any. */
function rangesOf(cells: Columns): { least: number; most: number }[] {
  return Array.from({ length: cells.columns }, (_, j) => cells.column(j).filter(Boolean).map(Math.abs))
    .filter((sizes) => sizes.length > 0)
    .map((sizes) => ({ least: Math.min(...sizes), most: Math.max(...sizes) }));
}

/** Tails that no sample could fill come from a formula, which has no noise to understate. */
function isComputed(cells: Columns): boolean {
  const ranges = rangesOf(cells);
  return 2 * ranges.filter(({ least, most }) => least < 1e-7 * most).length > ranges.length;
}

/** The emptiest cell of a truth bin holds at least one event, and so bounds the weight there. */
function hasSmallWeights(cells: Columns): boolean {
  return rangesOf(cells).every(({ least }) => least < 0.1);
}

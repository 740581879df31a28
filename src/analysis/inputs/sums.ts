import { InputError } from "../../errors.js";
import type { Binning } from "../../histogram/binning.js";
import type { Layout } from "../../histogram/layout.js";
import type { Numbers } from "../../histogram/types.js";
import { checkSize } from "../../limits.js";
import { isByAxis } from "../options/by-axis.js";
import type { EventList, SimulatedEvents } from "../options/types.js";
import {
  addToTally,
  type CellSums,
  cellsIn,
  cellsOfEvents,
  countEvents,
  emptyTally,
  filledCells,
  type Weights,
} from "./tally.js";

// Sums over events, as plain data that can be sent to a thread.

/** Sums of weights, and of their squares where the events have weights. */
interface Sums {
  values: Float64Array;
  variances?: Float64Array;
}

export interface ListSums extends Sums {
  layout: Layout;
}

export interface ResponseSums {
  /** For each truth target, a run over the reco bins and then three more: two flow targets, and all other events. */
  cells: Sums;
  generated: ListSums;
  reconstructed: ListSums;
  /** With reco weights: as `ResponseTable.weightProducts`. */
  weightProducts?: Float64Array;
  misses: number;
  fakes: number;
}

export const BEYOND_RECO_BINS = 3;

function emptySums(size: number, weight: Numbers | undefined): Sums {
  return { values: new Float64Array(size), variances: weight && new Float64Array(size) };
}

export function emptyListSums({ layout, bins }: Binning, { weight }: Weights): ListSums {
  return { layout, ...emptySums(bins, weight) };
}

export function emptyResponseSums(
  truth: Binning,
  reco: Binning,
  { weight, recoWeight }: Weights,
  key: string,
): ResponseSums {
  checkSize(reco.bins, truth.bins, `The response filled from ${key}`);
  return {
    cells: emptySums((reco.bins + BEYOND_RECO_BINS) * truth.targetCount, recoWeight ?? weight),
    generated: emptyListSums(truth, { weight }),
    reconstructed: emptyListSums(reco, { weight: recoWeight ?? weight }),
    weightProducts: recoWeight && new Float64Array(truth.bins),
    misses: 0,
    fakes: 0,
  };
}

/** Those outside the range, or with no value, are left out. */
export function addToList(sums: Sums, targets: Int32Array, weights: Numbers | undefined): void {
  for (let k = 0; k < targets.length; k++) {
    const weight = weights ? weights[k] : 1;
    addToBin(sums, targets[k], weight, weight * weight);
  }
}

export function addToResponse(
  sums: ResponseSums,
  truth: Int32Array,
  reco: Int32Array,
  weights: Weights,
): void {
  const recoBins = sums.reconstructed.values.length;
  const shape = { recoBins, truthTargets: sums.cells.values.length / (recoBins + BEYOND_RECO_BINS) };
  const [counts, tally] = [new Float64Array(cellsIn(shape)), emptyTally(shape, Boolean(weights.recoWeight))];
  const cells = cellsOfEvents(shape, reco, truth);
  countEvents(counts, cells);
  addToTally(tally, cells, weights);
  for (const cell of filledCells(shape, counts, tally)) addCell(sums, cell);
}

/** What was reconstructed has its reco weight, and what was generated its own. */
export function addCell(sums: ListSums | ResponseSums, cell: CellSums): void {
  const { truth: j, reco: i, events, weight, square, recoWeight, recoSquare } = cell;
  if (!("cells" in sums)) return addToBin(sums, i, weight, square);
  const { cells, generated, reconstructed, weightProducts } = sums;
  addToBin(generated, j, weight, square);
  addToBin(reconstructed, i, recoWeight, recoSquare);
  if (j < 0 && i >= 0) sums.fakes += events;
  if (j < 0) return;
  const [m, n] = [reconstructed.values.length, generated.values.length];
  const run = m + BEYOND_RECO_BINS;
  if (i < 0) {
    sums.misses += events;
    addToBin(cells, j * run + run - 1, weight, square);
  } else addToBin(cells, j * run + i, recoWeight, recoSquare);
  if (weightProducts && j < n && i >= 0 && i < m) weightProducts[j] += cell.product;
}

function addToBin({ values, variances }: Sums, bin: number, weight: number, square: number): void {
  if (bin < 0 || bin >= values.length) return;
  values[bin] += weight;
  if (variances) variances[bin] += square;
}

/** Changes with the sample of a streamed list, whose sums would not. */
export function sampleMark(list: EventList | SimulatedEvents): number {
  const parts =
    "values" in list ? [list.values, list.weight] : [list.truth, list.reco, list.weight, list.recoWeight];
  const columns = parts.flatMap((part): Numbers[] =>
    !part ? [] : isByAxis(part) ? Object.values(part) : [part],
  );
  let mark = 0;
  for (const column of columns)
    for (let k = 0; k < column.length; k++) mark += Number.isFinite(column[k]) ? Math.abs(column[k]) : 1;
  return mark;
}

/** The sums over all the events of a list that holds only a sample of them. */
export function streamedSums<Kind extends ListSums | ResponseSums>(
  key: string,
  list: EventList | SimulatedEvents,
): Kind | undefined {
  const filled = list.read?.filled;
  if (filled && filled.sampleMark !== sampleMark(list))
    throw changedAfterStreaming(key, "its values and weights");
  return filled?.sums as Kind | undefined;
}

export function changedAfterStreaming(key: string, what: string): InputError {
  return new InputError(
    `${key} was too large to hold, and was filled into histograms as it was read, so ${what} cannot be changed afterwards. ` +
      "Make the change in the analysis file, or in the overrides of loadAnalysis.",
  );
}

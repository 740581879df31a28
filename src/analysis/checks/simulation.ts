import { InputError } from "../../errors.js";
import type { Binning } from "../../histogram/binning.js";
import type { Notes } from "../../notes.js";
import { columnSum } from "../../numerics/columns.js";
import { sum, tabulate } from "../../numerics/vector.js";
import { brief, counted, listed, percent } from "../../wording.js";
import type { Analysis } from "../inference/analysis.js";
import type { Inputs } from "../inputs/inputs.js";
import { ONE_ROUNDED } from "../inputs/response/kind.js";
import { layersOf } from "../model/simulation.js";
import { namedBins } from "../inputs/bin-names.js";
import { reviewFlattened } from "./flattened.js";
import { reviewMissingErrors } from "./missing-errors.js";
import { reviewSizes } from "./sizes.js";
import { reviewUnits } from "./units.js";

/** Smearing out of the reco range seldom leaves a response less than this share of its events. */
const LEAST_KEPT = 0.8;

export function reviewSimulation({ inputs, simulation }: Analysis, notes: Notes): void {
  const { table, axes, migration } = inputs;
  const { K, spectrum, fineBins, gaps, sides } = simulation;
  for (const review of [reviewFlattened, reviewUnits, reviewSizes, reviewMissingErrors])
    review(inputs.interpolation?.unsplit ?? inputs, notes);
  const labels = (bins: number[]): string =>
    namedBins(
      "fine bin",
      bins.map((j) => axes.truth.label(j)),
    );
  const efficiency = tabulate(fineBins, (j) => columnSum(K, j));
  const mean = sum(efficiency.map((value, j) => value * spectrum[j])) / sum(spectrum.subarray(0, fineBins));
  const source = inputs.efficiency
    ? "efficiency"
    : table.kind === "absolute"
      ? "the matrix as it is"
      : table.kind !== "counts"
        ? "the probabilities"
        : table.generated
          ? "generated"
          : "the response's own sums, flow bins included";
  notes.read("Efficiency", `${percent(mean, 3)} on average, from ${source}`);
  if (table.kind === "counts" && !table.generated && mean > 1 - 1e-9)
    notes.warn(
      "no-misses",
      "The simulation has no missed events, so the result is not corrected for efficiency. If it should be, give generated.",
    );

  reviewGivenEfficiency(inputs, notes);

  const impossible = gaps.blind.find(
    (j) => migration.generated.values[j] === 0 && columnSum(migration.cells.values, j) > 0,
  );
  if (impossible !== undefined)
    throw new InputError(
      `${table.where} has events in ${labels([impossible])}, where ${table.generated?.where ?? "generated"} has none. Check truthAxis, and that both come from one sample.`,
    );
  const excess = Array.from(efficiency.keys()).filter(
    (j) => efficiency[j] > ONE_ROUNDED && table.kind !== "absolute",
  );
  if (mean > 1.5 && table.kind !== "absolute")
    throw new InputError(
      `${table.where} holds ${brief(mean, 3)} times the events of generated. Check that both come from one sample with the same weights, and that generated is not normalised or divided by the bin width.`,
    );
  if (excess.length > 0)
    notes.warn(
      "efficiency-above-one",
      `More is reconstructed than generated in ${labels(excess)}. Unless weights explain it, check truthAxis and generated.`,
    );
  if (gaps.joined.length > 0)
    notes.warn(
      "simulation-gap",
      `Nothing was generated in ${labels(gaps.joined)}. Each was joined to a neighbour in its wide bin. Coarser fineBins or more simulation would avoid this.`,
    );

  if (sides.length > 0)
    notes.read(
      "Background",
      `events from ${placeOf(sides, axes.truth)} are unfolded as ${counted(sides.length, "more unknown")}`,
    );
}

/** A separate efficiency is for a response that has lost no events of its own. */
function reviewGivenEfficiency({ table, efficiency }: Inputs, notes: Notes): void {
  if (!efficiency || table.kind === "absolute") return;
  const { cells, kind, misses = 0, where } = table;
  const keptIn = (j: number): number => {
    const column = cells.column(j + 1);
    const whole = kind === "counts" ? sum(column) : efficiency.values[j] * (kind === "percent" ? 100 : 1);
    return sum(column.subarray(1, -1)) / whole;
  };
  const kept = tabulate(cells.columns - 2, keptIn).filter((share) => share > 0);
  const mean = sum(kept) / kept.length;
  if (misses === 0 && !(mean < LEAST_KEPT)) return;
  const finding =
    misses > 0
      ? `${where} has ${counted(misses, "missed event")}`
      : `The truth bins of ${where} keep only ${percent(mean, 2)} of their events on average`;
  notes.warn(
    "efficiency-twice",
    `${finding}, so it may hold the efficiency already. If so, leave out efficiency.`,
  );
}

function placeOf(sides: readonly number[], truth: Binning): string {
  if (truth.isLine) return `${listed(sides.map((side) => ["below", "above"][side]))} the truth axis`;
  const left = new Set(sides.flatMap((side) => layersOf(truth, side)).map((layer) => layer >> 1));
  const names = truth.names.filter((_, axis) => left.has(axis));
  return `outside the truth's range${names.length > 0 ? ` in ${listed(names)}` : ""}`;
}

import type { Notes } from "../../notes.js";
import { columnSum } from "../../numerics/columns.js";
import { sum, tabulate } from "../../numerics/vector.js";
import { counted, percent } from "../../wording.js";
import { namedBins } from "../inputs/bin-names.js";
import { isAdded } from "../inputs/response/divided-truth.js";
import { ONE_ROUNDED } from "../inputs/response/kind.js";
import type { ResponseTable } from "../inputs/response/types.js";
import type { Inputs } from "../inputs/types.js";
import type { Problem } from "../model/problem.js";
import { reviewCategories, reviewFlattened } from "./flattened.js";
import { reviewMissingErrors } from "./missing-errors.js";
import { reviewSizes } from "./sizes.js";
import { reviewUnits } from "./units.js";

/** Smearing out of the reco range seldom leaves a response less than this share of its events. */
const LEAST_KEPT = 0.8;

/** By how many of their standard deviations the misses of a fine bin may be negative. */
const NEGATIVE_MISSES = 4;

export function reviewSimulation({ inputs, simulation, bend }: Problem, notes: Notes): void {
  const { table, axes, migration } = inputs;
  const { K, fineBins, gaps } = simulation;
  for (const review of [reviewFlattened, reviewCategories, reviewUnits, reviewSizes, reviewMissingErrors])
    review(inputs.interpolation?.unsplit ?? inputs, notes);
  const labels = (bins: number[]): string =>
    namedBins(
      "fine bin",
      bins.map((j) => axes.truth.label(j)),
    );
  const efficiency = tabulate(fineBins, (j) => columnSum(K, j));
  if (table.kind === "counts" && !table.generated && simulation.meanEfficiency() > 1 - 1e-9)
    notes.warn(
      "no-misses",
      "The simulation has no missed events, so the result is not corrected for efficiency. If it should be, give generated.",
    );

  if (bend && table.kind !== "counts" && !table.generated?.flows && hasFilledFlows(table))
    notes.warn(
      "flat-weights",
      `${table.where} has probabilities for events from outside the truth axis, and nothing says how many those are, so ratioBend takes them to be none. ` +
        "Give generated with its flow bins, or give counts.",
    );
  reviewGivenEfficiency(inputs, notes);

  // Misses of negative weight can leave the generated events below the reconstructed ones.
  const { values, variances } = migration.generated;
  const chance = (j: number): number =>
    (NEGATIVE_MISSES * Math.sqrt(Math.max(variances[j] - columnSum(migration.cells.variances, j), 0))) /
      values[j] || 0;
  const excess = Array.from(efficiency.keys()).filter(
    (j) => efficiency[j] > ONE_ROUNDED + chance(j) && table.kind !== "absolute" && !isAdded(axes.truth, j),
  );
  if (excess.length > 0)
    notes.warn(
      "efficiency-above-one",
      `More is reconstructed than generated in ${labels(excess)}. Unless weights explain it, check truthAxis and generated.`,
    );
  const joined = gaps.joined.filter((j) => !isAdded(axes.truth, j));
  if (joined.length > 0)
    notes.warn(
      "simulation-gap",
      `Nothing was generated in ${labels(joined)}. Each was joined to a neighbour in its wide bin. Coarser fineBins or more simulation would avoid this.`,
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

function hasFilledFlows({ cells, beyond }: ResponseTable): boolean {
  return columnSum(cells, 0) + columnSum(cells, cells.columns - 1) + sum(beyond?.cells.entries ?? []) > 0;
}

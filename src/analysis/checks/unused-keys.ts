import type { Notes } from "../../notes.js";
import type { Inputs } from "../inputs/types.js";

/** One file serves an unfolding and its study, so a study's keys are no fault. But `truth` is RooUnfold's word for `generated`. */
export function reviewUnusedTruth({ settings, table }: Inputs, notes: Notes): void {
  if (typeof settings.truth === "object" && table.kind === "counts" && !table.generated)
    notes.warn(
      "unused-key",
      `truth is the spectrum of a coverage study, and an unfolding does not read it, so the efficiency comes from ${table.where} alone. ` +
        "If it is the simulation's truth histogram, give it as generated.",
    );
}

import { InputError } from "../../../errors.js";
import type { Notes } from "../../../notes.js";
import { type Columns, columnSum, countCells } from "../../../numerics/columns.js";
import { scaled, sum } from "../../../numerics/vector.js";
import { brief } from "../../../wording.js";
import type { AnalysisOptions } from "../../options/types.js";
import { ONE_ROUNDED } from "./kind.js";
import type { ResponseTable } from "./types.js";

/** Whether the errors say anything of the weights: ROOT gives the roots of the contents where it has none. */
export function hasOwnErrors({ cells, variances }: Pick<ResponseTable, "cells" | "variances">): boolean {
  return (
    !!variances &&
    countCells(variances, cells, (variance, cell) => Math.abs(variance - cell) > 1e-6 * variance) > 0
  );
}

/** A scaled response with no errors, as `simulatedEvents` events of one weight. A varied one has as many, unless it has errors. */
export function withEventCount(
  key: string,
  table: Omit<ResponseTable, "kind">,
  { simulatedEvents, responseKind }: Pick<AnalysisOptions, "simulatedEvents" | "responseKind">,
  notes: Notes,
): ResponseTable {
  const { cells, beyond, where } = table;
  if (responseKind && responseKind !== "counts")
    throw new InputError(
      `simulatedEvents is for scaled counts, and responseKind is ${responseKind}. Give the simulation's unscaled truth histogram as generated instead.`,
    );
  if (hasOwnErrors(table)) {
    if (key !== "response") return { ...table, kind: "counts" };
    throw new InputError(
      `${where} has errors of its own, which say how many events it holds. Leave out simulatedEvents.`,
    );
  }
  const isNormalised = Array.from({ length: cells.columns }).every(
    (_, j) => columnSum(cells, j) <= ONE_ROUNDED,
  );
  const generated = table.generated ? sum(table.generated.values) : Infinity;
  // Probabilities that were read as counts would lose their efficiency, in silence.
  if (!responseKind && isNormalised && generated > 100 * sum(cells.entries))
    throw new InputError(
      `No truth bin of ${where} sums to more than 1, and simulatedEvents is for scaled counts. Set responseKind to counts if it holds those. ` +
        "For probabilities, give the simulation's unscaled truth histogram as generated instead.",
    );
  const weight = (sum(cells.entries) + (beyond ? sum(beyond.cells.entries) : 0)) / simulatedEvents!;
  const squared = (part: Columns): Columns =>
    part.mapColumns((column) => scaled(column.map(Math.abs), Math.abs(weight)));
  notes.read("Response", `counts (simulatedEvents is given), of events that each weigh ${brief(weight, 4)}`);
  return {
    ...table,
    kind: "counts",
    variances: squared(cells),
    beyond: beyond && { cells: beyond.cells, variances: squared(beyond.cells) },
    cellsWithoutError: 0,
  };
}

import { InputError } from "../../../errors.js";
import { columnSum } from "../../../numerics/columns.js";
import { namedBins } from "../bin-names.js";
import type { Migration } from "./migration.js";
import type { ResponseTable } from "./types.js";

/** Weights of both signs can cancel in `generated`, but not where the response has clearly more than no events. */
export function refuseUngenerated(table: ResponseTable, { generated, cells, axes }: Migration): void {
  if (!table.generated || table.kind !== "counts") return;
  const labels = Array.from(generated.values.keys())
    .filter(
      (j) =>
        generated.values[j] === 0 &&
        columnSum(cells.values, j) > 3 * Math.sqrt(columnSum(cells.variances, j)),
    )
    .map((j) => axes.truth.label(j));
  if (labels.length > 0)
    throw new InputError(
      `${table.where} has events in ${namedBins("truth bin", labels)}, where ${table.generated.where} is zero. ` +
        "Fill both from one sample with the same truth selection, check truthAxis, or leave those bins out with fineBins.",
    );
}

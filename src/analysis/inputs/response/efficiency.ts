import { InputError } from "../../../errors.js";
import type { Dataset } from "../../../histogram/types.js";
import { columnSum } from "../../../numerics/columns.js";
import { over, scaled, sum, times } from "../../../numerics/vector.js";
import type { Axes } from "./axes.js";
import { type GivenShares, readShares } from "./shares.js";
import type { ResponseTable } from "./types.js";

export function readEfficiency(key: string, given: Dataset, { givenTruth, truth }: Axes): GivenShares {
  return readShares(key, given, givenTruth, truth);
}

/**
 * The table of a response that had only its reconstructed events, once the others are counted. Where it has `generated`,
 * that is those same events without their scale factors, which then change the efficiency.
 */
export function withEfficiency(table: ResponseTable, { values }: GivenShares): ResponseTable {
  const { cells, kind, where } = table;
  const sums = values.map((_, j) => columnSum(cells, j + 1));
  const lost = sums.findIndex((total, j) => total > 0 && values[j] === 0);
  if (kind === "counts" && lost >= 0)
    throw new InputError(
      `efficiency is 0 in truth bin ${lost + 1}, where ${where} has events. Check truthAxis, and that both come from one sample.`,
    );
  if (kind !== "counts")
    return { ...table, cells: cells.mapColumns((column, j) => scaled(column, values[j - 1] ?? 1)) };
  // Each event stands for 1 / efficiency generated ones, so that the number of them adds no noise.
  const variances = table.variances ?? cells;
  const squares = values.map((_, j) => columnSum(variances, j + 1));
  const inRange = values.map((_, j) => sum(variances.column(j + 1).subarray(1, -1)));
  return {
    ...table,
    generated: {
      values: over(table.generated?.values ?? sums, values),
      variances: over(squares, times(values, values)),
      edges: table.truthEdges,
      layout: table.truthLayout,
      where: "generated, from efficiency",
    },
    weightProducts: over(inRange, values),
  };
}

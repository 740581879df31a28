import type { FineBins, UnfoldResult } from "../../../analysis/result/types.js";
import type { IntervalsResult, MethodName } from "../../../intervals/types.js";
import { isStatistical } from "../budget.js";
import { intervalMethodsOf, METHOD_LABELS, quantityName } from "../phrases.js";
import { fitAdvice, RECIPE_TABLE } from "./recipe.js";
import {
  binVariables,
  COVARIANCE,
  dependentVariable,
  fineVariables,
  type HepTable,
  MISSING,
  plainValue,
  type Variable,
} from "./table.js";

/** A larger kernel of several axes would, cell by cell, outgrow what HEPData takes. */
const MOST_LISTED = 50_000;

/** The headline's covariance, where it has one, and all the matrices of `bias-aware`. */
export function matrixTables(result: UnfoldResult): HepTable[] {
  const tables = intervalMethodsOf(result)
    .filter(([name, { covariance }], k) => covariance && (k === 0 || name === "bias-aware"))
    .map(([name, { covariance }], k) => ({
      name: k === 0 ? "Covariance" : `Covariance, ${name}`,
      file: k === 0 ? "covariance.yaml" : `covariance-${name}.yaml`,
      ...covarianceTable(
        result,
        name,
        covariance!,
        "from the data and every other source. It holds no bias",
        fitAdvice(result, name),
      ),
    }));
  const method = result.methods["bias-aware"];
  if (!method) return tables;
  const statistical = {
    name: isStatistical(result) ? "Statistical covariance" : "Covariance from the data",
    file: "statistical-covariance.yaml",
    ...covarianceTable(result, "bias-aware", method.statisticalCovariance, "from the data alone"),
  };
  const { fine } = result;
  const kernels = fine ? [kernelTable(result, fine, method.kernel), ...totalKernelTables(result, fine)] : [];
  return [...tables, statistical, ...kernels];
}

function covarianceTable(
  result: UnfoldResult,
  name: MethodName,
  matrix: number[][],
  origin: string,
  advice = "",
): Omit<HepTable, "name" | "file"> {
  const { guarantee, intervals } = result.methods[name] as IntervalsResult;
  const isBounded = (k: number): boolean =>
    intervals[k].status !== "unbounded" && !result.bins[k].unsimulated;
  const values = matrix.flatMap((row, i) =>
    row.map((value, j) => (isBounded(i) && isBounded(j) ? plainValue(value) : { value: MISSING })),
  );
  const qualifiers = { Method: METHOD_LABELS[name], Guarantee: guarantee };
  return {
    description:
      `${quantityName(result)}: the covariance of the ${METHOD_LABELS[name]} estimates, ${origin}. ` +
      `It does not depend on the level of the intervals. An unbounded bin has the value "${MISSING}".` +
      advice,
    independent: crossed(binVariables(result, "row"), binVariables(result, "column")),
    dependent: [dependentVariable(result, COVARIANCE, qualifiers, values)],
  };
}

function kernelTable(result: UnfoldResult, fine: FineBins, kernel: number[][]): HepTable {
  const { intervals } = result.methods["bias-aware"]!;
  const rows = kernel.map((row, k) =>
    row.map((value) => (intervals[k].status === "ok" ? plainValue(value) : { value: MISSING })),
  );
  const description =
    "The mean of each bias-aware estimate is the sum over the fine bins of the kernel times the true number of events. " +
    `The table "${RECIPE_TABLE}" says how to test a theory with it, with no assumption on the bend.`;
  const table = { name: "Kernel", file: "kernel.yaml", description };
  const weights = (values: object[], qualifiers = {}): Variable =>
    dependentVariable(
      result,
      `${quantityName(result)}, for each true event`,
      { Method: METHOD_LABELS["bias-aware"], ...qualifiers },
      values,
    );
  if (fine.layout && rows.length * rows[0].length > MOST_LISTED)
    return {
      ...table,
      independent: fineVariables(result, fine),
      dependent: rows.map((row, k) => weights(row, { Estimate: result.bins[k].label })),
    };
  return {
    ...table,
    independent: crossed(binVariables(result, "estimate"), fineVariables(result, fine)),
    dependent: [weights(rows.flat())],
  };
}

function totalKernelTables(result: UnfoldResult, fine: FineBins): HepTable[] {
  const totals = fine.totalKernel ? [fine.totalKernel] : fine.sliceKernels;
  if (!totals) return [];
  const qualifiers = (slice: number): Record<string, string> => ({
    Method: METHOD_LABELS["bias-aware"],
    ...(fine.sliceKernels && { Slice: String(slice + 1) }),
  });
  return [
    {
      name: "Kernel of the total",
      file: "total-kernel.yaml",
      description:
        "The sum over the fine bins of this times the true number of events is the denominator of the fractions.",
      independent: fineVariables(result, fine),
      dependent: totals.map((total, slice) =>
        dependentVariable(result, "Weight of each true event", qualifiers(slice), total.map(plainValue)),
      ),
    },
  ];
}

/** HEPData lists a matrix cell by cell. The column runs fastest. */
export function crossed(rows: Variable[], columns: Variable[]): Variable[] {
  return [
    ...rows.map((row) => ({
      ...row,
      values: row.values.flatMap((value) => columns[0].values.map(() => value)),
    })),
    ...columns.map((column) => ({ ...column, values: rows[0].values.flatMap(() => column.values) })),
  ];
}

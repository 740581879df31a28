import type { UnfoldResult } from "../../analysis/result/types.js";
import type { BiasAwareResult, SourceEffect } from "../../intervals/types.js";

/** One bin of `bias-aware`, split up. */
export interface Budget {
  estimate: number;
  halfWidth: number;
  /** Standard deviations: from the data, and from all the other sources together. */
  statistical: number;
  systematic: number;
  bias: number;
}

/** A source of uncertainty besides the data, under a name that no other has. */
export interface ListedSource extends SourceEffect {
  isSigned: boolean;
}

export function isBiasAware(method: object): method is BiasAwareResult {
  return "statisticalCovariance" in method;
}

/** Undefined where the bin is unbounded. */
export function budgetOf(method: BiasAwareResult, k: number): Budget | undefined {
  const { lower, upper, estimate, status } = method.intervals[k];
  if (status !== "ok" || estimate === null) return undefined;
  return {
    estimate,
    halfWidth: (upper! - lower!) / 2,
    statistical: Math.sqrt(method.statisticalCovariance[k][k]),
    systematic: Math.hypot(...[...method.shifts, ...method.errors].map(({ values }) => values[k])),
    bias: method.bias[k],
  };
}

/** A covariance that the user gives may hold systematics too, so its part is not called statistical. */
export function isStatistical({ provenance }: Pick<UnfoldResult, "provenance">): boolean {
  const { measurements = {} } = provenance.analysis as { measurements?: Record<string, object> };
  return [provenance.analysis, ...Object.values(measurements)].every((keys) => !("covariance" in keys));
}

export function dataLabel(result: UnfoldResult): string {
  return isStatistical(result) ? "stat" : "data covariance";
}

/** The shifts, and then the errors. */
export function listedSources({ shifts, errors }: BiasAwareResult): ListedSource[] {
  return withDistinctNames([
    ...shifts.map((source) => ({ ...source, isSigned: true })),
    ...errors.map((source) => ({ ...source, isSigned: false })),
  ]);
}

export function listedPredictions({
  predictions = [],
}: UnfoldResult): NonNullable<UnfoldResult["predictions"]> {
  return withDistinctNames(predictions);
}

/** A repeated name gets a number, since readers of CSV and HEPData find things by name. */
function withDistinctNames<Item extends { name: string }>(items: readonly Item[]): Item[] {
  const taken = new Set<string>();
  return items.map((item) => {
    let name = item.name;
    for (let count = 2; taken.has(name); count++) name = `${item.name} (${count})`;
    taken.add(name);
    return { ...item, name };
  });
}

/** NaN where a variance is zero or infinite. */
export function correlationsOf(covariance: number[][]): number[][] {
  const errors = covariance.map((row, k) => (row[k] > 0 && row[k] < Infinity ? Math.sqrt(row[k]) : NaN));
  return covariance.map((row, i) => row.map((value, j) => value / (errors[i] * errors[j])));
}

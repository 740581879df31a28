import type { UnfoldResult } from "../../analysis/result/types.js";
import type { Interval, IntervalsResult, MethodName, WidthsResult } from "../../intervals/types.js";
import { type CoverageResult, undercoversJointly } from "../../study/result.js";
import { counted } from "../../wording.js";
import type { Result } from "../result.js";
import { budgetColumns, budgetNotes } from "./budget-tables.js";
import { isBiasAware } from "./budget.js";
import {
  GUARANTEE_MEANINGS,
  initialsPhrase,
  intervalMethodsOf,
  isNearlyEmpty,
  levelPhrase,
  METHOD_LABELS,
  methodsOf,
  NEARLY_EMPTY_MEANING,
  quantityName,
} from "./phrases.js";
import { commonExponent, percentInterval, roundedInterval, roundedSize } from "./rounding.js";
import { binTable, type Column, NO_VALUE, type Table, type TableOptions } from "./table.js";

export type { Column, Table } from "./table.js";

export const UNDERCOVERS = "*";
export const NEARLY_EMPTY = "!";
/** A share of a width that the rounding of its ends hides. */
const NEGLIGIBLE = 1e-4;

export function mainTable(result: Result, options: TableOptions = {}): Table {
  return result.format === "widebin-result" ? intervalsTable(result, options) : coverageTable(result);
}

function intervalsTable(result: UnfoldResult, options: TableOptions): Table {
  const methods = methodsOf(result);
  const headline = methods.find(([, method]) => "intervals" in method)?.[0];
  const columns = methods.flatMap(([name, method]) => {
    const [first, ...others] =
      "widths" in method
        ? [minimaxColumn(method)]
        : isBiasAware(method)
          ? budgetColumns(result, method, options)
          : methodColumns(name, method, name === headline, options);
    return [{ ...first, breaks: true }, ...others];
  });
  const hasNearlyEmpty = intervalMethodsOf(result).some(([, { intervals }]) => intervals.some(isNearlyEmpty));
  return binTable(result, {
    caption: `${quantityName(result)}: ${levelPhrase(result)}`,
    columns,
    notes: [
      ...(hasNearlyEmpty ? [`${NEARLY_EMPTY} ${NEARLY_EMPTY_MEANING}`] : []),
      ...(options.percent ? ["percentages are of the estimate, and are not given where that is zero"] : []),
      ...(result.methods["bias-aware"] ? budgetNotes(result) : []),
      ...initialsNotes(result),
      ...guaranteeNotes(result),
    ],
  });
}

function methodColumns(
  name: MethodName,
  method: IntervalsResult,
  isHeadline: boolean,
  { percent = false }: TableOptions,
): Column[] {
  const label = METHOD_LABELS[name];
  const estimates = method.intervals.map((interval) =>
    interval.status === "unbounded" ? undefined : roundedInterval(interval).estimate,
  );
  const intervals: Column = {
    heading: [label, `(${method.guarantee === "none" ? "no guarantee" : method.guarantee})`],
    cells: intervalCells(method.intervals, percent ? estimates : []),
  };
  const hasOwnEstimate = name === "ls" || method.guarantee === "none";
  // A percentage needs the number that it is of beside it.
  if (!isHeadline && !hasOwnEstimate && !percent) return [intervals];
  const cells = estimates.map((estimate) => estimate ?? NO_VALUE);
  return [{ heading: hasOwnEstimate ? [label, "estimate"] : ["", "Best fit"], cells }, intervals];
}

function coverageTable(result: CoverageResult): Table {
  const { toys, bins } = result;
  const share = (value: number, isLow: boolean): string =>
    `${value.toFixed(toys > 1000 ? 4 : 3)}${isLow ? UNDERCOVERS : " "}`;
  const notes = new Set<string>();
  const columns = methodsOf(result).flatMap(([name, method]): Column[] => {
    if ("widths" in method) return [minimaxColumn(method)];
    const label = METHOD_LABELS[name];
    const cells = [
      ...method.coverage.map((value, k) => share(value, method.undercovers[k])),
      share(method.jointCoverage, undercoversJointly(result, method)),
    ];
    if (cells.some((cell) => cell.endsWith(UNDERCOVERS)))
      notes.add(`${UNDERCOVERS} undercovers: too far below the level to be a fluctuation of the toys`);
    const empty = method.empty.reduce((total, count) => total + count);
    if (empty > 0)
      notes.add(`${label} gave ${counted(empty, "empty interval")}, each counted as a miss of width zero`);
    return [
      { heading: [label, "coverage"], cells, breaks: true },
      { heading: ["", "mean width"], cells: method.meanWidth.map(roundedSize) },
    ];
  });
  const table: Table = {
    caption: `Coverage of ${levelPhrase(result)}, in ${counted(toys, "toy")} of seed ${result.seed}`,
    columns: [{ heading: ["", "Truth"], cells: bins.map(({ truth }) => roundedSize(truth)) }, ...columns],
    notes: [...initialsNotes(result), ...notes],
  };
  return binTable(result, table, ["all at once"]);
}

export function diagnosticsTable(result: UnfoldResult): Table | undefined {
  if (!result.diagnostics) return undefined;
  const { rank, unknowns, method, bins, breakdown } = result.diagnostics;
  const label = METHOD_LABELS[method as keyof typeof METHOD_LABELS];
  const intervals = intervalMethodsOf(result).find(([name]) => name === method)?.[1].intervals;
  const addedCell = (added: number | null, k: number): string => {
    if (added === null) return NO_VALUE;
    const width = (intervals?.[k].upper ?? 0) - (intervals?.[k].lower ?? 0);
    return roundedSize(Number.isFinite(width) && Math.abs(added) < NEGLIGIBLE * width ? 0 : added);
  };
  const shares = (key: keyof (typeof bins)[number]): string[] =>
    bins.map((bin) => (bin[key] === null ? NO_VALUE : `${Math.round(100 * bin[key]) + 0}%`));
  return binTable(result, {
    caption: `Diagnostics: the data measure ${counted(rank, "combination")} of ${counted(unknowns, "unknown")} (the rank of the response)`,
    columns: [
      { heading: ["", "Efficiency"], cells: shares("efficiency") },
      { heading: ["", "Purity"], cells: shares("purity") },
      { heading: ["", "Stability"], cells: shares("stability") },
      { heading: ["", "Irreducible"], cells: shares("irreducible") },
      ...breakdown.map(({ source, adds }): Column => ({
        heading: ["Added by", source],
        cells: adds.map(addedCell),
        breaks: true,
      })),
    ],
    notes: [
      `Irreducible: the share of the ${label} width that more data would not remove`,
      ...(breakdown.length > 0
        ? [`Added by: how much longer the ${label} interval is because of that source`]
        : []),
    ],
  });
}

/** An interval is in percent where `centres` has an estimate for it. */
function intervalCells(intervals: Interval[], centres: (string | undefined)[]): string[] {
  const shares = intervals.map((interval, k) => percentInterval(interval, centres[k]));
  const ends = intervals
    .map(roundedInterval)
    .map(({ lower, upper }, k) => (lower && upper && !shares[k] ? commonExponent(lower, upper) : undefined));
  const widths = [0, 1].map((end) => Math.max(...ends.map((one) => one?.[0][end].length ?? 0)));
  const unmarked = intervals.some(isNearlyEmpty) ? " " : "";
  return ends.map((one, k) => {
    const text = one ? `[${one[0].map((end, e) => end.padStart(widths[e])).join(", ")}]${one[1]}` : shares[k];
    return text ? text + (isNearlyEmpty(intervals[k]) ? NEARLY_EMPTY : unmarked) : "empty";
  });
}

function minimaxColumn({ widths }: WidthsResult): Column {
  return {
    heading: [METHOD_LABELS.minimax, "width"],
    cells: widths.map(({ atLeast, atMost }) =>
      Number.isFinite(atLeast) ? `${roundedSize(atLeast)} to ${roundedSize(atMost)}` : "∞",
    ),
  };
}

function initialsNotes({ methods }: Result): string[] {
  const phrase = initialsPhrase(Object.keys(methods) as MethodName[]);
  return phrase ? [phrase] : [];
}

function guaranteeNotes(result: UnfoldResult): string[] {
  const guarantees = methodsOf(result).flatMap(([, method]) =>
    "intervals" in method ? method.guarantee : [],
  );
  return [...new Set(guarantees)].map(
    (word) => `${word === "none" ? "no guarantee" : word}: ${GUARANTEE_MEANINGS[word]}`,
  );
}

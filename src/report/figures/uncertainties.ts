import { groups, max, median, range, sort } from "d3-array";
import type { UnfoldResult } from "../../analysis/result/types.js";
import { InputError } from "../../errors.js";
import { needsRanges } from "../../formats/write/bin-axes.js";
import { type Budget, budgetOf, isStatistical, listedSources } from "../../formats/write/budget.js";
import { ownerOf } from "../../formats/write/shown-sources.js";
import { boxes, overBins } from "../plot/boxes.js";
import type { Figure } from "../plot/figure.js";
import { arrows, word } from "../plot/marks.js";
import type { Panel } from "../plot/panel.js";
import { GREY, LINE_COLOURS, LINE_DASHES, type Style, WINE } from "../plot/style.js";
import { capitalised, type FigureOptions, framing, isForPublication, layoutOf } from "./common.js";
import { levelLabel } from "./data-marks.js";
import { columnsAmong, columnsFor, gridWidth, sharingAxes } from "./grid.js";
import { conditionOf } from "./slice-condition.js";
import { cutTo, shownSlices } from "./slices.js";
import { curveMarks } from "./spectrum-marks.js";
import { type Curve, within } from "./spectrum-values.js";

/** More lines cannot be told apart. The smallest groups then make one together. */
const MOST_GROUPS = 7;
/** In percent. A bin with next to no events must not flatten the rest. */
const HUGE = 100;
const ONE_SIGMA = 0.6827;

export const UNCERTAINTIES_SUBJECT = "The uncertainties of the bias-aware estimates";
export const UNCERTAINTIES_NOTE =
  "Each line but the bias is one standard deviation. The total is the interval's half-width, and not their sum in quadrature.";

export function hasUncertainties({ methods }: UnfoldResult): boolean {
  return methods["bias-aware"] !== undefined;
}

/** Each group's error in percent of the estimate, with the statistics, the bound on the bias and the total. */
export function uncertaintiesFigure(result: UnfoldResult, options: FigureOptions = {}): Figure {
  return {
    ...framing(result, options, UNCERTAINTIES_SUBJECT, [UNCERTAINTIES_NOTE]),
    ...uncertaintyPanels([["", result]], options),
  };
}

/** A panel for each slice of each titled spectrum. A group has one line in them all. */
export function uncertaintyPanels(
  spectra: readonly (readonly [title: string, result: UnfoldResult])[],
  options: FigureOptions,
): Pick<Figure, "panels" | "columns" | "width"> {
  const results = spectra.map(([, result]) => result);
  if (!results.every(hasUncertainties))
    throw new InputError(
      "Only bias-aware splits its uncertainty by source. Unfold with a ratioBend, or plot breakdown.",
    );
  const isPaper = isForPublication(results[0], options);
  const ranked = rankedGroups(results);
  const slices = results.map((result) => shownSlices(result, isPaper));
  const panels = spectra.flatMap(([title, result], m) => {
    const curves = curvesOf(result, ranked);
    const totals = inPercent(result, ({ halfWidth }) => halfWidth);
    const top = max(totals)! > HUGE ? Math.max(HUGE, 2 * median(totals)!) : undefined;
    const axis = { log: options.log, domain: [options.log ? max(totals)! / 1e3 : 0, top] as const };
    return slices[m].map((slice): Panel => {
      const layout = layoutOf(cutTo(result, slice));
      const picked = (values: number[]): number[] => slice.bins.map((k) => values[k]);
      const high = picked(totals);
      const total = { label: `Total (${levelLabel(result)})`, colour: GREY, faint: true };
      const floor = options.yRange?.[0] ?? axis.domain[0];
      const lines = curves.map(({ values, style }) => ({ values: picked(values), style }));
      return {
        title: [title, isPaper ? conditionOf(result, slice) : slice.label].filter(Boolean).join(", "),
        x: slice.axis || !needsRanges(result) ? layout.axis : { categories: [""] },
        y: { ...within(options.yRange, axis, options.log), label: "Relative uncertainty [%]" },
        marks: [
          boxes({
            ...overBins(layout.edges),
            low: high.map((value) => Math.min(value, floor)),
            high,
            ...total,
          }),
          arrows(layout.slot(0, 1), high),
          ...curveMarks(lines, layout),
          ...high.flatMap((value, k) =>
            Number.isNaN(value) ? word("no estimate", [layout.edges[k], layout.edges[k + 1]]) : [],
          ),
        ],
        height: slices.flat().length > 1 ? 190 : 330,
      };
    });
  });
  if (panels.length === 1) return { panels };
  const columns =
    slices.length > 1 ? columnsAmong(panels.length, options.inPage ? 2 : 4) : columnsFor(slices[0], options);
  return { panels: sharingAxes(panels, columns, true), columns, width: gridWidth(columns, true, options) };
}

function inPercent(result: UnfoldResult, sizeOf: (budget: Budget, k: number) => number): number[] {
  return result.bins.map(({ unsimulated }, k) => {
    const budget = budgetOf(result.methods["bias-aware"]!, k);
    return budget?.estimate && !unsimulated ? (100 * sizeOf(budget, k)) / Math.abs(budget.estimate) : NaN;
  });
}

/** Each group's sources in quadrature. A source without a group is one itself. */
function groupErrors(result: UnfoldResult): [name: string, errors: number[]][] {
  const sources = listedSources(result.methods["bias-aware"]!);
  // A derived spectrum tells a source of one measurement from its namesake in another. Here they are one group.
  const used = result.derived?.value.split(/[^\w]+/) ?? [];
  const common = (name: string): string =>
    name.replace(/^(\w+): /, (whole, owner: string) => (used.includes(owner) ? "" : whole));
  return groups(sources, (source) => source.group ?? common(ownerOf(source))).map(([name, members]) => [
    name,
    inPercent(result, (_, k) => Math.hypot(...members.map(({ values }) => values[k]))),
  ]);
}

/** By their largest share of a bin's total, so that one that matters only in the precise bins is shown too. */
function rankedGroups(results: readonly UnfoldResult[]): string[] {
  const shares = results.flatMap((result) => {
    const totals = inPercent(result, ({ halfWidth }) => halfWidth);
    return groupErrors(result).map(([name, errors]) => ({
      name,
      share: max(errors, (error, k) => error / totals[k]) ?? 0,
    }));
  });
  return [...new Set(sort(shares, ({ share }) => -share).map(({ name }) => name))];
}

function curvesOf(result: UnfoldResult, ranked: readonly string[]): Curve[] {
  const errors = new Map(groupErrors(result));
  const together = (names: readonly string[]): number[] => {
    const own = names.flatMap((name) => (errors.has(name) ? [errors.get(name)!] : []));
    return result.bins.map((_, k) => (own.length > 0 ? Math.hypot(...own.map((values) => values[k])) : NaN));
  };
  const named = ranked.length > MOST_GROUPS ? MOST_GROUPS - 1 : ranked.length;
  const parts = range(Math.min(ranked.length, MOST_GROUPS)).map((k) =>
    k < named ? [ranked[k]] : ranked.slice(k),
  );
  // The lines are not at the total's level.
  const sigma = Math.abs(result.level - ONE_SIGMA) < 1e-3 && !result.simultaneous ? "" : " (1σ)";
  const line = (values: number[], style: Style): Curve => ({ values, style: { weight: 1.6, ...style } });
  return [
    line(
      inPercent(result, ({ statistical }) => statistical),
      { label: (isStatistical(result) ? "Statistical" : "Data's covariance") + sigma },
    ),
    line(
      inPercent(result, ({ bias }) => bias),
      { label: "Bias bound", dash: "dotted" },
    ),
    ...parts.map((names, k) =>
      line(together(names), {
        label: (k < named ? capitalised(names[0]) : `${names.length} others`) + sigma,
        colour: k < named ? LINE_COLOURS[k] : WINE,
        dash: LINE_DASHES.filter((dash) => dash !== "dotted")[k],
      }),
    ),
  ];
}

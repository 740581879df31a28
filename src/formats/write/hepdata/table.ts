import type { FineBins, UnfoldResult } from "../../../analysis/result/types.js";
import { categoryOf, type NamedBins, needsRanges, nodeOf, rangeAlong } from "../bin-axes.js";
import { cellsOf } from "../cells.js";
import { quantityUnit } from "../cross-section.js";
import { alarmOf } from "../severities.js";

/** HEPData's sign for a bin without a value. */
export const MISSING = "-";
export const COVARIANCE = "Covariance";

export interface HepTable {
  name: string;
  file: string;
  description: string;
  independent: Variable[];
  dependent: Variable[];
}

export interface Variable {
  header: { name: string; units?: string };
  qualifiers?: { name: string; value: string | number; units?: string }[];
  values: object[];
}

export type Qualifiers = Record<string, string | number>;

export function dependentVariable(
  result: UnfoldResult,
  name: string,
  qualifiers: Qualifiers,
  values: object[],
): Variable {
  // A table is often downloaded without its submission.
  const alarm = alarmOf(result.warnings);
  const all = { ...(alarm.length > 0 && { Warning: alarm.join(" ") }), ...qualifiers };
  const { luminosity, luminosityUnit: units } = result.quantity;
  const ofLuminosity = result.view.reco.channels ? "Luminosity of the largest channel" : "Luminosity";
  return {
    header: headerOf(result, name),
    qualifiers: [
      ...Object.entries(all).map(([name, value]) => ({ name, value })),
      ...(luminosity ? [{ name: ofLuminosity, value: luminosity, units }] : []),
    ],
    values,
  };
}

/** HEPData wants a cross section's unit apart from its name. */
function headerOf(result: UnfoldResult, name: string): Variable["header"] {
  const units = result.quantity.luminosityUnit && quantityUnit(result);
  if (!units) return { name };
  if (name.startsWith(COVARIANCE)) return { name, units: `(${units})²` };
  return name.includes(` [${units}]`) ? { name: name.replace(` [${units}]`, ""), units } : { name };
}

/** The variables that name the wide bins. `role` tells two uses in one table apart. */
export function binVariables(result: UnfoldResult, role?: string): Variable[] {
  const { bins, variable = "Bin", unit } = result;
  const suffix = role ? ` (${role})` : "";
  if (needsRanges(result)) return axisVariables(result, suffix);
  if (bins[0].low === undefined)
    return [{ header: { name: `Functional${suffix}` }, values: bins.map(({ label }) => ({ value: label })) }];
  return [
    {
      header: { name: variable + suffix, units: unit },
      values: bins.map((bin) => rangeValue([bin.low!, bin.high!], categoryOf(bin))),
    },
  ];
}

export function axisVariables({ axes = [], bins }: NamedBins, suffix: string): Variable[] {
  const nodes = bins.map(nodeOf);
  const ofNodes = {
    header: { name: `Node${suffix}` },
    values: nodes.map((node) => ({ value: node || MISSING })),
  };
  const ofAxes = axes.map(({ name, variable, unit }) => ({
    header: { name: variable + suffix, units: unit },
    values: bins.map((bin) => rangeValue(rangeAlong(bin, name), categoryOf(bin, name))),
  }));
  return nodes.some(Boolean) ? [ofNodes, ...ofAxes] : ofAxes;
}

/** HEPData takes a bin with one infinite edge, but not with two. */
function rangeValue(range?: readonly number[], category?: string): object {
  if (category) return { value: category };
  if (!range) return { value: MISSING };
  return range.some(Number.isFinite) ? { low: range[0], high: range[1] } : { value: "all" };
}

/** The variables that name a kernel's columns. */
export function fineVariables(result: UnfoldResult, { edges, outside, layout, sides }: FineBins): Variable[] {
  if (layout) return axisVariables(cellsOf(layout, result, sides), " (true, fine bins)");
  const { variable = "Bin", unit } = result;
  const values = [
    ...edges.slice(1).map((high, j) => rangeValue([edges[j], high])),
    ...outside.map(({ side }) => ({ value: side === 0 ? `< ${edges[0]}` : `> ${edges.at(-1)}` })),
  ];
  return [{ header: { name: `${variable} (true, fine bins)`, units: unit }, values }];
}

export function plainValue(value: number): object {
  return { value: Number.isFinite(value) ? value : MISSING };
}

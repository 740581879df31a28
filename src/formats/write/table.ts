import type { Description } from "../../analysis/result/types.js";
import { nameAlong, type NamedBins, needsRanges, nodeOf, sliceStarts } from "./bin-axes.js";
import { axisName, UNSIMULATED_MEANING } from "./phrases.js";

/** A table for people, before it is set as text or HTML. The first columns name the rows. */
export interface Table {
  caption: string;
  columns: Column[];
  notes: string[];
  /** The rows that start a new slice. */
  sliceStarts?: number[];
}

export interface Column {
  /** Two lines: what it belongs to, and what it holds. */
  heading: [string, string];
  cells: string[];
  /** A table that is too wide for a terminal may be broken before this column. */
  breaks?: boolean;
  /** It names the rows, as the first column always does. */
  isName?: boolean;
}

export interface TableOptions {
  /** Errors are in percent of the estimate, and sources are given by group. */
  percent?: boolean;
}

export const NO_VALUE = "–";

/** Not the "empty" of an interval that no spectrum fits. */
const EMPTY_BIN = "(empty)";

export function splitColumns({ columns }: Table): [names: Column[], others: Column[]] {
  const count = 1 + columns.slice(1).filter(({ isName }) => isName).length;
  return [columns.slice(0, count), columns.slice(count)];
}

/** A row for each bin, under a column for each axis, and then the rows `footers`. `columns` hold the numbers. */
export function binTable(
  result: Description & NamedBins,
  { caption, columns, notes }: Table,
  footers: readonly string[] = [],
): Table {
  const { bins } = result;
  const names = binColumns(result).map((column, k) => ({
    ...column,
    cells: [...column.cells, ...footers.map((footer) => (k === 0 ? footer : ""))],
    isName: true,
  }));
  const blanked = columns.map((column, c) => ({
    ...column,
    cells: column.cells.map((cell, k) => (!bins[k]?.unsimulated ? cell : c === 0 ? EMPTY_BIN : "")),
  }));
  const starts = sliceStarts(result);
  return {
    caption,
    columns: [...names, ...blanked],
    notes: [
      ...(bins.some(({ unsimulated }) => unsimulated) ? [`${EMPTY_BIN}: ${UNSIMULATED_MEANING}`] : []),
      ...notes,
    ],
    ...(starts.length > 0 && { sliceStarts: footers.length > 0 ? [...starts, bins.length] : starts }),
  };
}

function binColumns(result: Description & NamedBins): Column[] {
  const { bins, axes = [] } = result;
  if (!needsRanges(result))
    return [{ heading: ["", axisName(result)], cells: bins.map(({ label }) => label) }];
  const nodes: Column = { heading: ["", "Node"], cells: bins.map(nodeOf) };
  const ranges = axes.map((axis): Column => ({
    heading: ["", axisName(axis)],
    cells: bins.map((bin) => nameAlong(bin, axis.name) ?? NO_VALUE),
  }));
  return nodes.cells.some(Boolean) ? [nodes, ...ranges] : ranges;
}

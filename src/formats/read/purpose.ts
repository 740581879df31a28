import { InputError } from "../../errors.js";
import { isArray, isNodes, isRows } from "../../histogram/kinds.js";
import type { Dataset, Histogram, Histogram2D, Numbers, Rows } from "../../histogram/types.js";
import { indicesOf } from "../../numerics/grid.js";
import type { Purpose } from "../data-file.js";
import { NoValues } from "./names.js";

/** The checks and conversions that are the same for every format. */
export function fitToPurpose(dataset: Dataset, purpose: Purpose | undefined, where: string): Dataset {
  if (purpose === "filled") return dataset;
  if (isArray(dataset) && (dataset.length === 0 || (isRows(dataset) && dataset[0].length === 0)))
    throw new NoValues(`${where} holds no values. Check the job that wrote it.`);
  const fitted = purpose && purpose !== "matrix" ? squeeze(dataset) : dataset;
  if (purpose === "edges") return isNodes(fitted) ? fitted : edgesOf(fitted, where);
  if (purpose === "events") return eventsOf(fitted, where);
  checkDataset(fitted, where);
  return fitted;
}

/** A matrix of one row or one column stands for a vector. */
function squeeze(dataset: Dataset): Dataset {
  if (!isArray(dataset) || !isRows(dataset)) return dataset;
  if (dataset.length === 1) return dataset[0];
  return dataset[0].length === 1 ? Float64Array.from(dataset, (row) => row[0]) : dataset;
}

function eventsOf(dataset: Dataset, where: string): Numbers {
  if (isArray(dataset) && !isRows(dataset)) return dataset;
  throw new InputError(
    `${where} is a ${isArray(dataset) ? "matrix" : "histogram"}, but one value for each event is needed. ` +
      "Name a branch of a tree, a column or a one-dimensional array.",
  );
}

function edgesOf(dataset: Dataset, where: string): Numbers {
  const vector = isArray(dataset) && !isRows(dataset) ? dataset : undefined;
  const edges = vector ?? ("edges" in dataset ? dataset.edges : undefined);
  if (!edges)
    throw new InputError(
      `${where} does not give the edges of one axis. Give a list of edges, or a one-dimensional histogram that has them.`,
    );
  checkEdges(edges, where);
  return edges;
}

/** An outer edge may be infinite, for an open bin. */
function checkEdges(edges: Numbers, where: string): void {
  const isOpenEnd = (edge: number, i: number): boolean =>
    (i === 0 && edge === -Infinity) || (i === edges.length - 1 && edge === Infinity);
  const closed = new Float64Array(edges).map((edge, i) => (isOpenEnd(edge, i) ? 0 : edge));
  checkFinite(closed, where, (i) => `edge ${i + 1}`);
}

function checkDataset(dataset: Dataset, where: string): void {
  if (isArray(dataset)) {
    if (!isRows(dataset)) checkFinite(dataset, where, (i) => `entry ${i + 1}`);
    else dataset.forEach((row, i) => checkFinite(row, where, (j) => `row ${i + 1}, column ${j + 1}`));
  } else if ("migration" in dataset) {
    for (const part of ["migration", "generated", "reconstructed"] as const)
      checkHistogram(dataset[part], `${where} (${part})`);
  } else if (!isNodes(dataset)) checkHistogram(dataset, where);
}

function checkHistogram(histogram: Histogram | Histogram2D, where: string): void {
  const bin = (index: number, length: number): string => {
    if (!histogram.flow) return String(index + 1);
    return index === 0 ? "0 (underflow)" : index === length - 1 ? `${index} (overflow)` : String(index);
  };
  const { axes } = histogram as Histogram;
  const check = (array: Numbers | Rows, what: string): void => {
    if (axes && !isRows(array)) {
      const sizes = axes.map(({ bins }) => bins + (histogram.flow ? 2 : 0));
      const place = (cell: number): string[] =>
        indicesOf(sizes, cell).map((index, a) => bin(index, sizes[a]));
      return checkFinite(array, where, (cell) => `${what} (${place(cell).join(", ")})`);
    }
    if (!isRows(array)) return checkFinite(array, where, (i) => `${what} ${bin(i, array.length)}`);
    array.forEach((row, x) =>
      checkFinite(row, where, (y) => `${what} x = ${bin(x, array.length)}, y = ${bin(y, row.length)}`),
    );
  };
  check(histogram.values, "bin");
  if (histogram.variances) check(histogram.variances, "the variance of bin");
  const { edges, xEdges, yEdges } = histogram as Histogram & Histogram2D;
  for (const axis of [edges, xEdges, yEdges, ...(axes ?? []).map((own) => own.edges)])
    if (axis) checkEdges(axis, where);
}

function checkFinite(values: Numbers, where: string, place: (index: number) => string): void {
  for (let i = 0; i < values.length; i++)
    if (!Number.isFinite(values[i])) {
      const found = Number.isNaN(values[i]) ? "missing or NaN" : values[i];
      throw new InputError(`${where}: ${place(i)} is ${found}. Put a finite number there.`);
    }
}

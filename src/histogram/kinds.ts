import type {
  BinningNodes,
  Dataset,
  Histogram,
  Histogram2D,
  Numbers,
  ResponseBundle,
  Rows,
} from "./types.js";

export function isArray(dataset: Dataset): dataset is Numbers | Rows {
  return "length" in dataset;
}

export function isRows(array: Numbers | Rows): array is Rows {
  return typeof array[0] === "object";
}

export function isBundle(dataset: Dataset): dataset is ResponseBundle {
  return "migration" in dataset;
}

export function isTwoDimensional(histogram: Histogram | Histogram2D): histogram is Histogram2D {
  return isRows(histogram.values);
}

export function isNodes(dataset: Dataset): dataset is BinningNodes {
  return "nodes" in dataset;
}

export function isBareMatrix(dataset: Dataset): boolean {
  return isArray(dataset) || ("isBare" in dataset && dataset.isBare === true);
}

export function areWholeCounts(values: Float64Array): boolean {
  return values.every((value) => Number.isInteger(value) && value >= 0);
}

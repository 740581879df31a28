import { isArray, isRows } from "../../../histogram/kinds.js";
import type { Dataset, Histogram, Histogram2D } from "../../../histogram/types.js";
import { strideOf } from "../../../numerics/grid.js";
import type { FileEntry } from "../../data-file.js";
import { forEachInCOrder } from "../datasets.js";
import { unusable } from "../names.js";
import { FlatArray } from "./arrays.js";
import { isObject, type Json, type JsonObject } from "./parse.js";
import { fromUhi, uhiObstacle } from "./uhi.js";

// UHI's zip and HDF5 keep each array apart, with its path in its place.

const ARRAY_KEYS = ["values", "variances", "index", "edges", "categories"];
export const UHI_TYPE = "UHI histogram";

export function uhiEntry(name: string, histogram: JsonObject): FileEntry {
  const { storage } = histogram;
  // Contents in another file are no obstacle here.
  const isApart = isObject(storage) && typeof storage.values === "string";
  const obstacle = uhiObstacle(isApart ? { ...histogram, storage: { ...storage, values: [] } } : histogram);
  return { name, type: UHI_TYPE, ...(obstacle && { unusable: obstacle }) };
}

export async function fromUhiApart(
  histogram: JsonObject,
  arrayAt: (path: string) => Dataset | Promise<Dataset>,
  where: string,
): Promise<Histogram | Histogram2D> {
  const entry = uhiEntry("", histogram);
  if (entry.unusable) throw unusable(where, entry);
  async function withArrays(part: Json): Promise<Json> {
    if (!isObject(part)) return part;
    const filled = { ...part };
    for (const key of ARRAY_KEYS) {
      const path = part[key];
      if (typeof path !== "string") continue;
      const array = flattened(await arrayAt(path));
      // As lists, the contents of a large histogram would not fit the heap.
      filled[key] = key === "categories" ? Array.from(array.items) : (array as unknown as Json);
    }
    return filled;
  }
  const axes = await Promise.all((histogram.axes as Json[]).map(withArrays));
  return fromUhi({ ...histogram, axes, storage: await withArrays(histogram.storage!) }, where);
}

function flattened(array: Dataset): FlatArray {
  if (isArray(array)) {
    if (!isRows(array)) return new FlatArray(Float64Array.from(array), [array.length]);
    const width = array[0]?.length ?? 0;
    const items = new Float64Array(array.length * width);
    array.forEach((row, k) => items.set(row, k * width));
    return new FlatArray(items, [array.length, width]);
  }
  const { values, axes = [] } = array as Histogram;
  const sizes = axes.map(({ bins }) => bins);
  const strides = sizes.map((_, axis) => strideOf(sizes, axis));
  const items = new Float64Array(values.length);
  forEachInCOrder(sizes, strides, (item, cell) => (items[item] = values[cell]));
  return new FlatArray(items, sizes);
}

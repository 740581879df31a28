import { type Dataset as Stored, Module } from "h5wasm";
import { checkObjects, checkUnpacked } from "../datasets.js";
import { filledBytes } from "./library.js";

const STRING = 3;

/** The items of a list of names. Python writes UTF-8 into strings that it marks as ASCII, which the library would garble. */
export function textsOf(dataset: Stored): string[] {
  const { type, vlen, size, total_size: count } = dataset.metadata;
  checkObjects(count, dataset.path);
  checkUnpacked(size * count, dataset.path);
  if (type !== STRING || vlen) return Array.from(dataset.value as ArrayLike<unknown>, String);
  const bytes = filledBytes(size * count, (pointer) =>
    Module.get_dataset_data(dataset.file_id, dataset.path, null, null, null, pointer),
  );
  const decoder = new TextDecoder();
  return Array.from(
    { length: count },
    (_, k) => decoder.decode(bytes.subarray(k * size, (k + 1) * size)).split("\0")[0],
  );
}

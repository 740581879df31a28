import { type File, Module } from "h5wasm";
import { cellCount } from "../../../numerics/grid.js";
import { NUMBER_TYPES, viewOf } from "../bytes.js";
import type { Field } from "./contents.js";

const CHUNK_BYTES = 1 << 23;
const CHUNK_ROWS = 1 << 18;

export function rowsAtOnce(fields: readonly Field[]): number {
  const widest = Math.max(1, ...fields.map(({ rowBytes }) => rowBytes));
  return Math.min(CHUNK_ROWS, Math.ceil(CHUNK_BYTES / widest));
}

/** The numbers of each field in `count` rows. Fields of one dataset share a reading. */
export function numbersOf(
  file: File,
  fields: readonly Field[],
  start: number,
  count: number,
): Float64Array[] {
  const views = new Map<string, DataView>();
  return fields.map((field) => {
    const { dataset, shape, rowBytes, offset, code, littleEndian } = field;
    const width = cellCount(shape.slice(1));
    if (field.pickled) return field.pickled.numbers(start, count);
    const view = views.get(dataset) ?? viewOf(rowBytesOf(file, field, start, count));
    views.set(dataset, view);
    const type = NUMBER_TYPES[code]!;
    const numbers = new Float64Array(count * width);
    for (let row = 0; row < count; row++)
      for (let k = 0; k < width; k++)
        numbers[row * width + k] = type.get(view, row * rowBytes + offset + k * type.size, littleEndian);
    return numbers;
  });
}

/** The rows as they are stored. The library's own decoding makes an array of each record, and knows fewer types. */
function rowBytesOf(
  file: File,
  { dataset, stored, rowBytes }: Field,
  start: number,
  count: number,
): Uint8Array {
  const length = count * rowBytes;
  const pointer = Module._malloc(length);
  if (!pointer) throw new RangeError(`there is no room for ${length} bytes`);
  try {
    const counts = stored.with(0, count).map(BigInt);
    const offsets = stored.map((_, axis) => BigInt(axis === 0 ? start : 0));
    Module.get_dataset_data(
      file.file_id,
      dataset,
      counts,
      offsets,
      stored.map(() => 1n),
      BigInt(pointer),
    );
    return Module.HEAPU8.slice(pointer, pointer + length);
  } finally {
    Module._free(pointer);
  }
}

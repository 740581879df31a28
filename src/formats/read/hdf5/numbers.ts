import { Module } from "h5wasm";
import { cellCount } from "../../../numerics/grid.js";
import type { EventColumn } from "../../data-file.js";
import { exactNumber, NUMBER_TYPES, viewOf } from "../bytes.js";
import { checkEvents, checkUnpacked } from "../datasets.js";
import { exactAt, setNumber } from "../wide-integers.js";
import type { Field } from "./fields.js";
import { filledBytes, type WithFile } from "./library.js";

const STEP_BYTES = 1 << 23;
const STEP_ROWS = 1 << 18;
/** A reading unpacks each chunk that it touches, so it goes on to the chunk's end, as far as this. */
const AHEAD_BYTES = 1 << 27;

export function rowsAtOnce(fields: readonly Field[]): number {
  const widest = fields.reduce((most, { rowBytes }) => Math.max(most, rowBytes), 1);
  const numbers = fields.reduce((sum, { shape }) => sum + cellCount(shape.slice(1)), 1);
  return Math.min(STEP_ROWS, Math.ceil(STEP_BYTES / Math.max(widest, 2 * numbers)));
}

/** Reads fields some rows at a time. Fields of one dataset share a reading. */
export class RowReader {
  private readonly held = new Map<string, { start: number; end: number; view: DataView }>();
  private readonly categories = new Map<Field, EventColumn>();

  constructor(
    private readonly withFile: WithFile,
    private readonly where: string,
  ) {}

  numbers(field: Field, start: number, count: number): EventColumn {
    if (field.pickled) return field.pickled.numbers(start, count);
    const { shape, rowBytes, offset, code, littleEndian, missing } = field;
    const width = cellCount(shape.slice(1));
    const column = { values: new Float64Array(count * width) };
    if (count * width === 0) return column;
    const view = this.rows(field, start, count);
    const type = NUMBER_TYPES[code]!;
    const valueOf = field.categories && this.decoder(field.categories);
    for (let row = 0; row < count; row++)
      for (let k = 0; k < width; k++) {
        const stored = exactNumber(type, view, row * rowBytes + offset + k * type.size, littleEndian);
        const value = valueOf ? valueOf(Number(stored)) : missing?.includes(stored) ? NaN : stored;
        setNumber(column, row * width + k, value);
      }
    return column;
  }

  /** The code of a missing value is -1. */
  private decoder(field: Field): (code: number) => number | bigint {
    checkEvents(field.shape[0], this.where);
    const categories = this.categories.get(field) ?? this.numbers(field, 0, field.shape[0]);
    this.categories.set(field, categories);
    return (code) => {
      if (code < -1 || code >= field.shape[0]) throw new Error(`the code ${code} has no category`);
      return code < 0 ? NaN : exactAt(categories, code);
    };
  }

  /** The rows as they are stored. The library's own decoding makes an array of each record, and knows fewer types. */
  private rows({ dataset, stored, rowBytes, chunkRows = 1 }: Field, start: number, count: number): DataView {
    let held = this.held.get(dataset);
    if (!held || start < held.start || start + count > held.end) {
      checkUnpacked(rowBytes, `A row of ${this.where}`);
      const ahead = Math.min(
        Math.ceil((start + count) / chunkRows) * chunkRows,
        start + Math.floor(AHEAD_BYTES / rowBytes),
        stored[0],
      );
      const end = Math.max(start + count, ahead);
      const counts = stored.with(0, end - start).map(BigInt);
      const offsets = stored.map((_, axis) => BigInt(axis === 0 ? start : 0));
      const strides = stored.map(() => 1n);
      const bytes = this.withFile((file) =>
        filledBytes((end - start) * rowBytes, (pointer) =>
          Module.get_dataset_data(file.file_id, dataset, counts, offsets, strides, pointer),
        ),
      );
      this.held.set(dataset, (held = { start, end, view: viewOf(bytes) }));
    }
    return new DataView(held.view.buffer, (start - held.start) * rowBytes, count * rowBytes);
  }
}

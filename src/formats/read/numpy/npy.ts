import { InputError } from "../../../errors.js";
import type { Dataset } from "../../../histogram/types.js";
import { cellCount, strideOf } from "../../../numerics/grid.js";
import type { ByteSource, DataFile, EventColumn, EventTable, FileEntry, Purpose } from "../../data-file.js";
import { exactNumber, NUMBER_TYPES, viewOf } from "../bytes.js";
import { checkCells, checkEvents, checkMatrix, checkUnpacked, forEachInCOrder, rowsOf } from "../datasets.js";
import { quoted, unusable } from "../names.js";
import { tableEvents } from "../table/events.js";
import { readTable } from "../table/interpret.js";
import { type Table, tableInMemory } from "../table/table.js";
import { setNumber } from "../wide-integers.js";
import { type Field, headerEnd, type NpyHeader, parseHeader, PREAMBLE } from "./header.js";

/** A matrix of more cells than this stays in the bytes that were read, and is not copied. */
const WORTH_SHARING = 1e6;

/** The bytes of one array: a file, or a member of an archive. */
export interface StoredArray {
  where: string;
  size: number;
  start(length: number): Promise<Uint8Array>;
}

export async function openNpy(name: string, source: ByteSource): Promise<DataFile> {
  const array: StoredArray = { where: name, size: source.size, start: (length) => source.read(0, length) };
  await headerOf(array);
  return {
    format: "npy",
    list: () => listArray(array, ""),
    read: (object, purpose) => readArray(array, object, purpose),
    events(object) {
      if (object) throw new InputError(`${name} is one array. Leave out ":${object}".`);
      return recordEvents(array);
    },
  };
}

export async function headerOf(array: StoredArray): Promise<NpyHeader> {
  const end = headerEnd(await array.start(Math.min(array.size, PREAMBLE)), array.where);
  if (end > array.size) throw new Error("it ends within its header");
  return parseHeader(await array.start(end));
}

export async function listArray(array: StoredArray, name: string): Promise<FileEntry[]> {
  const { type, unusable, shape, fields } = await headerOf(array);
  const whole = { name, type, unusable, shape, bytes: array.size };
  const named = unusable ? [] : fields.filter((field) => field.name && field.type);
  const prefix = name && `${name}/`;
  return [whole, ...named.map((field) => ({ ...whole, name: prefix + field.name, type: "field" }))];
}

export async function readArray(array: StoredArray, field?: string, purpose?: Purpose): Promise<Dataset> {
  const { where } = array;
  const header = await headerOf(array);
  if (header.unusable) throw unusable(where, header);
  const isRecords = header.type === "records";
  if (field !== undefined && !isRecords)
    throw new InputError(
      `${where} is a single array, with no part named ${quoted(field)}. Leave the name out.`,
    );

  const divided = header.shape.filter((size) => size !== 1);
  const shape = header.shape.length > 2 && divided.length <= 2 ? divided : header.shape;
  const [height = 1, width = 1] = shape;
  const count = cellCount(shape);
  const isVector =
    shape.length < 2 || (purpose === "events" && shape.length === 2 && Math.min(height, width) === 1);
  if (count === 0) return [];
  if (isVector) checkEvents(count, where);
  else if (shape.length > 2) checkCells(count, where);
  else checkMatrix(height, width, where);
  const bytes = await bytesOf(array, header);
  const { fields } = header;
  if (shape.length === 2 && !isVector && count > WORTH_SHARING && areDoublesByRow(bytes, header))
    return rowsOf(new Float64Array(bytes.buffer, bytes.byteOffset, count), width);
  const exactOf = itemsOf(bytes, header);
  if (isRecords) return readTable(recordTable(where, header, exactOf), field, purpose);
  const valueOf = (item: number, own: Field): number => Number(exactOf(item, own));
  const values = new Float64Array(count);
  if (shape.length > 2) {
    const strides = shape.map((_, axis) => strideOf(shape, axis));
    if (header.fortranOrder) values.forEach((_, item) => (values[item] = valueOf(item, fields[0])));
    else forEachInCOrder(shape, strides, (item, cell) => (values[cell] = valueOf(item, fields[0])));
    return { values, axes: shape.map((bins) => ({ bins })) };
  }
  const [down, across] = header.fortranOrder ? [1, height] : [width, 1];
  for (let row = 0, at = 0; row < height; row++)
    for (let column = 0; column < width; column++)
      values[at++] = valueOf(row * down + column * across, fields[0]);
  return isVector ? values : rowsOf(values, width);
}

/** An array of one number for each event, with all the digits of its integers. */
export async function readColumn(array: StoredArray): Promise<EventColumn> {
  const header = await headerOf(array);
  const count = cellCount(header.shape);
  checkEvents(count, array.where);
  const valueOf = itemsOf(await bytesOf(array, header), header);
  const column = { values: new Float64Array(count) };
  for (let item = 0; item < count; item++) setNumber(column, item, valueOf(item, header.fields[0]));
  return column;
}

type ValueOf = (item: number, field: Field) => number | bigint;

async function bytesOf(array: StoredArray, { dataStart, shape, itemSize }: NpyHeader): Promise<Uint8Array> {
  const { where } = array;
  const size = dataStart + cellCount(shape) * itemSize;
  checkUnpacked(size, where);
  if (size < array.size)
    throw new InputError(
      `${where} has ${array.size - size} bytes after its array. Save one array to a file.`,
    );
  if (size > array.size) throw new Error(`its header promises ${size} bytes, and there are ${array.size}`);
  return (await array.start(size)).subarray(dataStart);
}

function areDoublesByRow(bytes: Uint8Array, { type, fields: [field], fortranOrder }: NpyHeader): boolean {
  return (
    type !== "records" &&
    field.type === NUMBER_TYPES.f8 &&
    field.littleEndian &&
    !fortranOrder &&
    bytes.byteOffset % 8 === 0
  );
}

function itemsOf(bytes: Uint8Array, { itemSize }: NpyHeader): ValueOf {
  const view = viewOf(bytes);
  return (item, { type, offset, littleEndian }) =>
    type ? exactNumber(type, view, item * itemSize + offset, littleEndian) : NaN;
}

function recordTable(where: string, { fields, shape }: NpyHeader, valueOf: ValueOf): Table {
  const columns = fields.map(({ name, type }) => ({ name, isText: !type }));
  return tableInMemory(where, columns, shape[0], (row, column) => valueOf(row, fields[column]));
}

export async function recordEvents(array: StoredArray): Promise<EventTable> {
  const { where } = array;
  const header = await headerOf(array);
  if (header.unusable) throw unusable(where, header);
  if (header.type !== "records")
    throw new InputError(
      `${where} is an array with no named columns. Save the events as a structured array, or with numpy.savez, an array for each column.`,
    );
  return tableEvents(
    recordTable(where, header, itemsOf(await bytesOf(array, header), header)),
    header.shape[0],
  );
}

import type { EventColumn } from "../../../data-file.js";
import { NUMBER_TYPES, viewOf } from "../../bytes.js";
import { setInteger } from "../../wide-integers.js";
import { copyNumbers, floatOfBits } from "../numbers.js";
import type { Column } from "./description.js";

// The column types of the RNTuple binary format, version 1.0.

const [BIT, TRUNCATED, QUANTISED] = [0x00, 0x1c, 0x1d];
const PLAIN = ["", "u1", "i1", "i1", "u1", "i2", "u2", "i4", "u4", "i8", "u8", "f2", "f4", "f8", "u4", "u8"];
/** These store the first bytes of all the numbers of a page, then the second bytes, and so on. */
const SPLIT = ["i2", "u2", "i4", "u4", "i8", "u8", "f2", "f4", "f8", "u4", "u8"];
const FIRST_SPLIT = 0x11;
const [INDEX, SPLIT_INDEX] = [
  [0x0e, 0x0f],
  [0x1a, 0x1b],
];

/** Whether a column says where each entry's elements end. */
export const isIndex = ({ coltype }: Column): boolean =>
  INDEX.includes(coltype) || SPLIT_INDEX.includes(coltype);

export const isBit = ({ coltype }: Column): boolean => coltype === BIT;

const codeOf = ({ coltype }: Column): string | undefined => PLAIN[coltype] ?? SPLIT[coltype - FIRST_SPLIT];

export const isDecodable = (column: Column): boolean =>
  codeOf(column) !== undefined || [TRUNCATED, QUANTISED].includes(column.coltype);

export const pageBytes = (column: Column, count: number): number =>
  Math.ceil((count * column.bitsOnStorage) / 8);

export function decodePage(bytes: Uint8Array, column: Column, count: number): EventColumn {
  const { coltype, bitsOnStorage: bits } = column;
  if ([BIT, TRUNCATED, QUANTISED].includes(coltype)) return { values: decodeBits(bytes, column, count) };
  const code = codeOf(column)!;
  const number = NUMBER_TYPES[code]!;
  if (bits !== 8 * number.size) throw new Error("a column has the wrong width");
  const isSplit = coltype >= FIRST_SPLIT;
  const view = viewOf(isSplit ? unsplit(bytes, number.size) : bytes);
  const values = new Float64Array(count);
  const page = { values };
  if (isSplit && code[0] === "i") decodeZigzag(view, number.size, page);
  else copyNumbers(view, number, { count, little: true }, page);
  if (SPLIT_INDEX.includes(coltype)) for (let i = 1; i < count; i++) values[i] += values[i - 1];
  return page;
}

function unsplit(bytes: Uint8Array, size: number): Uint8Array {
  const whole = new Uint8Array(bytes.length);
  for (let byte = 0, from = 0; byte < size; byte++)
    for (let to = byte; to < whole.length; to += size) whole[to] = bytes[from++];
  return whole;
}

/** 0, 1, 2, 3, … stand for 0, -1, 1, -2, … */
function decodeZigzag(view: DataView, size: number, page: EventColumn): void {
  const { values } = page;
  for (let i = 0; i < values.length; i++) {
    const low = size === 2 ? view.getUint16(2 * i, true) : view.getUint32(size * i, true);
    const half = (low >>> 1) + (size === 8 ? 2 ** 31 * view.getUint32(8 * i + 4, true) : 0);
    values[i] = low & 1 ? -half - 1 : half;
    if (half < Number.MAX_SAFE_INTEGER) continue;
    const exactHalf = view.getBigUint64(8 * i, true) >> 1n;
    setInteger(page, i, low & 1 ? -exactHalf - 1n : exactHalf);
  }
}

/** Numbers of any width, packed from the lowest bit of each byte up. */
function decodeBits(bytes: Uint8Array, column: Column, count: number): Float64Array {
  const { coltype, bitsOnStorage: bits, minValue, maxValue } = column;
  if (bits < 1 || bits > (coltype === BIT ? 1 : 32)) throw new Error("a column has the wrong width");
  const values = new Float64Array(count);
  const range = 2 ** bits;
  for (let i = 0, at = 0, held = 0, room = 1; i < count; i++) {
    for (; room < range; room *= 256) held += room * bytes[at++];
    const rest = Math.floor(held / range);
    values[i] = held - rest * range;
    held = rest;
    room /= range;
  }
  if (coltype === BIT) return values;
  if (coltype === TRUNCATED) return values.map((kept) => floatOfBits(kept << (32 - bits)));
  if (minValue === null || maxValue === null) throw new Error("a quantised column has no range");
  return values.map((steps) => minValue + (steps * (maxValue - minValue)) / (range - 1));
}

import { checkLimit, LIMITS } from "../../limits.js";

/** Three for the reco and three for the truth. */
export const MOST_AXES = 6;

/** Goes through the items of an array in C order, each with the cell that `strides` put it in. */
export function forEachInCOrder(
  sizes: readonly number[],
  strides: readonly number[],
  visit: (item: number, cell: number) => void,
): void {
  let item = 0;
  const walk = (axis: number, start: number): void => {
    for (let k = 0; k < sizes[axis]; k++)
      if (axis === sizes.length - 1) visit(item++, start + k * strides[axis]);
      else walk(axis + 1, start + k * strides[axis]);
  };
  walk(0, 0);
}

/** Views of the rows of a row-major matrix. */
export function rowsOf(flat: Float64Array, width: number): Float64Array[] {
  const length = width === 0 ? 0 : flat.length / width;
  return Array.from({ length }, (_, row) => flat.subarray(row * width, (row + 1) * width));
}

/** The rows of a column-major matrix. */
export function rowsOfColumns(flat: ArrayLike<number | bigint>, height: number): Float64Array[] {
  const width = flat.length / height;
  const rows = rowsOf(new Float64Array(flat.length), width);
  for (let row = 0; row < height; row++)
    for (let column = 0; column < width; column++) rows[row][column] = Number(flat[column * height + row]);
  return rows;
}

export function checkEvents(count: number, where: string): void {
  const wayOut =
    "Name it with from, which streams ROOT and Parquet files of any size, and any number of other files: see docs/inputs.md.";
  checkLimit(count, LIMITS.events, (size) => `${where} has at least ${size} values`, wayOut);
}

/** One event's list is never cut, so it must fit by itself. */
export function checkEntry(count: number, where: string): void {
  const wayOut = "Save a row for each event.";
  checkLimit(count, LIMITS.events, (size) => `${where} has a row of at least ${size} values`, wayOut);
}

export function checkCells(count: number, where: string): void {
  checkLimit(count, LIMITS.cells, (size) => `${where} has at least ${size} cells`, "Use fewer bins.");
}

export function checkMatrix(height: number, width: number, where: string): void {
  checkCells(height * width, where);
  const wayOut = "If they are events, give one column at a time.";
  checkLimit(height, LIMITS.matrixRows, (size) => `${where} has at least ${size} rows`, wayOut);
}

export function checkUnpacked(bytes: number, where: string): void {
  const wayOut = "Use fewer bins or events.";
  checkLimit(bytes, LIMITS.decompressedBytes, (size) => `${where} unpacks to ${size} bytes`, wayOut);
}

export function checkNesting(depth: number, where: string): void {
  const wayOut = "Save what you need in a flatter file.";
  checkLimit(depth, LIMITS.nesting, (size) => `${where} is nested at least ${size} deep`, wayOut);
}

export function checkObjects(count: number, where: string): void {
  const wayOut = "Copy what you need to a smaller file.";
  checkLimit(count, LIMITS.objects, (size) => `${where} holds at least ${size} objects`, wayOut);
}

/** The parts end to end. A single part is not copied. */
export function joined<T extends Float64Array | Uint32Array | Uint8Array>(
  Kind: new (length: number) => T,
  parts: readonly T[],
): T {
  if (parts.length === 1) return parts[0];
  const whole = new Kind(parts.reduce((length, part) => length + part.length, 0));
  parts.reduce((start, part) => (whole.set(part, start), start + part.length), 0);
  return whole;
}

import type { EventColumn } from "../data-file.js";

// Trigger words and event numbers use all 64 bits, and a double holds 53. See `EventColumn.remainders`.

/** Whether a double may be the rounding of several integers. */
export const isWide = (value: number): boolean => Math.abs(value) > Number.MAX_SAFE_INTEGER;

/** Stores an integer of up to 64 bits, exactly. */
export function setInteger(column: EventColumn, k: number, integer: bigint): void {
  const value = (column.values[k] = Number(integer));
  if (!isWide(value)) return;
  column.remainders ??= new Int16Array(column.values.length);
  column.remainders[k] = Number(integer - BigInt(value));
}

/** A column of numbers among which may be 64-bit integers. Null and undefined are absent. */
export function integerColumn(numbers: ArrayLike<bigint | number | null | undefined>): EventColumn {
  const column: EventColumn = { values: new Float64Array(numbers.length) };
  for (let k = 0; k < numbers.length; k++) {
    const number = numbers[k];
    if (typeof number === "bigint") setInteger(column, k, number);
    else column.values[k] = number ?? NaN;
  }
  return column;
}

/** A value with all its digits: a bigint only where a double would not do, so equal values are `===` and one key of a Map. */
export function exactAt({ values, remainders }: EventColumn, k: number): number | bigint {
  const value = values[k];
  return remainders && isWide(value) && Number.isFinite(value)
    ? BigInt(value) + BigInt(remainders[k])
    : value;
}

/** What holds for a whole column, and so for any run of its entries. */
export function traitsOf({ isBoolean, inner }: Partial<EventColumn> = {}): Partial<EventColumn> {
  return { ...(isBoolean && { isBoolean }), ...(inner && { inner }) };
}

/** A view of the values from `start` to before `end`, with their remainders. */
export function valuesBetween(column: EventColumn, start: number, end?: number): EventColumn {
  const { values, remainders } = column;
  return {
    ...traitsOf(column),
    values: values.subarray(start, end),
    ...(remainders && { remainders: remainders.subarray(start, end) }),
  };
}

/** Stores a number or an integer. One of more than 64 bits is rounded, as its remainder would not fit. */
export function setNumber(column: EventColumn, k: number, number: number | bigint): void {
  if (typeof number === "bigint" && Math.abs(Number(number)) <= 2 ** 64) setInteger(column, k, number);
  else column.values[k] = Number(number);
}

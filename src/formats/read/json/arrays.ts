import { InputError } from "../../../errors.js";
import { quoted } from "../names.js";
import type { Json } from "./parse.js";

/** The number in a value: NaN where it is missing, and undefined where it is something else. */
export function numberIn(value: Json | undefined): number | undefined {
  if (typeof value === "number") return value;
  if (value === null || value === undefined || value === "" || value === "NaN") return NaN;
  return typeof value === "string" && /^[+-]?\d+(\.\d+)?(e[+-]?\d+)?$/i.test(value)
    ? Number(value)
    : undefined;
}

export function describeValue(value: Json | undefined): string {
  if (value === undefined) return "missing";
  if (typeof value === "string") return quoted(value);
  return Array.isArray(value) ? "a list" : typeof value === "object" && value ? "an object" : String(value);
}

export function vectorOf(list: Json | undefined, where: string): Float64Array {
  if (!Array.isArray(list))
    throw new InputError(`${where} is ${describeValue(list)}. Give a list of numbers.`);
  return new Float64Array(list.length).map((_, i) => {
    const value = numberIn(list[i]);
    if (value === undefined)
      throw new InputError(`${where}: entry ${i + 1} is ${describeValue(list[i])}. Put a number there.`);
    return value;
  });
}

export function matrixOf(list: Json | undefined, where: string): Float64Array[] {
  if (!Array.isArray(list)) throw new InputError(`${where} is ${describeValue(list)}. Give a list of rows.`);
  const rows = list.map((row, i) => vectorOf(row, `${where}, row ${i + 1}`));
  const odd = rows.findIndex((row) => row.length !== rows[0].length);
  if (odd >= 0)
    throw new InputError(
      `${where}: row ${odd + 1} has ${rows[odd].length} entries, but row 1 has ${rows[0].length}. Give every row the same number.`,
    );
  return rows;
}

export function isNested(list: Json | undefined): boolean {
  return Array.isArray(list) && Array.isArray(list[0]);
}

import { InputError } from "../../../errors.js";
import type { AxisSpec } from "../../../histogram/types.js";
import { cellCount, strideOf } from "../../../numerics/grid.js";
import { checkCells, forEachInCOrder, rowsOf } from "../datasets.js";
import { quoted } from "../names.js";
import type { Json } from "./parse.js";

/** Nested lists as one, in the order written, with the length of each level. It may stand where they would. */
export class FlatArray {
  constructor(
    readonly items: Float64Array,
    readonly sizes: number[],
  ) {}
}

/** The number in a value: NaN where it is missing, and undefined where it is something else. */
export function numberIn(value: Json | undefined): number | undefined {
  if (typeof value === "number") return value;
  if (value === null || value === undefined || value === "" || value === "NaN") return NaN;
  if (typeof value === "string" && /^[+-]?inf(inity)?$/i.test(value))
    return value.startsWith("-") ? -Infinity : Infinity;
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
  if (list instanceof FlatArray && list.sizes.length === 1) return list.items;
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
  if (list instanceof FlatArray && list.sizes.length === 2) return rowsOf(list.items, list.sizes[1]);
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

export function depthOf(list: Json | undefined): number {
  return Array.isArray(list) ? 1 + depthOf(list[0]) : 0;
}

export function flatArrayOf(list: Json | undefined, where: string): FlatArray {
  if (list instanceof FlatArray) return list;
  const sizes: number[] = [];
  for (let part = list; Array.isArray(part); part = part[0]) sizes.push(part.length);
  if (sizes.length < 2) return { items: vectorOf(list, where), sizes };
  checkCells(cellCount(sizes), where);
  const items = new Float64Array(cellCount(sizes));
  let filled = 0;
  const visit = (part: Json | undefined, axis: number, place: string): void => {
    if (!Array.isArray(part) || part.length !== sizes[axis])
      throw new InputError(`${where} is not a full ${sizes.join(" × ")} array at ${place}. Give every cell.`);
    if (axis < sizes.length - 1) return part.forEach((inner, k) => visit(inner, axis + 1, `${place}[${k}]`));
    items.set(vectorOf(part, `${where}, at ${place}`), filled);
    filled += part.length;
  };
  visit(list, 0, "");
  return { items, sizes };
}

/** Lists indexed as `list[x][y][z]`, as a histogram without edges. */
export function griddedArrayOf(
  list: Json | undefined,
  where: string,
): { values: Float64Array; axes: AxisSpec[] } {
  const { items, sizes } = flatArrayOf(list, where);
  const values = new Float64Array(items.length);
  const strides = sizes.map((_, axis) => strideOf(sizes, axis));
  forEachInCOrder(sizes, strides, (item, cell) => (values[cell] = items[item]));
  return { values, axes: sizes.map((bins) => ({ bins })) };
}

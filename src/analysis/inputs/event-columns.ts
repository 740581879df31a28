import { InputError } from "../../errors.js";
import { AXIS_NAMES } from "../../histogram/layout.js";
import { nameOf } from "../../histogram/origin.js";
import type { Numbers } from "../../histogram/types.js";
import { counted, grouped } from "../../wording.js";
import { isByAxis } from "../options/by-axis.js";
import type { ByAxis } from "../options/types.js";

/** One axis of a list of events. */
export interface Column {
  name: string;
  /** NaN for an event that has none. */
  values: Float64Array;
  where: string;
}

export function columnsOf(key: string, given: Numbers | ByAxis<Numbers>): Column[] {
  const entries = isByAxis(given)
    ? Object.entries(given).map(([name, values]) => ({
        name,
        values,
        where: nameOf(`${key}.${name}`, values),
      }))
    : [{ name: AXIS_NAMES[0], values: given, where: nameOf(key, given) }];
  const columns = entries.map((entry) => ({ ...entry, values: eventValues(entry.values, entry.where) }));
  checkLengths(columns);
  return columns;
}

export function checkLengths([first, ...others]: readonly Column[]): void {
  const other = others.find(({ values }) => values.length !== first.values.length);
  if (other)
    throw new InputError(
      `${first.where} has ${counted(first.values.length, "value")}, but ${other.where} has ${grouped(other.values.length)}. ` +
        "Give both for every event, with NaN or an empty cell for a miss or a fake.",
    );
}

/** One number for each event, with NaN for one that is missing. */
export function eventValues(values: Numbers, where: string): Float64Array {
  if (values instanceof Float64Array) return values;
  return Float64Array.from(values, (value: unknown, k) => {
    if (value === null || value === undefined) return NaN;
    if (typeof value === "number" || typeof value === "boolean") return Number(value);
    throw new InputError(`${where}: entry ${k + 1} is not a number. Give one number for each event.`);
  });
}

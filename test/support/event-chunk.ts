import { Expressions } from "../../src/formats/events/expression.js";
import { exactAt, integerColumn } from "../../src/formats/read/wide-integers.js";

/**
 * An expression's value in each entry: a number or a flat list. A column has a number, a bigint, a boolean or a list of
 * those for each entry, and `traits` adds to what is known of it.
 */
export function entriesOf(text, given, traits = {}) {
  const columnOf = (entries) => {
    const all = entries.flat(Infinity);
    return {
      ...integerColumn(all.map((value) => (typeof value === "boolean" ? Number(value) : value))),
      counts: Array.isArray(entries[0])
        ? Uint32Array.from(entries, (list) => list.flat(Infinity).length)
        : undefined,
      isBoolean: typeof all[0] === "boolean",
    };
  };
  const columns = new Map(
    Object.entries(given).map(([name, entries]) => [name, { ...columnOf(entries), ...traits[name] }]),
  );
  const entries = Object.values(given)[0].length;
  const evaluate = new Expressions([...columns.keys()], "t").compile("key", text);
  const result = evaluate({ entries, first: 0, earlier: 0, columns });
  // The sign of a zero is of no account.
  const all = Array.from(result.values, (value, k) => (value === 0 ? 0 : exactAt(result, k)));
  return result.counts ? Array.from(result.counts, (count) => all.splice(0, count)) : all;
}

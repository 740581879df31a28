import { InputError } from "../../../errors.js";
import { quoted, someOf } from "../names.js";
import { roleOf, type Role } from "./roles.js";
import { columnNames, columnTitle, type Table } from "./table.js";

// What the columns with a given role hold, for histograms and matrices alike.

export const ERRORS: Role[] = ["error", "variance", "otherError"];

/** The columns of numbers that have one of the roles; `undefined` stands for a name that says nothing. */
export function columnsWithRole(table: Table, ...roles: (Role | undefined)[]): number[] {
  return table.columns.flatMap(({ name, isText }, i) => {
    const role = roleOf(name);
    return roles.includes(role) && (!isText || (role !== undefined && role !== "index")) ? [i] : [];
  });
}

/** The variances from the one column of errors or variances among those `found`, if there is one. */
export async function variancesOf(
  table: Table,
  found = columnsWithRole(table, ...ERRORS),
): Promise<Float64Array | undefined> {
  if (found.length === 0) return undefined;
  const names = columnNames(table.columns);
  if (found.length > 1)
    throw new InputError(
      `${table.name} has several columns of errors: ${someOf(found.map((i) => names[i]))}. Keep only the statistical one.`,
    );
  const role = roleOf(names[found[0]]);
  if (role === "otherError")
    throw new InputError(
      `${table.name}: the column ${quoted(names[found[0]])} may be a relative, one-sided, squared or systematic error. ` +
        'Give the absolute statistical one, headed "error" or "variance", or delete the column.',
    );
  return readVariances(table, found[0], role === "error");
}

export async function readVariances(table: Table, column: number, isError: boolean): Promise<Float64Array> {
  const cells = await table.read([column], "finite");
  const row = cells.values.findIndex((value) => value < 0);
  if (row >= 0)
    throw new InputError(
      `${table.name}, ${cells.place(row)}, ${columnTitle(table.columns, column)}: ` +
        `an uncertainty cannot be ${cells.values[row]}. Write its size, without a sign.`,
    );
  return isError ? cells.values.map((error) => error * error) : cells.values;
}

/** Without edges, the order of the rows is all that places a value. */
export async function checkOrder(
  table: Table,
  labels = columnsWithRole(table, "index", "low", "high", "edge", "centre"),
): Promise<void> {
  for (const column of labels) {
    const cells = await table.read([column], "finite");
    const { values } = cells;
    const isIndex =
      roleOf(table.columns[column].name) === "index" && values[0] <= 1 && values.every(Number.isInteger);
    const row = values.findIndex(
      (value, i) => i > 0 && (isIndex ? value !== values[i - 1] + 1 : value <= values[i - 1]),
    );
    if (row >= 0)
      throw new InputError(
        `${table.name}, ${cells.place(row)}, ${columnTitle(table.columns, column)}: ${values[row]} follows ` +
          `${values[row - 1]}. List every bin once and in order, the empty ones too.`,
      );
  }
}

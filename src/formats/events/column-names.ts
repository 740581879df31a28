import { didYouMean } from "../../suggest.js";
import type { EventTable } from "../data-file.js";
import { quoted, someOf } from "../read/names.js";
import { ExpressionFault } from "../../expressions/syntax.js";

export type OtherNames = Pick<EventTable, "unusable" | "elsewhere">;

/** By its whole name, or as ROOT allows: by the end of its path, with dots for slashes. */
export function columnsNamed(columns: readonly string[], name: string): string[] {
  const dotted = (path: string): string => `.${path.replaceAll("/", ".")}`;
  return columns.includes(name) ? [name] : columns.filter((own) => dotted(own).endsWith(dotted(name)));
}

/** The one column that a name means, if any does. An unusable one counts, lest a namesake stand in for it. */
export function columnNamed(
  columns: readonly string[],
  { unusable }: OtherNames,
  name: string,
  at?: number,
): string | undefined {
  const matches = columnsNamed([...new Set([...columns, ...(unusable?.keys() ?? [])])], name);
  if (matches.length > 1)
    throw new ExpressionFault(
      `${quoted(name)} could be ${someOf(matches)}. Name one in full, in backticks.`,
      at,
    );
  const [match] = matches;
  if (match === undefined || columns.includes(match)) return match;
  throw new ExpressionFault(`${quoted(match)} cannot be used: ${unusable!.get(match)}.`, at);
}

export function noColumn(
  columns: readonly string[],
  { elsewhere }: OtherNames,
  name: string,
  at?: number,
): ExpressionFault {
  if (name.endsWith("$"))
    return new ExpressionFault(
      `there is no variable ${name}. There are Entry$, LocalEntry$ and Iteration$, and Length$(x) counts elements.`,
      at,
    );
  const hint = didYouMean(name, columns) || ` There are ${someOf(columns)}.`;
  return new ExpressionFault(
    `there is no column ${quoted(name)}.${hint}${elsewhere ? ` ${elsewhere}` : ""}`,
    at,
  );
}

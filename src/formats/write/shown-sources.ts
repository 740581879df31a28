import { group as groupBy, max } from "d3-array";
import { counted } from "../../wording.js";
import type { Budget, ListedSource } from "./budget.js";

const MOST_COLUMNS = 12;

/** The columns of a table of sources. Where there are many, or `byGroup`, a group is one. The smallest of many are one together. */
export function shownSources(
  sources: ListedSource[],
  budgets: (Budget | undefined)[],
  byGroup = false,
): ListedSource[] {
  if (!byGroup && sources.length <= MOST_COLUMNS) return sources;
  const parts = [...groupBy(sources, (source) => source.group ?? ownerOf(source)).values()].map((members) => {
    const [first] = members;
    const name = first.group === undefined ? ownerOf(first) : counted(countOf(members), "source");
    const column = members.length === 1 ? first : together(members, first.group, name);
    const size = max(budgets, (budget, k) => budget && Math.abs(column.values[k]) / budget.halfWidth) ?? 0;
    return { members, column, size };
  });
  const ranked = parts.toSorted((one, other) => other.size - one.size);
  if (ranked.length <= MOST_COLUMNS) return ranked.map(({ column }) => column);
  const rest = ranked.slice(MOST_COLUMNS - 1).flatMap(({ members }) => members);
  return [
    ...ranked.slice(0, MOST_COLUMNS - 1).map(({ column }) => column),
    together(rest, undefined, `${countOf(rest)} others`),
  ];
}

/** A systematic can have further terms beside its shift, which are named after it. */
export function ownerOf({ name }: ListedSource): string {
  return name.replace(/, (asymmetry|noise)$/, "");
}

function countOf(members: ListedSource[]): number {
  return new Set(members.map(ownerOf)).size;
}

function together(members: ListedSource[], group: string | undefined, name: string): ListedSource {
  const values = members[0].values.map((_, k) => Math.hypot(...members.map((member) => member.values[k])));
  return { name, group, values, isSigned: false };
}

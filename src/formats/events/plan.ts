import { missingWeight } from "../../analysis/inputs/selection.js";
import { isByAxis } from "../../analysis/options/by-axis.js";
import { type LevelName, SELECTIONS } from "../../analysis/options/event-lists.js";
import { InputError } from "../../errors.js";
import { LIMITS } from "../../limits.js";
import { expressionText } from "../analysis-file/expressions.js";
import type { Locate } from "../analysis-file/locate.js";
import { Reference } from "../analysis-file/reference.js";
import type { EventTable } from "../data-file.js";
import { columnsNamed } from "./expression.js";
import { type Partners, partnersOf } from "./partners.js";
import { type PlannedTable, tableAt, type Tables, tablesOf } from "./tables.js";

/** Weights are for the truth tree, and for the reco tree in entries that have no partner. */
export type Tree = "truth" | "weights" | "reco";

/** An expression, with the key that gave it. */
export interface Formula {
  key: string;
  text: string;
  /** The value that means absent in it. */
  missing?: number;
  /** Which of two trees it is for. */
  tree?: Tree;
  /** For a vector with a weight for each universe: which one, of how many. */
  element?: { index: number; of: number };
}

export interface Weighting {
  weight?: Formula;
  recoWeight?: Formula;
}

/** The values of the events at one level: truth, reco, or the only one of a list. */
export interface PlannedLevel {
  name: LevelName;
  /** An axis has no name where it is the only one. */
  axes: (Formula & { name?: string })[];
  selection?: Formula;
}

/** The tables that one pass goes through. */
export interface EventSource {
  from: Tables;
  /** Where the truth is in tables of its own. */
  truth?: { from: Tables; partners: Partners[]; matchBy?: Formula[] };
  locate: Locate;
  /** Where the branches were named one by one: the column of each such source. */
  branches?: Map<string, string>;
  /** How many events may be held, where that is not for the analysis's allowance to say. */
  mostHeld?: number;
}

/** How to get events out of the entries of a source. */
export interface EventPlan extends Weighting {
  key: string;
  levels: PlannedLevel[];
  missing?: number;
  /** There is a list for each: what replaces the plan's own weights in it. The first list has the cut flow. */
  weightings: Weighting[];
}

export type WrittenList = Record<string, unknown>;

/** The source of a list that has `from`. */
export async function sourceFrom(key: string, list: WrittenList, locate: Locate): Promise<EventSource> {
  const from = await tablesOf(`${key}.from`, list.from, locate);
  if (!list.truthFrom) return { from, locate };
  const truth = await tablesOf(`${key}.truthFrom`, list.truthFrom, locate);
  const matchBy = (list.matchBy as string[] | undefined)?.map((text) => ({ key: `${key}.matchBy`, text }));
  return { from, locate, truth: { from: truth, matchBy, partners: partnersOf(from, truth, !matchBy) } };
}

export function tablesIn({ from, truth }: EventSource): PlannedTable[] {
  return [...from.list, ...(truth?.from.list ?? [])];
}

/** One pass serves sources of the same tables, once it knows the branches that each has named. */
export function joinedSource(sources: readonly EventSource[]): EventSource {
  return { ...sources[0], branches: new Map(sources.flatMap(({ branches }) => [...(branches ?? [])])) };
}

export const hasAxes = (part: unknown): part is WrittenList => !(part instanceof Reference) && isByAxis(part);

/**
 * The source of a list that names branches of one tree, where reading each by itself will not do: their vectors have to
 * be paired or kept by their events, or they are too many to hold, or the tree's weight has to reach what `sides` replace.
 */
export async function sourceOfBranches(
  key: string,
  list: WrittenList,
  sides: readonly WrittenList[],
  locate: Locate,
): Promise<EventSource | undefined> {
  const parts = [list, ...sides]
    .flatMap((keys) => Object.entries(keys))
    .flatMap(([name, part]) => (name === "missing" ? [] : hasAxes(part) ? Object.values(part) : [part]));
  if (!parts.every((part) => part instanceof Reference)) return undefined;
  const tree = /^.*?:.+?(?=\/[^/]*$)/.exec(parts[0].source)?.[0];
  if (!tree || !parts.every(({ source }) => source.startsWith(`${tree}/`))) return undefined;
  const names = parts.map(({ source }) => source.slice(tree.length + 1));
  try {
    const from = await tablesOf(key, new Reference(tree, "events"), locate);
    let [entries, isNeeded] = [0, false];
    for (const { source } of from.list) {
      const table = await tableAt(source, locate);
      const isFirst = entries === 0;
      entries += table.entries;
      // Read by itself, a branch with no values is an error.
      isNeeded ||= table.entries === 0 && from.list.length > 1;
      if (table.entries === 0) continue;
      isNeeded ||= (table.weight ?? 1) !== 1 && sides.length > 0;
      const columns = names.map((name) => columnsNamed(table.columns, name));
      if (columns.some(({ length }) => length !== 1)) return undefined;
      isNeeded ||=
        isFirst && (parts.length > 1 || table.entries > 1) && (await hasVectors(table, columns.flat()));
    }
    if (!isNeeded && entries <= LIMITS.events) return undefined;
    const branches = new Map(parts.map(({ source }, k) => [source, `\`${names[k]}\``]));
    return { from, locate, branches, mostHeld: entries > LIMITS.events ? 0 : LIMITS.events };
  } catch (error) {
    // Reading each source by itself will name the fault, if it is one.
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

async function hasVectors(table: EventTable, columns: string[]): Promise<boolean> {
  for await (const chunk of table.chunks([...new Set(columns)]))
    return [...chunk.columns.values()].some(({ counts }) => counts);
  return false;
}

function formulaOf(key: string, written: unknown, tree: Tree, missing?: number): Formula | undefined {
  if (written === undefined) return undefined;
  const text = expressionText(written);
  if (text === undefined)
    throw new InputError(
      `${key} is a list, but with from it must be an expression in the columns, such as pt / 1000.`,
    );
  return { key, text, missing, tree };
}

export function weightingOf(key: string, keys: WrittenList, missing: number | undefined): Weighting {
  return {
    weight: formulaOf(`${key}.weight`, keys.weight, "weights", missingWeight(missing)),
    recoWeight: formulaOf(`${key}.recoWeight`, keys.recoWeight, "reco", missingWeight(missing)),
  };
}

export function planOf(key: string, list: WrittenList, weighting: Weighting = {}): EventPlan {
  const missing = list.missing as number | undefined;
  const level = (name: LevelName): PlannedLevel => {
    const given = list[name];
    const tree = name === "reco" ? name : "truth";
    const axes = hasAxes(given)
      ? Object.entries(given).map(([axis, part]) => ({
          ...formulaOf(`${key}.${name}.${axis}`, part, tree, missing)!,
          name: axis,
        }))
      : [formulaOf(`${key}.${name}`, given, tree, missing)!];
    return {
      name,
      axes,
      selection: formulaOf(`${key}.${SELECTIONS[name]}`, list[SELECTIONS[name]], tree),
    };
  };
  return {
    key,
    levels: "values" in list ? [level("values")] : [level("truth"), level("reco")],
    ...weightingOf(key, list, missing),
    missing,
    weightings: [weighting],
  };
}

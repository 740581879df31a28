import { group } from "d3-array";
import { isByAxis } from "../../analysis/options/by-axis.js";
import { InputError } from "../../errors.js";
import { LIMITS } from "../../limits.js";
import { listed } from "../../wording.js";
import { expressionText } from "../analysis-file/expressions.js";
import { Reference } from "../analysis-file/reference.js";
import { type Locate, underKey } from "../analysis-file/locate.js";
import type { EventTable } from "../data-file.js";
import { columnsNamed } from "./expression.js";

/** An expression, with the key that gave it. */
export interface Formula {
  key: string;
  text: string;
  /** For a vector with a weight for each universe: which one, of how many. */
  element?: { index: number; of: number };
}

export interface Weighting {
  weight?: Formula;
  recoWeight?: Formula;
}

/** The values of the events at one level: truth, reco, or the only one of a list. */
export interface PlannedLevel {
  name: "truth" | "reco" | "values";
  /** An axis has no name where it is the only one. */
  axes: (Formula & { name?: string })[];
  selection?: Formula;
}

/** How to get a list of events out of tables. */
export interface EventPlan extends Weighting {
  key: string;
  tables: { source: string; scale: number }[];
  /** The tables as they were written. */
  from: string;
  levels: PlannedLevel[];
  missing?: number;
  /** The other weights of the same events that systematics ask for. */
  variants: Weighting[];
  locate: Locate;
  /** Where the branches were named one by one: the column of each such source. */
  branches?: Map<string, string>;
  /** How many events may be held, where that is not for the analysis's allowance to say. */
  mostHeld?: number;
}

export type WrittenList = Record<string, unknown>;

type Sample = Reference | { source: Reference; scale?: number };

/** The plan of a list that has `from`. */
export async function planFrom(key: string, list: WrittenList, locate: Locate): Promise<EventPlan> {
  const samples = ([list.from].flat() as Sample[]).map((one) =>
    one instanceof Reference ? { source: one } : one,
  );
  const tables: EventPlan["tables"] = [];
  for (const { source, scale = 1 } of samples)
    for (const match of await underKey(`${key}.from`, () => locate.expand(source.source)))
      tables.push({ source: match, scale });
  const twice = [...group(tables, ({ source }) => source)].find(([, named]) => named.length > 1)?.[0];
  if (twice !== undefined)
    throw new InputError(
      `${key}.from names ${twice} twice, so its events would count twice. Narrow the patterns, or give it one scale.`,
    );
  const from = samples.map(({ source, scale = 1 }) => source.source + (scale === 1 ? "" : ` × ${scale}`));
  return { ...formulasOf(key, list), tables, from: listed(from, 4), locate };
}

/**
 * The plan of a list that names branches of one tree, where reading each by itself will not do: their vectors have to
 * be paired, or they are too many to hold, or the tree's weight has to reach `sideWeights`.
 */
export async function planOfBranches(
  key: string,
  list: WrittenList,
  sideWeights: readonly unknown[],
  locate: Locate,
): Promise<EventPlan | undefined> {
  const own = Object.entries(list).flatMap(([name, part]) =>
    name === "missing" ? [] : part instanceof Reference || !isByAxis(part) ? [part] : Object.values(part),
  );
  const parts = [...own, ...sideWeights];
  if (!parts.every((part) => part instanceof Reference)) return undefined;
  const from = /^.*?:.+?(?=\/[^/]*$)/.exec(parts[0].source)?.[0];
  if (!from || !parts.every(({ source }) => source.startsWith(`${from}/`))) return undefined;
  const names = parts.map(({ source }) => source.slice(from.length + 1));
  try {
    const tables = (await locate.expand(from)).map((source) => ({ source, scale: 1 }));
    let [entries, isNeeded] = [0, false];
    for (const [k, { source }] of tables.entries()) {
      const table = await tableAt(source, locate);
      entries += table.entries;
      isNeeded ||= (table.weight ?? 1) !== 1 && sideWeights.length > 0;
      const columns = names.map((name) => columnsNamed(table.columns, name));
      if (columns.some(({ length }) => length !== 1)) return undefined;
      isNeeded ||= k === 0 && parts.length > 1 && (await hasVectors(table, columns.flat()));
    }
    if (!isNeeded && entries <= LIMITS.events) return undefined;
    const branches = new Map(parts.map(({ source }, k) => [source, `\`${names[k]}\``]));
    const mostHeld = entries > LIMITS.events ? 0 : LIMITS.events;
    return { ...formulasOf(key, list), tables, from, locate, branches, mostHeld };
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

export async function tableAt(source: string, locate: Locate): Promise<EventTable> {
  const { file, object } = await locate(source);
  if (!file.events)
    throw new InputError(
      `${source} (${file.format}) has no columns of events. Name a tree or a table, or leave out from.`,
    );
  return file.events(object);
}

export function formulaOf(key: string, written: unknown): Formula | undefined {
  if (written === undefined) return undefined;
  const text = expressionText(written);
  if (text === undefined)
    throw new InputError(
      `${key} is a list, but with from it must be an expression in the columns, such as pt / 1000.`,
    );
  return { key, text };
}

function formulasOf(key: string, list: WrittenList): Omit<EventPlan, "tables" | "from" | "locate"> {
  const formula = (name: string): Formula | undefined => formulaOf(`${key}.${name}`, list[name]);
  const level = (name: PlannedLevel["name"], selection: string): PlannedLevel => {
    const given = list[name];
    const axes =
      given instanceof Reference || !isByAxis(given)
        ? [formula(name)!]
        : Object.entries(given).map(([axis, part]) => ({
            ...formulaOf(`${key}.${name}.${axis}`, part)!,
            name: axis,
          }));
    return { name, axes, selection: formula(selection) };
  };
  return {
    key,
    levels:
      "values" in list
        ? [level("values", "selection")]
        : [level("truth", "truthSelection"), level("reco", "recoSelection")],
    weight: formula("weight"),
    recoWeight: formula("recoWeight"),
    missing: list.missing as number | undefined,
    variants: [],
  };
}

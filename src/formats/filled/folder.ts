import { Document, isCollection, isMap, isPair, isScalar, visit } from "yaml";
import { divisorOf } from "../../analysis/options/divisor.js";
import type { CoverageOptions } from "../../analysis/options/types.js";
import { InputError } from "../../errors.js";
import { originOf } from "../../histogram/origin.js";
import type { Dataset } from "../../histogram/types.js";
import { hasMeasurements, underName } from "../../measurements/keys.js";
import type { MeasurementsOptions } from "../../measurements/types.js";
import type { Warning } from "../../warnings.js";
import { listsIn, withFilledLists } from "./filling.js";
import { type FilledList, isFilledList } from "./lists.js";
import { kindUnder } from "./source.js";
import { HistogramsWriter } from "./writer.js";

type Keys = Record<string, unknown>;

export const HISTOGRAMS = "histograms.npz";
/** Keys that would only lengthen the name of an object. */
const UNNAMED = ["measurements", "channels", "source", "universes"];

export interface FilledFolder {
  histograms: Uint8Array;
  /** The analysis, with those histograms as its only sources. */
  yaml: string;
  warnings: Warning[];
}

/**
 * The files that give the result of a loaded analysis without its events.
 * `studies` has the keys that only `coverage` reads, by the name of their measurement.
 */
export function filledFolder(
  options: CoverageOptions | MeasurementsOptions,
  studies: ReadonlyMap<string | undefined, object> = new Map(),
): FilledFolder {
  const [naming, warnings] = [new Naming(), [] as Warning[]];
  let hasEvents = false;
  const fill = (analysis: CoverageOptions, name?: string): Keys => {
    if (listsIn(analysis).some(isFilledList))
      throw new InputError(
        "The analysis has events that were filled already. Unfold it as it is, or fill the analysis that has all the events.",
      );
    const { filled, warnings: own } = withFilledLists(analysis);
    hasEvents ||= listsIn(filled).some(isFilledList);
    const prefix = name === undefined ? "" : `In ${name}: `;
    warnings.push(...own.map((one) => ({ ...one, message: prefix + one.message })));
    return naming.written({ ...filled, ...studies.get(name) }, name === undefined ? [] : [name], "") as Keys;
  };
  let keys: Keys;
  if (hasMeasurements(options)) {
    const { measurements, ...whole } = options;
    const each = Object.entries(measurements as Record<string, CoverageOptions>).map(
      ([name, own]) => [name, underName(name, () => fill(own, name))] as const,
    );
    keys = withCommonKeysOnTop(whole, each);
  } else keys = fill(options);
  if (!hasEvents)
    throw new InputError(
      "The analysis has no events to fill: its inputs are histograms. Unfold it as it is.",
    );
  return { histograms: naming.writer.finish(), yaml: yamlOf(keys), warnings };
}

/** Puts each input into the archive, under a name that is made of its keys. */
class Naming {
  readonly writer = new HistogramsWriter();
  private readonly taken = new Set<string>();

  /** `path` has the names that lead to the value, and `key` is as messages write it. */
  written(value: unknown, path: string[], key: string): unknown {
    if (typeof value !== "object" || value === null) return value;
    const inFile = (name: string): string => `${HISTOGRAMS}:${name}`;
    if (isFilledList(value)) return inFile(this.list(value, path, key));
    if (kindUnder(key) === "universes" && areFilledSides(value)) return inFile(this.universes(value, path));
    const origin = originOf(value);
    if (origin && key.endsWith(".divideBy")) return divisorOf([value as Dataset], key);
    if (origin) {
      const name = this.name(path);
      this.writer.addCopy(name, value, origin);
      return inFile(name);
    }
    if ("length" in value)
      return Array.from(value as (Keys | null)[], (part, k) =>
        this.written(part, [...path, typeof part?.name === "string" ? part.name : String(k)], `${key}[${k}]`),
      );
    const parts = Object.entries(value).filter(([, part]) => part !== undefined);
    return Object.fromEntries(
      parts.map(([name, part]) => [
        name,
        this.written(part, UNNAMED.includes(name) ? path : [...path, name], `${key}.${name}`),
      ]),
    );
  }

  private list(list: FilledList, path: string[], key: string): string {
    const name = this.name(path);
    this.writer.addList(name, list, kindUnder(key) === "truth" ? "truth" : "reco");
    return name;
  }

  private universes(sides: Record<string, FilledList>[], path: string[]): string {
    const name = this.name(path);
    const names = sides.map((side, u) =>
      Object.entries(side).map(
        ([key, list]) => [key, this.list(list, [...path, String(u), key], key)] as const,
      ),
    );
    this.writer.addUniverses(name, names.map(Object.fromEntries<string>));
    return name;
  }

  /** Users' names may hold what a source would read as a pattern, or YAML as a list. */
  private name(path: string[]): string {
    const plain = path.map((part) => part.replace(/[^\p{L}\p{N}_+-]+/gu, "_") || "_").join("/");
    let name = plain;
    for (let k = 2; this.taken.has(name); k++) name = `${plain}-${k}`;
    this.taken.add(name);
    return name;
  }
}

function areFilledSides(value: object): value is Record<string, FilledList>[] {
  const isSide = (side: object): boolean => !("length" in side) && Object.values(side).every(isFilledList);
  return (
    Array.isArray(value) && (value as object[]).every((side) => typeof side === "object" && isSide(side))
  );
}

/** So that a level or a bend is edited in one place. A title at the top would be that of the whole. */
function withCommonKeysOnTop(whole: object, each: (readonly [string, Keys])[]): Keys {
  const isCommon = ([key, value]: [string, unknown]): boolean =>
    key !== "title" && each.every(([, own]) => JSON.stringify(own[key]) === JSON.stringify(value));
  const common = Object.fromEntries(each.length > 1 ? Object.entries(each[0][1]).filter(isCommon) : []);
  const own = each.map(([name, keys]) => [
    name,
    Object.fromEntries(Object.entries(keys).filter(([key]) => !(key in common))),
  ]);
  return { ...common, measurements: Object.fromEntries(own) as Keys, ...whole };
}

/** Lists of numbers or words, and short maps in lists, each take one line. */
function yamlOf(keys: Keys): string {
  const document = new Document(keys, { aliasDuplicateObjects: false });
  visit(document, {
    Collection(place, node) {
      const isFlat = node.items.every((item) => isScalar(isPair(item) ? item.value : item));
      if (isCollection(node) && isFlat && node !== document.contents)
        node.flow = !isMap(node) || node.items.length <= (typeof place === "number" ? 3 : 2);
    },
  });
  return document.toString({ lineWidth: 0, flowCollectionPadding: false });
}

import { blinded } from "../../analysis/options/blinded.js";
import { RIVALS } from "../../analysis/options/channels.js";
import { hasListKeys, mapEventLists } from "../../analysis/options/event-lists.js";
import { COVERAGE_KEYS } from "../../analysis/options/schema.js";
import type { CoverageOptions } from "../../analysis/options/types.js";
import { InputError } from "../../errors.js";
import { sumOf, type Term } from "../../histogram/arithmetic.js";
import { originOf, recordOrigin } from "../../histogram/origin.js";
import type { Dataset, Numbers } from "../../histogram/types.js";
import { reportPhase } from "../../progress.js";
import { counted } from "../../wording.js";
import { checksumOf } from "../checksum.js";
import { FILLED_FORMAT, type Purpose } from "../data-file.js";
import type { Order } from "../events/orders.js";
import { NoValues } from "../read/names.js";
import { joinedEvents, withTreeWeight } from "../read/root/tree-weight.js";
import type { Resolver } from "./channels.js";
import { withDivisors } from "./divisors.js";
import { refuseVaryingFilled } from "./expressions.js";
import { type Locate, underKey } from "./locate.js";
import { expanded } from "./patterns.js";
import { type Place, placeOf, refuseRepeats } from "./places.js";
import { Reference } from "./reference.js";

/** The keys for an unfolding, which reads no file of a study. A stand-in for `truth` lets it say so where `generated` may be meant. */
export function withoutStudy(keys: Record<string, unknown>): Record<string, unknown> {
  const own = Object.fromEntries(Object.entries(keys).filter(([key]) => !COVERAGE_KEYS.includes(key)));
  return typeof keys.truth === "object" && !keys.generated ? { ...own, truth: [0] } : own;
}

/** The keys of a file that the options leave standing. */
export function withoutOverridden(
  keys: Record<string, unknown>,
  options: Record<string, unknown>,
): Record<string, unknown> {
  const replaced = Object.keys(options).flatMap((key) => RIVALS.find((pair) => pair.includes(key)) ?? key);
  return Object.fromEntries(Object.entries(keys).filter(([key]) => !replaced.includes(key)));
}

/**
 * Reads every file that checked keys refer to, and remembers where each input came from.
 * `elsewhere` finds the files of the keys that it names. `allowance` is the numbers that events may take in memory.
 * With `orders`, the lists that are too long to hold are left for the caller to fill, together with others.
 */
export async function resolveKeys(
  given: Record<string, unknown>,
  locate: Locate,
  {
    elsewhere = {},
    allowance,
    orders,
  }: { elsewhere?: Record<string, Locate>; allowance?: number; orders?: Order[] } = {},
): Promise<CoverageOptions> {
  const keys = blinded(given);
  const locateFor = (key: string): Locate => elsewhere[/^\w+/.exec(key)![0]] ?? locate;
  const ordered = orders ?? [];
  const resolve: Resolver = (...parts) => resolveOne(ordered, ...parts);
  const options = await (keys.channels
    ? (await import("./channels.js")).resolveChannels(keys, locateFor, allowance, resolve)
    : resolve(keys, locateFor, allowance));
  if (!orders) await fillOrdered(ordered);
  return options;
}

export async function fillOrdered(orders: readonly Order[]): Promise<void> {
  if (orders.length > 0) await (await import("../events/orders.js")).fillOrders(orders);
}

async function resolveOne(
  orders: Order[],
  ...[keys, locateFor, allowance, binned = (options) => options]: Parameters<Resolver>
): Promise<CoverageOptions> {
  refuseVaryingFilled(keys);
  let hasLists = false;
  mapEventLists(keys, (list) => ((hasLists = true), list));
  const events = hasLists ? new (await import("../events/lists.js")).EventReading(locateFor) : undefined;
  const resolve = async (value: unknown, key: string): Promise<unknown> => {
    if (value instanceof Reference) return underKey(key, () => read(value, locateFor(key), key));
    if (typeof value !== "object" || value === null || originOf(value)) return value;
    const isList = Array.isArray(value);
    if (isList && (typeof value[0] !== "object" || value[0] === null || Array.isArray(value[0])))
      return value;
    const parts: [string, unknown][] = [];
    for (const [name, part] of Object.entries(value))
      parts.push([name, await resolve(part, isList ? `${key}[${name}]` : key ? `${key}.${name}` : name)]);
    if (isList) return parts.map(([, part]) => part);
    return key ? withTreeWeights(Object.fromEntries(parts), key) : Object.fromEntries(parts);
  };
  const divided = (await withDivisors(keys, "", locateFor)) as typeof keys;
  const options = (await resolve(
    (await events?.gather(divided, allowance)) ?? divided,
    "",
  )) as CoverageOptions;
  orders.push(...(events?.orders(options, () => binned(options)) ?? []));
  return options;
}

function withTreeWeights(keys: Record<string, unknown>, key: string): Record<string, unknown> {
  const weighted = withTreeWeight(keys, key);
  if (!keys.recoWeight) return weighted;
  return { ...weighted, recoWeight: withTreeWeight({ ...keys, weight: keys.recoWeight }, key).weight };
}

async function read({ source, purpose }: Reference, locate: Locate, key: string): Promise<object> {
  const matches = await expanded(source, locate);
  const isPattern = matches.length > 1 || matches[0] !== source;
  if (isPattern && purpose !== "filled") return readAll(source, matches, purpose, locate);
  reportPhase(`Reading ${source}`);
  const located = isPattern ? undefined : await locate(source);
  if (!located || purpose === "filled" || located.file.format === FILLED_FORMAT)
    return (await import("../filled/source.js")).readFilled(key, source, purpose, located);
  const { file, object, sha256: whole } = located;
  const found = await file.read(object, purpose);
  const dataset = unwrapped(found);
  recordOrigin(
    dataset,
    whole ? { source, sha256: whole } : { source, sha256: checksumOf(dataset), hashed: "values" },
  );
  return dataset;
}

/** Adds the histograms of a pattern's files as hadd does, or joins their events. */
async function readAll(
  pattern: string,
  sources: readonly string[],
  purpose: Purpose,
  locate: Locate,
): Promise<Dataset> {
  if (sources.length > 1 && (purpose === "edges" || purpose === "efficiency"))
    throw new InputError(
      `${pattern} names ${counted(sources.length, "file")}, and ${purpose === "edges" ? "edges" : "efficiencies"} cannot be added. Name one.`,
    );
  const places: Place[] = [];
  for (const source of sources) places.push(await placeOf(source, locate));
  refuseRepeats(places, pattern);
  const parts: Term[] = [];
  for (const [k, where] of sources.entries()) {
    reportPhase(`Reading ${pattern}`, k, sources.length);
    const { file, object } = await locate(where);
    const found = await file.read(object, purpose).catch(async (error: unknown) => {
      const mayBeEmpty = purpose === "events" && (parts.length > 0 || k + 1 < sources.length);
      if (!(mayBeEmpty && (error instanceof NoValues || (await file.list()).length === 0))) throw error;
    });
    if (!found) continue;
    parts.push({ dataset: unwrapped(found), scale: 1, where });
    if (purpose !== "events" && k > 0) parts.splice(0, 2, { ...parts[0], dataset: sumOf(parts) });
  }
  // An origin is kept by identity, and the file's own object may be named elsewhere too.
  const dataset = purpose === "events" ? joinedEvents(parts) : sumOf(parts);
  recordOrigin(dataset, { source: pattern, sha256: checksumOf(dataset), hashed: "values" });
  return dataset;
}

/** A histogram with nothing but its contents would pass for a list of events. */
function unwrapped(found: Dataset): Dataset {
  return hasListKeys(found) ? (found as { values: Numbers }).values : found;
}

import { divisorOf, sumOfContents } from "../../analysis/options/divisor.js";
import { InputError } from "../../errors.js";
import { type Origin, recordOrigin } from "../../histogram/origin.js";
import type { Dataset } from "../../histogram/types.js";
import { checksumOf } from "../checksum.js";
import { type Locate, partsOf, underKey } from "./locate.js";
import { expanded, objectsMatching } from "./patterns.js";
import { type Place, placeOf } from "./places.js";
import { Reference } from "./reference.js";

/** As it is written: an object in each of the sample's files, a source of its own, or the numbers. */
export type Divisor = string | Reference | number | Dataset;

/** The sum of a `divideBy` over the files that hold these places, each of them once. */
export async function readDivisor(
  divisor: Divisor,
  sample: readonly Place[],
  key: string,
  locate: Locate,
): Promise<{ total: number; parts: Origin[] }> {
  const parts: Origin[] = [];
  if (typeof divisor !== "string" && !(divisor instanceof Reference))
    return { total: divisorOf([divisor], key), parts };
  const sums: number[] = [];
  await underKey(key, async () => {
    if (typeof divisor === "string") {
      const sources = [...new Map(sample.map(({ file, source }) => [file, source])).values()];
      const part = (): Promise<number[]> => sumsIn(sources, divisor, locate);
      const work = { phase: `Reading ${key}`, description: divisor, sources, bytes: [0], part };
      for await (const found of partsOf(locate, work)) for (const one of found) sums.push(one);
      return;
    }
    for (const source of await expanded(divisor.source, locate)) {
      const { file, object, sha256 } = await locate(source);
      sums.push(sumOfContents(await file.read(object), source));
      parts.push(
        sha256 ? { source, sha256 } : { source, sha256: checksumOf(sums.slice(-1)), hashed: "values" },
      );
    }
  });
  return {
    total: divisorOf(sums, `${key} (${divisor instanceof Reference ? divisor.source : divisor})`),
    parts,
  };
}

async function sumsIn(sources: readonly string[], object: string, locate: Locate): Promise<number[]> {
  const sums: number[] = [];
  for (const source of sources) {
    const { file } = await locate(source, false);
    // A file with nothing in it has no weights either.
    if ((await file.list()).length === 0) continue;
    for (const name of await objectsMatching(file, object))
      sums.push(sumOfContents(await file.read(name), source));
  }
  return sums;
}

/** The keys with the sum in place of each `divideBy` that names an object. Those in a `from` are read with its tables. */
export async function withDivisors(
  value: unknown,
  key: string,
  locateFor: (key: string) => Locate,
): Promise<unknown> {
  if (!hasParts(value)) return value;
  const isList = Array.isArray(value);
  const parts: [string, unknown][] = [];
  for (const [name, part] of Object.entries(value)) {
    const inner = isList ? `${key}[${name}]` : key ? `${key}.${name}` : name;
    if (name === "divideBy" && "source" in value && (typeof part === "string" || part instanceof Reference))
      parts.push([name, await sumFor(part, value.source, inner, locateFor(inner))]);
    else
      parts.push([
        name,
        ["from", "truthFrom"].includes(name) ? part : await withDivisors(part, inner, locateFor),
      ]);
  }
  return isList ? parts.map(([, part]) => part) : Object.fromEntries(parts);
}

async function sumFor(
  divisor: string | Reference,
  source: unknown,
  key: string,
  locate: Locate,
): Promise<Dataset> {
  const places: Place[] = [];
  for (const reference of referencesIn(source))
    for (const match of await underKey(key, () => locate.expand(reference.source)))
      places.push(await placeOf(match, locate));
  if (typeof divisor === "string" && places.length === 0)
    throw new InputError(
      `${key} names an object in the sample's files, but its source is no file. Give the sum as a number.`,
    );
  const { total, parts } = await readDivisor(divisor, places, key, locate);
  const [sum, written] = [Float64Array.of(total), typeof divisor === "string" ? divisor : divisor.source];
  recordOrigin(sum, { source: written, sha256: "", parts, written });
  return sum;
}

function referencesIn(value: unknown): Reference[] {
  if (value instanceof Reference) return [value];
  return hasParts(value) ? Object.values(value).flatMap(referencesIn) : [];
}

/** Keys or a list of them, and not numbers. */
function hasParts(value: unknown): value is object {
  if (typeof value !== "object" || value === null || value instanceof Reference) return false;
  return (
    !Array.isArray(value) || (typeof value[0] === "object" && value[0] !== null && !Array.isArray(value[0]))
  );
}

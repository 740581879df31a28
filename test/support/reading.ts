import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { InputError } from "../../src/errors.js";
import { openFile } from "../../src/formats/open-file.js";
import { samplePath, simulateEvents } from "./sample-analysis.js";

/** With arrays in place of typed arrays, to compare with literals. */
export function plain(value) {
  if (typeof value !== "object") return value;
  if ("length" in value) return Array.from(value, plain);
  return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, plain(member)]));
}

export const total = (values) =>
  plain(values)
    .flat()
    .reduce((sum, value) => sum + value, 0);
export const inRange = (bins) => bins.slice(1, -1).map((bin) => (Array.isArray(bin) ? inRange(bin) : bin));
export const sampleBytes = (name) => readFileSync(samplePath(name));

/** Reads text, bytes or a byte source as a file called `name`. */
export async function readAs(name, content, object, purpose) {
  const file = await openFile(name, typeof content === "string" ? Buffer.from(content) : content);
  return plain(await file.read(object, purpose));
}

export const readSample = (name, object, purpose) => readAs(name, sampleBytes(name), object, purpose);

/** The message of the input error that a promise must end in. */
export async function refusal(promise) {
  const error = await promise.catch((error) => error);
  expect(error).toBeInstanceOf(InputError);
  return error.message;
}

/** Logarithms and cosines may differ in their last digit from those that wrote the samples. */
export const rounded = (values) => values.map((value) => value.toFixed(9));
export const sampleEvents = (key) => rounded(simulateEvents(300, 3).map((event) => event[key]));

/** For each column, a number or a list for each entry. */
export async function eventsOf(file, names, object) {
  const found = Object.fromEntries(names.map((name) => [name, []]));
  for await (const { entries, columns } of (await file.events(object)).chunks(names))
    for (const [name, { values, counts }] of columns) {
      expect(counts ?? values).toHaveLength(entries);
      for (let entry = 0, at = 0; entry < entries; entry++)
        found[name].push(counts ? Array.from(values.subarray(at, (at += counts[entry]))) : values[entry]);
    }
  return found;
}

/** A column's values with all their digits, as text. */
export async function digitsOf(file, name, object) {
  const found = [];
  for await (const { columns } of (await file.events(object)).chunks([name])) {
    const { values, remainders } = columns.get(name);
    values.forEach((value, k) =>
      found.push(String(Number.isInteger(value) ? BigInt(value) + BigInt(remainders?.[k] ?? 0) : value)),
    );
  }
  return found;
}

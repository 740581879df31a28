import type { EventChunk } from "../data-file.js";
import { totalOf } from "../read/event-chunks.js";
import { aligned, type Shape, type Value } from "./columns.js";
import { ExpressionFault } from "../../expressions/syntax.js";

/** A chunk, with the number of its first entry in the file. */
export interface NumberedChunk extends EventChunk {
  first: number;
  /** The entries of the files before this one, which Entry$ needs. */
  earlier?: number;
}

/** What is made of Iteration$ and single numbers alone: it waits for the vector that it runs over. */
type Waiting = (vector: Shape) => Value;

/** A compiled part of an expression. */
export type Part = (chunk: NumberedChunk) => Value | Waiting;

export function settled(result: Value | Waiting, vector: Shape = {}): Value {
  return typeof result === "function" ? result(vector) : result;
}

/** A part that works on the elements of others, one by one. */
export function elementwise(parts: readonly Part[], work: (operands: Value[]) => Value): Part {
  return (chunk) => {
    const results = parts.map((part) => part(chunk));
    const finish = (vector?: Shape): Value =>
      work(
        aligned(
          results.map((result) => settled(result, vector)),
          chunk.first,
        ),
      );
    const ready = results.filter((result) => typeof result !== "function");
    const vector = ready.find(({ counts }) => counts);
    return vector || ready.length === results.length ? finish(vector) : finish;
  };
}

const iteration: Waiting = ({ counts, inner }) => {
  if (!counts) throw new ExpressionFault("Iteration$ has no vector to run over. Use it beside one.");
  const values = new Float64Array(totalOf(counts));
  for (let entry = 0, k = 0; entry < counts.length; entry++)
    for (let i = 0; i < counts[entry]; i++) values[k++] = i;
  return { values, counts, inner };
};

const numberedFrom = (start: number, entries: number): Value => ({
  values: new Float64Array(entries).map((_, entry) => start + entry),
});

function entryInAllFiles({ earlier, first, entries }: NumberedChunk): Value {
  if (earlier === undefined)
    throw new ExpressionFault("Entry$ is not known here. LocalEntry$ counts within each file.");
  return numberedFrom(earlier + first, entries);
}

export function constant(number: number, traits?: Partial<Value>): Part {
  let values = new Float64Array(0);
  return ({ entries }) => {
    if (values.length < entries) values = new Float64Array(entries).fill(number);
    return { ...traits, values: values.subarray(0, entries) };
  };
}

/** An integer beyond 2^53. */
export function wideConstant(integer: bigint): Part {
  const value = Number(integer);
  return ({ entries }) => ({
    values: new Float64Array(entries).fill(value),
    remainders: new Int16Array(entries).fill(Number(integer - BigInt(value))),
  });
}

/** By their names in lower case. A column of the same name goes first. */
export const VARIABLES = new Map<string, Part>([
  ["true", constant(1, { isBoolean: true })],
  ["false", constant(0, { isBoolean: true })],
  ["pi", constant(Math.PI)],
  ["nan", constant(NaN)],
  ["entry$", entryInAllFiles],
  ["localentry$", ({ first, entries }) => numberedFrom(first, entries)],
  ["iteration$", () => iteration],
]);

import {
  and,
  ARITHMETIC,
  COMPARISONS,
  FUNCTIONS,
  not,
  type Operation,
  or,
} from "../../expressions/operations.js";

// A loop that calls many operations boxes every number, and is ten times as slow. So the common ones have their own.

/** It may say that it has met no number beyond 2^53, which saves a look for them. */
type Loop = (result: Float64Array, x: Float64Array, y: Float64Array) => boolean | void;

/** By whether a test holds, plus two where an operand is absent. A branch in its place would be mispredicted. */
const VERDICTS = Float64Array.of(0, 1, NaN, NaN);

const absence = (x: number, y: number): number => (Number(x !== x) | Number(y !== y)) << 1;

/** A NaN result needs no digits. */
function areWide(x: number, y: number, result: number): boolean {
  return Math.abs(x) + Math.abs(y) + Math.abs(result) > 2 ** 53 - 1;
}

const below: Loop = (result, x, y) => {
  for (let k = 0; k < result.length; k++) result[k] = VERDICTS[Number(x[k] < y[k]) | absence(x[k], y[k])];
};
const atMost: Loop = (result, x, y) => {
  for (let k = 0; k < result.length; k++) result[k] = VERDICTS[Number(x[k] <= y[k]) | absence(x[k], y[k])];
};
const equal: Loop = (result, x, y) => {
  for (let k = 0; k < result.length; k++) result[k] = VERDICTS[Number(x[k] === y[k]) | absence(x[k], y[k])];
};
const plus: Loop = (result, x, y) => {
  let isNarrow = true;
  for (let k = 0; k < result.length; k++)
    if (areWide(x[k], y[k], (result[k] = x[k] + y[k]))) isNarrow = false;
  return isNarrow;
};
const minus: Loop = (result, x, y) => {
  let isNarrow = true;
  for (let k = 0; k < result.length; k++)
    if (areWide(x[k], y[k], (result[k] = x[k] - y[k]))) isNarrow = false;
  return isNarrow;
};
const times: Loop = (result, x, y) => {
  let isNarrow = true;
  for (let k = 0; k < result.length; k++)
    if (areWide(x[k], y[k], (result[k] = x[k] * y[k]))) isNarrow = false;
  return isNarrow;
};
const over: Loop = (result, x, y) => {
  let isNarrow = true;
  for (let k = 0; k < result.length; k++)
    if (areWide(x[k], y[k], (result[k] = x[k] / y[k]))) isNarrow = false;
  return isNarrow;
};
const absolute: Loop = (result, x) => {
  let isNarrow = true;
  for (let k = 0; k < result.length; k++)
    if (areWide(x[k], 0, (result[k] = Math.abs(x[k])))) isNarrow = false;
  return isNarrow;
};
const root: Loop = (result, x) => {
  for (let k = 0; k < result.length; k++) result[k] = Math.sqrt(x[k]);
};
const both: Loop = (result, x, y) => {
  for (let k = 0; k < result.length; k++) result[k] = and(x[k], y[k]);
};
const either: Loop = (result, x, y) => {
  for (let k = 0; k < result.length; k++) result[k] = or(x[k], y[k]);
};
const denial: Loop = (result, x) => {
  for (let k = 0; k < result.length; k++) result[k] = not(x[k], 0);
};

export const LOOPS = new Map<Operation | undefined, Loop>([
  [COMPARISONS.get("<"), below],
  [COMPARISONS.get("<="), atMost],
  [COMPARISONS.get(">"), (result, x, y) => below(result, y, x)],
  [COMPARISONS.get(">="), (result, x, y) => atMost(result, y, x)],
  [COMPARISONS.get("=="), equal],
  [ARITHMETIC.get("+"), plus],
  [ARITHMETIC.get("-"), minus],
  [ARITHMETIC.get("*"), times],
  [ARITHMETIC.get("/"), over],
  [FUNCTIONS.get("abs"), absolute],
  [FUNCTIONS.get("sqrt"), root],
  [and, both],
  [or, either],
  [not, denial],
]);

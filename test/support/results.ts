import { expect } from "vitest";
import { InputError } from "../../src/index.js";

/** The normal quantile at 0.975. */
export const Z95 = 1.959963984540054;

export const ends = (result, method) =>
  result.methods[method].intervals.map(({ lower, upper }) => [lower, upper]);
export const widths = (result, method) => ends(result, method).map(([lower, upper]) => upper - lower);
export const estimates = (result, method) => result.methods[method].intervals.map(({ estimate }) => estimate);
export const codes = (result) => result.warnings.map(({ code }) => code);
export const identity = (size) =>
  Array.from({ length: size }, (_, i) => Array.from({ length: size }, (_, j) => +(i === j)));

/** Nested lists agree within a share of the largest expected number. */
export function expectClose(found, expected, tolerance = 1e-9) {
  const [left, right] = [found, expected].map((list) =>
    [list].flat(3).flatMap((part) => (typeof part === "object" && part ? [...part] : part)),
  );
  expect(left.length).toBe(right.length);
  const scale = Math.max(...right.filter(Number.isFinite).map(Math.abs), Number.MIN_VALUE);
  left.forEach((value, k) => {
    if (value !== right[k])
      expect(Math.abs(value - right[k]) / scale, `entry ${k}: ${value} for ${right[k]}`).toBeLessThan(
        tolerance,
      );
  });
}

export function expectHeld(result, method, truths) {
  expect(truths.length).toBe(result.bins.length);
  ends(result, method).forEach(([lower, upper], k) => {
    expect(lower, `bin ${k}`).toBeLessThanOrEqual(truths[k]);
    expect(upper ?? Infinity, `bin ${k}`).toBeGreaterThanOrEqual(truths[k]);
  });
}

/** The message of the input error that a call must throw. It must match the pattern, if there is one. */
export function refused(call, pattern) {
  try {
    call();
  } catch (error) {
    expect(error).toBeInstanceOf(InputError);
    if (pattern !== undefined) expect(error.message).toMatch(pattern);
    return error.message;
  }
  throw new Error("The call was not refused");
}

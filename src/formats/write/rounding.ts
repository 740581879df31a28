import type { Interval } from "../../intervals/types.js";

/** Writes numbers to the place that a width makes meaningful. */
export type Rounder = (value: number, direction?: (x: number) => number) => string;

/** A width below this share of its number is the arithmetic's own noise, as in a fraction that is 1 by definition. */
const NOISE = 1e-9;

/** Keeps two or three digits of `width`. `size` is that of the numbers, and decides on an exponent. */
function rounderFor(width: number, size: number): Rounder {
  const scale = size > 0 && Number.isFinite(size) ? size : 1;
  const spread = width > NOISE * scale && Number.isFinite(width) ? width : 1e-3 * scale;
  const place = Math.floor(Math.log10(spread / 3)) - 1;
  const power = Math.floor(Math.log10(scale));
  const exponent = power < -4 || power > 8 ? power : 0;
  return (value, direction = Math.round) => {
    if (!Number.isFinite(value)) return value > 0 ? "∞" : "-∞";
    // Rounding error must not push an end that is on a step to the next one.
    const steps = direction(Number((value / 10 ** place).toFixed(width > NOISE * scale ? 6 : 2))) + 0;
    if (steps === 0) return "0";
    const digits = (steps * 10 ** (place - exponent)).toFixed(Math.min(Math.max(exponent - place, 0), 20));
    return exponent === 0 ? digits : `${digits}e${exponent}`;
  };
}

/** An interval as text. Its ends are rounded outward, so that what is printed covers too. Undefined where it is empty. */
export function roundedInterval(interval: Interval): { lower?: string; upper?: string; estimate?: string } {
  const { lower, upper, estimate } = interval;
  const finite = [lower, upper, estimate].filter((value): value is number => Number.isFinite(value));
  const round = rounderFor(
    lower === null || upper === null ? Infinity : upper - lower,
    Math.max(0, ...finite.map(Math.abs)),
  );
  return {
    lower: lower === null ? undefined : round(lower, Math.floor),
    upper: upper === null ? undefined : round(upper, Math.ceil),
    estimate: estimate === null ? undefined : round(estimate),
  };
}

/** About three digits. */
export function roundedSize(value: number): string {
  return rounderFor(Math.abs(value) / 3, Math.abs(value))(value);
}

interface Centred {
  estimate: number;
  halfWidth: number;
}

/** The half-width is rounded up, and takes in the estimate's own rounding, so that what is printed covers too. */
export function roundedEstimate({ estimate, halfWidth }: Centred): { estimate: string; halfWidth: string } {
  const round = rounderFor(halfWidth, Math.max(Math.abs(estimate), halfWidth));
  const centre = round(estimate);
  return { estimate: centre, halfWidth: round(halfWidth + Math.abs(Number(centre) - estimate), Math.ceil) };
}

/** A part of a half-width, with a digit more than the whole, so that a small one still shows. */
export function roundedPart(part: number, { estimate, halfWidth }: Centred, direction = Math.round): string {
  return rounderFor(halfWidth / 10, Math.max(Math.abs(estimate), halfWidth))(part, direction);
}

/** In percent of a number other than zero, with two digits or more, and at most three decimals. */
export function roundedPercent(part: number, whole: number, direction = Math.round): string {
  const value = (100 * part) / Math.abs(whole);
  if (!Number.isFinite(value)) return value > 0 ? "∞" : "-∞";
  if (Math.abs(value) < 100 * NOISE) return "0";
  const decimals = Math.min(Math.max(1 - Math.floor(Math.log10(Math.abs(value))), 0), 3);
  const steps = direction(Number((value * 10 ** decimals).toFixed(6)));
  return steps === 0 ? "0" : (steps / 10 ** decimals).toFixed(decimals);
}

/** "-3.1% +4.5%": from the estimate as it is printed to the ends, rounded outward. Undefined where it is zero or missing. */
export function percentInterval(interval: Interval, estimate: string | undefined): string | undefined {
  const [centre, { lower, upper }] = [Number(estimate), interval];
  if (!centre || lower === null || upper === null) return undefined;
  const ends = [
    roundedPercent(lower - centre, centre, Math.floor),
    roundedPercent(upper - centre, centre, Math.ceil),
  ];
  return ends.map((end) => `${end === "0" || end.startsWith("-") ? "" : "+"}${end}%`).join(" ");
}

/** Rounded numbers without the power of ten that they share, and that power, such as "e-5". It is empty if they have none. */
export function commonExponent(...numbers: string[]): [digits: string[], exponent: string] {
  const exponent = /e-?\d+$/.exec(numbers.find((number) => number.includes("e")) ?? "")?.[0] ?? "";
  return [numbers.map((number) => number.replace(exponent, "")), exponent];
}

/** "[3.8, 4.2]e-5", or "empty". */
export function intervalText(interval: Interval): string {
  const { lower, upper } = roundedInterval(interval);
  if (!lower || !upper) return "empty";
  const [ends, exponent] = commonExponent(lower, upper);
  return `[${ends.join(", ")}]${exponent}`;
}

import { cross, pairs, range, ticks, tickStep } from "d3-array";

/** One without a label is a minor tick. */
export interface Tick {
  value: number;
  label?: string;
}

/** Fewer would give no scale, or only just. */
const LEAST_LABELS = 3;

function countFor(low: number, high: number, wanted: number): number {
  return range(wanted, wanted + 8).find((count) => ticks(low, high, count).length >= LEAST_LABELS) ?? wanted;
}

export function linearTicks([low, high]: readonly number[], count: number): Tick[] {
  const step = tickStep(low, high, countFor(low, high, count));
  const parts = step.toExponential(0).startsWith("2") ? 4 : 5;
  const size = Math.max(Math.abs(low), Math.abs(high));
  const power = size >= 1e6 || size < 1e-3 ? exponentOf(size) : 0;
  const decimals = Math.max(0, power - exponentOf(step));
  const indices = range(Math.ceil((parts * low) / step - 1e-6), Math.floor((parts * high) / step + 1e-6) + 1);
  return indices.map((k) => {
    const value = (k * step) / parts;
    if (k % parts !== 0) return { value };
    const digits = (value / 10 ** power).toFixed(decimals);
    return { value, label: k === 0 ? "0" : signed(power === 0 ? digits : `${digits}×10^{${power}}`) };
  });
}

/** The first digits of the labels of a short logarithmic axis, the fullest set first. */
const DIGITS = [range(1, 10), [1, 2, 3, 4, 5, 6, 8], [1, 2, 3, 4, 6], [1, 2, 3, 5]];

function haveRoom(digits: readonly number[], [low, high]: readonly number[], length: number): boolean {
  const values = cross(
    range(exponentOf(low), exponentOf(high) + 1),
    digits,
    (power, digit) => digit * 10 ** power,
  );
  return pairs(values.filter((value) => value >= low && value <= high)).every(
    ([one, next]) =>
      (length * Math.log(next / one)) / Math.log(high / low) > 7 * numberLabel(next).length + 8,
  );
}

/** `length` is the axis's, in pixels. */
export function logTicks([low, high]: readonly number[], count: number, length = 0): Tick[] {
  const span = Math.log10(high / low);
  if (span < 0.6)
    return ticks(low, high, countFor(low, high, count)).map((value) => ({
      value,
      label: numberLabel(value),
    }));
  const stride = Math.ceil(span / (1.5 * count));
  const labelled =
    span < 1.7 ? (DIGITS.find((digits) => haveRoom(digits, [low, high], length)) ?? [1, 2, 5]) : [1];
  return range(Math.floor(Math.log10(low)), Math.ceil(Math.log10(high)) + 1)
    .flatMap((power) =>
      (stride > 1 ? [1] : range(1, 10)).map((digit): Tick => {
        const value = Number(`${digit}e${power}`);
        if (!labelled.includes(digit) || power % stride !== 0) return { value };
        return { value, label: numberLabel(value, span >= 1.7 && power !== 0 && power !== 1) };
      }),
    )
    .filter(({ value }) => value >= low * (1 - 1e-9) && value <= high * (1 + 1e-9));
}

/** "250", "10^{−3}" or "2.5×10^{7}". */
export function numberLabel(value: number, asPower = false): string {
  if (value === 0) return "0";
  if (Math.abs(value) === Infinity) return value > 0 ? "∞" : "−∞";
  const power = exponentOf(value);
  if (!asPower && power >= -3 && power < 5) return signed(String(Number(value.toPrecision(7))));
  const digits = String(Number(value.toExponential(11).split("e")[0]));
  return signed(`${`${digits}×`.replace(/^(-?)1×/, "$1")}10^{${power}}`);
}

function exponentOf(value: number): number {
  return Number(value.toExponential(11).split("e")[1]);
}

function signed(text: string): string {
  return text.replaceAll("-", "−");
}

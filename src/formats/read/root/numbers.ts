import type { EventColumn } from "../../data-file.js";
import { NUMBER_TYPES, type NumberType } from "../bytes.js";
import { isWide, setInteger } from "../wide-integers.js";

/** Copies `count` numbers, `stride` bytes apart, to `column` from `at` on. The common types have loops of their own, for speed. */
export function copyNumbers(
  view: DataView,
  number: NumberType,
  { start = 0, count, stride = number.size, little = false }: Stretch,
  column: EventColumn,
  at = 0,
): void {
  const [output, end] = [column.values, at + count];
  if (number === NUMBER_TYPES.f4)
    for (; at < end; start += stride) output[at++] = view.getFloat32(start, little);
  else if (number === NUMBER_TYPES.f8)
    for (; at < end; start += stride) output[at++] = view.getFloat64(start, little);
  else if (number === NUMBER_TYPES.i4)
    for (; at < end; start += stride) output[at++] = view.getInt32(start, little);
  else if (number === NUMBER_TYPES.i8 || number === NUMBER_TYPES.u8) {
    const isSigned = number === NUMBER_TYPES.i8;
    const [low, high] = little ? [0, 4] : [4, 0];
    for (; at < end; start += stride, at++) {
      const upper = isSigned ? view.getInt32(start + high, little) : view.getUint32(start + high, little);
      output[at] = 2 ** 32 * upper + view.getUint32(start + low, little);
      if (isWide(output[at]))
        setInteger(column, at, isSigned ? view.getBigInt64(start, little) : view.getBigUint64(start, little));
    }
  } else for (; at < end; start += stride) output[at++] = number.get(view, start, little);
}

interface Stretch {
  start?: number;
  count: number;
  stride?: number;
  little?: boolean;
}

const scratch = new DataView(new ArrayBuffer(4));

export function floatOfBits(bits: number): number {
  scratch.setUint32(0, bits);
  return scratch.getFloat32(0);
}

/**
 * A Double32_t or Float16_t, whose title may end in "[low, high, bits]".
 * With a range it is a whole number of steps, and otherwise a float with a shortened mantissa.
 */
export function packedFloat(type: "Double32_t" | "Float16_t", title = ""): NumberType | undefined {
  const [lowText = "0", highText = "0", bitsText] = /\[([^[\]]*,[^[\]]*)\]/.exec(title)?.[1].split(",") ?? [];
  const [low, high, asked] = [limitOf(lowText), limitOf(highText), parseInt(bitsText)];
  if (Number.isNaN(low + high)) return undefined;
  const bits = asked >= 2 && asked <= 32 ? asked : 32;
  if (low < high) {
    const stepsPerUnit = Math.min(2 ** bits, 0xffffffff) / (high - low);
    const round = type === "Float16_t" ? Math.fround : Number;
    return { size: 4, get: (view, at) => round(view.getUint32(at) / stepsPerUnit + low) };
  }
  const kept = bits < 15 ? bits : Math.trunc(low);
  if (kept < 0 || kept >= 15) return undefined;
  return kept === 0 && type === "Double32_t" ? NUMBER_TYPES.f4 : shortFloat(kept || 12);
}

/** A byte of exponent, then two that hold the sign above the mantissa. */
function shortFloat(bits: number): NumberType {
  const sign = 1 << (bits + 1);
  return {
    size: 3,
    get(view, at) {
      const rest = view.getUint16(at + 1);
      const size = floatOfBits((view.getUint8(at) << 23) | ((rest & (sign - 1)) << (23 - bits)));
      return rest & sign ? -size : size;
    },
  };
}

/** The multiples of pi that ROOT knows, in the order in which it looks for them. */
const PI_MULTIPLES: [RegExp, number][] = [
  [/2\*?pi|twopi/, 2],
  [/pi\/2/, 1 / 2],
  [/pi\/4/, 1 / 4],
  [/pi/, 1],
];

function limitOf(written: string): number {
  const text = written.toLowerCase().replaceAll(" ", "");
  const multiple = PI_MULTIPLES.find(([pattern]) => pattern.test(text))?.[1];
  return multiple ? (text.includes("-") ? -1 : 1) * multiple * Math.PI : parseFloat(text);
}

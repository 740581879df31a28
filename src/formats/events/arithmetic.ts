import { doubles } from "../../numerics/scratch.js";
import { exactAt, isWide, setInteger } from "../read/wide-integers.js";
import { inEachReading, shapeOf, type Value } from "./columns.js";
import { LOOPS } from "./loops.js";
import type { Operation } from "../../expressions/operations.js";
import { ExpressionFault } from "../../expressions/syntax.js";

// Doubles do the work. Only where a number is beyond 2^53 is it done again, in integers.

const MOST = 2n ** 64n;

export function lostDigits(): ExpressionFault {
  return new ExpressionFault(
    "it needs every digit of a number beyond 2^53, but that was rounded. Store it as a 64-bit integer, write such " +
      "numbers out in full, and shift with >> in place of dividing.",
  );
}

/** Whether a value may be a 64-bit integer that was stored or worked out as a double. */
export function mayBeRounded({ values, remainders }: Value, k: number): boolean {
  return !remainders && isWide(values[k]) && Math.abs(values[k]) <= 2 ** 64;
}

function integerAt(value: Value, k: number): bigint | undefined {
  const number = exactAt(value, k);
  return typeof number === "bigint" ? number : Number.isSafeInteger(number) ? BigInt(number) : undefined;
}

/** The operation on doubles alone, element by element. */
export function combined(operation: Operation, x: Value, y: Value = x): Value {
  return inDoubles(operation, x, y).result;
}

function inDoubles(operation: Operation, x: Value, y: Value): { result: Value; isNarrow: boolean } {
  const [xs, ys] = [x.values, y.values];
  const values = doubles(xs.length);
  const loop = LOOPS.get(operation);
  if (!loop) for (let k = 0; k < xs.length; k++) values[k] = operation(xs[k], ys[k]);
  return { result: { ...shapeOf(x), values }, isNarrow: loop?.(values, xs, ys) === true };
}

/** An operation on one or two aligned operands, exact for integers of up to 64 bits. */
export function calculated(operation: Operation, operands: Value[]): Value {
  return inEachReading(operands, ([x, y = x]) => {
    const { result, isNarrow } = inDoubles(operation, x, y);
    const [xs, ys, values] = [x.values, y.values, result.values];
    let isRounded = x.isRounded || y.isRounded;
    for (let k = 0; !isNarrow && k < values.length; k++) {
      if (!(isWide(xs[k]) || isWide(ys[k]) || isWide(values[k])) || Number.isNaN(values[k])) continue;
      const [a, b] = [integerAt(x, k), integerAt(y, k)];
      const exact = a === undefined || b === undefined ? undefined : operation.exactly?.(a, b);
      if (exact !== undefined && exact <= MOST && exact >= -MOST) setInteger(result, k, exact);
      else if (exact !== undefined || x.remainders?.[k] || y.remainders?.[k]) isRounded = true;
      else if (mayBeRounded(x, k) || mayBeRounded(y, k)) isRounded = true;
    }
    if (isRounded && operation.needsDigits) throw lostDigits();
    return { ...result, isRounded };
  });
}

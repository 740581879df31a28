import { brief } from "../../wording.js";
import { isWide } from "../read/wide-integers.js";
import { calculated, combined, lostDigits, mayBeRounded } from "./arithmetic.js";
import { asBound, asZero, type Value } from "./columns.js";
import { and, BITS, COMPARISONS, type Operation, or } from "../../expressions/operations.js";
import { ExpressionFault } from "../../expressions/syntax.js";

// Comparisons, logic and bits, of aligned operands. To a test, Max$ and Min$ of nothing are 0, as in TTree::Draw.

export function logical(operation: Operation, operands: Value[]): Value {
  const [x, y] = operands.map(asZero);
  return { ...combined(operation, x, y), isBoolean: true };
}

export function compared(operator: string, operands: Value[]): Value {
  const compare = COMPARISONS.get(operator)!;
  const verdicts = comparedExactly(compare, operands.map(asZero));
  if (!/[<>]/.test(operator) || !operands.some(({ ifEmpty }) => ifEmpty)) return verdicts;
  // Min$(dR) > 0.4 says "every element is", which holds of none, while 0 > 0.4 does not. Neither is safe to guess.
  const ofNone = comparedExactly(compare, operands.map(asBound)).values;
  return { ...verdicts, values: verdicts.values.map((holds, k) => (ofNone[k] === 1 - holds ? NaN : holds)) };
}

function comparedExactly(compare: Operation, [x, y]: Value[]): Value {
  const verdicts = { ...combined(compare, x, y), isBoolean: true };
  if (!x.remainders && !y.remainders) return verdicts;
  // Rounding keeps the order, so only equal doubles leave it open.
  for (let k = 0; k < x.values.length; k++) {
    if (x.values[k] !== y.values[k] || !isWide(x.values[k])) continue;
    const [a, b] = [x.remainders?.[k] ?? 0, y.remainders?.[k] ?? 0];
    if (a !== b && (mayBeRounded(x, k) || mayBeRounded(y, k))) throw lostDigits();
    verdicts.values[k] = compare(a, b);
  }
  return verdicts;
}

/** & and |: of bits, and of true and false as && and || are. */
export function bitwise(operator: string, operands: Value[]): Value {
  const [x, y] = operands;
  if (x.isBoolean && y.isBoolean) return logical(operator === "&" ? and : or, operands);
  const hasTest = x.isBoolean || y.isBoolean;
  for (const { values } of operands)
    for (const value of values) {
      if (Number.isNaN(value) || value === 0 || value === 1) continue;
      if (Math.abs(value) > 2 ** 64) throw lostDigits();
      if (!Number.isInteger(value))
        throw new ExpressionFault(
          `${operator} works on the bits of whole numbers, and one is ${brief(value)}. Write ${operator + operator} for logic.`,
        );
      if (hasTest && operator === "&")
        throw new ExpressionFault(
          `& joins true or false with the number ${brief(value)}, and would look at its last bit alone. Write &&.`,
        );
    }
  if (hasTest && operator === "&") return logical(and, operands);
  const result = calculated(BITS.get(operator)!, operands);
  // Beside a test, the other side is a flag, whatever type its file gives it.
  if (hasTest)
    for (let k = 0; k < x.values.length; k++)
      if (Number.isNaN(result.values[k])) result.values[k] = or(x.values[k], y.values[k]);
  return result;
}

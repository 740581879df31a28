import { didYouMean } from "../suggest.js";
import { listed } from "../wording.js";
import { ExpressionFault, parseExpression, type Syntax, withoutParentheses } from "./syntax.js";

/** A factor for each name, and last a constant. */
export type Sum = readonly number[];

/** A sum, or a ratio of two. */
export interface Rational {
  numerator: Sum;
  denominator?: Sum;
}

const NOT_RATIONAL =
  "it is neither a sum nor a ratio of two sums. Write it as one, such as (a - b) / (a + b) or a / b / 5.6.";

const constantOf = ({ numerator, denominator }: Rational): number | undefined =>
  !denominator && numerator.slice(0, -1).every((factor) => factor === 0) ? numerator.at(-1) : undefined;

const timesNumber = (value: Rational, factor: number): Rational => ({
  ...value,
  numerator: value.numerator.map((one) => one * factor),
});

/** The expression as a ratio of sums of the names. Any other is a fault. */
export function parseRational(text: string, names: readonly string[]): Rational {
  const constant = (value: number): Rational => ({ numerator: [...names.map(() => 0), value] });
  const visit = (given: Syntax): Rational => {
    const node = withoutParentheses(given);
    if (node.type === "Literal" && typeof node.value !== "string") return constant(Number(node.value));
    if (node.type === "Identifier") {
      if (names.includes(node.name)) return { numerator: [...names.map((name) => +(name === node.name)), 0] };
      throw new ExpressionFault(
        `${node.name} is unknown.${didYouMean(node.name, names)} The names are ${listed([...names], 20)}; put one with other signs than letters and digits in backticks.`,
        node.at,
      );
    }
    if (node.type === "UnaryExpression" && ["+", "-"].includes(node.operator))
      return timesNumber(visit(node.argument), node.operator === "-" ? -1 : 1);
    if (node.type !== "BinaryExpression") throw new ExpressionFault(NOT_RATIONAL);
    return combined(node.operator, visit(node.left), visit(node.right));
  };
  const syntax = parseExpression(text);
  refuseNumberedNames(text, names);
  const found = visit(syntax);
  if (![...found.numerator, ...(found.denominator ?? [])].every(Number.isFinite))
    throw new ExpressionFault("it divides by zero, or overflows. Check its numbers.");
  if (constantOf(found) !== undefined) throw new ExpressionFault("it is a constant. Use a name in it.");
  return found;
}

/** `2018 / pp` would otherwise divide a number by pp. */
function refuseNumberedNames(text: string, names: readonly string[]): void {
  const bare = text.replace(/`[^`]*`|"[^"]*"|'[^']*'/g, " ");
  const words = bare.split(/[\s()*/]+/).flatMap((word) => [word, ...word.split(/[-+]/)]);
  const name = names.find((one) => /^[\d.]|[-+]/.test(one) && words.includes(one));
  if (name !== undefined)
    throw new ExpressionFault(
      `${name} is both a name and arithmetic. Put the name in backticks, or rename it.`,
    );
}

function combined(operator: string, left: Rational, right: Rational): Rational {
  const [a, b] = [constantOf(left), constantOf(right)];
  if (operator === "+" || operator === "-") return added(left, timesNumber(right, operator === "-" ? -1 : 1));
  if (operator === "*" && b !== undefined) return timesNumber(left, b);
  if (operator === "*" && a !== undefined) return timesNumber(right, a);
  if (operator === "/" && b !== undefined) return timesNumber(left, 1 / b);
  if (operator === "/" && !left.denominator && !right.denominator)
    return { numerator: left.numerator, denominator: right.numerator };
  throw new ExpressionFault(NOT_RATIONAL);
}

function added(left: Rational, right: Rational): Rational {
  const denominator = left.denominator ?? right.denominator;
  const [one, other] = [left, right].map((term) => {
    if (String(term.denominator) === String(denominator)) return term.numerator;
    const constant = constantOf(term);
    if (constant === undefined) throw new ExpressionFault(NOT_RATIONAL);
    return denominator!.map((factor) => factor * constant);
  });
  return { numerator: one.map((factor, k) => factor + other[k]), ...(denominator && { denominator }) };
}

import jsep from "jsep";
import { LIMITS } from "../limits.js";

/** A parsed expression. `at` counts characters from 0. */
export type Syntax =
  /** A bigint where a whole number is written that a double would round. */
  | { type: "Literal"; value: number | bigint }
  | { type: "Identifier"; name: string; at: number }
  | { type: "Group"; argument: Syntax | false }
  | { type: "UnaryExpression"; operator: string; argument: Syntax }
  | { type: "BinaryExpression"; operator: string; left: Syntax; right: Syntax }
  | { type: "ConditionalExpression"; test: Syntax; consequent: Syntax; alternate: Syntax }
  /** x[i], with the two parts as they were written. */
  | { type: "Index"; object: Syntax; index: Syntax; objectText: string; indexText: string }
  /** x[start:end]. With neither bound it is x[], after which an index goes to the next axis. */
  | { type: "Slice"; object: Syntax; start?: Syntax; end?: Syntax }
  | { type: "CallExpression"; callee: Syntax; arguments: Syntax[] }
  | { type: "Compound"; body: Syntax[] };

export type Node<Type> = Extract<Syntax, { type: Type }>;

/** A mistake in an expression, or in what it was given. Whoever catches it adds the key and the text. */
export class ExpressionFault extends Error {
  constructor(
    message: string,
    readonly at?: number,
  ) {
    super(message);
  }
}

/** The parser and the evaluation recurse. A sum is one deeper for each of its terms. */
const [LONGEST, DEEPEST] = [2000, 400];
const NAME = /`([^`]+)`|"([^"]+)"|'([^']+)'|[\p{L}_$][\p{L}\d_$]*(?:(?:\.|::)[\p{L}_$][\p{L}\d_$]*)*/uy;
/** With the suffixes of C, as in 1ULL << 40. */
const INTEGER = /(0x[\da-f]+|0b[01]+|\d+)(?:u?l{0,2}|l{1,2}u)(?![\w.])/iy;
const ABOVE_PRODUCTS = 11;

jsep.addBinaryOp("^", ABOVE_PRODUCTS, true);
jsep.addBinaryOp("**", ABOVE_PRODUCTS, true);
jsep.hooks.add("gobble-token", function (env) {
  const at = this.index;
  const node = operandAt(this);
  if (node) env.node = withSuffixes(this, node, at) as jsep.Expression;
});

type Parser = jsep.HookScope;

function matchAt(parser: Parser, pattern: RegExp): RegExpExecArray | null {
  pattern.lastIndex = parser.index;
  const match = pattern.exec(parser.expr);
  if (match) parser.index = pattern.lastIndex;
  return match;
}

function skips(parser: Parser, character: string): boolean {
  parser.gobbleSpaces();
  if (parser.char !== character) return false;
  parser.index++;
  return true;
}

function operandAt(parser: Parser): Syntax | undefined {
  // Parentheses are kept, to tell -x^2 from (-x)^2.
  if (parser.char === "(") return { type: "Group", argument: parser.gobbleGroup() as Syntax | false };
  const at = parser.index;
  const name = matchAt(parser, NAME);
  if (name) return { type: "Identifier", name: name[1] ?? name[2] ?? name[3] ?? name[0], at };
  const digits = matchAt(parser, INTEGER)?.[1];
  if (digits === undefined) return undefined;
  const value = Number(digits);
  return { type: "Literal", value: Number.isSafeInteger(value) || value > 2 ** 64 ? value : BigInt(digits) };
}

/** The calls and subscripts that follow what starts `at`. jsep's own have no slices. */
function withSuffixes(parser: Parser, operand: Syntax, at: number): Syntax {
  for (let node = operand; ;) {
    const text = parser.expr.slice(at, parser.index);
    if (skips(parser, "[")) node = subscript(parser, node, text);
    else if (skips(parser, "(")) {
      const given = parser.gobbleArguments(")".charCodeAt(0)) as unknown as Syntax[];
      node = { type: "CallExpression", callee: node, arguments: given };
    } else if (parser.char === "." && node.type === "Index")
      parser.throwError("a dot follows an index. Put the index last, as in jet.pt[0].");
    else return node;
  }
}

function subscript(parser: Parser, object: Syntax, objectText: string): Syntax {
  const part = (): Syntax | undefined => (parser.gobbleExpression() as Syntax | false) || undefined;
  const at = parser.index;
  const start = part();
  const indexText = parser.expr.slice(at, parser.index).trim();
  const node: Syntax = skips(parser, ":")
    ? { type: "Slice", object, start: start ?? { type: "Literal", value: 0 }, end: part() }
    : start
      ? { type: "Index", object, index: start, objectText, indexText }
      : { type: "Slice", object };
  if (skips(parser, "]")) return node;
  if (parser.char === ":") parser.throwError("a slice has no step. Write x[Iteration$ % 2 == 0].");
  if (parser.char === ",") parser.throwError("each index has its own brackets. Write x[1][0] or x[][0].");
  return parser.throwError("Unclosed [");
}

export function parseExpression(text: string): Syntax {
  if (text.length > LONGEST)
    throw new ExpressionFault(`it is longer than ${LONGEST} characters. Shorten it.`);
  checkBrackets(text);
  let syntax: Syntax;
  try {
    syntax = jsep(text) as Syntax;
  } catch (error) {
    const { description = "it cannot be read", index } = error as { description?: string; index?: number };
    const hint = /(?<![<>=!])=(?!=)/.test(text) ? "Compare with ==." : "Mend it there.";
    const cause = description[0].toLowerCase() + description.slice(1).trimEnd();
    throw new ExpressionFault(cause.endsWith(".") ? cause : `${cause}. ${hint}`, index);
  }
  checkDepth(syntax, 1);
  if (syntax.type !== "Compound") return syntax;
  const word = /\b(and|or|not)\b/i.exec(text);
  if (word) throw new ExpressionFault("write &&, || and ! for and, or and not.", word.index);
  throw new ExpressionFault(
    "it is not one expression. Put an operator between its parts, or backticks around a name with spaces.",
  );
}

function checkBrackets(text: string): void {
  let depth = 0;
  for (const { 0: token, index } of text.matchAll(/`[^`]*`|"[^"]*"|'[^']*'|[()[\]]/g)) {
    if (token.length === 1) depth += "([".includes(token) ? 1 : -1;
    if (depth > LIMITS.nesting)
      throw new ExpressionFault(`its brackets go more than ${LIMITS.nesting} deep. Use fewer.`, index);
  }
}

function checkDepth(node: Syntax, depth: number): void {
  if (depth > DEEPEST)
    throw new ExpressionFault(`it has more than ${DEEPEST} operators in a row. Shorten it.`);
  for (const part of partsOf(node)) checkDepth(part, depth + 1);
}

/** The expressions directly inside one. */
export function partsOf(node: Syntax): Syntax[] {
  return Object.values(node)
    .flat()
    .filter((part): part is Syntax => typeof part === "object" && part !== null);
}

export function withoutParentheses(node: Syntax): Syntax {
  return node.type === "Group" && node.argument ? withoutParentheses(node.argument) : node;
}

/** The value of a number that is written out, with its sign. */
export function writtenNumber(given: Syntax): number | undefined {
  const node = withoutParentheses(given);
  if (node.type === "Literal") return Number(node.value);
  const size = node.type === "UnaryExpression" && node.operator === "-" && writtenNumber(node.argument);
  return typeof size === "number" ? -size : undefined;
}

/** As the table of functions has it: in lower case, and without its namespace. */
export function functionName({ callee }: Node<"CallExpression">): string {
  return callee.type === "Identifier" ? callee.name.replace(/^(TMath|std|TVector2)::/, "").toLowerCase() : "";
}

import { withoutMissing } from "../../analysis/inputs/selection.js";
import { InputError } from "../../errors.js";
import { didYouMean } from "../../suggest.js";
import { counted } from "../../wording.js";
import type { EventColumn } from "../data-file.js";
import { printable, quoted } from "../read/names.js";
import { checkOperands, checkWording } from "./ambiguities.js";
import { calculated, combined } from "./arithmetic.js";
import { columnNamed, noColumn, type OtherNames } from "./column-names.js";
import { asZero, chosen, inEachReading, type Value } from "./columns.js";
import {
  ARITHMETIC,
  BITS,
  COMPARISONS,
  FUNCTIONS,
  LOGIC,
  not,
  type Operation,
  SIGNS,
  withSign,
} from "../../expressions/operations.js";
import {
  constant,
  elementwise,
  type NumberedChunk,
  type Part,
  settled,
  VARIABLES,
  wideConstant,
} from "./parts.js";
import { type Pick, picksIn } from "./picks.js";
import { REDUCTIONS } from "./reductions.js";
import { filtered, indexed, indexedAlong, roleOf, rowCounts, sliced } from "./subscripts.js";
import {
  ExpressionFault,
  functionName,
  type Node,
  parseExpression,
  type Syntax,
  withoutParentheses,
  writtenNumber,
} from "../../expressions/syntax.js";
import { bitwise, compared, logical } from "./verdicts.js";

export { columnsNamed } from "./column-names.js";
export type { NumberedChunk } from "./parts.js";

/** `counts` are those of the list's values, over which Iteration$ runs in an expression with no vector of its own. */
export type Evaluate = (chunk: NumberedChunk, counts?: Uint32Array) => EventColumn;

const SPECIAL_FUNCTIONS = [...REDUCTIONS.keys(), "minif$", "maxif$", "alt$", "isnan"];

/** Turns expressions in the columns of one table into functions of its chunks. Nothing is run as code. */
export class Expressions {
  /** The columns that the expressions so far need. */
  readonly used = new Set<string>();

  constructor(
    private readonly columns: readonly string[],
    private readonly table: string,
    private readonly others: OtherNames = {},
  ) {}

  /** `missing` is absent in the result and in the columns that enter it as numbers. A test sees the bare values. */
  compile(key: string, text: string, missing?: number): Evaluate {
    const part = this.explained(key, text, () => withAbsent(this.build(this.parse(text), missing), missing));
    return (chunk, counts) => this.explained(key, text, () => settled(part(chunk), { counts }));
  }

  /** The vectors of which an expression takes elements by a computed index. Both can be given to `compile`. */
  picks(key: string, text: string): Pick[] {
    return this.explained(key, text, () => picksIn(this.parse(text)));
  }

  private parse(text: string): Syntax {
    const isName = this.columns.includes(text) || this.others.unusable?.has(text);
    return isName ? { type: "Identifier", name: text, at: 0 } : parseExpression(text);
  }

  private explained<Result>(key: string, text: string, work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof ExpressionFault)) throw error;
      const place = error.at === undefined ? "" : ` at character ${error.at + 1}`;
      throw new InputError(printable(`${key}, ${quoted(text)}${place}, in ${this.table}: ${error.message}`));
    }
  }

  private build(node: Syntax | false, missing?: number): Part {
    if (!node) throw new ExpressionFault("it has empty parentheses. Leave them out.");
    switch (node.type) {
      case "Literal":
        if (typeof node.value === "string") throw new ExpressionFault("it has empty quotes. Leave them out.");
        return typeof node.value === "bigint" ? wideConstant(node.value) : constant(node.value);
      case "Identifier":
        return this.named(node, missing);
      case "Group":
        return this.build(node.argument, missing);
      case "UnaryExpression":
        return this.unary(node, missing);
      case "BinaryExpression":
        return this.binary(node, missing);
      case "ConditionalExpression":
        return elementwise(
          [this.build(node.test), this.build(node.consequent, missing), this.build(node.alternate, missing)],
          ([test, ...sides]) => inEachReading(sides, ([yes, no]) => chosen(asZero(test), yes, no)),
        );
      case "Index":
        return this.index(node, missing);
      case "Slice":
        return this.slice(node, missing);
      case "CallExpression":
        return this.call(node, missing);
      default:
        throw new ExpressionFault(
          "it holds a list where one number is needed. Check its commas and brackets.",
        );
    }
  }

  private apply(operands: Syntax[], missing: number | undefined, work: (values: Value[]) => Value): Part {
    return elementwise(
      operands.map((operand) => this.build(operand, missing)),
      work,
    );
  }

  private named({ name, at }: Node<"Identifier">, missing?: number): Part {
    const column = columnNamed(this.columns, this.others, name, at);
    if (column === undefined) {
      const variable = VARIABLES.get(name.toLowerCase());
      if (!variable) throw noColumn(this.columns, this.others, name, at);
      return variable;
    }
    this.used.add(column);
    return withAbsent(({ columns }) => columns.get(column)!, missing);
  }

  private unary({ operator, argument }: Node<"UnaryExpression">, missing?: number): Part {
    const sign = SIGNS.get(operator);
    if (sign) return this.apply([argument], missing, (values) => calculated(sign, values));
    return this.apply([argument], undefined, (values) => {
      // The complement of a flag that is stored as a number is never 0, so it would always be true.
      if (operator === "~" && !values[0].isBoolean)
        throw new ExpressionFault(
          "~ turns a test around, and this is a number. Write !x, or x - (x & bits).",
        );
      return logical(not, values);
    });
  }

  private binary(node: Node<"BinaryExpression">, missing?: number): Part {
    const { operator, left, right } = node;
    if (["^", "**"].includes(operator) && left.type === "UnaryExpression")
      return this.build({ ...left, argument: { ...node, left: left.argument } }, missing);
    checkWording(node);
    const [arithmetic, logic] = [ARITHMETIC.get(operator), LOGIC.get(operator)];
    if (!arithmetic && !logic && !COMPARISONS.has(operator) && !BITS.has(operator))
      throw new ExpressionFault(`there is no operator ${operator}. docs/inputs.md lists them.`);
    return this.apply([left, right], arithmetic && missing, (values) => {
      checkOperands(node, values);
      if (logic) return logical(logic, values);
      if (!arithmetic) return (BITS.has(operator) ? bitwise : compared)(operator, values);
      // Cuts are often multiplied.
      const isBoolean = operator === "*" && values.every((value) => value.isBoolean);
      return { ...calculated(arithmetic, values), isBoolean };
    });
  }

  private index(node: Node<"Index">, missing?: number): Part {
    if ((writtenNumber(node.index) ?? 0) < 0)
      throw new ExpressionFault("a negative index means no element. The last is x[Length$(x) - 1].");
    const [object, subscript] = [this.build(node.object, missing), this.build(node.index)];
    const [axis, written] = [axisAfter(node.object), withoutParentheses(node.index)];
    const doubt = (cause: string, mask: string): ExpressionFault =>
      new ExpressionFault(
        `the index ${node.indexText} ${cause}. ${mask}, or write int(…) around it to pick by it.`,
      );
    let isIndex = written.type === "CallExpression" && functionName(written) === "int";
    const isBits = written.type === "BinaryExpression" && BITS.has(written.operator);
    return (chunk) => {
      const vector = settled(object(chunk));
      const index = settled(subscript(chunk), { counts: rowCounts(vector) });
      if (axis > 0) return indexedAlong(axis, vector, index);
      if (index.isBoolean && !index.counts)
        throw doubt("is true or false for a whole entry", "Give it as a selection");
      if (index.isBoolean) return filtered(vector, index, chunk.first);
      if (index.counts && !isIndex) {
        const role = isBits ? "doubtful" : roleOf(vector, index);
        if (role === "doubtful") throw doubt("may be meant as a mask", "Write (…) != 0 to filter by it");
        isIndex = role === "index";
      }
      return indexed(vector, index);
    };
  }

  private slice(node: Node<"Slice">, missing?: number): Part {
    const [start, end] = [node.start, node.end].map((bound) => {
      const number = bound && writtenNumber(bound);
      if (!bound || Number.isInteger(number)) return number;
      throw new ExpressionFault(
        "a slice's bounds are whole numbers, written out. For others, write x[Iteration$ < n].",
      );
    });
    if (!isWhole(node) && axisAfter(node.object) > 0)
      throw new ExpressionFault("after [], an index is one whole number. Write x[][0].");
    const object = this.build(node.object, missing);
    return (chunk) => sliced(settled(object(chunk)), start, end);
  }

  private call(node: Node<"CallExpression">, missing?: number): Part {
    const { callee, arguments: given } = node;
    if (callee.type !== "Identifier")
      throw new ExpressionFault("an operator is missing before a parenthesis. Write a * (b).");
    const name = functionName(node);
    const takes = (count: number): void => {
      if (given.length !== count)
        throw new ExpressionFault(
          `${callee.name} takes ${counted(count, "argument")}, and has ${given.length}.`,
          callee.at,
        );
    };
    const reduce = REDUCTIONS.get(name.replace(/^(min|max)if\$$/, "$1$"));
    if (reduce) {
      const hasCondition = !REDUCTIONS.has(name);
      takes(hasCondition ? 2 : 1);
      const all = this.build(given[0], missing);
      const elements = hasCondition ? where(all, this.build(given[1])) : all;
      return (chunk) => reduce(settled(elements(chunk)));
    }
    if (name === "alt$") {
      takes(2);
      return this.apply(given, missing, ([x, other]) => chosen(absence(x), other, x));
    }
    if (name === "isnan") {
      takes(1);
      return this.apply(given, missing, ([x]) => absence(x));
    }
    const operation: Operation | undefined =
      name === "sign" && given.length === 2 ? withSign : FUNCTIONS.get(name);
    if (!operation) {
      const hint = didYouMean(name, [...FUNCTIONS.keys(), ...SPECIAL_FUNCTIONS]);
      throw new ExpressionFault(
        `there is no function ${callee.name}.${hint || " docs/inputs.md lists them."}`,
        callee.at,
      );
    }
    takes(operation.length);
    if (given.length === 0) return constant(operation(0, 0));
    return this.apply(given, missing, (values) => calculated(operation, values));
  }
}

const isWhole = ({ start, end }: Node<"Slice">): boolean => !start && !end;

/** The axis that the next index of x[]… goes to. */
function axisAfter(node: Syntax): number {
  if (node.type === "Index") return axisAfter(node.object);
  return node.type === "Slice" ? axisAfter(node.object) + Number(isWhole(node)) : 0;
}

const absence = (value: Value): Value => ({ ...combined((x) => +Number.isNaN(x), value), isBoolean: true });

/** The elements that meet a condition. Either may be one number for the entry. */
function where(elements: Part, condition: Part): Part {
  return (chunk) => {
    const ones = new Uint32Array(chunk.entries).fill(1);
    const asVector = (value: Value): Value => ({ ...value, counts: value.counts ?? ones });
    return elementwise([elements, condition], ([x, test]) =>
      filtered(asVector(x), asVector(asZero(test)), chunk.first),
    )(chunk);
  };
}

function withAbsent(part: Part, missing: number | undefined): Part {
  if (missing === undefined) return part;
  return elementwise([part], ([value]) => ({ ...value, values: withoutMissing(value.values, missing) }));
}

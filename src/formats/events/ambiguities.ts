import type { Value } from "./columns.js";
import { BITS, COMPARISONS } from "../../expressions/operations.js";
import { ExpressionFault, type Node, type Syntax } from "../../expressions/syntax.js";

// What C, TTree::Draw and Python read differently is refused.

const operatorOf = (node: Syntax): string => (node.type === "BinaryExpression" ? node.operator : "");
const isOrdering = (node: Syntax): boolean => /^[<>]=?$/.test(operatorOf(node));
const isEquality = (node: Syntax): boolean => /^[=!]=$/.test(operatorOf(node));

/** What shows in the text alone. */
export function checkWording(node: Node<"BinaryExpression">): void {
  const { left } = node;
  if (isOrdering(node) && isOrdering(left))
    throw new ExpressionFault("a < x < b would compare b with true or false. Write a < x && x < b.");
  if (isEquality(node) && isEquality(left))
    throw new ExpressionFault("a == b == c would compare c with true or false. Write a == b && b == c.");
  if (isOrdering(node) && left.type === "UnaryExpression" && ["!", "~"].includes(left.operator))
    throw new ExpressionFault("!x > a would compare a with true or false. Write !(x > a).");
}

/** What shows only once it is known which operands are true or false. */
export function checkOperands({ operator, left, right }: Node<"BinaryExpression">, [x, y]: Value[]): void {
  const joinsTests = x.isBoolean && y.isBoolean;
  if (operator === "^" && joinsTests)
    throw new ExpressionFault("^ is a power, and not an exclusive or. Between two tests, write !=.");
  const hasBareComparison = [left, right].some((side) => COMPARISONS.has(operatorOf(side)));
  if (BITS.has(operator) && hasBareComparison && !joinsTests)
    throw new ExpressionFault(
      `a ${operator} b == c is a ${operator} (b == c) in C, and (a ${operator} b) == c in Python. Add the parentheses that you mean.`,
    );
}

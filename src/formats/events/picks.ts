import { COMPARISONS, LOGIC } from "../../expressions/operations.js";
import { partsOf, type Syntax, withoutParentheses, writtenNumber } from "../../expressions/syntax.js";

/** In GenJet_pt[Jet_genJetIdx], the `vector` GenJet_pt and the `index` Jet_genJetIdx. Each is an expression by itself. */
export interface Pick {
  vector: string;
  index: string;
}

/**
 * The vectors of which an expression takes elements by a computed index, outermost first.
 * Written numbers, slices and comparisons are no such index. Nor is one whose values turn out to be `isBoolean`.
 */
export function picksIn(node: Syntax): Pick[] {
  const inner = partsOf(node).flatMap(picksIn);
  if (node.type !== "Index" || writtenNumber(node.index) !== undefined || isTest(node.index)) return inner;
  return [{ vector: node.objectText, index: node.indexText }, ...inner];
}

function isTest(given: Syntax): boolean {
  const node = withoutParentheses(given);
  if (node.type === "UnaryExpression") return ["!", "~"].includes(node.operator);
  if (node.type !== "BinaryExpression") return false;
  const joinsTests = ["&", "|", "*"].includes(node.operator) && isTest(node.left) && isTest(node.right);
  return joinsTests || COMPARISONS.has(node.operator) || LOGIC.has(node.operator);
}

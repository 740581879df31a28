import { InputError } from "../../errors.js";
import { ARITHMETIC, COMPARISONS, FUNCTIONS, LOGIC, SIGNS } from "../../expressions/operations.js";
import { ExpressionFault, functionName, parseExpression, type Syntax } from "../../expressions/syntax.js";
import type { Binned } from "../../histogram/binned.js";
import { integralOver } from "../../numerics/integration.js";
import { tabulate } from "../../numerics/vector.js";
import { brief, counted, listed } from "../../wording.js";
import type { Axes } from "./response/axes.js";

type Density = (point: Float64Array) => number;

export function isFormula(prior: unknown): prior is { formula: string } {
  return typeof prior === "object" && prior !== null && "formula" in prior;
}

/** The integral of a density over each of the response's own truth bins. */
export function formulaPrior(formula: string, { givenTruth, truth }: Axes, variable?: string): Binned {
  const where = `prior (${formula})`;
  const names = [...new Set(givenTruth.layout.flatMap(({ axes }) => axes.map(({ name }) => name)))];
  const indices = new Map(names.map((name, a) => [name, a]));
  if (names.length === 1) for (const name of ["x", variable ?? "x"]) indices.set(name, 0);
  let density: Density;
  try {
    density = compiled(parseExpression(formula), indices);
  } catch (error) {
    throw error instanceof ExpressionFault ? new InputError(`${where}: ${error.message}`) : error;
  }
  const targets = truth.targetsOf(givenTruth, where);
  const values = tabulate(givenTruth.bins, (j) => {
    const ranges = givenTruth.rangesOf(j);
    const box = names.map((name) => ranges[name] ?? [0, 1]);
    const integral = integralOver(density, box);
    if (Number.isFinite(integral)) return integral;
    if (targets[j] >= truth.bins) return 0;
    const bin = box.map(([low, high]) => `${brief(low)} to ${brief(high)}`).join(" × ");
    throw new InputError(
      `${where} has no finite integral over the truth bin ${bin}. Change the formula there, or leave that bin out with fineBins.`,
    );
  });
  return givenTruth.holding(values, undefined, where);
}

function compiled(syntax: Syntax | false, indices: Map<string, number>): Density {
  const applied = (
    operation: ((x: number, y: number) => number) | undefined,
    name: string,
    parts: Syntax[],
  ): Density => {
    if (!operation) throw new ExpressionFault(`${name} is not known. docs/inputs.md lists what is.`);
    const [first = (): number => NaN, second = (): number => NaN] = parts.map((part) =>
      compiled(part, indices),
    );
    return (point) => operation(first(point), second(point));
  };
  if (syntax === false) throw new ExpressionFault("it has empty parentheses. Fill them.");
  if (syntax.type === "Group") return compiled(syntax.argument, indices);
  if (syntax.type === "Literal") return () => Number(syntax.value);
  if (syntax.type === "Identifier") {
    const index = indices.get(syntax.name);
    if (index !== undefined) return (point) => point[index];
    throw new ExpressionFault(
      `${syntax.name} is no truth axis. Use ${listed([...indices.keys()].filter(Boolean))}.`,
    );
  }
  if (syntax.type === "UnaryExpression")
    return applied(SIGNS.get(syntax.operator), syntax.operator, [syntax.argument]);
  if (syntax.type === "BinaryExpression") {
    const { operator, left, right } = syntax;
    // The parser binds a sign tighter than a power, and mathematics does not.
    if (["^", "**"].includes(operator) && left.type === "UnaryExpression")
      return compiled({ ...left, argument: { ...syntax, left: left.argument } }, indices);
    return applied(ARITHMETIC.get(operator) ?? COMPARISONS.get(operator) ?? LOGIC.get(operator), operator, [
      left,
      right,
    ]);
  }
  if (syntax.type === "ConditionalExpression") {
    const [test, yes, no] = [syntax.test, syntax.consequent, syntax.alternate].map((part) =>
      compiled(part, indices),
    );
    return (point) => (test(point) ? yes : no)(point);
  }
  if (syntax.type === "CallExpression" && syntax.callee.type === "Identifier") {
    const { name } = syntax.callee;
    const operation = FUNCTIONS.get(functionName(syntax));
    if (operation && operation.length !== syntax.arguments.length)
      throw new ExpressionFault(`${name} takes ${counted(operation.length, "argument")}.`);
    return applied(operation, name, syntax.arguments);
  }
  throw new ExpressionFault(
    "a formula has only numbers, the truth axes, operators and functions. Take out the rest.",
  );
}

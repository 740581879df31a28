import * as z from "zod/mini";
import { InputError } from "../errors.js";
import type { Numbers } from "../histogram/types.js";
import { leastAllowed } from "../intervals/allowed-range.js";
import { intervalOf } from "../intervals/inference.js";
import { poRules } from "../intervals/methods/po.js";
import { negated } from "../intervals/quantity.js";
import type { Interval } from "../intervals/types.js";
import { memoised } from "../memoised.js";
import { Notes } from "../notes.js";
import { normalCritical } from "../numerics/distributions.js";
import { dot } from "../numerics/vector.js";
import { checkFormat, validated } from "../validation.js";
import type { Warning } from "../warnings.js";
import type { LinearModelOptions } from "./options.js";
import { readLinearProblem, required, RULE_SCHEMA, sized } from "./problem.js";

/** One end: weightsᵀy + offset, cut at `limit`. A null offset leaves the limit alone, and a null limit is infinite. */
export interface PoRuleEnd {
  weights: number[];
  offset: number | null;
  limit: number | null;
}

/** PO intervals as plain JSON, solved once for any data to come. */
export interface PoRule {
  format: "widebin-po-rule";
  version: 1;
  level: number;
  simultaneous: boolean;
  intervals: { lower: PoRuleEnd; upper: PoRuleEnd }[];
  warnings: Warning[];
}

/**
 * Prior-optimised (PO) intervals, solved before there are data. `applyPoRule` takes the rule, also from JSON.
 *
 * @param options The model y = Kλ + noise, its `functionals`, and the `prior` at which they are to be shortest.
 * @example
 * import { poRule } from "widebin";
 * const rule = poRule({ K: [[2, 0], [0, 1]], variance: [36, 16], functionals: [[1, 1]], prior: [50, 50] });
 * rule.intervals[0].upper.weights[0]; // 0.50
 */
export function poRule(options: LinearModelOptions & { prior: Numbers }): PoRule {
  validated(RULE_SCHEMA, options, "The model");
  required(options.prior, "prior");
  const notes = new Notes();
  const { model, design, quantities } = readLinearProblem(options, notes);
  const [ruleFor, least] = [poRules(model, design), leastAllowed(model.constraints)];
  const critical = normalCritical(model.alpha / 2);
  const end = (h: Float64Array, sign: number): PoRuleEnd => {
    const { weights, offset } = ruleFor(h);
    if (offset === Infinity)
      throw new InputError("No λ meets all the constraints, so there is no rule. Check them.");
    const signed = (value: number): number | null => (Number.isFinite(value) ? 0 + sign * value : null);
    return {
      weights: Array.from(weights, (weight) => 0 + sign * weight),
      offset: signed(offset - critical * Math.sqrt(design.noise.varianceOf(weights))),
      limit: model.clip ? signed(least(h)) : null,
    };
  };
  return {
    format: "widebin-po-rule",
    version: 1,
    level: model.level,
    simultaneous: options.simultaneous ?? false,
    intervals: quantities.map(({ h }) => ({ lower: end(h, 1), upper: end(negated(h), -1) })),
    warnings: notes.warnings,
  };
}

const endSchema = z.object({
  weights: z.array(z.number()),
  offset: z.nullable(z.number()),
  limit: z.nullable(z.number()),
});
const ruleSchema = z.object({ intervals: z.array(z.object({ lower: endSchema, upper: endSchema })) });

/** Checked once for each rule, however many data sets follow. */
const compiled = memoised((rule: PoRule) => {
  checkFormat(rule, "widebin-po-rule", "The rule");
  return validated(ruleSchema, rule, "The rule").intervals.map(({ lower, upper }) =>
    [lower, upper].map((end) => ({ ...end, weights: Float64Array.from(end.weights) })),
  );
});

/**
 * Two dot products for each interval. A rule has no estimate.
 *
 * @param rule What `poRule` gave.
 * @param y The observed values, one for each row of K.
 * @example
 * import { applyPoRule, poRule } from "widebin";
 * const model = { K: [[1, 0], [0, 1]], variance: [9, 16], functionals: [[1, 1]] };
 * const rule = poRule({ ...model, prior: [50, 50], level: "1sigma" });
 * applyPoRule(rule, [60, 40])[0].upper; // 105.0
 */
export function applyPoRule(rule: PoRule, y: Numbers): Interval[] {
  const intervals = compiled(rule);
  const data = sized(y, "y", intervals[0]?.[0].weights.length ?? 0, "row");
  return intervals.map((ends) => {
    const [lower, upper] = ends.map(({ weights, offset, limit }, side) => {
      if (weights.length !== data.length)
        throw new InputError("The rule's weights differ in length. Compute it again.");
      const [outward, cut] = side === 0 ? [-Infinity, Math.max] : [Infinity, Math.min];
      return cut(offset === null ? outward : dot(weights, data) + offset, limit ?? outward);
    });
    return intervalOf(lower, upper, NaN);
  });
}

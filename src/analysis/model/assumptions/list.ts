import type { Inputs } from "../../inputs/types.js";
import type { Settings } from "../../options/settings.js";
import type { Assumption } from "./assumption.js";
import { givenAssumption } from "./given.js";
import { shapeAssumption, signAssumption } from "./shape.js";
import { slopeAssumption } from "./slope.js";

/** All that an analysis assumes of its spectrum. `prior` has an entry for each unknown. */
export function assumptionsOf(
  { settings, axes }: Inputs,
  prior: Float64Array,
  bend?: Assumption,
): Assumption[] {
  const { shape, ratioSlope, constraints } = settings;
  const { truth } = axes;
  if (bend && !usesConstraints(settings)) return [signAssumption(shape, truth), bend];
  return [
    shapeAssumption(settings, truth),
    ...(ratioSlope === undefined ? [] : [slopeAssumption(ratioSlope, truth, prior)]),
    ...(constraints ? [givenAssumption(constraints, truth.bins)] : []),
    ...(bend ? [bend] : []),
  ];
}

/** Whether any method that was asked for takes a shape, a slope or constraints. */
export function usesConstraints({ method }: Settings): boolean {
  return method.some((name) => ["po", "po-poisson", "osb", "ssb", "minimax"].includes(name));
}

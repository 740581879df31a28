import { memoised } from "../memoised.js";
import { plus } from "../numerics/vector.js";
import { leastAllowed } from "./allowed-range.js";
import { covarianceOf, expansionOf, type Linearised } from "./linearised.js";
import type { Method } from "./method.js";
import type { Model, Observation } from "./model.js";
import { negated, type Quantity } from "./quantity.js";
import { lowerRatio } from "./ratio.js";

/** Beyond this many bins, a baseline's covariance would cost more than its intervals. */
const MOST_COVARYING = 500;

/** The lower ends of linear quantities, for one data set. The upper end for h is minus the lower end for −h. */
export interface Ends {
  /** −∞ where unbounded, and +∞ where no spectrum fits. */
  lower(h: Float64Array): number;
  /** NaN where there is none. */
  estimate(h: Float64Array): number;
  /** For a method whose estimate has an error of its own. */
  linearised?: (h: Float64Array) => Linearised | undefined;
  tau?: number;
}

export interface OneSided extends Pick<Method, "guarantee"> {
  /** Whether its ends stay within what the constraints allow: by construction, by clipping, or not at all. */
  constrained: "always" | "clipped" | "never";
  start(model: Model): (observation: Observation) => Ends;
}

const leastIn = memoised(leastAllowed);

/** A whole method from its lower ends: with upper ends, fractions and clipping. */
export function fromLowerEnds(method: OneSided): Method {
  return {
    guarantee: (premises) => method.guarantee(premises),
    start(model) {
      const endsOf = method.start(model);
      const lowerEnd = lowerEnds(model, method.constrained);
      return (observation) => {
        const ends = endsOf(observation);
        const linearised = (quantity: Quantity): Linearised | undefined => {
          const expansion = ends.linearised && expansionOf(quantity, ends.linearised);
          return (
            expansion && { estimate: expansion.estimate, weights: expansion.combined((part) => part.weights) }
          );
        };
        return {
          ends({ h, total, factor }) {
            const lower = 0 + factor * lowerEnd(ends, h, total);
            const upper = 0 - factor * lowerEnd(ends, negated(h), total);
            // Strict bounds of a quantity that the constraints fix can cross by rounding alone.
            const isPinned =
              method.constrained === "always" && lower > upper && Number.isFinite(lower - upper);
            return isPinned ? [upper, lower] : [lower, upper];
          },
          estimate: ({ h, total, factor }) =>
            (factor * ends.estimate(h)) / (total ? ends.estimate(total) : 1),
          linearised,
          details: (quantities) => ({
            ...(ends.tau !== undefined && { tau: ends.tau }),
            ...(ends.linearised &&
              quantities.length <= MOST_COVARYING && {
                covariance: covarianceOf(
                  observation.data.noise.withoutAllowances(),
                  quantities.map(linearised),
                  Infinity,
                ),
              }),
          }),
        };
      };
    },
  };
}

function lowerEnds(
  { constraints, clip }: Model,
  constrained: OneSided["constrained"],
): (ends: Ends, h: Float64Array, total?: Float64Array) => number {
  const least = leastIn(constraints);
  const clips = constrained === "clipped" && clip;
  const isCone = constraints.b.every((limit) => limit === 0);
  /** A share of a total lies between 0 and 1 where neither it nor the rest can be negative. */
  const leastRatio = memoised((h: Float64Array) =>
    memoised((total: Float64Array) => (least(h) >= 0 ? 0 : least(plus(total, h)) >= 0 ? -1 : -Infinity)),
  );
  return (ends, h, total) => {
    if (total)
      return lowerRatio(ends, h, total, clips || constrained === "always" ? leastRatio(h)(total) : -Infinity);
    const end = ends.lower(h);
    // Over a cone the least value is 0 or −∞, so it cannot raise an end that is not negative.
    return !clips || (isCone && end >= 0) ? end : Math.max(end, least(h));
  };
}

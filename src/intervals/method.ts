import type { Linearised } from "./linearised.js";
import type { Model, Observation } from "./model.js";
import type { Quantity } from "./quantity.js";
import type { Guarantee, IntervalsResult } from "./types.js";

/** Which of a proof's premises hold exactly, and not through an estimate from the data. */
export interface Premises {
  knownNoise: boolean;
  fixedPrior: boolean;
  plainCounts: boolean;
  /** Whether part of the response is a guess, of which no proof knows. */
  guessedResponse?: boolean;
}

/** A method applied to one data set. */
export interface Solution {
  /** They are in the wrong order where the interval is empty. */
  ends(quantity: Quantity): [number, number];
  /** NaN where there is none. */
  estimate(quantity: Quantity): number;
  /** What a result holds besides the intervals. */
  details(quantities: readonly Quantity[]): Partial<IntervalsResult>;
  /** Where the estimate is a weighted sum of the data, to first order. */
  linearised(quantity: Quantity): Linearised | undefined;
}

export interface Method<Own extends Solution = Solution> {
  guarantee(premises: Premises): Guarantee;
  /** What does not depend on the data is worked out once, for every data set that follows. */
  start(model: Model): (observation: Observation) => Own;
}

export function provedIf(premisesHold: boolean): Guarantee {
  return premisesHold ? "exact" : "asymptotic";
}
